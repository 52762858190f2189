"""The matrix, prepared once for any number of fits."""

import math
from typing import NamedTuple

import numpy as np

from ..core.moments import sum_columns
from ..core.state import Data


class Matrix(NamedTuple):
    data: Data
    n_observed: int
    column_counts: np.ndarray
    column_means: np.ndarray
    column_spreads: np.ndarray  # standard deviations

    @property
    def shape(self) -> tuple[int, ...]:
        return self.data.values.shape

    @property
    def log_jacobian(self) -> float:
        """Turns a log-likelihood of the standardised matrix into one of the original."""
        return self.n_observed * math.log(self.data.inverse_scale)


def as_data(values: np.ndarray, centre: float = 0.0, scale: float = 1.0, has_missing: bool = False) -> Data:
    """Always C-ordered, float64 and read-only, so that each kernel is compiled once."""
    view = np.require(values, np.float64, ["C", "A"]).view(np.ndarray)
    view.flags.writeable = False
    return Data(view, float(centre), 1 / float(scale), bool(has_missing))


def prepare(values: np.ndarray) -> Matrix:
    """Find the centre and scale, without which sums of squares would cancel."""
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
    data = as_data(values, reference + offset, scale, n_observed < values.size)
    return Matrix(data, n_observed, counts, origin + shifts, np.sqrt(within / np.maximum(counts, 1)))


def reject_infinities(values: np.ndarray) -> None:
    infinite = np.isinf(values)
    if infinite.any():
        row, column = np.unravel_index(infinite.argmax(), values.shape)
        raise ValueError(f"the matrix holds infinity at row {row}, column {column} (from 0); use NaN for missing cells")
