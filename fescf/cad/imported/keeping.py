"""A found shaft on disk, with its solid and its picture."""

import zlib
from base64 import b64decode, b64encode

from fescf.cad.imported.found import FoundShaft, Picture
from fescf.errors import InputError
from fescf.inputs.record import Record
from fescf.store import Store


class _Kept(Record):
    shaft: FoundShaft
    packed: dict[str, str]


def keep_shaft(store: Store, key: str, shaft: FoundShaft) -> None:
    """Raises OSError."""
    assert shaft.brep and shaft.picture
    parts = {"brep": shaft.brep, **dict(shaft.picture)}
    packed = {name: b64encode(zlib.compress(part, 1)).decode() for name, part in parts.items()}
    store.write(key, _Kept(shaft=shaft, packed=packed))


def kept_shaft(store: Store, key: str) -> FoundShaft | None:
    if not (kept := store.read(key, _Kept)):
        return None
    parts = {name: zlib.decompress(b64decode(text)) for name, text in kept.packed.items()}
    return kept.shaft.model_copy(update={"brep": parts.pop("brep"), "picture": Picture(**parts)})


def solid_kept(drawn: FoundShaft | None) -> FoundShaft:
    if drawn is None:
        raise InputError("the saved result has lost its copy of the CAD solid. Compute it again with --out.")
    return drawn
