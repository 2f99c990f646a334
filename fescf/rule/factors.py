"""The stress concentration factors: where each is read, under which load, and over which stress."""

from dataclasses import dataclass
from typing import Literal

Place = Literal["crankpin_fillet", "journal_fillet", "oil_bore"]
PLACES: tuple[Place, ...] = ("crankpin_fillet", "journal_fillet", "oil_bore")
LoadCaseName = Literal["torsion", "bending", "three_point", "oil_bending"]
MeasureName = Literal["von_mises", "largest_shear", "largest_principal"]
MOMENT, FORCE = 1e6, 1e4  # of the FE load cases, N·mm and N; the problem is linear, so any size will do


@dataclass(frozen=True)
class Definition:
    symbol: str
    place: Place
    load_case: LoadCaseName
    measure: MeasureName | None  # None for a difference of two peaks, which no stress field shows
    nominal_stress: Literal["sigma_BFN", "sigma_QFN", "sigma_BON", "tau_N"]
    clause: str  # of its FE definition: M53 Appendix III, or LR guidance Ch 4

    @property
    def at_oil_bore(self) -> bool:
        return self.place == "oil_bore"

    @property
    def mathtext(self) -> str:
        return r"${}_\mathrm{{{}}}$".format(*self.symbol.split("_"))


_PIN, _JOURNAL, _BORE = PLACES
FACTORS = {
    "alpha_B": Definition("α_B", _PIN, "bending", "von_mises", "sigma_BFN", "App. III 3.2"),
    "alpha_T": Definition("α_T", _PIN, "torsion", "largest_shear", "tau_N", "App. III 3.1"),
    "beta_B": Definition("β_B", _JOURNAL, "bending", "von_mises", "sigma_BFN", "App. III 3.2"),
    "beta_T": Definition("β_T", _JOURNAL, "torsion", "largest_shear", "tau_N", "App. III 3.1"),
    "beta_Q": Definition("β_Q", _JOURNAL, "three_point", None, "sigma_QFN", "App. III 3.3.1"),
    "beta_BQ": Definition("β_BQ", _JOURNAL, "three_point", "von_mises", "sigma_BFN", "App. III 3.3.2"),
    "gamma_B": Definition("γ_B", _BORE, "oil_bending", "largest_principal", "sigma_BON", "Ch 4, 3.3"),
    "gamma_T": Definition("γ_T", _BORE, "torsion", "largest_principal", "tau_N", "Ch 4, 3.2"),
}


def factors_at(*places: Place) -> tuple[str, ...]:
    return tuple(name for name, factor in FACTORS.items() if factor.place in places)
