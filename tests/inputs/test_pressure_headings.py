"""Units in headings, averages, stacked cycles and spikes. All curves are made up."""

import pickle

import numpy as np
import openpyxl
import pytest
from engines import CURVE, engine_data
from samples import crank_data

import fescf

ANGLES = np.arange(-360, 360, 5)
BAR = (10 * CURVE[ANGLES]).round(2)
THREE = np.concatenate([0.98 * BAR, BAR, 1.02 * BAR]).round(4)  # their mean is BAR
NUMBER = np.repeat([1, 2, 3], len(ANGLES))


def table(*columns, head="", gap=","):
    return head + "".join(gap.join(f"{v:.10g}" for v in row) + "\n" for row in zip(*columns, strict=True))


@pytest.fixture
def loads(tmp_path):
    def read(content, **keys):
        path = tmp_path / "curve.csv"
        content.save(path) if isinstance(content, openpyxl.Workbook) else path.write_bytes(content.encode())
        pressure = {"file": str(path), "unit": "bar", "reference": "absolute", "firing_tdc": 0} | keys
        return fescf.read_loads(engine_data(pressure=pressure))

    return read


def warnings_of(loads):
    return " ".join(fescf.compute_loads(crank_data(), loads).warnings)


def assert_opens_but_is_refused(loads, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.compute_loads(crank_data(), loads)


@pytest.mark.parametrize(
    ("heading", "unit", "in_MPa"),
    [
        ("p [N/mm²]", "MPa", 1),
        ("p in N/mm^2", "N/mm2", 1),
        ("p (MN/m²)", "MPa", 1),
        ("p / kN m⁻²", "kPa", 1e-3),
        ("p [kgf/cm²]", "kgf/cm2", 0.0980665),
        ("p_kp/cm2", "kg/cm²", 0.0980665),
        ("p [ksi]", "ksi", 6.894757),
        ("p [lbf/in²]", "psi", 0.006894757),
        ("p [mbar]", "mbar", 1e-4),
        ("p, atm", "atm", 0.101325),
        ("p [МПа]", "MPa", 1),
    ],
)
def test_a_unit_is_read_if_it_is_the_load_files_and_else_refused(loads, heading, unit, in_MPa):
    text = table(ANGLES, BAR / 10 / in_MPa, head=f"angle;{heading}\n", gap=";")
    peak = fescf.compute_loads(crank_data(), loads(text, unit=unit)).points[0].rods[0].pressure.max()
    assert peak == pytest.approx(BAR.max() / 10 - 0.101325)
    assert_opens_but_is_refused(loads(text), "names another unit")


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("angle;p [V]", "volts"),
        ("angle;p (mV)", "volts"),
        ("angle;Sensor voltage", "volts"),
        ("angle;p\ndeg;pC", "charge"),
        ("angle;p [st/ft2]", "'st/ft2', which is no unit"),
        ("angle;p\ndeg;st/ft2", "'st/ft2', which is no unit"),
        ("angle;p_mV", "volts"),
        ("angle;PCYL_V", "volts"),
        ("angle;PressureMPa", "another unit"),
        ("angle;pMPa", "another unit"),
        ("angle;P_kgcm2", "another unit"),
        ("angle [deg BTDC];p", "runs as if they were after"),
        ("angle;p [bar/deg]", "'bar/deg'"),
        ("angle;p [0.1 bar]", "another unit"),
        ("angle;p [bar x10]", "no unit of pressure"),
        ("angle;T [°C]", "no pressure"),
        ("angle;F [kN]", "no pressure"),
        ("angle;p [mmHg]", "Convert the column"),
        ("Pressures in N/mm2\nangle;p", "a line above the table"),
        ("angle;p [barg]", "says gauge"),
        ("angle;p\ndeg;bar(g)", "says gauge"),
        ("angle;Gauge pressure", "says gauge"),
        ("angle [°C];p", "temperature and no crank angle"),
        ("t [ms];p", "time and no crank angle"),
        ("angle [rad];p", "holds degrees"),
    ],
)
def test_a_heading_that_disagrees_is_refused_when_the_curve_is_used(loads, head, message):
    assert_opens_but_is_refused(loads(table(ANGLES, BAR, head=head + "\n", gap=";")), message)


@pytest.mark.parametrize(
    "head",
    [
        "Angle [°CA];p [bara]",
        "Winkel [°KW];Cyl 1 bar",
        "deg;p [10⁵ Pa]",
        "deg;p [daN/cm²]",
        "deg;Pressure gauge 2 [bar abs]",
        "deg;p (filtered) at 900 rpm [100 %]",
        "deg;PC",
        "angle [° c.a.];PressureBar",
        "deg (-BTDC, +ATDC);p",
        "Bore;260 mm\nCA;Cyl (A)",
        "Ambient [mbar]: 1013\ndeg;p",
    ],
)
def test_a_heading_that_agrees_draws_no_word(loads, head):
    assert not warnings_of(loads(table(ANGLES, BAR, head=head + "\n", gap=";")))


def test_an_absolute_heading_is_held_against_a_gauge_reference(loads):
    assert_opens_but_is_refused(
        loads(table(ANGLES, BAR, head="deg,p [bara]\n"), reference="gauge"), "absolute"
    )


def test_radians_are_read_and_a_temperature_is_no_angle(loads):
    found = loads(table(np.radians(ANGLES), BAR, head="phi [rad],p\n"))
    assert found.pressure.angles == pytest.approx(ANGLES)
    assert "radians" in warnings_of(found)
    found = loads(table(300 + BAR, ANGLES, BAR, head="T [°C],x,p\n"), column="p")
    assert found.pressure.angles == tuple(ANGLES)
    with pytest.raises(fescf.InputError, match="time and no crank angle"):
        loads(table(ANGLES / 5400, BAR, head="Time [s],p\n"))


def test_a_refusal_reaches_every_use_of_the_curve(loads, fake_fe):
    found = pickle.loads(pickle.dumps(loads(table(ANGLES, BAR / 10, head="deg,p [N/mm²]\n"))))
    for use in (
        lambda: fescf.assess(crank_data(), found),
        lambda: fescf.compute_static(crank_data(), found, angle=0),
        lambda: fescf.run_sweep(crank_data(), found, vary={"engine.speed": [900, 950]}, scf="empirical"),
    ):
        with pytest.raises(fescf.InputError, match="N/mm"):
            use()
    assert fake_fe.calls == 0


@pytest.mark.parametrize(
    ("other", "heading", "message"),
    [
        (100.0 * (abs(ANGLES) < 15), "INJ1", "INJ1.*differs"),
        (0 * BAR, "spare", "spare.*differs"),
        (BAR / 10, "p2", "p2.*differs"),
        (300 + 10 * BAR**0.3, "T", "differs"),
        (np.roll(BAR, 24), "p2", "peaks 120° after"),
        (np.roll(BAR, -6), "p2", "peaks 30° before"),
        (np.roll(BAR, 72), "p2", "peaks 360°"),
        (BAR, "lift [mm]", "no pressure"),
    ],
)
def test_unlike_columns_have_no_mean(loads, other, heading, message):
    text = table(ANGLES, 1.01 * BAR, other, head=f"deg,p1,{heading}\n")
    assert_opens_but_is_refused(loads(text, average=True), message)
    assert_opens_but_is_refused(loads(text, average=[2, 3]), message)


def test_a_mean_of_unequal_loads_warns_and_the_warning_is_saved(loads, tmp_path):
    assert not warnings_of(loads(table(ANGLES, BAR, 1.03 * BAR), average=True))
    found = loads(table(ANGLES, BAR, 0.7 * BAR), average=True)
    data = found.model_dump(mode="json", exclude_none=True)
    assert "one operating point" in warnings_of(fescf.read_loads(data))
    other = {key: value for key, value in data["pressure"].items() if key != "cautions"} | {"read_from": "b"}
    data["operating_points"] = [{"speed": 900, "pressure": other}]
    assert fescf.read_loads(data).operating_points[0].pressure.cautions is None


CLOSED = np.append(ANGLES, 360), *(np.append(share * BAR, share * BAR[0]) for share in (0.98, 1.02))
STACKS = {
    "restarting": (table(np.tile(ANGLES, 3), THREE), {}),
    "running on": (table(np.arange(-360, 1800, 5), THREE), {}),
    "backwards": (table(np.tile(ANGLES, 3)[::-1], THREE[::-1]), {}),
    "numbered": (table(NUMBER, np.tile(ANGLES, 3), THREE), {}),
    "headed": (table(NUMBER, np.tile(ANGLES, 3), THREE, head="Cycle,CA,p\n"), {}),
    "one of two columns": (table(np.tile(ANGLES, 3), THREE, 0 * THREE), {"column": 2}),
    "two columns": (table(np.tile(ANGLES, 3), THREE, THREE), {}),
    "sorted by angle": (table(np.repeat(ANGLES, 3), THREE.reshape(3, -1).T.ravel()), {}),
    "with end points": (table(CLOSED[0], CLOSED[1]) + table(CLOSED[0], CLOSED[2]), {}),
    "titled": ("".join(table(CLOSED[0], CLOSED[n], head=f"Cycle {n}\ndeg,bar\n") for n in (1, 2)), {}),
    "step": (table(THREE), {"step": 5, "firing_tdc": 360}),
    "step and number": (table(NUMBER, THREE), {"step": 5, "firing_tdc": 360}),
    "step and end points": (table(CLOSED[1]) + table(CLOSED[2]), {"step": 5, "firing_tdc": 360}),
}


@pytest.mark.parametrize("layout", STACKS)
def test_cycles_under_one_another_are_averaged(loads, layout):
    text, keys = STACKS[layout]
    found = loads(text, average=True, **keys)
    assert np.array(found.pressure.angles) - found.pressure.firing_tdc == pytest.approx(ANGLES)
    assert found.pressure.values == pytest.approx(BAR, rel=1e-4)
    assert not warnings_of(found)


def test_stacked_cycles_that_are_doubtful(loads):
    with pytest.raises(fescf.InputError, match=r"need pressure\.average = true"):
        loads(STACKS["restarting"][0])
    cut = loads(table(np.tile(ANGLES, 3)[:-40], THREE[:-40]), average=True)
    assert cut.pressure.values == pytest.approx(0.99 * BAR, rel=1e-4)
    assert "last 520°" in warnings_of(cut)
    slipped = np.append(BAR, np.roll(BAR, 10))
    assert_opens_but_is_refused(loads(table(np.tile(ANGLES, 2), slipped), average=True), "cycle 2 peaks 50°")


@pytest.mark.parametrize(
    "head",
    [
        "900 speed\n2 0 1 0 counts\n15.0 365.0\n110.0 300.0 410.0 600.0\nDeg Cyl(1)\n",
        "900 4 6\n260 320 600\nangle p V\n",
        "900\n15.0 365.0\n",
        "Rig 2\nRun 7\n144\n",
        "110 300 410 600 70.5\n",
    ],
)
def test_rows_of_numbers_above_the_table_are_passed_over(loads, head):
    found = loads(table(ANGLES, BAR, 1600 + BAR, head=head, gap=" "), column=2).pressure
    assert (found.angles, found.values) == (tuple(ANGLES), tuple(BAR))


def test_first_rows_that_lack_a_spare_cell_are_data(loads):
    text = table(ANGLES[:3], BAR[:3]) + "# filter on\n" + table(ANGLES[3:], BAR[3:], BAR[3:])
    assert loads(text, column=2).pressure.values == tuple(BAR)


@pytest.mark.parametrize("at", [0, 30, 60, 143])
def test_a_spike_below_a_vacuum_is_bridged(loads, at):
    spiked, bridged = BAR.copy(), BAR.copy()
    spiked[at], bridged[at] = -20, (BAR[at - 1] + BAR[(at + 1) % 144]) / 2
    found = loads(table(ANGLES, spiked))
    assert found.pressure.values == pytest.approx(bridged)
    assert f"spike below a vacuum, -20 bar at {ANGLES[at]}°" in warnings_of(found)


def test_a_wrong_zero_is_no_spike(loads):
    with pytest.raises(fescf.InputError, match="below a vacuum than noise"):
        loads(table(ANGLES, BAR - 10))


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("minus", "−–")
def test_the_typographers_minus(loads, minus):
    rows = [(str(angle).replace("-", minus), float(p)) for angle, p in zip(ANGLES, BAR, strict=True)]
    for content in workbook(*rows), table(ANGLES, BAR).replace("-", minus):
        assert loads(content).pressure.angles == tuple(ANGLES)


def test_a_merged_unit_holds_for_each_of_its_columns(loads):
    rows = np.c_[ANGLES, BAR, BAR].tolist()
    book = workbook(["Run 7, torque in kNm"], ["angle", "p1", "p2"], ["deg", "N/mm²"], *rows)
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:C3")
    assert_opens_but_is_refused(loads(book, column="p2"), "N/mm")


def test_a_formula_with_no_value_is_named(loads):
    book = workbook(*([*row, "=B1*2"] for row in np.c_[ANGLES, BAR].tolist()))
    assert not warnings_of(loads(book, column=2))
    assert_opens_but_is_refused(loads(book, average=True), "C144 holds a formula")
    with pytest.raises(fescf.InputError, match="C144 holds a formula"):
        loads(book, column=3)


def test_a_column_of_formulas_may_be_the_pressure_meant(loads):
    book = workbook(["deg", "raw", "corrected"], *([*row, "=B2*2"] for row in np.c_[ANGLES, BAR].tolist()))
    assert_opens_but_is_refused(loads(book), "C145 holds a formula")


@pytest.mark.parametrize("footer", [[[], [None, "=MAX(B:B)"]], [["max", "=MAX(B:B)"]]])
def test_formulas_around_the_table_are_passed_over(loads, footer):
    book = workbook(["date", "=TODAY()"], ["deg", "p"], *np.c_[ANGLES, BAR].tolist(), *footer)
    book.active["D5"] = "=MAX(B:B)"
    sheet = book.create_sheet("formulas alone")
    for _ in range(30):
        sheet.append(["=Sheet!A3", "=Sheet!B3"])
    found = loads(book)
    assert found.pressure.values == tuple(BAR) and not warnings_of(found)


def test_merged_cells_never_keep_a_load_file_from_opening(loads):
    rows = np.c_[ANGLES, BAR].tolist()
    book = workbook(["deg", "p", "speed"], [*rows[0], 900], *rows[1:])
    book.active.merge_cells("C2:C145")
    assert loads(book).pressure.values == tuple(BAR) and not warnings_of(loads(book))
    book = workbook(["deg", "Pressure [MPa]"], [None, "c1", "c2"], *np.c_[ANGLES, BAR, BAR].tolist())
    book.active.merge_cells("B1:C1")
    assert_opens_but_is_refused(loads(book, column="c2"), "another unit")


@pytest.mark.parametrize("head", ["13.5,260\n", "900,100\n\n", "4,6\n260,320\n", "360,5\n"])
def test_numbers_that_do_not_continue_the_steps_are_passed_over(loads, head):
    found = loads(table(ANGLES, BAR, head=head))
    assert (found.pressure.angles, found.pressure.values) == (tuple(ANGLES), tuple(BAR))
    assert "numbers of line 1" in warnings_of(found)


def test_a_coarse_first_step_is_data(loads):
    kept = np.delete(np.arange(len(ANGLES)), [1, 2])
    assert loads(table(ANGLES[kept], BAR[kept])).pressure.angles == tuple(ANGLES[kept])


@pytest.mark.parametrize("head", ["deg,p [A1]", "deg,p [rated]", "angle,p\ndeg,MDO"])
def test_a_label_that_may_be_a_unit_draws_a_warning(loads, head):
    assert "taken for a label" in warnings_of(loads(table(ANGLES, BAR, head=head + "\n")))


def test_angles_before_top_dead_centre_are_turned_round(loads):
    found = loads(table(-ANGLES, BAR, head="angle [deg BTDC],p\n"))
    assert (found.pressure.angles, found.pressure.values) == (tuple(ANGLES), tuple(BAR))
    assert "turned round" in warnings_of(found)


def test_lines_are_counted_across_blocks_and_may_be_longer_than_one(loads, monkeypatch):
    monkeypatch.setattr("fescf.inputs.tables.rows._BLOCK", 50)
    text = table(ANGLES, *[BAR] * 20, head='"Run 7, rated"\n\n').replace("\n0,", "\n\n0, ")
    assert loads(text, column=21).pressure.values == tuple(BAR)
    with pytest.raises(fescf.InputError, match="line 77, column 2"):
        loads(text.replace("\n5,", "\n5,x"), column=2)
