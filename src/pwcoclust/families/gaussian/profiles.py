"""Rows and columns as points for k-means, in which a squared distance is about twice a log-likelihood ratio.

Every start and every move asks for them. They are compiled, since on a small matrix NumPy's many short calls would
cost nearly as much as the sweeps.
"""

import math

import numpy as np

from ...core.arrays import clear
from ...core.jit import kernel
from ...core.lanes import WIDTH
from ...core.structs import EXPOSURE, group_at
from ..family import ChainView
from .tuned import MEAN, SQUARES, SUM, VARIANCE, squared_error

_LEAST_VARIANCE = 1e-3  # in working units, so that a constant row cluster does not outweigh the others without bound


@kernel
def _fill_columns(address: int, parameter: int, points: np.ndarray) -> None:
    group = group_at(address)
    by_column = group.sums.by_column
    for g in range(points.shape[1]):
        sum_of_variances = 0.0
        for j in range(len(points)):
            count, total = max(by_column[EXPOSURE, g, j], 1.0), by_column[SUM, g, j]
            mean = total / count
            variance = max(by_column[SQUARES, g, j] - total * mean, 0.0) / count
            points[j, g] = mean if parameter == MEAN else math.sqrt(2 * variance)
            sum_of_variances += variance
        weight = math.sqrt(group.rows.sizes[g] / max(sum_of_variances / len(points), _LEAST_VARIANCE))
        for j in range(len(points)):
            points[j, g] *= weight


def column_profiles(state: ChainView, parameter: int) -> np.ndarray:
    """Each column's mean, or its spread, in each row cluster."""
    points = np.empty((state.cells.n_columns, state.counts[0]))
    _fill_columns(state.address, parameter, points)
    return points


@kernel
def _fill_rows(address: int, used: np.ndarray, variance_clusters: np.ndarray, points: np.ndarray) -> None:
    group = group_at(address)
    by_row, slots, labels = group.sums.by_row, group.sums.slots, group.rows.labels
    means, variances = group.blocks.parameters[MEAN], group.blocks.parameters[VARIANCE]
    clear(points)
    for position in range(len(variance_clusters)):
        b, errors = variance_clusters[position], points[:, len(used) + position]
        typical, slot_of_squares = 0.0, 0
        for g in range(len(variances)):
            typical += variances[g, b] * group.rows.proportions[g]
        for coordinate in range(len(used)):
            combined = used[coordinate]
            if group.blocks.clusters[combined, VARIANCE] != b:
                continue
            a, width = np.uintp(group.blocks.clusters[combined, MEAN]), group.sums.column_exposures[combined]
            unit, slot_of_squares = math.sqrt(width * typical), slots[combined, SQUARES]
            slot_of_sums, slot_of_gaps = np.uintp(slots[combined, SUM]), np.uintp(slots[combined, EXPOSURE])
            for i in range(len(points)):
                strip, lane, own = i // WIDTH, i % WIDTH, np.uintp(labels[i])
                total = by_row[strip, slot_of_sums, lane]
                missing = by_row[strip, slot_of_gaps, lane] if group.cells.has_missing else 0.0
                errors[i] += squared_error(width - missing, total, missing * variances[own, b], means[own, a])
                points[i, coordinate] = (total + missing * means[own, a]) / unit
        for i in range(len(points)):
            error = errors[i] + by_row[i // WIDTH, slot_of_squares, i % WIDTH]
            errors[i] = math.sqrt(2 * max(error, 0.0) / typical)


def row_profiles(state: ChainView) -> np.ndarray:
    """Each row's mean in each combined cluster that has columns, and then its spread in each such variance cluster.

    A missing cell counts as what the row's present cluster expects.
    """
    state.follow_columns()
    (used,) = state.sums.column_exposures.nonzero()
    (variance_clusters,) = np.bincount(state.blocks.clusters[used, VARIANCE]).nonzero()
    points = np.empty((state.cells.n_rows, len(used) + len(variance_clusters)))
    _fill_rows(state.address, used, variance_clusters, points)
    return points
