"""The window's controls on the tube with known stresses, and results in a notebook."""

import os
import subprocess
import time
from contextlib import nullcontext
from xml.etree import ElementTree

import numpy as np
import pytest
import pyvista as pv
from programs import needs
from samples import CRANK_FILE, LOADS_FILE, ROOT, crank_data, loads_data
from test_pictures import FACTORS, PEAK, PRINCIPAL, SHEAR, SOLID, SOLUTIONS, VON_MISES, python
from typer.testing import CliRunner

import fescf
from fescf.assessment.factors.comparison import ScfResult
from fescf.cli.app import make_app
from fescf.inputs.settings import FeSettings
from fescf.output.rendering import pictures
from fescf.output.scenes import scene
from fescf.output.scenes.cases import choose
from fescf.output.scenes.viewer import UNDEFORMED, Viewer


@pytest.fixture
def viewer():
    plotter = pv.Plotter(off_screen=True)
    yield Viewer(plotter, SOLID, SOLUTIONS, FACTORS, choose(SOLUTIONS, FACTORS, "bending"))
    plotter.close()


def coloured(viewer):
    return [mesh for mesh in viewer.plotter.meshes if scene.RATIO in getattr(mesh, "point_data", ())]


def test_measures_and_load_cases_take_turns(viewer):
    seen = []
    for step in 3 * [viewer.next_measure] + 3 * [viewer.next_load_case]:
        step()
        (skin,) = coloured(viewer)
        seen.append(skin[scene.RATIO].max())
    bending = VON_MISES / 2
    assert seen == pytest.approx([SHEAR / 2, PRINCIPAL / 2, bending, SHEAR / 2.5, PRINCIPAL / 1.5, bending])


def test_the_cut_shows_the_section_in_the_crank_plane(viewer):
    viewer.toggle_cut()
    skin, section = coloured(viewer)
    assert skin.points[:, 2].max() <= 0
    # Four times the wall over one groove: 6 by 9, less the part of a circle of radius 4 within ±3.
    assert section.area == pytest.approx(4 * (54 - 3 * 7**0.5 - 16 * np.arcsin(0.75)), rel=0.01)
    assert np.allclose(section[scene.RATIO], VON_MISES / 2)


def test_element_edges_are_one_curve_for_each_true_edge(viewer):
    before = [mesh.n_cells for mesh in viewer.plotter.meshes]
    viewer.toggle_element_edges()
    (edges,) = [mesh for mesh in viewer.plotter.meshes if mesh.n_cells not in before]
    facets = np.vstack(list(SOLUTIONS["fillets"].whole().mesh.surfaces.values()))
    corners = np.sort(facets[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2))
    assert edges.n_cells == len(np.unique(corners, axis=0))
    # A straight edge over 15 degrees would cut 0.04 into the bore's radius of 5.
    assert np.hypot(*edges.points[:, 1:].T).min() > 4.995


def test_the_deformed_shape_is_magnified_as_stated_and_probed_at_its_true_place(viewer):
    viewer.toggle_deformed()
    (skin,) = coloured(viewer)
    assert viewer.magnification == 100
    assert np.allclose(skin.points, skin[UNDEFORMED] * [1, 1, 1.1], atol=1e-4)
    text = viewer.probe(skin, int(np.linalg.norm(skin[UNDEFORMED] - [3, 0, 10], axis=1).argmin()))
    assert text.startswith("At 3.0, 0.0, 10.0 mm: von Mises stress 7.211 N/mm², 3.606 times nominal")
    assert text.endswith("0, 0, 0.01 mm")
    viewer.toggle_deformed()
    assert np.allclose(coloured(viewer)[0].points, skin[UNDEFORMED])


def test_the_camera_visits_every_peak_and_comes_back(viewer):
    camera, visited = viewer.plotter.camera, []
    whole = camera.parallel_scale
    for _ in range(4):
        viewer.next_peak()
        visited.append(viewer.focus.factor)
        x, y, z = camera.focal_point
        assert (min(x, 12 - x), y, abs(z)) == pytest.approx(PEAK)
    assert visited == ["alpha_B", "alpha_T", "gamma_T", "alpha_B"]
    viewer.overview()
    assert camera.parallel_scale == pytest.approx(whole)


def test_a_saved_result_is_shown_without_solving(fake_fe, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "start_drawing", lambda *_, **__: nullcontext())
    result = ScfResult(fescf.read_crank(CRANK_FILE), FeSettings(), FACTORS, lambda: SOLUTIONS)
    fescf.write_result(result, tmp_path / "saved")
    shown = []
    monkeypatch.setattr("fescf.cli.view.has_screen", lambda: True)
    monkeypatch.setattr(pv.Plotter, "show", lambda plotter: shown.append(plotter.meshes[0][scene.RATIO]))
    ran = CliRunner().invoke(make_app(), ["view", str(tmp_path / "saved"), "--load-case", "torsion"])
    assert (ran.exit_code, fake_fe.calls) == (0, 0)
    assert np.allclose(shown[0], SHEAR / 2.5)


_WINDOW = """from test_pictures import *
assert pictures.has_screen()
plotter = build_plotter("tube", SOLID, SOLUTIONS, FACTORS)

def record(*_):
    texts = [getattr(actor, "input", "") for actor in plotter.actors.values()]
    with open({log!r}, "a") as log:
        print(*texts, file=log)

plotter.render_window.AddObserver("EndEvent", record)
assert (np.ptp(plotter.show(screenshot=True, return_img=True), axis=2) > 60).mean() > 0.1"""


@needs("Xvfb", "xdotool")
def test_a_real_window_answers_to_keys_and_clicks(tmp_path, monkeypatch):
    log = tmp_path / "texts"
    log.touch()
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1300x900x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        window = python(_WINDOW.format(log=os.fspath(log)))

        def after(actions, text):
            log.write_text("") if actions else None
            subprocess.run(["xdotool", *(actions or "version").split()], check=True, capture_output=True)
            deadline = time.monotonic() + 60
            while text not in log.read_text():
                assert window.poll() is None and time.monotonic() < deadline, text
                time.sleep(0.05)

        try:
            after("", "Load case: Pure bending")
            find = ["xdotool", "search", "--sync", "--name", "fescf: tube"]
            move = f"mousemove --window {int(subprocess.check_output(find, timeout=30))}"
            after(f"{move} 650 400 click 1", "7.211 N/mm², 3.606 times nominal")
            after("key l", "Load case: Torsion")
            after("key m", "Measure: largest principal stress")
            after("key c", "crank plane: on")
            after("key d", "Deformed: 100 times")
            after(f"{move} 60 688 click 1", "Element edges: on")
            subprocess.run(["xdotool", "key", "q"], check=True)
            assert window.wait(30) == 0
        finally:
            if window.poll() is None:
                window.kill()
            server.terminate()


def test_a_notebook_gets_tables_in_which_a_name_stays_text(fake_fe):
    name = "<script>alert(1)</script> & $x$"
    for result in fescf.assess(crank_data(name=name), loads_data()), fescf.compute_scf(crank_data(name=name)):
        page = ElementTree.fromstring(result._repr_html_().replace("<br>", "\n"))
        assert (page.find("h3").text, page.find(".//script")) == (name, None)
        rows = [[cell.text for cell in row] for row in page.iter("tr")]
        assert ["alpha_B", "pin fillet, bending", "3.000"] in [row[:3] for row in rows]
    assert "ACCEPTED" in fescf.assess(CRANK_FILE, LOADS_FILE, scf="empirical")._repr_html_().upper()
    loads = fescf.compute_loads(CRANK_FILE, ROOT / "loadcases" / "in-line.toml")
    assert "<td" in loads._repr_html_()
