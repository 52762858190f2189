"""Run tasks in threads, in a way that reports progress and that Ctrl-C can stop."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from types import TracebackType
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_thread = threading.local()


def checkpoint(n_sweeps: int = 0) -> None:
    """Tasks call this between kernels, with the sweeps just done. Only the main thread hears Ctrl-C itself."""
    workers = getattr(_thread, "workers", None)
    if workers is not None:
        if workers.cancelled:
            raise CancelledError
        workers.on_sweeps(n_sweeps)


class Workers:
    """An ordered `map` over threads. Tasks begin in order, so one may wait for any task before it."""

    def __init__(self, n_threads: int = 1, on_sweeps: Callable[[int], object] = lambda n_sweeps: None) -> None:
        self.on_sweeps, self.cancelled = on_sweeps, False
        self._pool = ThreadPoolExecutor(n_threads, initializer=self._enrol) if n_threads > 1 else None

    def _enrol(self) -> None:
        _thread.workers = self

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        return self._pool.map(function, items) if self._pool else map(function, items)

    def __enter__(self) -> "Workers":
        self._enrol()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.cancelled, _thread.workers = True, None
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
