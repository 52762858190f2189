"""Counts of each level, kept current by reading only the rows and columns that changed cluster."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...core.jit import inlined, step
from ...core.labels import list_changes
from ...core.lanes import WIDTH
from ...core.state import UNASSIGNED, Data, State
from ...core.sums import aligned_zeros, padded, sum_blocks
from ...limits import check_cells
from . import MOST_PRECISION, Ordinal, polynomials

GRID = np.linspace(0, 1, WIDTH) * MOST_PRECISION  # the precisions at which the M step first looks


class Blocks(NamedTuple):
    modes: np.ndarray  # (G, L_mode)
    precisions: np.ndarray  # (G, L_precision)
    log_probabilities: np.ndarray  # (combined cluster, level, G)
    polynomials: np.ndarray
    grid_logs: np.ndarray  # (mode, level, place on `GRID`): log probabilities
    by_row: np.ndarray  # (row // WIDTH, combined cluster * levels + level, row % WIDTH)
    by_column: np.ndarray  # the statistics are the levels
    by_block: np.ndarray
    widths: np.ndarray  # columns in each combined cluster, as `by_row` counts them
    counted_rows: np.ndarray  # the labels that `by_column` reflects
    counted_columns: np.ndarray  # the combined labels that `by_row` reflects
    pooled: np.ndarray  # room for counts or log probabilities by (mode, level)
    mode_scores: np.ndarray  # room for log-likelihoods by (mode cluster, mode)
    curve: np.ndarray  # room for log-likelihoods along `GRID`


@cache
def _grid_logs(n_levels: int) -> np.ndarray:
    probabilities = Ordinal(n_levels).probabilities(np.arange(n_levels)[:, None], GRID)
    logs = np.ascontiguousarray(np.log(probabilities).transpose(0, 2, 1).round(11))  # the same on every CPU
    logs.flags.writeable = False
    return logs


def allocate(matrix: Any, parameters: Sequence[np.ndarray], n_combined: int, weighted: bool) -> Blocks:
    (n, p), (modes, precisions), m = matrix.shape, parameters, matrix.family.n_levels
    check_cells(m * max(n * n_combined, p * len(modes)), "the working memory for these levels and clusters")
    return Blocks(
        modes=modes,
        precisions=precisions,
        log_probabilities=np.zeros((n_combined, m, len(modes))),
        polynomials=polynomials(m),
        grid_logs=_grid_logs(m),
        by_row=aligned_zeros(padded(n) // WIDTH, n_combined * m, WIDTH),
        by_column=aligned_zeros(m, len(modes), padded(p)),
        by_block=np.zeros((n_combined, m, len(modes))),
        widths=np.zeros(n_combined),
        counted_rows=np.full(n, UNASSIGNED, np.int32),
        counted_columns=np.full(p, UNASSIGNED, np.int32),
        pooled=np.zeros((m, m)),
        mode_scores=np.zeros((modes.shape[1], m)),
        curve=np.zeros(WIDTH),
    )


@step
def follow_rows(data: Data, state: State, blocks: Blocks) -> None:
    """Bring the counts per (row cluster, column) up to date."""
    rows, counted, by_column = state.rows, blocks.counted_rows, blocks.by_column
    for i in state.scratch.integers[: list_changes(counted, rows.labels, rows.n_members, state.scratch.integers)]:
        values, before, after = data.values[i], np.uintp(max(counted[i], 0)), np.uintp(rows.labels[i])
        removed = 0.0 if counted[i] == UNASSIGNED else 1.0
        for j in range(len(values)):
            if values[j] == values[j]:
                level = np.uintp(np.intp(values[j]))
                by_column[level, before, j] -= removed
                by_column[level, after, j] += 1.0
        counted[i] = rows.labels[i]


@inlined
def follow_columns(state: State, blocks: Blocks) -> None:
    sum_blocks(blocks.by_column, state.crossing.labels, len(blocks.counted_columns), blocks.by_block)


@step
def update_row_counts(data: Data, state: State, blocks: Blocks) -> None:
    """Bring the counts per (row, combined cluster) up to date."""
    counted, labels, m = blocks.counted_columns, state.crossing.labels, len(blocks.pooled)
    moved = state.scratch.integers[: list_changes(counted, labels, len(counted), state.scratch.integers)]
    for i in range(len(data.values) if len(moved) > 0 else 0):
        for j in moved:
            value = data.values[i, j]
            if value == value:
                if counted[j] != UNASSIGNED:
                    blocks.by_row[i // WIDTH, counted[j] * m + int(value), i % WIDTH] -= 1.0
                blocks.by_row[i // WIDTH, labels[j] * m + int(value), i % WIDTH] += 1.0
    for j in moved:
        if counted[j] != UNASSIGNED:
            blocks.widths[counted[j]] -= 1
        blocks.widths[labels[j]] += 1
        counted[j] = labels[j]
