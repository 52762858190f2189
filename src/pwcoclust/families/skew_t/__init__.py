"""The two-piece t of Fernandez and Steel (1998), and the Student-t, which is its case of no skewness.

With u = (x - location) / scale, the density is f(u exp(-s sign u)) / (scale cosh s), f being the standard t's.
"""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from scipy.special import betaln, expit

from ...core.arrays import read_only, strips
from ...core.lanes import WIDTH
from ...core.structs import ROWS, Cells
from ..cells import make_cells, observed_in_rows
from ..continuous import ContinuousFamily, mean_contrasts
from ..family import ChainView, Observations, Parameter, Prepared, Shape, Steps, do_nothing
from ..moments import Moments, moment_profiles
from ..state import clusters_by_parameter
from . import cells as passes
from . import estimation, scores

_BULK = (0.01, 0.99)  # starts see the matrix clipped to these quantiles, or single wild cells would take clusters
_IQR_OF_GAUSSIAN = 1.35


def _log_peak(freedom: np.ndarray) -> np.ndarray:
    """log f(0)"""
    return -betaln(0.5, freedom / 2) - np.log(freedom) / 2


def _quantiles(values: np.ndarray, shares: Sequence[float]) -> np.ndarray:
    observed = values[~np.isnan(values)]
    return np.quantile(observed, shares, overwrite_input=True) if len(observed) else np.zeros(len(shares))


class SkewT(ContinuousFamily):
    """It has no sufficient statistics, so its own loops read every cell in every sweep."""

    parameters: ClassVar[tuple[Parameter, ...]] = (
        Parameter("locations", "location", power=1, shifts=True),
        Parameter("scales", "scale", power=1),
        Parameter("degrees_of_freedom", "tail", most_clusters=3),
        Parameter("skewness", "skewness", most_clusters=3),
    )
    n_statistics = passes.N_SUMS - 1
    rounding_variance = 1 / 3  # with heavy tails, a narrower peak could sit on one value and still cover the rest
    marginal_tolerance = (0.2, 1e-6)  # a step reads every cell once for each combined cluster

    @property
    def steps(self) -> Steps:
        return Steps(
            follow_rows=scores.sort_rows,
            follow_columns=do_nothing,
            score_rows=scores.score_rows,
            score_columns=scores.score_columns,
            score_combined=scores.score_combined,
            sum_blocks=do_nothing,
            weigh_blocks=do_nothing,
            maximize=estimation.maximize,
            derive=passes.derive,
            log_likelihood=estimation.log_likelihood,
        )

    def working_units(self, values: np.ndarray, moments: Moments) -> tuple[float, float]:
        """The median, and a scale that a few wild cells cannot move."""
        low, lower, centre, upper, high = _quantiles(values, [_BULK[0], 0.25, 0.5, 0.75, _BULK[1]])
        if low == high:
            return moments.centre, moments.scale
        farthest = max(np.nanmax(values) - centre, centre - np.nanmin(values))
        return centre, max((upper - lower) / _IQR_OF_GAUSSIAN, (high - low) / 100, 10 * farthest / passes.FARTHEST)

    def column_spreads(self, values: np.ndarray, moments: Moments) -> np.ndarray:
        """From the quartiles, since the standard deviation of heavy tails is that of a few cells."""
        ordered, columns = np.sort(values, axis=0), np.arange(values.shape[1])  # NaN goes last
        lower, upper = (ordered[(share * (moments.counts - 1)).round().astype(int), columns] for share in (0.25, 0.75))
        return np.nan_to_num(upper - lower) / _IQR_OF_GAUSSIAN

    def widths(self, *parameters: Any) -> np.ndarray:
        _, scale, _, skewness, *_ = *parameters, 0.0
        return scale * np.exp(np.abs(skewness))

    def prepare(self, observations: Observations) -> Prepared:
        """Two copies in working units, with lanes along the rows and along the columns, and a clipped one."""
        values = (observations.values - observations.centre) / observations.scale
        if (far := np.abs(values) > passes.FARTHEST).any():
            raise ValueError(f"row {far.any(axis=1).argmax()} (from 0) holds values too far from the fitted ones")
        low, high = _quantiles(observations.values, _BULK)
        if low == high:
            low, high = -math.inf, math.inf
        clipped = read_only(observations.values.clip(low, high))
        cells = make_cells(observations)._replace(
            values=clipped, row_strips=strips(values.T), column_strips=strips(values)
        )
        bulk = (np.array([[[low, high]]]) - observations.centre) / observations.scale
        row_constants = observed_in_rows(observations) * -math.log(observations.scale)
        return Prepared(self, observations, cells, bulk, row_constants)

    def after_fit(self, prepared: Prepared) -> Prepared:
        """A copy, since the user may change the matrix."""
        observations = prepared.observations._replace(values=prepared.observations.values.copy())
        return Prepared(self, observations, prepared.cells, prepared.constants, prepared.row_constants)

    def workspace_shapes(self, cells: Cells, counts: Sequence[int]) -> tuple[Shape, Shape, Shape, int]:
        n_unknowns = sum(clusters_by_parameter(self, counts[1:]))
        return (
            (counts[0], passes.N_TERMS, math.prod(counts[1:])),
            (1, max(passes.N_SUMS, counts[0], math.prod(counts[1:])), WIDTH),
            (1, n_unknowns + estimation.N_EXTRA_ROWS, n_unknowns),
            cells.n_rows + counts[0] + 1,
        )

    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        return moment_profiles(state, axis)

    def contrasts(self, state: ChainView) -> np.ndarray:
        values, rows = (state.cells.values - state.cells.centre) * state.cells.inverse_scale, state.labels(ROWS)
        clusters = [values[rows == g] for g in range(state.counts[0])]
        sums = [[(own == own).sum(axis=0), np.nansum(own, axis=0), np.nansum(own**2, axis=0)] for own in clusters]
        return mean_contrasts(*np.transpose(sums, (1, 0, 2)))

    def log_density(self, x: np.ndarray, *parameters: Any) -> np.ndarray:
        location, scale, freedom, skewness, *_ = *parameters, 0.0
        y = (x - location) / scale * np.exp(-skewness * np.sign(x - location))
        return _log_peak(freedom) - (freedom + 1) / 2 * np.log1p(y**2 / freedom) - np.log(scale * np.cosh(skewness))

    def draw(self, rng: np.random.Generator, *parameters: Any) -> np.ndarray:
        location, scale, freedom, skewness, *_ = np.broadcast_arrays(*parameters, 0.0)
        side = np.where(rng.random(location.shape) < expit(2 * skewness), 1, -1)
        return location + scale * side * np.exp(side * skewness) * np.abs(rng.standard_t(freedom))

    def mean(self, *parameters: Any) -> np.ndarray:
        """The degrees of freedom count as at least 2, since the mean runs off to infinity as they fall to 1."""
        location, scale, freedom, skewness, *_ = *parameters, 0.0
        freedom = np.maximum(freedom, 2)
        return location + scale * 4 * np.sinh(skewness) * np.exp(_log_peak(freedom)) * freedom / (freedom - 1)

    def check(self, *parameters: np.ndarray) -> None:
        for parameter, values in zip(self.parameters[1:3], parameters[1:3], strict=True):
            if not values.min() > 0:
                raise ValueError(f"{parameter.name} must be positive, but one is {values.min():g}")


class StudentT(SkewT):
    parameters = SkewT.parameters[:3]
