"""What the families share in keeping sums: `by_column` is (statistic, row cluster, column), and `by_block` is
(combined cluster, statistic, row cluster)."""

import math

import numpy as np

from .jit import inlined, step
from .lanes import WIDTH, load, repeat, store, total

VARIANCE_FLOOR = 1e-8  # as a share of the variance of the whole matrix
_TILE = 16  # blocks of columns whose weights and sums fit the cache together


def padded(length: int) -> int:
    return -(-length // WIDTH) * WIDTH


def aligned_zeros(*shape: int) -> np.ndarray:
    """Starts on a cache line; a vector load that straddles two is twice as slow."""
    length = math.prod(shape)
    raw = np.zeros(length + 8)
    skip = -raw.__array_interface__["data"][0] % 64 // 8
    return raw[skip : skip + length].reshape(shape)


def strips(values: np.ndarray) -> np.ndarray:
    """A copy as (column // WIDTH, row, column % WIDTH), padded with NaN, so that lanes run along the columns."""
    n, p = values.shape
    whole, result = p // WIDTH, aligned_zeros(padded(p) // WIDTH, n, WIDTH)
    result[:whole] = values[:, : whole * WIDTH].reshape(n, whole, WIDTH).transpose(1, 0, 2)
    result[whole:] = np.nan
    result[whole:, :, : p % WIDTH] = values[:, whole * WIDTH :]
    return result


@inlined
def accumulate(array: np.ndarray, block: int, slot: int, amount: float) -> None:
    store(array, (block, slot, 0), load(array, (block, slot, 0)) + amount)


@inlined
def clear(array: np.ndarray) -> None:
    flat = array.flat
    for index in range(array.size):
        flat[index] = 0


@inlined
def variance_floor(cells: float, floor: float) -> float:
    """Higher for blocks of under eight cells, whose variance of nearly zero would otherwise buy any penalty."""
    return floor if cells >= 8 else max(floor, 0.1**cells)


@step
def sum_blocks(by_column: np.ndarray, combined: np.ndarray, n_columns: int, by_block: np.ndarray) -> None:
    """Add each column's statistics to those of its combined cluster."""
    blocks, columns = by_block.flat, by_column.flat
    depth, stride = by_block[0].size, by_column.shape[2]
    clear(by_block)
    for j in range(n_columns):
        first = depth * combined[j]
        for k in range(depth):
            blocks[first + k] += columns[k * stride + j]


@step
def weigh_blocks(by_column: np.ndarray, weights: np.ndarray, by_block: np.ndarray) -> None:
    """Share each column's statistics among the combined clusters, by weights laid out as scores are."""
    clear(by_block)
    for first in range(0, len(weights), _TILE):
        for combined in range(len(by_block)):
            for statistic in range(by_block.shape[1]):
                for g in range(by_block.shape[2]):
                    part = repeat(0.0)
                    for block in range(first, min(first + _TILE, len(weights))):
                        part += load(weights, (block, combined, 0)) * load(by_column, (statistic, g, block * WIDTH))
                    by_block[combined, statistic, g] += total(part)
