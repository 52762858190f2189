"""Arrays that suit lanes, and small operations on them."""

import math

import numpy as np

from .jit import inlined
from .lanes import WIDTH, add_to, if_less, load, repeat

_LANE_NUMBERS = np.arange(WIDTH, dtype=np.float64)


def padded(length: int) -> int:
    return -(-length // WIDTH) * WIDTH


def aligned_zeros(*shape: int) -> np.ndarray:
    """Zeros that start on a cache line, since a vector load that straddles two lines is twice as slow."""
    length = math.prod(shape)
    raw = np.zeros(length + 8)
    skip = -raw.ctypes.data % 64 // 8
    return raw[skip : skip + length].reshape(shape)


def strips(values: np.ndarray) -> np.ndarray:
    """A copy as (column // WIDTH, row, column % WIDTH), padded with NaN, so that lanes run along the columns."""
    n, p = values.shape
    whole = p // WIDTH
    result = aligned_zeros(padded(p) // WIDTH, n, WIDTH)
    result[:whole] = values[:, : whole * WIDTH].reshape(n, whole, WIDTH).transpose(1, 0, 2)
    result[whole:] = np.nan
    result[whole:, :, : p % WIDTH] = values[:, whole * WIDTH :]
    return result


def read_only(values: np.ndarray) -> np.ndarray:
    """A read-only view in C order and double precision. Other input is copied."""
    view = np.asarray(values, np.float64, order="C").view()
    if not view.flags.aligned:
        view = view.copy()
    view.flags.writeable = False
    return view


@inlined
def accumulate(array: np.ndarray, strip: int, slot: int, amount: float) -> None:
    add_to(array, (strip, slot, 0), amount)


@inlined
def earlier_score(scores: np.ndarray, strip: int, cluster: int, n_earlier_groups: int) -> float:
    """What the groups before this one have given `WIDTH` rows. A row's score is the sum over the groups."""
    if n_earlier_groups > 0:
        return load(scores, (strip, cluster, 0))
    return repeat(0.0)


@inlined
def clear(array: np.ndarray) -> None:
    flat = array.flat
    for index in range(array.size):
        flat[index] = 0


@inlined
def without_padding(values: float, first: int, n_members: int, fill: float) -> float:
    """Lanes for the members from `first` on, with `fill` in those past the last member."""
    return if_less(load(_LANE_NUMBERS, (0,)), n_members - first, values, fill)
