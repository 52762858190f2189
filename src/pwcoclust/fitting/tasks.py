"""Run tasks in threads, in a way that Ctrl-C can stop."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from types import TracebackType
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_worker = threading.local()


def stop_if_cancelled() -> None:
    """Long tasks call this between kernels: only the main thread hears Ctrl-C."""
    if hasattr(_worker, "cancelled") and _worker.cancelled.is_set():
        raise CancelledError


class Workers:
    """An ordered `map` over `n_threads` threads, which calls `on_done` for each result."""

    def __init__(self, n_threads: int = 1, on_done: Callable[[], object] = lambda: None) -> None:
        self._on_done = on_done
        self._cancelled = threading.Event()
        self._pool = ThreadPoolExecutor(n_threads, initializer=self._enrol) if n_threads > 1 else None

    def _enrol(self) -> None:
        _worker.cancelled = self._cancelled

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        for result in self._pool.map(function, items) if self._pool else map(function, items):
            self._on_done()
            yield result

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._cancelled.set()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
