"""Sweeps with real FE runs, on real Dask processes on loopback."""

import json
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest
from throws import STUBBY

import fescf
from fescf import run_sweep
from fescf.children import child_environment
from fescf.study.workers import cluster as dask_cluster
from validation.sweep_speed import cluster

RADIUS = "crankpin.fillet_radius"


def busy(worker):
    """Whether it has a Gmsh process, and so is in the middle of a point."""
    return bool(worker.children())


def test_a_lost_worker_costs_no_point_and_a_lost_scheduler_is_reported():
    with cluster([None, None]) as (address, scheduler, workers):
        ended = []

        def end_a_worker(message):
            if message.startswith("[1/"):
                deadline = time.monotonic() + 60
                while not (found := list(filter(busy, workers))):
                    assert time.monotonic() < deadline
                    time.sleep(0.01)
                found[0].kill()
                ended.append(found[0])

        options = {"scheduler": address, "cache": False}
        result = run_sweep(STUBBY, vary={RADIUS: "11:14:4"}, progress=end_a_worker, **options)
        assert (len(ended), result.failed) == (1, ())
        assert result.points[-1].fe == pytest.approx(fescf.compute_scf(STUBBY).factors, rel=1e-6)
        factors = [point.fe["alpha_B"] for point in result.points]
        assert factors == sorted(set(factors), reverse=True)

        def end_the_scheduler(message):
            if message.startswith("Waiting for workers"):
                scheduler.kill()

        for worker in set(workers) - set(ended):
            worker.kill()
        with pytest.raises(fescf.FeError, match="was lost"):
            run_sweep(STUBBY, vary={RADIUS: [14]}, progress=end_the_scheduler, **options)


def test_an_address_without_a_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr(dask_cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(fescf.InputError, match="No Dask scheduler answers"):
            run_sweep(STUBBY, vary={RADIUS: [14]}, scheduler=address, cache=False)


@pytest.mark.skipif(sys.platform != "linux", reason="POSIX signals, and a list of other processes' ports")
def test_a_local_sweep_stays_on_loopback_ends_cleanly_and_resumes(tmp_path):
    tables = (
        f"[{table}]\n" + "".join(f"{k} = {v}\n" for k, v in keys.items()) for table, keys in STUBBY.items()
    )
    (tmp_path / "crank.toml").write_text("".join(tables))
    command = [
        sys.executable,
        "-m",
        "fescf",
        "sweep",
        "crank.toml",
        "--vary",
        f"{RADIUS}=12:14:3",
        "--out",
        "out",
    ]
    options = {"cwd": tmp_path, "env": child_environment(), "text": True}
    first = psutil.Popen([*command, "--workers", "1"], stderr=subprocess.PIPE, **options)
    assert any(line.startswith("[1/3]") for line in first.stderr)
    family = first.children(recursive=True)
    ports = [c for process in (first, family[0], *family[0].children()) for c in process.net_connections()]
    assert {port.laddr.ip for port in ports if port.status == "LISTEN"} == {"127.0.0.1"}
    first.send_signal(signal.SIGTERM)
    last_words = first.stderr.read()
    assert (first.wait(), last_words) == (130, "Interrupted. Run the same command again to resume.\n")
    _, alive = psutil.wait_procs(family, timeout=5)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)

    second = subprocess.run([*command, "--json"], capture_output=True, check=True, **options)
    assert "Finished earlier: 1. With bad input: 0. FE runs to do: 2." in second.stderr
    assert all(point["fe"]["alpha_B"] > 1 for point in json.loads(second.stdout)["points"])
    assert (tmp_path / "out" / "sweep_crankpin_fillet_radius.png").exists()
