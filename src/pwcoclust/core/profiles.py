"""Members as points in a space where distance tracks the Gaussian log-likelihood ratio. Starts and splits use it."""

import math

import numpy as np

from .gaussian import residual
from .jit import inlined, kernel
from .lanes import WIDTH
from .state import COUNT, SQUARES, SUM, Parameters, Partition, Statistics
from .statistics import separate, slots


@inlined
def _typical_variance(parameters: Parameters, rows: Partition, b: int) -> float:
    result = 0.0
    for g in range(len(rows.sizes)):
        result += rows.proportions[g] * parameters.variances[g, b]
    return result


@kernel
def profile_rows(
    statistics: Statistics, parameters: Parameters, rows: Partition, has_missing: bool, points: np.ndarray
) -> None:
    """Fill zeroed `points` with each row's means per combined cluster, then its spreads per variance cluster."""
    by_row, n_combined = statistics.by_row, len(statistics.widths)
    for combined in range(n_combined):
        a, b = separate(statistics, combined)
        count_slot, sum_slot, _ = slots(statistics, combined, b)
        width = statistics.widths[combined]
        weight = math.sqrt(width / _typical_variance(parameters, rows, b))
        for i in range(rows.n_members if width > 0 else 0):
            count = by_row[i // WIDTH, count_slot, i % WIDTH] if has_missing else width
            total, mean = by_row[i // WIDTH, sum_slot, i % WIDTH], parameters.means[rows.labels[i], a]
            points[i, combined] = weight * (total + (width - count) * mean) / width
            expected = (width - count) * parameters.variances[rows.labels[i], b]
            points[i, n_combined + b] += residual(count, total, expected, mean)
    for b in range(statistics.n_variances):
        weight, squares_slot = 2.0 / _typical_variance(parameters, rows, b), slots(statistics, 0, b)[SQUARES]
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
