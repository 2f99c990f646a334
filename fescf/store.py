"""Records kept on disk between runs. One that is missing or damaged costs time, never the result."""

import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from platformdirs import user_cache_path

from fescf.files import write_text

if TYPE_CHECKING:
    from pydantic import BaseModel

Kept = TypeVar("Kept", bound="BaseModel")


def cache_folder() -> Path:
    return Path(os.environ.get("FESCF_CACHE_DIR") or user_cache_path("fescf", appauthor=False))


def digest_of(*texts: str) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Store:
    """One JSON file a key, under a checksum. Without it, one changed digit would still be a valid record."""

    folder: Path

    def read(self, key: str, kind: type[Kept]) -> Kept | None:
        path = self.folder / f"{key}.json"
        try:
            checksum, text = path.read_text(encoding="utf-8").split("\n", 1)
            record = kind.model_validate_json(text) if checksum == _checksum(key, text) else None
        except (OSError, ValueError):
            return None
        with suppress(OSError):
            os.utime(path)  # the records used last are kept longest
        return record

    def write(self, key: str, record: "BaseModel") -> None:
        """Raises OSError."""
        self.folder.mkdir(parents=True, exist_ok=True)
        text = record.model_dump_json()
        write_text(self.folder / f"{key}.json", f"{_checksum(key, text)}\n{text}")


def _checksum(key: str, text: str) -> str:
    return f'"{digest_of(key, text)}"'
