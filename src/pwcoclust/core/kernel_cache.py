"""numba's cache of compiled code on disk, made to survive damage and to load quickly."""

import pickle
import sys
import zlib
from contextlib import suppress
from functools import cache
from typing import Any

from .numba_internals import CompileResultCacheImpl, FunctionCache, rtsys, serialize


@cache
def _report_damage(folder: str) -> None:
    print(f"pwcoclust: the compiled code in {folder} is damaged, and is compiled again", file=sys.stderr, flush=True)


class _WithChecksum(CompileResultCacheImpl):
    """A pickle does not notice a changed byte within machine code, which would then crash or give wrong numbers."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        content = serialize.dumps(super().reduce(compiled))
        return zlib.crc32(content), content

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, content = payload
        if zlib.crc32(content) != checksum:
            raise pickle.UnpicklingError("the checksum is wrong")
        return super().rebuild(target_context, pickle.loads(content))


class KernelCache(FunctionCache):
    """An entry that cannot be loaded is compiled again, and one that cannot be saved serves this process alone."""

    _impl_class = _WithChecksum

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        # numba would first import all that it needs to compile anything, which takes longer than a small fit.
        rtsys.initialize(target_context)
        try:
            return self._load_overload(signature, target_context)
        except Exception:  # a damaged pickle raises every kind
            _report_damage(self.cache_path)
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):  # a full disk, or an index that could not be mended
            super().save_overload(signature, compiled)


def keep_on_disk(function: Any) -> None:
    """For a dispatcher or a `CFunc` that is yet to be compiled."""
    with suppress(RuntimeError):  # without a writable cache folder, every process compiles
        function._cache = KernelCache(function.__wrapped__)  # noqa: SLF001
