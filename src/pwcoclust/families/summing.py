"""The base of every family whose log density is `t(x) . natural - exposure * A + h(x)`."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ..core import scores, sums
from ..core.arrays import padded, strips
from ..core.inference import CompileError, plain_result
from ..core.jit import Step
from ..core.structs import EXPOSURE, ROWS, Blocks, Cells
from .cells import NO_LINES, NO_STRIPS, NO_VALUES, make_cells, observed_in_rows
from .checks import LANES_HINT, check_statistics
from .family import ChainView, Family, Observations, Prepared, Shape, Steps

# A larger matrix gets no transposed copy. Few columns move in a lone fit, but a search's surplus clusters trade them.
_COPIED_CELLS, _COPIED_FOR_MANY_SWEEPS = 2**19, 2**21
_STEPS: dict[type, Steps] = {}  # by family, so that each is compiled once


def _with_copy(cells: Cells, most_cells: int) -> Cells:
    if cells.values.size == 0 or len(cells.row_strips) > 0 or padded(cells.n_rows) * cells.n_columns > most_cells:
        return cells
    return cells._replace(row_strips=strips(cells.values.T))


class SummingFamily(Family):
    """The engine keeps the sums of `t(x)` and of the exposure, and does all scoring.

    A subclass gives three static methods marked `inlined`, which are compiled: `statistics`, `maximize` and
    `natural_parameters`. docs/extending.md has a complete example.
    """

    sparse: ClassVar[bool] = False  # whether it reads a sparse matrix; the statistics of a zero must then be zero

    # Statistics whose natural parameter depends on one parameter alone, by position, with that parameter's position.
    # A row's sums of these are kept by that parameter's clusters and not by combined clusters, which is quicker.
    pooled_statistics: ClassVar[dict[int, int]] = {}

    @staticmethod
    def statistics(x: float) -> tuple[float, ...]:
        """t(x). Of a dense matrix, x is 32 cells at once, on which arithmetic and `core.elementary.log` work."""
        raise NotImplementedError

    @staticmethod
    @abstractmethod
    def maximize(blocks: Blocks, reason: int) -> None:
        """The M step: set `blocks.parameters` from `blocks.sums`."""

    @staticmethod
    @abstractmethod
    def natural_parameters(blocks: Blocks) -> None:
        """Set `blocks.natural` from `blocks.parameters`: first -A, and then the natural parameters."""

    def _check_statistics(self) -> None:
        """A wrong `n_statistics` would let the loops write outside their sums."""
        try:
            found = plain_result(self.statistics, of_lanes=not self.sparse)
        except CompileError as error:
            hint = "" if self.sparse else f". {LANES_HINT}"
            raise ValueError(f"{type(self).__name__}.statistics cannot be compiled ({error}){hint}") from None
        check_statistics(self, found)

    def reading_steps(self) -> tuple[Step, Step]:
        """The steps that read the cells: `follow_rows` and `follow_columns`."""
        self._check_statistics()
        return sums.sparse_steps(self.statistics) if self.sparse else sums.dense_steps(self.statistics)

    def make_steps(self) -> Steps:
        """The engine's steps. A family may replace any by a tuned one."""
        follow_rows, follow_columns = self.reading_steps()
        maximize, derive = scores.estimation_steps(self.maximize, self.natural_parameters)
        return Steps(
            follow_rows=follow_rows,
            follow_columns=follow_columns,
            score_rows=scores.score_rows,
            score_columns=scores.score_columns,
            score_combined=scores.score_combined,
            sum_blocks=sums.sum_blocks,
            weigh_blocks=sums.weigh_blocks,
            maximize=maximize,
            derive=derive,
            log_likelihood=scores.log_likelihood,
        )

    @property
    def steps(self) -> Steps:
        if type(self) not in _STEPS:
            _STEPS[type(self)] = self.make_steps()
        return _STEPS[type(self)]

    def constants(self) -> np.ndarray:
        """What the compiled methods find in `blocks.constants`."""
        return np.empty((0, 0, 0))

    def row_constants(self, observations: Observations) -> np.ndarray:
        """The sum of h(x) over each row's observed cells. By default, only the Jacobian of the working units."""
        return observed_in_rows(observations) * -np.log(observations.scale)

    def prepare(self, observations: Observations) -> Prepared:
        cells = make_cells(observations)
        if cells.n_rows >= cells.n_columns:  # a single chain seldom reads the cells of a wide matrix
            cells = _with_copy(cells, _COPIED_CELLS)
        return Prepared(self, observations, cells, self.constants(), self.row_constants(observations))

    def for_many_sweeps(self, prepared: Prepared) -> Prepared:
        return replace(prepared, cells=_with_copy(prepared.cells, _COPIED_FOR_MANY_SWEEPS))

    def allocate_sums(self, cells: Cells, n_row_clusters: int, clusters: np.ndarray) -> tuple[np.ndarray, Shape]:
        slots, n_slots = np.zeros((len(clusters), 1 + self.n_statistics), np.int64), 0
        for statistic in range(EXPOSURE if cells.has_missing else 1, 1 + self.n_statistics):
            parameter = self.pooled_statistics.get(statistic - 1)
            keys = np.arange(len(clusters)) if parameter is None else clusters[:, parameter]
            slots[:, statistic] = n_slots + keys
            n_slots += keys[-1] + 1
        return slots, (1 + self.n_statistics, n_row_clusters, padded(cells.n_columns))

    def passes_per_sweep(self, counts: Sequence[int]) -> int:
        return 1

    def after_fit(self, prepared: Prepared) -> Prepared:
        """Only the columns' sums are needed later, so no cell is kept."""
        cells = prepared.cells._replace(
            values=NO_VALUES, row_strips=NO_STRIPS, sparse_rows=NO_LINES, sparse_columns=NO_LINES
        )
        return replace(prepared, cells=cells, observations=prepared.observations._replace(values=NO_VALUES), _points={})

    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        """Square roots of the mean statistics. For counts and indicators, their noise is then the same everywhere."""
        if axis != ROWS:
            column_sums = state.column_sums()
            return root_profiles(column_sums[1:], column_sums[EXPOSURE], state.sums.row_exposures)
        row_sums, slots, widths = state.row_sums(), state.sums.slots, state.sums.column_exposures
        exposures = np.outer(widths, state.cells.row_effects[: state.cells.n_rows])
        if state.cells.has_missing:
            exposures -= row_sums[slots[:, EXPOSURE]]
        return root_profiles(row_sums[slots[:, 1:].T], exposures, widths)

    def contrasts(self, state: ChainView) -> np.ndarray:
        return count_contrasts(state.column_sums())


def root_profiles(totals: np.ndarray, exposures: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A point for each member, from its totals (statistic, cluster, member) and its exposures (cluster, member)."""
    means = np.divide(totals, exposures, out=np.zeros_like(totals), where=exposures > 1e-9 * exposures.max())
    points = np.sqrt(np.abs(means) * (weights / weights.sum())[:, None])
    return points.reshape(-1, points.shape[-1]).T.round(6)  # rounding errors must settle no tie


def count_contrasts(column_sums: np.ndarray) -> np.ndarray:
    """(row cluster, column): the root of the Poisson deviance of the sums that exceed those of rows all alike."""
    exposures, totals = column_sums[EXPOSURE].clip(0), column_sums[1:]
    expected = exposures * totals.sum(axis=1, keepdims=True) / np.maximum(exposures.sum(axis=0), 1e-300)
    ratios = np.divide(totals, expected, out=np.ones_like(totals), where=(totals > expected) & (expected > 0))
    return np.sqrt(2 * (expected * (ratios * np.log(ratios) - ratios + 1)).sum(axis=0).clip(0))
