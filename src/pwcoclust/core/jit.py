"""How kernels are compiled and cached."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:10]


class _CompileNotice(event.Listener):
    """Explains the wait. numba raises this event only when its cache has no answer."""

    said = False

    def on_start(self, started: event.Event) -> None:
        if not self.said and started.data["dispatcher"].py_func.__qualname__.endswith(_DIGEST):
            self.said = True
            print("pwcoclust: compiling the kernels for this machine (once, 20 to 30 s)", file=sys.stderr, flush=True)

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _CompileNotice())


def kernel(function: Function) -> Function:
    """Compile without the GIL or reference counts, and without fastmath, which would reorder sums by CPU."""
    # numba's cache watches only a kernel's own file; the digest makes it notice edits to callees too.
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)
    with suppress(RuntimeError):  # no writable cache folder: compile in every process instead
        compiled.enable_caching()
    return compiled


def inlined(function: Function) -> Function:
    """Compile a helper into the kernels that call it. Python cannot call it."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(forceinline=True, error_model="numpy", **options)(function)


def pasted(function: Function) -> Function:
    """Paste a helper's source into its one caller. Compiled apart, it would compile each kernel it calls once more."""
    return numba.njit(inline="always")(function)
