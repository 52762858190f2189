"""The paper's blocks: x ~ N(mean, variance)."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.jit import inlined
from ...core.lanes import WIDTH
from ...core.structs import EXPOSURE, ROWS, SOFT_LABELS, Blocks, Cells
from ..cells import observed_in_rows
from ..continuous import ContinuousFamily, mean_contrasts, variance_floor
from ..family import NO_ROOM, ChainView, Observations, Parameter, Shape, Steps
from ..summing import SummingFamily
from . import gaps
from .profiles import column_profiles, row_profiles
from .tuned import (
    LOG_VARIANCE,
    MEAN,
    PRECISION,
    SQUARES,
    SUM,
    VARIANCE,
    combined_within,
    score_columns,
    squared_error,
    sum_blocks_by_rows,
)

_WEIGHTED_ROUNDS = 8  # of weighted means and variances in turn, after which they have settled to about eight digits


@inlined
def _update_row_cluster(blocks: Blocks, g: int, weighted: bool) -> None:
    """The paper's means, or means weighted by one over the variance, and then the variances.

    A block without cells takes the mean and the variance of the whole matrix, which are 0 and 1 in working units.
    """
    means, variances, sums = blocks.parameters[MEAN, g], blocks.parameters[VARIANCE, g], blocks.sums
    for a in range(blocks.n_clusters[MEAN]):
        total = count = 0.0
        for combined in combined_within(blocks, a, MEAN):
            weight = 1.0 / variances[blocks.clusters[combined, VARIANCE]] if weighted else 1.0
            total += weight * sums[combined, SUM, g]
            count += weight * sums[combined, EXPOSURE, g]
        means[a] = total / count if count > 0 else 0.0
    for b in range(blocks.n_clusters[VARIANCE]):
        error = floor = count = 0.0
        for combined in combined_within(blocks, b, VARIANCE):
            n_cells, mean = sums[combined, EXPOSURE, g], means[blocks.clusters[combined, MEAN]]
            if n_cells > 0:
                error += squared_error(n_cells, sums[combined, SUM, g], sums[combined, SQUARES, g], mean)
                floor += n_cells * blocks.floors[combined]
                count += n_cells
        variances[b] = max(error / count, variance_floor(count, floor / count)) if count > 0 else 1.0


class Gaussian(SummingFamily, ContinuousFamily):
    """With `weighted_means`, the M step maximises the likelihood; the paper's plain means do not quite."""

    parameters = Parameter("means", "mean", power=1, shifts=True), Parameter("variances", "variance", power=2)
    n_statistics = 2
    pooled_statistics = {SQUARES - 1: VARIANCE}  # noqa: RUF012

    def __init__(self, weighted_means: bool = False) -> None:
        self.weighted_means = weighted_means

    @staticmethod
    @inlined
    def statistics(x: float) -> tuple[float, ...]:
        return x, x * x

    @staticmethod
    @inlined
    def maximize(blocks: Blocks, reason: int) -> None:
        """Round 0 is the paper's update, and later rounds weight the means. EM needs the weights, but one round."""
        first, last = 0, int(blocks.constants[0, 0, 0])
        if reason == SOFT_LABELS:
            first, last = 1, 1
        for g in range(blocks.parameters.shape[1]):
            for round_number in range(first, last + 1):
                _update_row_cluster(blocks, g, round_number > 0)

    @staticmethod
    @inlined
    def natural_parameters(blocks: Blocks) -> None:
        for g in range(blocks.parameters.shape[1]):
            for b in range(blocks.n_clusters[VARIANCE]):
                variance = blocks.parameters[VARIANCE, g, b]
                precision, log_variance = 1.0 / variance, math.log(variance)
                terms = blocks.workspaces[0]
                terms[PRECISION, g, b], terms[LOG_VARIANCE, g, b] = precision, log_variance
                for combined in combined_within(blocks, b, VARIANCE):
                    mean = blocks.parameters[MEAN, g, blocks.clusters[combined, MEAN]]
                    blocks.natural[combined, EXPOSURE, g] = -0.5 * (log_variance + mean * mean * precision)
                    blocks.natural[combined, SUM, g] = mean * precision
                    blocks.natural[combined, SQUARES, g] = -0.5 * precision

    def make_steps(self) -> Steps:
        return super().make_steps()._replace(score_columns=score_columns, sum_blocks_by_rows=sum_blocks_by_rows)

    def steps_for(self, cells: Cells) -> Steps:
        steps = self.steps._replace(adjust_rows=gaps.free_row_levels) if len(cells.free_rows) else self.steps
        if len(cells.free_columns):
            return steps._replace(score_columns=gaps.score_columns, score_combined=gaps.score_combined)
        return steps

    def workspace_shapes(self, cells: Cells, counts: Sequence[int]) -> tuple[Shape, Shape, Shape, int]:
        pools = (gaps.N_POOLS, math.prod(counts[1:]), WIDTH) if len(cells.free_rows) else NO_ROOM
        parts = (gaps.N_PARTS, max(counts[0], counts[-1]), WIDTH) if len(cells.free_columns) else NO_ROOM
        return (2, counts[0], counts[-1]), pools, parts, 0

    @classmethod
    def most_clusters(cls, n_partitions: int) -> list[int]:
        """One partition needs more clusters to describe both the means and the variances."""
        return [2 * cls.parameters[MEAN].most_clusters] if n_partitions == 1 else super().most_clusters(n_partitions)

    def constants(self) -> np.ndarray:
        return np.full((1, 1, 1), float(_WEIGHTED_ROUNDS if self.weighted_means else 0))

    def row_constants(self, observations: Observations) -> np.ndarray:
        return observed_in_rows(observations) * -math.log(math.sqrt(2 * math.pi) * observations.scale)

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        means, variances = parameters
        return -(np.log(2 * np.pi * variances) + (x - means) ** 2 / variances) / 2

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        means, variances = parameters
        return rng.normal(means, np.sqrt(variances))

    def check(self, *parameters: np.ndarray) -> None:
        if not parameters[VARIANCE].min() > 0:
            raise ValueError(f"variances must be positive, but one is {parameters[VARIANCE].min():g}")

    def refinement_sweeps(self, n_rows: int, n_blocks: int) -> float:
        """Sweeps are cheap, and cheapest against a pass over the matrix where there are many rows and few blocks."""
        return 2 if n_rows >= 1000 and n_blocks <= 120 else 1

    def contrasts(self, state: ChainView) -> np.ndarray:
        return mean_contrasts(*state.column_sums())

    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        if axis == ROWS:
            return row_profiles(state)
        if len(state.columns) == 1:
            return np.hstack([column_profiles(state, MEAN), column_profiles(state, VARIANCE)])
        return column_profiles(state, axis - 1)
