"""Counts, sums and sums of squares, kept current by reading only the rows and columns that changed cluster."""

import numpy as np

from .jit import inlined, kernel
from .lanes import WIDTH, if_less, load, store, take
from .state import COUNT, SQUARES, SUM, UNASSIGNED, Data, Partition, Statistics


@inlined
def combine(statistics: Statistics, mean: int, variance: int) -> int:
    """The combined column cluster; mean clusters vary fastest, as in the paper's figures."""
    return mean if statistics.tied else mean + statistics.n_means * variance


@inlined
def separate(statistics: Statistics, combined: int) -> tuple[int, int]:
    """The mean cluster and the variance cluster of a combined cluster."""
    if statistics.tied:
        return combined, combined
    return combined % statistics.n_means, combined // statistics.n_means


@inlined
def slots(statistics: Statistics, combined: int, variance: int) -> tuple[int, int, int]:
    """Where `by_row` keeps a count, a sum and a sum of squares.

    Squares are needed only per variance cluster. Counts come last, and exist only if cells are missing.
    """
    n_combined = len(statistics.widths)
    return n_combined + statistics.n_variances + combined, combined, n_combined + variance


@inlined
def _add_row(data: Data, by_column: np.ndarray, row: int, cluster: int, sign: float) -> None:
    values = data.values[row]
    counts, sums, squares = by_column[COUNT, cluster], by_column[SUM, cluster], by_column[SQUARES, cluster]
    for j in range(len(values)):
        x = (values[j] - data.centre) * data.inverse_scale if values[j] == values[j] else 0.0
        sums[j] += sign * x
        squares[j] += sign * x * x
    if data.has_missing:
        for j in range(len(values)):
            counts[j] += sign if values[j] == values[j] else 0.0


@inlined
def _commit(partition: Partition, member: int) -> None:
    if partition.labels[member] != UNASSIGNED:
        partition.sizes[partition.labels[member]] -= 1
    partition.sizes[partition.drawn[member]] += 1
    partition.labels[member] = partition.drawn[member]


@inlined
def differ(first: np.ndarray, second: np.ndarray, length: int) -> bool:
    """A vectorised look that spares a settled chain the slower passes over its labels."""
    bits = 0
    for member in range(length):
        bits |= first[member] ^ second[member]
    return bits != 0


@kernel
def move_rows(data: Data, rows: Partition, by_column: np.ndarray, moved: np.ndarray) -> int:
    """Give the rows their drawn labels. Returns how many moved."""
    n_moved = 0
    for i in range(rows.n_members if differ(rows.labels, rows.drawn, rows.n_members) else 0):
        moved[n_moved] = i
        n_moved += rows.labels[i] != rows.drawn[i]
    for i in moved[:n_moved]:
        if rows.labels[i] != UNASSIGNED:
            _add_row(data, by_column, i, rows.labels[i], -1.0)
        _add_row(data, by_column, i, rows.drawn[i], 1.0)
        _commit(rows, i)
    if n_moved > 0 and not data.has_missing:
        for g in range(len(rows.sizes)):
            for start in range(0, by_column.shape[2], WIDTH):
                store(by_column, (COUNT, g, start), rows.sizes[g])
    return n_moved


@inlined
def accumulate(array: np.ndarray, block: int, slot: int, amount: float) -> None:
    store(array, (block, slot, 0), load(array, (block, slot, 0)) + amount)


@kernel
def move_columns(
    data: Data, means: Partition, variances: Partition, statistics: Statistics, integers: np.ndarray
) -> int:
    """Give the columns their drawn labels, in both partitions at once. Returns how many moved."""
    (n, p), by_row = data.values.shape, statistics.by_row
    offsets, moved = integers[:WIDTH], integers[WIDTH:]
    n_moved = 0
    for j in range(p):
        moved[n_moved] = j
        n_moved += (means.labels[j] != means.drawn[j]) | (variances.labels[j] != variances.drawn[j])
    for block in range(len(by_row) if n_moved > 0 else 0):
        for lane in range(WIDTH):
            offsets[lane] = min(lane, n - 1 - block * WIDTH) * p  # padding repeats the last row
        for j in moved[:n_moved]:
            values = take(data.values, (block * WIDTH, j), offsets, 0)
            seen = if_less(values, np.inf, 1.0, 0.0)
            x = if_less(values, np.inf, (values - data.centre) * data.inverse_scale, 0.0)
            for sign, a, b in ((-1.0, means.labels[j], variances.labels[j]), (1.0, means.drawn[j], variances.drawn[j])):
                if a != UNASSIGNED:
                    count_slot, sum_slot, squares_slot = slots(statistics, combine(statistics, a, b), b)
                    accumulate(by_row, block, sum_slot, sign * x)
                    accumulate(by_row, block, squares_slot, sign * x * x)
                    if data.has_missing:
                        accumulate(by_row, block, count_slot, sign * seen)
    for j in moved[:n_moved]:
        if means.labels[j] != UNASSIGNED:
            statistics.widths[combine(statistics, means.labels[j], variances.labels[j])] -= 1
        statistics.widths[combine(statistics, means.drawn[j], variances.drawn[j])] += 1
        _commit(means, j)
        _commit(variances, j)
    return n_moved


@kernel
def sum_blocks(means: Partition, variances: Partition, statistics: Statistics) -> None:
    """Add the columns' statistics up to one count, sum and sum of squares per block."""
    blocks, columns = statistics.by_block.flat, statistics.by_column.flat
    depth, stride = statistics.by_block[0].size, statistics.by_column.shape[2]
    for index in range(statistics.by_block.size):
        blocks[index] = 0.0
    for j in range(means.n_members):
        first = depth * combine(statistics, means.labels[j], variances.labels[j])
        for k in range(depth):
            blocks[first + k] += columns[k * stride + j]
