"""Programs that some tests run."""

import os
import shutil

import pytest


def needs(*programs):
    """Skips a test whose programs are missing, except in CI, where it must fail."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(
        bool(missing) and not os.environ.get("CI"), reason=f"needs {', '.join(missing)}"
    )
