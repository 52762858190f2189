"""Run tasks in threads, in a way that reports progress and that Ctrl-C can stop."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from types import TracebackType
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_LEAST_SHARED_WORK = 2_000_000  # multiplications. Less is done before another thread has woken
_PARTS_PER_THREAD = 4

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
        self.n_threads, self.on_sweeps, self.cancelled = n_threads, on_sweeps, False
        self._pool = ThreadPoolExecutor(n_threads, initializer=self._enrol) if n_threads > 1 else None

    def _enrol(self) -> None:
        _thread.workers = self

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        return self._pool.map(function, items) if self._pool else map(function, items)

    def offer(self, task: Callable[[], object]) -> "list[Future[object]]":
        """Queue the task for each of the other threads, behind the tasks that are waiting."""
        if self._pool is None or self.cancelled:
            return []
        return [self._pool.submit(task) for _ in range(self.n_threads - 1)]

    def __enter__(self) -> "Workers":
        self._enrol()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.cancelled, _thread.workers = True, None
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def _offer(task: Callable[[], object]) -> "list[Future[object]]":
    workers = getattr(_thread, "workers", None)
    return [] if workers is None else workers.offer(task)


@contextmanager
def idle_help(task: Callable[[], object]) -> Iterator[int]:
    """Offer a task to the pool's idle threads while this lasts. Yields how many may take it up."""
    offers = _offer(task)
    try:
        yield len(offers)
    finally:
        for offer in offers:
            offer.cancel()


def is_shared(work: int) -> bool:
    """Whether `share_out` would ask other threads for help with so many multiplications."""
    return work >= _LEAST_SHARED_WORK and getattr(getattr(_thread, "workers", None), "n_threads", 1) > 1


def share_out(function: Callable[[int, int], None], n_items: int, work: int) -> None:
    """Call `function(first, last)` over ranges that cover the items, with the help of idle threads."""
    if not is_shared(work):
        return function(0, n_items)
    n_parts = _PARTS_PER_THREAD * _thread.workers.n_threads
    waiting = deque((n_items * part // n_parts, n_items * (part + 1) // n_parts) for part in range(n_parts))

    def take_parts() -> None:
        while waiting:
            try:
                part = waiting.popleft()
            except IndexError:  # another thread took the last
                return
            function(*part)

    offers = _offer(take_parts)
    take_parts()
    for offer in offers:
        if not offer.cancel():
            offer.result()
