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


class _Placeholder(ModuleType):
    """Satisfies an import statement, and gives way to the real module as soon as anything is asked of it."""

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]

    def __getattr__(self, name: str) -> Any:
        self.withdraw()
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


@contextmanager
def quick_imports() -> Iterator[None]:
    """For the imports at the start of a program. SciPy itself loads a subpackage when that is first used.

    The garbage collector need not visit what the libraries make, nor anything once the program has ended.
    """
    placeholder = _Placeholder(_SELDOM_USED)
    sys.modules.setdefault(_SELDOM_USED, placeholder)
    atexit.register(gc.freeze)
    with no_garbage_collection():
        try:
            yield
        finally:
            placeholder.withdraw()
            gc.freeze()
