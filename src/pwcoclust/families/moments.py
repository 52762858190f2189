"""Moments of a dense matrix: those of its columns, and those that turn its members into points."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import read_only
from ..core.jit import kernel
from ..core.moments import sum_columns
from ..core.structs import ROWS
from .family import ChainView

_LOCATION, _SPREAD, _TAILS, _ASYMMETRY = range(4)  # the kinds of robust moment


class Moments(NamedTuple):
    """Of each column's observed cells, and then of all."""

    counts: np.ndarray
    means: np.ndarray
    spreads: np.ndarray  # standard deviations
    centre: float
    scale: float


def reject_infinities(values: np.ndarray) -> None:
    infinite = np.isinf(values)
    if infinite.any():
        row, column = np.unravel_index(infinite.argmax(), values.shape)
        raise ValueError(f"the matrix holds infinity at row {row}, column {column} (from 0); use NaN for missing cells")


def find_moments(values: np.ndarray, allow_constant: bool = False) -> Moments:
    """In one pass, about each column's first value, without which sums of squares would cancel."""
    values = read_only(values)
    origin = values[0].copy()
    if (gaps := np.isnan(origin)).any():
        origin[gaps] = np.nan_to_num(np.fmax.reduce(values, axis=0)[gaps])
    counts, sums, squares = totals = np.zeros((3, values.shape[1]))
    sum_columns(values, origin, totals)
    n_observed = int(counts.sum())
    if n_observed == 0:
        raise ValueError("every cell of the matrix is missing")
    with np.errstate(over="ignore", invalid="ignore"):
        shifts = sums / np.maximum(counts, 1)
        within = np.maximum(squares - shifts * sums, 0)
        reference = origin[counts.argmax()]
        offsets = np.where(counts > 0, origin - reference + shifts, 0)
        offset = (counts * offsets).sum() / n_observed
        scale = math.sqrt((within.sum() + (counts * (offsets - offset) ** 2).sum()) / n_observed)
    if not scale < 1e150:
        reject_infinities(values)
        raise ValueError("the values are too large to square (beyond about 1e150); rescale them")
    if scale < 1e-150 and not allow_constant:
        raise ValueError("all observed values are equal (or differ by under 1e-150), so there is nothing to cluster")
    return Moments(counts, origin + shifts, np.sqrt(within / np.maximum(counts, 1)), reference + offset, scale)


@kernel
def _sum_errors(values: np.ndarray, labels: np.ndarray, with_shape: bool, tables: np.ndarray) -> None:
    """Fill five (cluster, column) tables about the observed cells.

    They hold the cells' number and mean, and the sums of their distances from that mean. If `with_shape`, the last two
    hold the sums of the roots of these distances and of the errors' signs.
    """
    counts, means, distances, roots, signs = tables[0], tables[1], tables[2], tables[3], tables[4]
    for i in range(len(values)):
        row, cluster = values[i], np.uintp(labels[i])
        for j in range(len(row)):
            counts[cluster, j] += 1.0 if row[j] == row[j] else 0.0
            means[cluster, j] += row[j] if row[j] == row[j] else 0.0
    for k in range(len(means)):
        for j in range(means.shape[1]):
            means[k, j] /= max(counts[k, j], 1.0)
    for i in range(len(values)):
        row, cluster = values[i], np.uintp(labels[i])
        for j in range(len(row)):
            distances[cluster, j] += abs(row[j] - means[cluster, j]) if row[j] == row[j] else 0.0
        if with_shape:
            for j in range(len(row)):
                error = row[j] - means[cluster, j] if row[j] == row[j] else 0.0
                roots[cluster, j] += math.sqrt(abs(error))
                signs[cluster, j] += (error > 0) - (error < 0)


def _robust_moments(values: np.ndarray, labels: np.ndarray, kinds: range) -> np.ndarray:
    """Each column's moments of these `kinds`, within each cluster of rows that has members.

    The result has a row for each column, and lists the moments cluster by cluster. `kinds` lies either within the
    location and the spread, or within the weight of the tails and the asymmetry.

    The factors divide each by about its standard error under a Gaussian, so that all count alike in a distance.
    """
    sizes, of_shape = np.bincount(labels), kinds.start >= _TAILS
    tables = np.zeros((5, len(sizes), values.shape[1]))
    _sum_errors(values, labels, of_shape, tables)
    counts, means, distances, roots, signs = tables[:, sizes > 0]
    counts = np.maximum(counts, 1)
    spreads = distances / counts + 1e-3
    if of_shape:
        found = {_TAILS: -8 * roots / np.sqrt(spreads) / counts, _ASYMMETRY: -2 * signs / counts}
    else:
        typical = spreads.mean(axis=1, keepdims=True)
        found = {_LOCATION: means / typical, _SPREAD: 1.6 * spreads / typical}
    chosen = np.stack([found[kind] for kind in kinds], axis=1) * np.sqrt(sizes[sizes > 0])[:, None, None]
    return chosen.reshape(-1, values.shape[1]).T


def moment_profiles(state: ChainView, axis: int) -> np.ndarray:
    """Profiles for a family whose parameters are, in order, a location, a spread, tails and a skewness."""
    cells, last_axis = state.cells, len(state.columns)
    values = np.subtract(cells.values.T if axis == ROWS else cells.values, cells.centre, order="C")
    values *= cells.inverse_scale
    if axis == ROWS:  # each moment is taken over the columns that share its parameter
        groupings = [(state.labels(min(kind + 1, last_axis)), range(kind, kind + 1)) for kind in range(2)]
    else:
        groupings = [(state.labels(ROWS), range(2) if last_axis == 1 else range(axis - 1, axis))]
    coordinates = [_robust_moments(values, labels, kinds) for labels, kinds in groupings]
    return np.hstack(coordinates).round(6)  # rounding errors must settle no tie
