import json
import math
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from samples import CRANK_FILE, LOADS_FILE, ROOT, made_up_factors

import fescf
from fescf.__main__ import main

FESCF = [sys.executable, "-m", "fescf"]
EMPIRICAL = ["assess", str(CRANK_FILE), str(LOADS_FILE), "--scf", "empirical"]


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fescf", *map(str, arguments)])
        monkeypatch.setattr(signal, "signal", lambda *_: None)
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run


def edited(source, folder, old, new):
    path = folder / source.name
    path.write_text(source.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    return path


def test_json_alone_is_on_stdout(run, fake_fe):
    status, out, err = run("scf", CRANK_FILE, "--json")
    saved = json.loads(out)
    assert (status, err) == (0, "Solving\n")
    assert (saved["format_version"], saved["out_of_range"], saved["model"]) == (1, [], {"volume": 1e6})
    assert saved["quality"]["alpha_B"] == {
        "normal_stress_ratio": 0.01,
        "averaging_jump": 0.02,
        "passed": True,
        "error_estimate": 0.004,
    }
    assert saved["formula_unsafe"] == ["alpha_B", "beta_B"]


def test_tables_mark_unsafe_and_invalid_formulas(run, fake_fe, tmp_path):
    status, out, _ = run("assess", ROOT / "geometry/high-overlap.toml", ROOT / "loadcases/high-overlap.toml")
    rows = {line.split()[0]: line for line in out.splitlines() if "fillet, " in line}
    assert rows["alpha_B"].endswith("invalid, unsafe")
    assert rows["alpha_T"].endswith("invalid")
    assert max(map(len, out.splitlines()[:-1])) <= 80
    assert status == 1
    assert out.splitlines()[-1].startswith("NOT ACCEPTED")
    assert out.endswith("required). Not assessed: oil bore.\n")


def test_names_stay_text(run, tmp_path):
    crank = edited(CRANK_FILE, tmp_path, "Medium-speed", "[/bold] :smile:")
    status, out, _ = run("assess", crank, LOADS_FILE, "--scf", "empirical")
    assert status == 0
    assert out.startswith("[/bold] :smile:")


def test_unconverged_is_shown_marked_but_never_judged(run, fake_fe):
    fake_fe.factors = made_up_factors(faults=("still changing",), error_estimate=math.inf)
    status, out, err = run("scf", CRANK_FILE)
    assert (status, "UNTRUSTWORTHY" in out, "still changing" in err) == (3, True, True)
    status, out, _ = run("scf", CRANK_FILE, "--json")
    assert (status, json.loads(out, parse_constant=pytest.fail)["trustworthy"]) == (3, False)
    assert run("assess", CRANK_FILE, LOADS_FILE)[:2] == (3, "")


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (fescf.InputError("too large"), 2),
        (fescf.FeError("crashed"), 3),
        (MemoryError(), 3),
        (ZeroDivisionError(), 4),
        (EOFError(), 4),
        (KeyboardInterrupt(), 130),
    ],
)
def test_no_failure_reads_as_not_accepted(run, fake_fe, error, status):
    fake_fe.error = error
    found, out, err = run("assess", CRANK_FILE, LOADS_FILE)
    assert (found, out, "Traceback" in err) == (status, "", status == 4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--tolerance", "1"], "at most 0.05"),
        (["--tolerance", "nan"], "finite"),
        (["--model", "hole"], 'Did you mean "whole"?'),
        (["--method", "3"], "1 or 2"),
        (["--out", CRANK_FILE], "a file has that name"),
    ],
)
def test_bad_options_exit_2_before_solving(run, fake_fe, options, message):
    status, _, err = run("assess", CRANK_FILE, LOADS_FILE, *options)
    assert (status, fake_fe.calls) == (2, 0)
    assert message in err


def test_a_foreign_result_file_is_not_overwritten(run, tmp_path):
    (tmp_path / "result.json").write_text("mine")
    assert run(*EMPIRICAL, "--out", tmp_path)[0] == 2
    assert (tmp_path / "result.json").read_text() == "mine"


def test_examples_never_overwrite_a_changed_file(run, tmp_path):
    assert run("example", tmp_path)[0] == run("example", tmp_path)[0] == 0
    mine = edited(CRANK_FILE, tmp_path / "geometry", "290", "291")
    assert run("example", tmp_path)[0] == 2
    assert fescf.read_crank(mine).web.width == 291


def test_an_empirical_assessment_imports_no_numerical_library():
    done = subprocess.run([sys.executable, "-X", "importtime", *FESCF[1:], *EMPIRICAL], capture_output=True)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0
    assert "pydantic" in imported
    assert not imported & {"gmsh", "skfem", "vtk", "vtkmodules", "pyvista", "numpy", "matplotlib"}


def test_an_ascii_terminal_gets_the_tables():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*FESCF, *EMPIRICAL], capture_output=True, env=environment)
    assert (done.returncode, b"ACCEPTED" in done.stdout) == (0, True)


@pytest.mark.skipif(os.name != "posix", reason="POSIX pipes")
def test_a_closed_pipe_does_not_read_as_not_accepted():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*FESCF, *EMPIRICAL], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "posix", reason="POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_leaves_no_child_and_no_file(tmp_path, stop):
    process = psutil.Popen(
        [*FESCF, "scf", CRANK_FILE, "--no-cache", "--out", tmp_path],
        stderr=subprocess.PIPE,
        # A test run in the background would hand on its ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not (children := process.children(recursive=True)):
        time.sleep(0.01)
    time.sleep(0.3)
    process.send_signal(stop)
    _, err = process.communicate(timeout=60)
    assert process.returncode == 130
    assert b"Traceback" not in err
    assert not psutil.wait_procs(children, timeout=5)[1]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [["assess"], ["loads"], ["static", "--angle", "0"]])
def test_swapped_files_are_named_as_such(run, command):
    status, _, err = run(*command, LOADS_FILE, CRANK_FILE)
    assert (status, "Give the crank file first" in err) == (2, True)


def test_ctrl_c_inside_generated_code_still_exits_130(tmp_path):
    (tmp_path / "interrupted.py").write_text(
        "import fescf.__main__, fescf.cli.app\n"
        "fescf.cli.app.make_app = lambda _: exec('raise KeyboardInterrupt')\n"
        "fescf.__main__.main()\n"
    )
    assert subprocess.run([sys.executable, "-m", "interrupted"], cwd=tmp_path).returncode == 130
