"""The crank and load files that ship with fescf."""

import os
from pathlib import Path

from fescf.errors import InputError
from fescf.files import atomic, prepare_folder


def write_examples(folder: str | os.PathLike[str]) -> list[Path]:
    """Copy the examples to geometry/ and loadcases/ in `folder`. A changed file is never overwritten."""
    package = Path(__file__).parent
    # A wheel holds them inside the package, a checkout beside it.
    home = package / "_examples" if (package / "_examples").is_dir() else package.parent
    sources = sorted(p for kind in ("geometry", "loadcases") for p in (home / kind).rglob("*") if p.is_file())
    contents = {Path(folder) / source.relative_to(home): source.read_bytes() for source in sources}
    for target, content in contents.items():
        if target.exists() and (target.is_dir() or target.read_bytes() != content):
            raise InputError(f"{target} exists and differs from the example. Choose another folder.")
    for target, content in contents.items():
        if not target.exists():
            prepare_folder(target.parent)
            with atomic(target) as temporary:
                temporary.write_bytes(content)
    return list(contents)
