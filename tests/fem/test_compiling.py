"""The cache of machine code."""

import pytest

from fescf.fem.fast import compiling, solver


def _doubled(x):
    return 2 * x


@pytest.fixture
def compiles(monkeypatch, tmp_path):
    """Starts a small kernel afresh, checks its result, and tells whether it had to be compiled."""
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("FESCF_CACHE_DIR", str(tmp_path / "cache"))

    def run():
        monkeypatch.setattr(compiling, "_KERNELS", [])
        kernels, said = [compiling.Kernel(_doubled, "f8(f8)") for _ in range(2)], []
        solver.warm_up(said.append)
        assert [kernel(1.5) for kernel in kernels] == [3, 3]
        assert len(said) <= 1
        return any("Compiling" in message for message in said)

    return run


def test_only_the_first_run_compiles_and_says_so(compiles, tmp_path):
    assert [compiles(), compiles()] == [True, False]
    assert any((tmp_path / "cache" / "kernels").iterdir())


def test_damaged_code_is_replaced(compiles, tmp_path):
    compiles()
    (path,) = (tmp_path / "cache" / "kernels").iterdir()
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    assert [compiles(), compiles()] == [True, False]


def test_a_cache_that_cannot_be_written_costs_only_time(compiles, tmp_path):
    (tmp_path / "cache").write_text("a file in its place")
    assert [compiles(), compiles()] == [True, True]


def test_another_version_or_processor_compiles_its_own(compiles, monkeypatch):
    compiles()
    monkeypatch.setattr(compiling, "_build", lambda: "another")
    assert compiles()


def test_numbas_cache_folder_wins(compiles, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "numba"))
    compiles()
    assert [path.name for path in tmp_path.iterdir()] == ["numba"]
