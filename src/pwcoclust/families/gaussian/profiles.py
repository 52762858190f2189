"""Members as points in a space where distance tracks the Gaussian log-likelihood ratio. Starts and splits use it."""

import math

import numpy as np

from ...core.jit import inlined, kernel
from ...core.lanes import WIDTH
from ...core.state import ROWS, Data, Partition, State
from .statistics import COUNT, SQUARES, SUM, Blocks, residual, slots, update_row_sums


@inlined
def _typical_variance(blocks: Blocks, rows: Partition, b: int) -> float:
    result = 0.0
    for g in range(len(rows.sizes)):
        result += rows.proportions[g] * blocks.variances[g, b]
    return result


@kernel
def profile_rows(data: Data, state: State, blocks: Blocks, points: np.ndarray) -> None:
    """Fill zeroed `points` with each row's means per combined cluster, then its spreads per variance cluster."""
    update_row_sums(data, state, blocks)
    rows, by_row, n_combined = state.rows, blocks.by_row, len(blocks.widths)
    for combined in range(n_combined):
        a, b = state.crossing.clusters[combined, 0], state.crossing.clusters[combined, 1]
        count_slot, sum_slot, _ = slots(blocks, combined, b)
        width = blocks.widths[combined]
        weight = math.sqrt(width / _typical_variance(blocks, rows, b))
        for i in range(rows.n_members if width > 0 else 0):
            count = by_row[i // WIDTH, count_slot, i % WIDTH] if data.has_missing else width
            total, mean = by_row[i // WIDTH, sum_slot, i % WIDTH], blocks.means[rows.labels[i], a]
            points[i, combined] = weight * (total + (width - count) * mean) / width
            expected = (width - count) * blocks.variances[rows.labels[i], b]
            points[i, n_combined + b] += residual(count, total, expected, mean)
    for b in range(blocks.variances.shape[1]):
        weight, squares_slot = 2.0 / _typical_variance(blocks, rows, b), slots(blocks, 0, b)[SQUARES]
        for i in range(rows.n_members):
            error = points[i, n_combined + b] + by_row[i // WIDTH, squares_slot, i % WIDTH]
            points[i, n_combined + b] = math.sqrt(weight * max(error, 0.0))


@kernel
def profile_columns(by_column: np.ndarray, rows: Partition, points: np.ndarray) -> None:
    """Fill `points` with each column's means per row cluster, then its spreads per row cluster."""
    n_clusters = len(rows.sizes)
    for g in range(n_clusters):
        pooled = 0.0
        for j in range(len(points)):
            count, total = by_column[COUNT, g, j], by_column[SUM, g, j]
            mean = total / max(count, 1.0)
            variance = max(residual(count, total, by_column[SQUARES, g, j], mean), 0.0) / max(count, 1.0)
            points[j, g], points[j, n_clusters + g] = mean, math.sqrt(2.0 * variance)
            pooled += variance / len(points)
        weight = math.sqrt(rows.sizes[g] / max(pooled, 1e-3))
        for j in range(len(points)):
            points[j, g] *= weight
            points[j, n_clusters + g] *= weight


def profiles(data: Data, state: State, blocks: Blocks, axis: int) -> np.ndarray:
    """A point for each member of one partition, given the other partitions."""
    n_rows, n_variances = blocks.variances.shape
    if axis == ROWS:
        points = np.zeros((state.rows.n_members, len(blocks.widths) + n_variances))
        profile_rows(data, state, blocks, points)
        return points
    points = np.empty((data.values.shape[1], 2 * n_rows))
    profile_columns(blocks.by_column, state.rows, points)
    return points if len(state.crossing.strides) == 1 else points[:, (axis - 1) * n_rows : axis * n_rows]
