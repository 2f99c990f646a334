"""Compiles kernels with Numba, and keeps their machine code in the user's cache folder.

Numba's own cache is not used: its folder is a setting of the whole process, it runs damaged code
unchecked, and it sets up the whole compiler before it loads anything.
"""

import base64
import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import compiler, registry, serialize
from pydantic import BaseModel

from fescf.store import Store, cache_folder, digest_of

# Without the runtime a kernel cannot allocate, and so its caller brings every array.
_OPTIONS = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "_nrt": False,
}
Function = TypeVar("Function", bound=Callable[..., Any])
_KERNELS: list["Kernel"] = []
_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release)


class _MachineCode(BaseModel):
    pickled: str


class Kernel:
    """A function for exactly one signature, which runs without the interpreter's lock."""

    def __init__(self, function: Callable[..., Any], signature: str) -> None:
        self._function, self._signature = function, signature
        self._ready = function if numba.config.DISABLE_JIT else None
        _KERNELS.append(self)

    def __call__(self, *arguments: object) -> Any:
        return (self._ready or self.compile())(*arguments)

    def load(self) -> bool:
        """Whether it is ready without compiling."""
        # These steps are Numba's own, but not public. If a release changes them, every run compiles.
        with _LOCK, suppress(Exception):
            if not self._ready and (code := _store().read(self._key(), _MachineCode)):
                dispatcher = numba.njit(**_OPTIONS)(self._function)
                parts = pickle.loads(base64.b64decode(code.pickled))
                dispatcher.add_overload(compiler.CompileResult._rebuild(dispatcher.targetctx, *parts))
                dispatcher.disable_compile()
                self._ready = dispatcher
        return self._ready is not None

    def compile(self) -> Callable[..., Any]:
        """Unless it can be loaded by now."""
        with _LOCK:
            if not self.load():
                self._ready = dispatcher = numba.njit(self._signature, **_OPTIONS)(self._function)
                with suppress(Exception):
                    (result,) = dispatcher.overloads.values()
                    pickled = base64.b64encode(serialize.dumps(result._reduce())).decode()
                    _store().write(self._key(), _MachineCode(pickled=pickled))
        assert self._ready
        return self._ready

    def _key(self) -> str:
        return digest_of(self._function.__module__, self._function.__name__, _build())


def kernel(signature: str) -> Callable[[Callable[..., Any]], Kernel]:
    return lambda function: Kernel(function, signature)


def helper(function: Function) -> Function:
    """For a function that only kernels call."""
    return cast(Function, numba.njit(**_OPTIONS, forceinline=True, no_cpython_wrapper=True)(function))


def uncompiled() -> list[Kernel]:
    """Loads the kernels, and returns those that the cache does not hold."""
    return [each for each in _KERNELS if not each.load()]


def _store() -> Store:
    return Store(Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder()) / "kernels")


@cache
def _build() -> str:
    """All that the machine code depends on."""
    sources = [path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parent.glob("*.py"))]
    processor = registry.cpu_target.target_context.codegen().magic_tuple()
    return digest_of(sys.version, numba.__version__, repr(processor), *sources)
