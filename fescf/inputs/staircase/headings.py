"""What the headings of a staircase table say: which column is which, and in what measure."""

import re

from fescf.errors import InputError
from fescf.inputs.tables.columns import Columns
from fescf.inputs.tables.units import column_units, label_in, spelled_out, title_units

_NOT_THE_LEVEL = (
    r"\b(mean|static|residual|yield|tensile|ratio|step|increment|concentration|no|number|index)\b"
)
ROLES = {
    role: re.compile(pattern, re.IGNORECASE)
    for role, pattern in {
        "stress": rf"^(?!.*{_NOT_THE_LEVEL}).*"
        r"(stress|amplitude|spannung|sigma|σ|τ|\btau|(?<![\w(\[])Δ?S_?a?\b|MPa|N/mm|ksi)",
        "result": r"result|outcome|status|ergebnis",
        "specimen": r"^\W*(test[ _])?(specimen|sample|probe|throw|piece)s?"
        r"([\s_.-]*(no|nr|number|id|name|#))?\W*$",
        "cycles": r"cycles|lastspiel|\blife\b|^N_?f?\b",
    }.items()
}
AMPLITUDE = re.compile(
    r"ampl|alternating|±|(half|semi)[\s_-]*range|(?<![a-z])(sigma|σ|τ|S)[_ ]?a\b", re.IGNORECASE
)
_RANGE = re.compile(
    r"(?:(?<![a-z])|(?<=stress))ranges?(?![a-z])|schwingbreite|[Δ∆]|delta|peak[\s_-]*(to[\s_-]*)?(peak|valley)|\bpk?[\s-]*pk?\b",
    re.IGNORECASE,
)
_DOUBLED = re.compile(r"double[\s_-]*ampl\w*|\b2\s*[·*x×]?\s*(sigma|σ|τ|S)[_ ]?a\b", re.IGNORECASE)
_RANGES_IN_TITLE = re.compile(r"(?i)stress(es)?\W+(as\W+|are\W+)?ranges?\b(?!\W*(of\W*|from\W*)?\d)")
_NO_STRESS = r"(?i)(?!.*stress).*(load|force|moment|torque|strain|displacement|deflection|kraft)"
_EXTREME = re.compile(r"max|\bmin|peak|upper|lower|\bmean|oberspannung|\brms\b", re.IGNORECASE)


def stress_scale(table: Columns, column: int) -> tuple[float, tuple[str, ...]]:
    """The factor from the column's numbers to amplitudes in N/mm², and what to tell the user of it."""
    named = f"column {table.label(column)}"
    units = column_units(table.headings[column])
    titled = [unit for unit in title_units(table.titles, "pressure") if not unit.measures("pressure", 1)]
    if titled and not units:
        said = titled[0].written
        raise InputError(f"{named} states no unit, and a title says {said}. Put the unit in its heading.")
    if units and not all(unit.measures("pressure", units[0].size) for unit in units):
        raise InputError(
            f"{named} is in {' or '.join(repr(unit.written) for unit in units)}, which is no unit of stress "
            "that fescf knows. Give the local stress amplitude in N/mm²; convert a load or a moment first."
        )
    if not units and re.match(_NO_STRESS, table.headings[column][0]):
        raise InputError(f"{named} is no stress. Turn a load or a moment into the local stress amplitude.")
    scale, remarks = 1.0, []
    if not units and (label := label_in(table.headings[column])):
        remarks.append(f"{label!r} in {named} is no unit that fescf knows. The stresses count as N/mm².")
    if units and not units[0].measures("pressure", 1):
        scale = units[0].size
        remarks.append(f"The stresses were converted from {units[0].written} to N/mm².")
    if _is_range(spelled_out(" ".join(table.headings[column])), named, table.titles):
        scale /= 2
        remarks.append(f"Column {table.label(column)} holds stress ranges, which were halved to amplitudes.")
    return scale, tuple(remarks)


def _is_range(heading: str, named: str, titles: tuple[str, ...]) -> bool:
    heading = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading)  # as in StressRange
    if _DOUBLED.search(heading):
        return True
    amplitude = AMPLITUDE.search(heading)
    whole = _RANGE.search(re.sub(r"(?i)(half|semi)[\s_-]*range", "", heading))
    if amplitude and whole:
        raise InputError(f"{named} speaks of both an amplitude and a range. Name one of them.")
    if amplitude or whole:
        return bool(whole)
    if _EXTREME.search(heading):
        raise InputError(
            f"{named} holds a maximum, a minimum or a mean, from which the amplitude does not follow. "
            "Give the amplitude, and head it so."
        )
    if any(map(_RANGES_IN_TITLE.search, titles)):
        raise InputError(
            f"{named} may hold ranges, as a title says. Head it 'stress range' or 'stress amplitude'."
        )
    return False


def is_measure(cell: str) -> bool:
    """Whether a lone cell under the headings says range, amplitude or the like, and is no note."""
    measure = _RANGE.search(cell) or _DOUBLED.search(cell) or AMPLITUDE.search(cell) or _EXTREME.match(cell)
    return bool(measure and not re.search(r"\d\d", cell) and len(cell.split()) <= 4)


def cycles_scale(heading: str) -> float:
    """As in "Cycles [10⁶]" or "Life, millions". The 10⁷ of a run-out is no such unit."""
    text = spelled_out(heading)
    if power := re.search(r"(?i)(?<![\d.,])(?<!\d[x×*·])(?:10\^|1e\+?0?)([3-6])\b", text):
        return float(10 ** int(power[1]))
    if re.search(r"(?i:million|\bmio\b|mega)|\bM ?cyc|[(\[]M[)\]]", text):
        return 1e6
    return 1e3 if re.search(r"(?i)thousand|kilo|\bk ?cyc|[(\[]k[)\]]|[x×(\[] ?1000\b", text) else 1
