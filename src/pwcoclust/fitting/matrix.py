"""The matrix, prepared once for any number of fits."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..core.moments import sum_columns
from ..core.state import Data
from ..core.sums import VARIANCE_FLOOR
from ..families.family import Family
from .resolution import even_sample, resolution

NO_LABELS = np.empty(0, np.int32)


class Moments(NamedTuple):
    """Of each column's observed cells, then of all."""

    counts: np.ndarray
    means: np.ndarray
    spreads: np.ndarray  # standard deviations
    centre: float
    scale: float


class Matrix(NamedTuple):
    data: Data  # for a robust family, clipped to `bulk`
    family: Family
    cells: Any  # see `Family.prepare`
    n_observed: int
    floor: float = VARIANCE_FLOOR  # of a block's variance, standardised
    bulk: tuple[float, float] = (-math.inf, math.inf)
    known_rows: np.ndarray = NO_LABELS  # labels from 0 without gaps, or UNASSIGNED

    @property
    def shape(self) -> tuple[int, ...]:
        return self.data.values.shape

    @property
    def cell_constant(self) -> float:
        """Turns the kernels' log density of a standardised cell into that of the original."""
        return self.family.log_constant + self.family.continuous * math.log(self.data.inverse_scale)


def as_data(values: np.ndarray, centre: float = 0.0, scale: float = 1.0, has_missing: bool = False) -> Data:
    """Always C-ordered, float64 and read-only, so that each kernel is compiled once."""
    view = np.require(values, np.float64, ["C", "A"]).view(np.ndarray)
    view.flags.writeable = False
    return Data(view, float(centre), 1 / float(scale), bool(has_missing))


def find_moments(values: np.ndarray) -> Moments:
    """In one pass, about each column's first value, without which sums of squares would cancel."""
    values = as_data(values).values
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
    if scale < 1e-150:
        raise ValueError("all observed values are equal (or differ by under 1e-150), so there is nothing to cluster")
    return Moments(counts, origin + shifts, np.sqrt(within / np.maximum(counts, 1)), reference + offset, scale)


def _robust_units(values: np.ndarray, moments: Moments) -> tuple[float, float, tuple[float, float]]:
    """A centre, a scale and the bounds of the bulk, none of which a few wild cells can move."""
    sample = even_sample(values, 2048, 512)
    sample = sample[~np.isnan(sample)]
    low, lower, centre, upper, high = np.quantile(sample, [0.01, 0.25, 0.5, 0.75, 0.99]) if len(sample) else np.zeros(5)
    if low == high:
        return moments.centre, moments.scale, (-math.inf, math.inf)
    farthest = max(np.nanmax(values) - centre, centre - np.nanmin(values))
    return centre, max((upper - lower) / 1.35, (high - low) / 100, farthest / 1e12), (low, high)


def prepare(values: np.ndarray, family: Family, moments: Moments, known_rows: np.ndarray = NO_LABELS) -> Matrix:
    centre, scale, bulk = moments.centre, moments.scale, (-math.inf, math.inf)
    if family.robust:
        centre, scale, bulk = _robust_units(values, moments)
    n_observed = int(moments.counts.sum())
    data = as_data(values, centre, scale, n_observed < values.size)
    cells = family.prepare(data)
    if family.robust:
        data = as_data(values.clip(*bulk), centre, scale, data.has_missing)
    floor = max(VARIANCE_FLOOR, (resolution(values) / scale) ** 2 * family.rounding)
    return Matrix(data, family, cells, n_observed, floor, bulk, known_rows)


def reject_infinities(values: np.ndarray) -> None:
    infinite = np.isinf(values)
    if infinite.any():
        row, column = np.unravel_index(infinite.argmax(), values.shape)
        raise ValueError(f"the matrix holds infinity at row {row}, column {column} (from 0); use NaN for missing cells")
