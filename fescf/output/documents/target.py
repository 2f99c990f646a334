"""Where a command's JSON document goes."""

import json
from pathlib import Path

from fescf.errors import InputError
from fescf.files import prepare_folder


def prepare_document(folder: Path, kind: str) -> Path:
    """The path of the JSON document, which may replace only an earlier one."""
    path = prepare_folder(folder) / f"{kind}.json"
    try:
        ours = not path.exists() or "fescf_version" in json.loads(path.read_bytes())
    except (OSError, ValueError, TypeError, RecursionError):
        ours = False
    if not ours:
        raise InputError(f"{path} is not a result of fescf and would be overwritten. Choose another folder.")
    return path
