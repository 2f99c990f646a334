"""What a child process needs in order to import this same fescf."""

import os
import sys
from pathlib import Path


def child_environment() -> dict[str, str]:
    home = Path(__file__).parents[1]
    if home.name.endswith("-packages"):
        return dict(os.environ)
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(home), *sys.path[1:]])}
