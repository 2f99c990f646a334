"""The units in the heading of a table of variants: beside a key, in a row of their own, or in a title."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

from fescf.errors import InputError
from fescf.inputs.key_units import KEY_UNITS
from fescf.inputs.tables.packed import Rows
from fescf.inputs.tables.units import is_unit, spelled_out, title_units, units_in

_KEY_AND_UNIT = re.compile(r"([A-Za-z_][\w.]*(?:\[\d+\][\w.]*)*)\s*(?:[(\[](.*)[)\]]|(?:[,/]|\bin )\s*(.+))")
_PURE_NUMBER = "-"


@dataclass(frozen=True)
class Heading:
    keys: list[str]
    units: list[str]  # as written, or empty
    titles: tuple[str, ...]
    end: int  # the index of the first row below it


def key_in(cell: str) -> str:
    return _split(cell)[0]


def _split(cell: str) -> tuple[str, str]:
    found = _KEY_AND_UNIT.fullmatch(cell[:200])
    if not found or (found[2] or "").isdigit():
        return cell, ""
    return found[1], found[2] or found[3] or ""


def heading_of(rows: Rows, index: int) -> Heading:
    keys, units = map(list, zip(*map(_split, rows[index][1]), strict=True))
    end, ours = index + 1, set(map(_bare, [_PURE_NUMBER, *KEY_UNITS.values()]))
    for near in index - 1, index + 1:
        cells = [cell.strip("()[]") for cell in rows[near][1]] if 0 <= near < len(rows) else []
        under_keys = [cell for cell, key in zip(cells, keys, strict=False) if cell and "." in key]
        if under_keys and all(is_unit(cell) or _bare(cell) in ours for cell in under_keys):
            pairs = zip_longest(units, cells, fillvalue="")
            units = [" or ".join(dict.fromkeys(filter(None, pair))) for pair in pairs]
            end = max(end, near + 1)
    return Heading(keys, units, tuple(" ".join(cells) for _, cells in islice(rows, index)), end)


def _bare(unit: str) -> str:
    return re.sub(r"[\s·*.^]", "", spelled_out(unit))


def scale_of(key: str, written: str, titles: tuple[str, ...]) -> float:
    """The factor from a column's numbers to the unit of the crank or load file."""
    name = re.sub(r"\[\d+\]", "", key).rpartition(".")[2]
    own = KEY_UNITS.get(name, _PURE_NUMBER)
    # A quantity that has a size is converted. Any other unit is only confirmed.
    wanted = next((unit.quantity for unit in units_in(own) if is_unit(own) and unit.size == 1), "")
    if not written:
        if stated := [unit for unit in title_units(titles, wanted) if unit.size != 1]:
            raise InputError(
                f"a title says {stated[0].written}. Put the unit beside the key: {key} [{stated[0].written}]."
            )
        return 1
    if is_unit(written) and (unit := units_in(written)[0]).quantity == wanted:
        return unit.size
    if _bare(written) == _bare(own):
        return 1
    raise InputError(
        f"{key} is headed with the unit {written!r}, which fescf cannot convert for it. Give it in the "
        "unit of the crank or load file, and leave the unit out."
    )
