"""Spread one step of a sweep over threads.

A step that takes a millisecond cannot wait for Python to wake a thread. So helpers wait inside compiled code, and take
parts of each job from a board that they share with the chain's own thread. That thread takes parts too, and so the
job gets done with any number of helpers. No two parts write to the same place, so results do not depend on the parts.
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from .jit import compiled, inlined, kernel
from .numba_internals import cgutils
from .pointers import call
from .tasks import idle_help

# The board. Parts are numbered on from job to job, so a helper that is late cannot take one of a job that has ended.
OPEN, N_PARTS, GIVE_WAY, STEP, ADDRESS, N_ITEMS, ARGUMENT, FIRST, END, TAKEN, DONE, BOARD_LENGTH = range(12)

_PARTS_PER_THREAD = 2  # so that a slow thread holds the others up less
_SPINS = 200  # after so many looks at an empty board, a thread offers its core to any other that needs it
_BITS = 26  # of each end of a part's range, within a step's integer argument


@intrinsic
def _read(_: Any, board: Any, entry: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(_place(context, builder, board, values), "acquire", 8)

    return types.int64(board, types.intp), generate


@intrinsic
def _add(_: Any, board: Any, entry: Any, amount: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.atomic_rmw("add", _place(context, builder, board, values), values[2], "acq_rel")

    return types.int64(board, types.intp, types.int64), generate


@intrinsic
def _swap(_: Any, board: Any, entry: Any, expected: Any, new: Any) -> Any:
    """Set the entry if it still has the expected value, and return whether it had."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = builder.cmpxchg(_place(context, builder, board, values), values[2], values[3], "acq_rel", "acquire")
        return builder.extract_value(result, 1)

    return types.boolean(board, types.intp, types.int64, types.int64), generate


def _place(context: Any, builder: Any, kind: Any, values: Any) -> Any:
    array = context.make_array(kind)(context, builder, values[0])
    return cgutils.get_item_pointer(context, builder, kind, array, [values[1]])


@inlined
def _packed(first: int, last: int, argument: int) -> int:
    return first | last << _BITS | argument << 2 * _BITS


@inlined
def unpacked(part: int) -> tuple[int, int, int]:
    """What a part's step is given: its first item, the item after its last, and the step's own argument."""
    mask = (1 << _BITS) - 1
    return part & mask, part >> _BITS & mask, part >> 2 * _BITS


@inlined
def _work(board: np.ndarray, n_idle: int) -> int:
    """Do one part if any is left. Returns how often in a row there was none."""
    ticket = _read(board, TAKEN)
    if ticket < _read(board, END) and _swap(board, TAKEN, ticket, ticket + 1):
        place, n_parts, n_items = ticket - board[FIRST], board[END] - board[FIRST], board[N_ITEMS]
        part = _packed(n_items * place // n_parts, n_items * (place + 1) // n_parts, board[ARGUMENT])
        call(board[STEP], board[ADDRESS], part)
        _add(board, DONE, 1)
        return 0
    if n_idle > _SPINS:
        call(board[GIVE_WAY], 0, 0)
    return n_idle + 1


@compiled
def spread(board: np.ndarray, step: int, address: int, n_items: int, argument: int) -> None:
    """Run the `Step` at this address over the items from 0 to `n_items`, in parts if the board is open."""
    n_parts = min(board[N_PARTS], n_items)
    if not board[OPEN] or n_parts < 2:
        call(step, address, _packed(0, n_items, argument))
        return
    board[STEP], board[ADDRESS], board[N_ITEMS], board[ARGUMENT] = step, address, n_items, argument
    board[FIRST], n_idle = board[END], 0
    _add(board, END, n_parts)
    while _read(board, DONE) < board[END]:
        n_idle = _work(board, n_idle)


@kernel
def _help(board: np.ndarray) -> None:
    n_idle = 0
    while _read(board, OPEN):
        n_idle = _work(board, n_idle)


def _give_way() -> int:
    """The address of the system's function with which a thread offers its core."""
    if sys.platform == "win32":
        return ctypes.cast(ctypes.windll.kernel32.SwitchToThread, ctypes.c_void_p).value or 0
    return ctypes.cast(ctypes.CDLL(None).sched_yield, ctypes.c_void_p).value or 0


_GIVE_WAY = _give_way()


def new_board() -> np.ndarray:
    board = np.zeros(BOARD_LENGTH, np.int64)
    board[GIVE_WAY] = _GIVE_WAY
    return board


@contextmanager
def helpers(board: np.ndarray) -> Iterator[None]:
    """While this lasts, the pool's threads that have no task of their own help at the board."""
    board[OPEN] = True
    try:
        with idle_help(lambda: _help(board)) as n_helpers:
            board[N_PARTS] = _PARTS_PER_THREAD * (n_helpers + 1) if n_helpers else 1
            yield
    finally:
        board[OPEN] = False
