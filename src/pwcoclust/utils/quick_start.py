"""Shorten the start of a program, which for a small fit takes longer than the fit itself."""

import atexit
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any

# scikit-learn imports this for functions that we never call, and it takes a quarter of the time of all our imports.
_SELDOM_USED = "scipy.stats"
_OBJECTS_PER_COLLECTION = 20_000  # in place of Python's 700, which slows imports and numba's compiler


class _Placeholder(ModuleType):
    """Satisfies an import statement, and gives way to the real module as soon as anything is asked of it."""

    def __getattr__(self, name: str) -> Any:
        stop_deferring()
        return getattr(import_module(self.__name__), name)


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """For work that makes very many objects and keeps them, so that collections would find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def collect_seldom() -> None:
    """Run the garbage collector less often for the rest of the program, and spare it a last pass at the end."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)


def defer_scipy_stats() -> None:
    """Put off the import of scipy.stats until something in it is used, or until `stop_deferring` is called."""
    sys.modules.setdefault(_SELDOM_USED, _Placeholder(_SELDOM_USED))


def stop_deferring() -> None:
    if isinstance(sys.modules.get(_SELDOM_USED), _Placeholder):
        del sys.modules[_SELDOM_USED]


@contextmanager
def quick_imports() -> Iterator[None]:
    """For the imports at the start of a program. The garbage collector need never visit what the libraries make."""
    collect_seldom()
    defer_scipy_stats()
    with no_garbage_collection():
        try:
            yield
        finally:
            stop_deferring()
            gc.freeze()
