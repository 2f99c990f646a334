import pytest
from samples import made_up_factors
from throws import throw

from fescf.cad.built.dimensions import solid_of
from fescf.scf.refinement.radial_force import radial_force_factors, unsettled


def beta_Q(beta_B, beta_BQ, apart):
    """The stubby throw has 6 L1 / W = 6.6, and fillets of 14 mm. Both peaks are sure to 0.4 %."""
    peaks = [
        made_up_factors({name: value}, surface="journal_fillet_0", position=(30, 60, z)).peaks[0]
        for name, value, z in (("beta_B", beta_B, 0), ("beta_BQ", beta_BQ, apart))
    ]
    return radial_force_factors(solid_of(throw()), peaks)


def test_peaks_at_one_place_share_most_of_their_error():
    (peak,) = beta_Q(2.5, 2.75, apart=0)
    assert peak.value == pytest.approx(6.6 * 0.25)
    assert peak.error_estimate * peak.value == pytest.approx(0.2 * 6.6 * 0.004 * 2.75)
    assert not unsettled([peak], 0.01)


def test_peaks_far_apart_call_for_a_finer_mesh_unless_the_tolerance_is_wide():
    peaks = beta_Q(6, 6.25, apart=30)
    # 0.4 × 6.6 × 0.004 × 6.25
    assert unsettled(peaks, 0.01) == ["beta_Q: the estimated error is 0.066, not under 0.050"]
    assert not unsettled(peaks, 0.02)


def test_a_factor_near_zero_is_held_to_an_absolute_error():
    assert not unsettled(beta_Q(2.5, 2.501, apart=0), 0.01)
