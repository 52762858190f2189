"""How kernels are compiled and cached."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import numba
import numpy as np
from llvmlite import binding
from numba.core import codegen, event

Function = TypeVar("Function", bound=Callable[..., Any])

# A literal argument would get its own compiled copy of the callee; these make it an ordinary value.
as_index: Any = np.intp
as_flag: Any = np.bool_

_CORE = Path(__file__).parent
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


class _CompileNotice(event.Listener):
    """Explains the wait. numba raises this event only when its cache has no answer."""

    said = False

    def on_start(self, started: event.Event) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("pwcoclust."):
            self.said = True
            print("pwcoclust: compiling this family's kernels (once, 20 to 30 s)", file=sys.stderr, flush=True)

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _CompileNotice())


@cache
def _cache_tag(folder: Path) -> str:
    """Tells apart the cache files of other code and other CPUs.

    numba watches only a kernel's own file, not its callees'. And it numbers a kernel's files without a lock, so two
    kinds of CPU that shared a name could each load the other's machine code.
    """
    cpu = numba.config.CPU_NAME, numba.config.CPU_FEATURES, binding.get_host_cpu_name(), codegen.get_host_cpu_features()
    sources = sorted({*_CORE.glob("*.py"), *folder.glob("*.py")})
    return hashlib.sha256(b"".join([repr(cpu).encode(), *map(Path.read_bytes, sources)])).hexdigest()[:10]


def _refuse(*_: Any) -> NoReturn:
    raise RuntimeError("NUMBA_DISABLE_JIT is set, but the kernels use vector types that only exist compiled: unset it")


def kernel(function: Function, source: str | None = None) -> Function:
    """Compile without the GIL or reference counts, and without fastmath, which would reorder sums by CPU.

    The cache is renewed when the core changes, or the folder of `source`, by default the function's own file.
    """
    if numba.config.DISABLE_JIT:
        return _refuse  # type: ignore[return-value]
    function.__qualname__ += f"_{_cache_tag(Path(source or function.__code__.co_filename).parent)}"
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # no writable cache folder: compile in every process instead
        compiled.enable_caching()
    return compiled


def step(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it. Python cannot call it."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def pasted(function: Function) -> Function:
    """Paste a helper's source into its callers. Compiled apart, it would compile each step it calls once more."""
    return numba.njit(inline="always")(function)
