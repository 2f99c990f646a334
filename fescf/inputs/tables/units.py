"""The units that people write into the headings of their tables."""

import math
import re
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal
from unicodedata import normalize

UnitKind = Literal[
    "pressure", "angle", "length", "force", "moment", "mass", "speed", "time", "temperature", "signal",
    "other",
]  # fmt: skip


@dataclass(frozen=True)
class Unit:
    written: str
    quantity: UnitKind  # a stress is a "pressure", and a unit that is not known is "other"
    size: float = math.nan  # in N/mm², degrees, mm, N, N·m, kg or r/min

    def measures(self, quantity: UnitKind, size: float) -> bool:
        return self.quantity == quantity and math.isclose(self.size, size, rel_tol=1e-6)


_LBF, _KGF = 4.4482216152605, 9.80665
_PSI = _LBF / 25.4**2
_FORCES = {"N|Н": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "kgf?|kp|кгс?": _KGF, "lb[fs]?": _LBF}
_LENGTHS = {"mm|мм": 1, "cm|см": 10, "m": 1e3, "in": 25.4}
# In a code page that was guessed wrong, ² reads as another sign.
_PER_AREA = r"(?:{0})(?:\s*(?:[/_]|per)\s*(?:{1})\^?[2?ý\ufffd]|[\s·*.]?(?:{1})\^?-2)"
_REFERENCE = r"(?:[agü]|abs)?"

# These are units wherever they stand, in any letter case.
_WORDS: dict[UnitKind, dict[str, float]] = {
    "pressure": {
        **{
            _PER_AREA.format(force, length): _FORCES[force] / _LENGTHS[length] ** 2
            for force, length in product(_FORCES, _LENGTHS)
        },
        f"(?:MPa|МПа|megapascals?){_REFERENCE}": 1,
        f"(?:kPa|кПа|kilopascals?){_REFERENCE}": 1e-3,
        f"(?:Pa|Па|pascals?){_REFERENCE}": 1e-6,
        f"(?:bars?|бар){_REFERENCE}": 0.1,
        f"(?:mbar|millibars?|hPa){_REFERENCE}": 1e-4,
        f"psi{_REFERENCE}": _PSI,
        "ksi|kpsi": 1e3 * _PSI,
        "GPa": 1e3,
        "kbar": 100,
        "hbar": 10,
        "atm": 0.101325,
        r"ata|atü|ksc|k(?:gf?|p)cm\^?2": _KGF / 100,
        r"Nmm\^?2": 1,
        r"mm\s?Hg|torr": 133.322e-6,
        r"in\s?Hg": 3386.39e-6,
        r"tsi|tonf?/in\^?2": 2240 * _PSI,
    },
    "temperature": {
        r"(?:°|deg(?:rees?)?|grad)[\s._]*(?!C[\s.]*A\b|K[\s.]*W\b)[CFK]|celsius|fahrenheit|kelvin": math.nan
    },
    "angle": {"rad|radians?": 180 / math.pi, r"(?:°|deg(?:rees?)?|grad)(?:\s?(?:CA|KW|[AB]TDC))?": 1},
    "signal": {"(?:milli)?volts?|voltage|counts|digits|LSB": math.nan},
    "moment": {"kN[ ·*.-]?m": 1e3, "N[ ·*.-]?mm": 1e-3, "N[ ·*.-]?m": 1},
    "force": {"kN": 1e3, "kgf": _KGF, "lbf": _LBF},
    "length": {
        "millimet(?:re|er)s?": 1,
        "centimet(?:re|er)s?": 10,
        "met(?:re|er)s": 1e3,
        "inch(?:es)?": 25.4,
    },
    "speed": {"rpm|r/min|rev/min|1/min": 1},
    "time": {"(?:milli|micro)?seconds|[mμ]?sec": math.nan},
    "other": {"(?:micro)?strain|με|μm/m|[cm]?m ?(?:H2O|WS|WC)": math.nan},
}
# These are units only in a unit's place, and only as written here.
_SYMBOLS: dict[UnitKind, dict[str, float]] = {
    "pressure": {"at": _KGF / 100},
    "length": {"mm|MM": 1, "cm|CM": 10, "m": 1e3, "μm|um": 1e-3, 'in\\.?|IN|"': 25.4, "ft": 304.8},
    "force": {"N": 1, "MN": 1e6},
    "mass": {"kg": 1, "lbs?": _LBF / _KGF},
    "time": {"[mμu]?s": math.nan},
    "temperature": {"K": math.nan},
    "signal": {r"[mk]?[Vv]|VDC|[pn]C|mA|bits?|a\.u\.": math.nan},
    "other": {r"%|[cdm]?m\^?3|J": math.nan},
}
_KNOWN = [(quantity, size) for quantity, sizes in _WORDS.items() for size in sizes.values()]
_LETTER = r"[^\W\d_]"
_WORD = rf"(?<!{_LETTER})(?:{'|'.join(f'({p})' for sizes in _WORDS.values() for p in sizes)})(?!{_LETTER})"
_SYMBOL_PLACE = (
    r"(?:^|[(\[,;/]|\bin |(?:_|(?<!\d) )(?=(?:m?V|ms|[mc]m)$))\s*([^\s()\[\],;/_]+)\s*(?=$|[)\],;])"
)
_SCALE = r"[(\[]\s*[x×*]?\s*(?:(?:10\^|1e)\+?(-?\d\d?)|(10{1,9}|0[.,]0{0,9}1))\s*[x×*·]?\s*$"
_NO_UNIT = r"(?i)\s*(\d.*|abs\w*\.?|rel\w*\.?|gau?ge|[ag]|mean|avg|amplitude|range|cyl.*|)\s*"
_LABEL = re.compile(r"[A-Za-z#][\w .#+-]*", re.ASCII)  # with no sign of a unit, as A1 or rated
_JOINED_UNIT = (  # as in pMPa or PressureBar, but not mBar
    r"(?<=[A-Za-z])(?:(?<![Pp]ea)(?=[MGkh]Pa)|(?<![mkh])(?<!illi)(?=(?:Bar|Psi|Volts?)[ag]?\b))"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻º˚", "0123456789-°°")


def spelled_out(heading: str) -> str:
    """With powers as in 10^6, and one form of each sign. No heading needs more than 200 letters."""
    powers = re.sub("(?=[⁰¹²³⁴-⁹⁻])(?<![⁰¹²³⁴-⁹⁻])", "^", heading[:200].replace("Â", ""))
    return re.sub(_JOINED_UNIT, " ", normalize("NFKC", powers.translate(_RAISED)))


def units_in(heading: str) -> list[Unit]:
    """Those in square brackets, if it has any. A quantity, such as 900 rpm, states no unit."""
    text = spelled_out(heading)
    squares = re.findall(r"\[[^\[\]]*\]", text)
    units = [unit for square in squares for unit in _known(square)] or _known(text)
    if units and re.search(rf"(?<![(\[])(?<!{_LETTER})[x×*]\s*10|{_LETTER}\s*/\s*10+\s*[)\]]", text):
        return [Unit(text, "other")]  # nobody can tell whether that factor multiplies or divides
    unknown = [square[1:-1] for square in squares] + re.findall(r"\(([^\s()]+/[^\s()]+)\)", text)
    unknown = [text for text in unknown if not (re.fullmatch(_NO_UNIT, text) or _LABEL.fullmatch(text))]
    return units or [Unit(written, "other") for written in unknown]


def label_in(cells: tuple[str, ...]) -> str | None:
    """What a heading with no unit has in square brackets. It may be a unit that is not known."""
    squares = re.findall(r"\[([^\[\]]*)\]", spelled_out(" ".join(cells[-3:])))
    return next((text for text in squares if not re.fullmatch(_NO_UNIT, text)), None)


def _known(text: str) -> list[Unit]:
    units = []
    for found in re.finditer(_WORD, text, re.IGNORECASE):
        assert found.lastindex
        unit = Unit(found[0], *_KNOWN[found.lastindex - 1])
        before, after = text[: found.start()], text[found.end() :]
        if rate := re.match(rf"/(°|{_LETTER})+", after):
            return [Unit(unit.written + rate[0], "other")]
        if scale := re.search(_SCALE, before, re.IGNORECASE):
            factor = 10.0 ** int(scale[1]) if scale[1] else float(scale[2].replace(",", "."))
            units.append(replace(unit, written=scale[0][1:] + unit.written, size=factor * unit.size))
        elif not re.search(r"(?i)(?<![\w.])(?<!cyl )(?<!cylinder )[\d.,]+ ?$", before):
            units.append(unit)
    return units or [
        Unit(written, quantity, size)
        for written in re.findall(_SYMBOL_PLACE, text)
        for quantity, sizes in _SYMBOLS.items()
        for pattern, size in sizes.items()
        if re.fullmatch(pattern, written)
    ]


def is_unit(cell: str) -> bool:
    """Whether it holds a known unit and nothing else."""
    bare = spelled_out(cell).strip("()[] ")
    return [unit.written for unit in _known(bare)] == [bare]


def column_units(cells: tuple[str, ...]) -> list[Unit]:
    """From the heading cell nearest to the data that states any."""
    return next(filter(None, map(units_in, reversed(cells[-3:]))), [])


def title_units(titles: tuple[str, ...], quantity: str) -> list[Unit]:
    """Of titles such as "Pressures in bar". A line such as "Ambient [mbar]: 1013" speaks of itself."""
    general = (title for title in titles if not re.search(r"[\s:=][-+]?\d[\d.,]*$", title))
    return [unit for title in general for unit in _known(spelled_out(title)) if unit.quantity == quantity]
