"""Moments of a dense matrix: those of its columns, and those that turn its members into points."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import read_only
from ..core.moments import sum_columns
from ..core.structs import ROWS
from .family import ChainView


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


def _robust_moments(cells: np.ndarray, kinds: range) -> list[np.ndarray]:
    """Each column's location, spread, weight of tails and asymmetry.

    The factors divide each by about its standard error under a Gaussian, so that all count alike in a distance.
    """
    missing = np.isnan(cells)
    counts = np.maximum(len(cells) - missing.sum(axis=0), 1)
    errors = np.where(missing, 0, cells)
    means = errors.sum(axis=0) / counts
    errors -= means
    errors[missing] = 0
    distances = np.abs(errors)
    spreads = distances.sum(axis=0) / counts + 1e-3
    found = [means / spreads.mean(), 1.6 * spreads / spreads.mean()]
    if kinds.stop > 2:
        found.append(-8 * np.sqrt(distances / spreads).sum(axis=0) / counts)
        found.append(-2 * np.sign(errors).sum(axis=0) / counts)
    return [found[kind] * np.sqrt(len(cells)) for kind in kinds]


def moment_profiles(state: ChainView, axis: int) -> np.ndarray:
    """Profiles for a family whose parameters are, in order, a location, a spread, tails and a skewness."""
    values = (state.cells.values - state.cells.centre) * state.cells.inverse_scale
    last_axis = len(state.columns)
    if axis == ROWS:  # each moment is taken over the columns that share its parameter
        values = values.T
        groupings = [(state.labels(min(kind + 1, last_axis)), range(kind, kind + 1)) for kind in range(2)]
    else:
        groupings = [(state.labels(ROWS), range(2) if last_axis == 1 else range(axis - 1, axis))]
    coordinates = []
    for labels, kinds in groupings:
        for cluster in np.flatnonzero(np.bincount(labels)):
            coordinates += _robust_moments(values[labels == cluster], kinds)
    return np.column_stack(coordinates).round(6)  # rounding errors must settle no tie
