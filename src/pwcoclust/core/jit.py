"""How functions are compiled and cached.

Nothing is compiled with fastmath, which would reorder sums differently on each kind of CPU. Nothing counts references
or allocates: every array is made in Python, and outlives the call.
"""

import hashlib
import sys
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import numba
import numpy as np
from numba.extending import register_jitable

from .kernel_cache import keep_on_disk
from .numba_internals import CFunc, binding, codegen, event

Function = TypeVar("Function", bound=Callable[..., Any])

# numba compiles a function once more for each literal argument. Passing the literal through this avoids that.
as_index: Any = np.intp

_PACKAGE = Path(__file__).parent.parent
_SOURCES = sorted(path for folder in ("core", "families") for path in (_PACKAGE / folder).rglob("*.py"))
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_COMPILING = "pwcoclust: compiling, once for each family on this machine (the first takes 15 to 30 s)"
_JIT_DISABLED = "NUMBA_DISABLE_JIT is set, but the kernels use vector types that only exist compiled: unset it"


def _source_stamps() -> list[tuple[int, int] | None]:
    stats = (path.stat() if path.exists() else None for path in _SOURCES)
    return [stat and (stat.st_mtime_ns, stat.st_size) for stat in stats]


def _cache_tag() -> str:
    """A part of each cache file's name, which tells apart other code and other CPUs.

    numba watches only a function's own file, not those of its callees. It also numbers a function's files without a
    lock, so two kinds of CPU that shared a name could each load the other's machine code.
    """
    cpu = numba.config.CPU_NAME, numba.config.CPU_FEATURES, binding.get_host_cpu_name(), codegen.get_host_cpu_features()
    settings = repr([cpu, numba.config.BOUNDSCHECK])
    return hashlib.sha256(b"".join([settings.encode(), *map(Path.read_bytes, _SOURCES)])).hexdigest()[:10]


# Both are taken at import, so that they describe the code in memory and not what is on disk when a fit begins.
_STAMPS_AT_IMPORT = _source_stamps()
_CACHE_TAG = _cache_tag()
_untagged_modules: set[str] = set()


@cache
def _note_import(module: str) -> None:
    """A module that is imported after the sources changed holds code that the tag does not describe."""
    if module.startswith("pwcoclust.") and _source_stamps() != _STAMPS_AT_IMPORT:
        _untagged_modules.add(module)


def _may_cache(*functions: Callable[..., Any]) -> bool:
    """Whether the tag describes these functions and all that they can call."""
    return not _untagged_modules and all(Path(function.__code__.co_filename) in _SOURCES for function in functions)


class _CompileNotice(event.Listener):
    """Explains the wait. numba raises this event only when its cache has no answer."""

    said = False

    def on_start(self, started: event.Event) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("pwcoclust."):
            self.said = True
            print(_COMPILING, file=sys.stderr, flush=True)

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _CompileNotice())


def _refuse(*_: Any) -> NoReturn:
    raise RuntimeError(_JIT_DISABLED)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    if numba.config.DISABLE_JIT:
        return _refuse  # type: ignore[return-value]
    _note_import(function.__module__)
    function.__qualname__ += f"_{_CACHE_TAG}"
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if _may_cache(function):
        keep_on_disk(dispatcher)
    return dispatcher


def compiled(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    _note_import(function.__module__)
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Compile a function into the compiled code that calls it. For Python it stays an ordinary function."""
    _note_import(function.__module__)
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def pasted(function: Function) -> Function:
    """Paste a function's source into its callers. Without reference counts, only such a function can return arrays."""
    _note_import(function.__module__)
    return numba.njit(inline="always")(function)


class Step:
    """One step of a sweep: `function(address of a Group, an integer) -> float`, as a numba `cfunc`.

    The sampler calls steps through their addresses, so it is compiled once for all families. A step is compiled when
    it is first needed. If `function` is a closure over a family's functions, those are given as `uses`.
    """

    part: "Step | None" = None  # what the step spreads over threads; see `team.spread`

    def __init__(self, function: Callable[[int, int], float], *uses: Callable[..., Any]) -> None:
        _note_import(function.__module__)
        self._function, self._uses = function, uses
        owners = "".join(f"_{used.__module__.rpartition('.')[2]}" for used in uses[:1])
        function.__qualname__ = f"{function.__name__}{owners}_{_CACHE_TAG}"

    def spreading(self, part: "Step") -> "Step":
        self.part = part
        return self

    @cached_property
    def _compiled(self) -> CFunc:
        if numba.config.DISABLE_JIT:
            _refuse()
        signature = (numba.intp, numba.intp), numba.float64
        step = CFunc(self._function, signature, locals={}, options={"error_model": "numpy", "_nrt": False})
        if _may_cache(self._function, *self._uses):
            keep_on_disk(step)
        step.compile()
        return step

    @property
    def address(self) -> int:
        return self._compiled.address or 0

    def __call__(self, group_address: int, argument: int = 0) -> float:
        """Run the step from Python, without the GIL."""
        return self._compiled.ctypes(group_address, argument)


def spreads(part: Step) -> Callable[[Callable[[int, int], float]], Step]:
    """Make a step that finds the address of this part in `Group.parts`."""
    return lambda function: Step(function).spreading(part)
