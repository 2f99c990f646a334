"""Writing files so that a reader sees the old content or the new, never a part."""

import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fescf.errors import InputError


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary path that replaces `path` if the block succeeds, and is removed otherwise.

    It keeps the suffix, from which many writers take the format.
    """
    temporary = path.with_name(f".{path.stem}.{secrets.token_hex(6)}{path.suffix}")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> Path:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8")
    return path


def prepare_folder(folder: Path) -> Path:
    """Create an output folder and prove that it takes files, before any long work starts."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return folder
    except OSError as error:
        reason = "a file has that name" if folder.is_file() else error.strerror
        raise InputError(f"Cannot write to the folder {folder}: {reason}. Choose another folder.") from None


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Make room, or choose another."
        ) from None


def refuse_foreign(path: Path, mark: str) -> None:
    """A file of this name may be replaced only if it starts as fescf's own do."""
    try:
        with path.open("rb") as stream:
            ours = mark.encode() in stream.read(2000)
    except FileNotFoundError:
        return
    except OSError:
        ours = False
    if not ours:
        raise InputError(f"{path} exists, and fescf did not write it. Choose another folder.")
