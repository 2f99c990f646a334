"""Tells a CAD file's format and unit from its content, before OpenCASCADE sees it."""

import re
from dataclasses import dataclass
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.crank.cad_crank import MESH_SUFFIXES, NATIVE_SUFFIXES

MOST_BYTES = 200 * 10**6
UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}  # in mm
_EXPORT = "Export the shaft from the CAD program as a solid in STEP."
_IGES_UNITS = {1: "inch", 2: "mm", 4: "foot", 5: "mile", 6: "m", 7: "km", 8: "mil", 9: "µm", 10: "cm"}
_STEP_UNITS = {"": "m", "METRE": "m", "METER": "m", "MILLI": "mm", "CENTI": "cm", "MICRO": "µm", "DECI": "dm"}


@dataclass(frozen=True)
class CadFile:
    content: bytes
    suffix: str  # that of its true format
    unit: str | None  # as the file states it
    part_sizes: tuple[int, ...] = ()  # of an IGES assembly: how many faces each part has


def read_cad_file(path: Path) -> CadFile:
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            raise InputError(
                f"it has {size / 1e6:.0f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB. "
                "Export the crankshaft alone."
            )
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}. Check the path.") from None
    if b"ISO-10303-21" in content[:2000]:
        _require_end(b"END-ISO-10303-21" in content, "STEP")
        return CadFile(content, ".step", _step_unit(content))
    if re.match(rb".{72}[SG][ 0]{6}1\s", content):
        _require_end(bool(re.search(rb"T[ 0]{6}1", content[-500:])), "IGES")
        return CadFile(content, ".igs", _iges_unit(content), _iges_part_sizes(content))
    if b"CASCADE Topology V" in content[:200]:
        _require_end(bool(re.search(rb"\*\s+[-+ie]\d+ \d+\s*(0\s*)?$", content[-200:])), "BREP")
        return CadFile(content, ".brep", None)
    raise InputError(f"{_other_format(content, path.suffix.lower())}. {_EXPORT}")


def _other_format(content: bytes, suffix: str) -> str:
    if not content.strip():
        return "it is empty"
    binary_stl = len(content) == 84 + 50 * int.from_bytes(content[80:84], "little")
    if suffix in MESH_SUFFIXES or binary_stl or content.startswith(b"solid"):
        return "it is a mesh of flat facets, which has lost the fillets' true shape"
    if suffix in NATIVE_SUFFIXES:
        return "it is in a CAD program's native format, which fescf cannot read"
    if content.startswith((b"PK", b"\x1f\x8b")):
        return "it is compressed, and fescf reads only plain STEP, IGES and BREP"
    return "it is not STEP, IGES or BREP"


def _require_end(complete: bool, kind: str) -> None:
    if not complete:
        raise InputError(f"it is truncated: the end of this {kind} file is missing. Copy or export it again.")


def _step_unit(content: bytes) -> str | None:
    """That of its geometric contexts. The parts of an assembly can each have their own."""
    contexts = re.findall(rb"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]*)", content)
    assigned, names = set(re.findall(rb"#\d+", b" ".join(contexts))), set()
    for match in re.finditer(rb"LENGTH_UNIT\s*\(", content):
        start, end = content.rfind(b";", 0, match.start()), content.find(b";", match.end())
        entity = content[start:end]
        number = re.search(rb"(#\d+)\s*=", entity)
        unit = re.search(rb"BASED_UNIT\s*\(\s*'([A-Za-z ]{0,20})|SI_UNIT\s*\(\s*\.?([A-Z]{0,5})", entity)
        if number and unit and number[1] in assigned:
            name = (unit[1] or unit[2] or b"").decode().upper()
            names.add("mm" if name.startswith("MILLI") else _STEP_UNITS.get(name, name.lower()))
    return " and ".join(sorted(names)) or None


def _iges_section(content: bytes, letter: bytes, width: int) -> bytes:
    return b"".join(line[:width] for line in content.splitlines() if line[72:73] == letter)


def _iges_unit(content: bytes) -> str | None:
    """The global section's 14th parameter, or its 15th. A text is its length, H, and itself."""
    text, values = _iges_section(content[:100_000], b"G", 72).decode("latin-1"), list[str]()
    separator = text[2] if text.startswith("1H") else ","
    while text and len(values) < 15:
        start = end = 0
        if counted := re.match(r"\s*(\d+)H", text):
            start, end = counted.end(), counted.end() + int(counted[1])
        rest, _, following = text[end:].partition(separator)
        values.append((text[start:end] or rest).strip())
        text = following
    flag, name = [*values, *[""] * 15][13:15]
    # OpenCASCADE follows the standard, whose default is the inch.
    return _IGES_UNITS.get(int(flag), name.lower()) if flag.isdigit() else "inch"


def _iges_part_sizes(content: bytes) -> tuple[int, ...]:
    """The number of members of each subfigure (type 308), for each of its instances (type 408)."""
    sizes, instances = {}, []
    for line in re.findall(rb"^[34]08,.{68}P", content, re.MULTILINE):
        if part := re.match(rb"308,\d+,(\d+)H", line):
            if members := re.match(rb",(\d+),", line[part.end() + int(part[1]) :]):
                sizes[line[64:72].strip().lstrip(b"0")] = int(members[1])
        else:
            instances.append(line.split(b",")[1].strip())
    return tuple(sizes.get(instance, 0) for instance in instances)
