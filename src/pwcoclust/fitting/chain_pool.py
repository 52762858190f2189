"""Chains that no task is using. On a small matrix, making a new one takes longer than a short run."""

import threading

from .chain import Chain
from .matrix import Matrix
from .model import Size

_MOST_BYTES, _MOST_CHAINS = 2**23, 100  # a search comes back only to the sizes that it has lately fitted
_ALWAYS_KEPT = 2  # however large they are, since refinement needs two at once


class ChainPool:
    """Keeps the idle chains of one matrix, so that they can be used again. Threads may share it."""

    def __init__(self, matrix: Matrix) -> None:
        self._matrix, self._lock = matrix, threading.Lock()
        self._idle: list[Chain] = []  # the oldest first
        self._n_bytes = 0

    def _remove(self, index: int) -> Chain:
        chain = self._idle.pop(index)
        self._n_bytes -= chain.n_bytes
        return chain

    def take(self, size: Size) -> Chain:
        """A chain of this size: an idle one that has been cleared, or else a new one."""
        with self._lock:
            newest_first = reversed(range(len(self._idle)))
            place = next((index for index in newest_first if self._idle[index].size == size), None)
            chain = None if place is None else self._remove(place)
        if chain is None:
            return Chain(self._matrix, size)
        chain.clear()
        return chain

    def give_back(self, *chains: Chain) -> None:
        """Keep these chains for later. Never give back one that has made a `Fit`, since the two share memory."""
        with self._lock:
            self._idle += chains
            self._n_bytes += sum(chain.n_bytes for chain in chains)
            while len(self._idle) > (_ALWAYS_KEPT if self._n_bytes > _MOST_BYTES else _MOST_CHAINS):
                self._remove(0)
