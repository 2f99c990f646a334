"""Users' text files, in whichever encoding their editor chose."""

import codecs
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from fescf.errors import InputError

# UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@dataclass(frozen=True)
class Decoded:
    text: str  # with \n line ends and no byte-order mark
    guessed: bool  # a code page that the file does not name: only its ASCII characters are sure


def read_bytes(path: Path, megabytes: int) -> bytes:
    limit = megabytes * 10**6
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {megabytes} MB. Is it the right file?")
    return data


@contextmanager
def refusals_of(path: Path, mends: Mapping[str, str] | None = None) -> Iterator[None]:
    """Starts each refusal with the file's name. `mends` rewords the advice of a shared reader."""
    try:
        yield
    except InputError as error:
        message = str(error).removeprefix(f"{path}: ")
        for theirs, ours in (mends or {}).items():
            message = message.replace(theirs, ours)
        raise InputError(f"{path}: {message}") from None


def warn_of_code_page(path: Path) -> None:
    advice = "If a name looks wrong, save it as UTF-8."
    warnings.warn(f"{path} is not UTF-8 and was read as Windows-1252. {advice}", stacklevel=3)


def read_text(path: Path, megabytes: int) -> Decoded:
    text, guessed = _decoded(path, read_bytes(path, megabytes))
    # One step at a time, so that a large file is never held more than twice.
    text = text.lstrip("\ufeff")
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path}: not a text file. Save it as plain text in UTF-8.")
    text = text.replace("\r\n", "\n")
    return Decoded(text.replace("\r", "\n"), guessed)


def plain(text: str) -> str:
    """With the ordinary space and minus sign for those that only look like them."""
    if text.isascii():
        return text
    text = re.sub("[\u200b\ufeff]", "", re.sub("[\u00a0\u2009\u202f]", " ", text))
    return re.sub(r"−|(?<![^\s,;|\"eE])[‐-–﹣－](?=[.,]?\d)", "-", text)


def _decoded(path: Path, data: bytes) -> tuple[str, bool]:
    encoding = _evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), False
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path}: damaged {encoding.upper()} text. Save it again as UTF-8.") from None
    return data.decode("cp1252", errors="replace"), True


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero half of every ASCII character.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
