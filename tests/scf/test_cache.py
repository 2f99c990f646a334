import errno
from concurrent.futures import ThreadPoolExecutor

import pytest
from samples import FE_VALUES, crank_data, made_up_factors

from fescf import FeError, compute_scf
from fescf.scf import cache
from fescf.scf.model.fields import Solution


def test_only_what_bears_on_fe_makes_a_new_run(fake_fe):
    compute_scf(crank_data())
    same = crank_data(name="Other", material={"tensile_strength": 900}, web={"width": 150.0})
    assert compute_scf(same).factors == FE_VALUES
    assert compute_scf(same).solutions()["fillets"].span == 300
    assert fake_fe.calls == 1
    compute_scf(crank_data(web={"width": 151}))
    compute_scf(crank_data(material={"poisson_ratio": 0.28}))
    compute_scf(crank_data(), tolerance=0.005)
    compute_scf(crank_data(), model="whole")
    assert fake_fe.calls == 5


@pytest.mark.parametrize(("name", "value"), [("__version__", "99"), ("source_digest", lambda: "changed")])
def test_other_code_makes_a_new_run(fake_fe, monkeypatch, name, value):
    compute_scf(crank_data())
    monkeypatch.setattr(cache, name, value)
    compute_scf(crank_data())
    assert fake_fe.calls == 2


def test_no_cache_neither_reads_nor_writes(fake_fe):
    compute_scf(crank_data(), cache=False)
    assert not fake_fe.cache.exists()
    compute_scf(crank_data())
    compute_scf(crank_data(), cache=False)
    assert fake_fe.calls == 3


def test_a_changed_digit_is_noticed(fake_fe):
    compute_scf(crank_data())
    (entry,) = fake_fe.cache.glob("*.json")
    entry.write_text(entry.read_text().replace('"value":3.0', '"value":2.0'))
    assert compute_scf(crank_data()).factors == FE_VALUES
    assert fake_fe.calls == 2


def test_damaged_fields_are_computed_again_only_when_wanted(fake_fe):
    compute_scf(crank_data())
    (fields,) = fake_fe.cache.glob("*.npz")
    fields.write_bytes(fields.read_bytes()[:500])
    result = compute_scf(crank_data())
    assert fake_fe.calls == 1
    assert result.solutions()["fillets"].span == 300
    assert fake_fe.calls == 2


def test_faults_are_not_remembered(fake_fe):
    fake_fe.factors = made_up_factors(faults=("no memory to refine",))
    with pytest.raises(FeError):
        compute_scf(crank_data())
    fake_fe.factors = made_up_factors()
    assert compute_scf(crank_data()).factors == FE_VALUES


def test_an_unusable_folder_costs_nothing(fake_fe):
    fake_fe.cache.write_text("a file")
    messages = []
    assert compute_scf(crank_data(), progress=messages.append).factors == FE_VALUES
    assert messages[-1].startswith("Not cached")


def test_a_full_disk_leaves_nothing_behind(fake_fe, monkeypatch):
    def save(self, path):
        path.write_bytes(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Solution, "save", save)
    assert compute_scf(crank_data()).factors == FE_VALUES
    assert not list(fake_fe.cache.iterdir())


def test_runs_at_once_share_an_entry(fake_fe):
    with ThreadPoolExecutor(4) as pool:
        spans = list(pool.map(lambda _: compute_scf(crank_data()).solutions()["fillets"].span, range(16)))
    assert spans == [300] * 16
    assert len(list(fake_fe.cache.iterdir())) == 2


def test_size_is_bounded_and_other_files_are_left_alone(fake_fe, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_BYTES", 15_000)
    fake_fe.cache.mkdir()
    (fake_fe.cache / "notes.json").write_text("x" * 20_000)
    for width in range(150, 160):
        compute_scf(crank_data(web={"width": width}))
    assert 0 < sum(path.stat().st_size for path in fake_fe.cache.glob("fescf-*")) <= 15_000
    assert (fake_fe.cache / "notes.json").exists()
