"""Counts, sums and sums of squares, kept current by reading only the rows and columns that changed cluster."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.jit import inlined, step
from ...core.labels import list_changes
from ...core.lanes import WIDTH, if_less, load, store, take
from ...core.state import UNASSIGNED, Data, State
from ...core.sums import accumulate, aligned_zeros, padded, strips, sum_blocks

COUNT, SUM, SQUARES = 0, 1, 2
_COPIED_CELLS = 2**21


class Blocks(NamedTuple):
    means: np.ndarray  # (G, L_mu)
    variances: np.ndarray  # (G, L_sigma)
    precisions: np.ndarray
    log_variances: np.ndarray
    by_row: np.ndarray  # (row // WIDTH, slot, row % WIDTH); see `slots`
    by_column: np.ndarray
    row_strips: np.ndarray  # see `lay_out`
    by_block: np.ndarray
    widths: np.ndarray  # columns in each combined cluster, as `by_row` counts them
    counted_rows: np.ndarray  # the labels that `by_column` reflects
    counted_columns: np.ndarray  # the combined labels that `by_row` reflects
    floor: float
    weighted: bool  # mean_update="weighted"


def lay_out(data: Data) -> np.ndarray:
    """A copy in which a column is quick to read. Large and wide matrices, whose rows seldom need it, get none."""
    (n, p), values = data.values.shape, data.values
    copy = strips(values.T if n >= p and values.size <= _COPIED_CELLS else values[:0, :0])
    copy.flags.writeable = False
    return copy


def allocate(matrix: Any, parameters: Sequence[np.ndarray], n_combined: int, weighted: bool) -> Blocks:
    (n, p), (means, variances) = matrix.shape, parameters
    n_slots = n_combined * (1 + matrix.data.has_missing) + variances.shape[1]
    return Blocks(
        means=means,
        variances=variances,
        precisions=np.empty(variances.shape),
        log_variances=np.empty(variances.shape),
        by_row=aligned_zeros(padded(n) // WIDTH, n_slots, WIDTH),
        by_column=aligned_zeros(3, len(means), padded(p)),
        row_strips=matrix.cells,
        by_block=np.zeros((n_combined, 3, len(means))),
        widths=np.zeros(n_combined),
        counted_rows=np.full(n, UNASSIGNED, np.int32),
        counted_columns=np.full(p, UNASSIGNED, np.int32),
        floor=matrix.floor,
        weighted=weighted,
    )


@inlined
def residual(count: float, total: float, squares: float, mean: float) -> float:
    """sum (x - mu)^2 = Q - mu (2 S - N mu)"""
    return squares - mean * (2.0 * total - count * mean)


@inlined
def slots(blocks: Blocks, combined: int, variance: int) -> tuple[int, int, int]:
    """Where `by_row` keeps a count, a sum and a sum of squares.

    Squares are needed only per variance cluster. Counts come last, and exist only if cells are missing.
    """
    n_combined = len(blocks.widths)
    return n_combined + blocks.variances.shape[1] + combined, combined, n_combined + variance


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


@step
def follow_rows(data: Data, state: State, blocks: Blocks) -> None:
    """Bring the sums per (row cluster, column) up to date."""
    rows, counted = state.rows, blocks.counted_rows
    for i in state.scratch.integers[: list_changes(counted, rows.labels, rows.n_members, state.scratch.integers)]:
        if counted[i] != UNASSIGNED:
            _add_row(data, blocks.by_column, i, counted[i], -1.0)
        _add_row(data, blocks.by_column, i, rows.labels[i], 1.0)
        counted[i] = rows.labels[i]
    if not data.has_missing:
        for g in range(len(rows.sizes)):
            for start in range(0, blocks.by_column.shape[2], WIDTH):
                store(blocks.by_column, (COUNT, g, start), rows.sizes[g])


@inlined
def follow_columns(state: State, blocks: Blocks) -> None:
    """Bring the sums per block up to date. That does not read the matrix; the rows' sums wait until they are needed."""
    sum_blocks(blocks.by_column, state.crossing.labels, len(blocks.counted_columns), blocks.by_block)


@step
def update_row_sums(data: Data, state: State, blocks: Blocks) -> None:
    """Bring the sums per (row, combined cluster) up to date."""
    (n, p), by_row, counted, labels = data.values.shape, blocks.by_row, blocks.counted_columns, state.crossing.labels
    offsets, room = state.scratch.integers[:WIDTH], state.scratch.integers[WIDTH:]
    moved = room[: list_changes(counted, labels, p, room)]
    for block in range(len(by_row) if len(moved) > 0 else 0):
        for lane in range(WIDTH):
            offsets[lane] = min(lane, n - 1 - block * WIDTH) * p  # padding repeats the last row
        for j in moved:
            if len(blocks.row_strips) > 0:
                values = load(blocks.row_strips, (block, j, 0))
            else:
                values = take(data.values, (block * WIDTH, j), offsets, 0)
            seen = if_less(values, np.inf, 1.0, 0.0)
            x = if_less(values, np.inf, (values - data.centre) * data.inverse_scale, 0.0)
            for sign, combined in ((-1.0, counted[j]), (1.0, labels[j])):
                if combined != UNASSIGNED:
                    count_slot, sum_slot, squares_slot = slots(blocks, combined, state.crossing.clusters[combined, 1])
                    accumulate(by_row, block, sum_slot, sign * x)
                    accumulate(by_row, block, squares_slot, sign * x * x)
                    if data.has_missing:
                        accumulate(by_row, block, count_slot, sign * seen)
    for j in moved:
        if counted[j] != UNASSIGNED:
            blocks.widths[counted[j]] -= 1
        blocks.widths[labels[j]] += 1
        counted[j] = labels[j]
