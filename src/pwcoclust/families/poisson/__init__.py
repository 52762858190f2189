"""Counts: x ~ Poisson(row effect * column effect * rate)."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.special import gammaln, xlogy

from ...core.jit import inlined
from ...core.kmeans import Points, as_points
from ...core.structs import EXPOSURE, Blocks, Cells
from ...utils.sparse import with_values
from ..cells import padded_effects
from ..family import Observations, Parameter, Prepared, Steps
from ..spectral import spectral_points
from ..summing import SummingFamily
from . import gaps
from .gaps import TOTAL

# A block without counts is estimated as if it had this many. With a rate of zero, no row or column that has a count
# there could ever enter it.
_LEAST_TOTAL = 0.01
_LOG_FACTORIALS = gammaln(np.arange(1024) + 1)  # nearly all counts are small, and looking them up is quicker


@inlined
def estimate_rate(total: float, exposure: float) -> float:
    """total / exposure, kept above zero. A block that expects next to nothing gets the rate of independence."""
    if exposure < 1e-9:
        return 1.0
    return max(total, _LEAST_TOTAL * min(exposure, 1.0)) / exposure


def enough_column_clusters(n_row_clusters: int) -> int:
    """To tell the rows apart. It takes many, since the columns of one cluster count only by their total."""
    return max(30, 3 * n_row_clusters)


def sum_rows(matrix: sparse.csr_array, terms: np.ndarray) -> np.ndarray:
    """The sum over each row of a term for each stored cell."""
    return with_values(matrix, terms).sum(axis=1)


def log_factorials(counts: sparse.csr_array) -> np.ndarray:
    """The sum of log x! over each row's observed cells. For a fraction it is log Gamma(x + 1)."""
    observed = np.fmax(counts.data, 0)
    places = np.minimum(observed, len(_LOG_FACTORIALS) - 1).astype(np.intp)
    terms, others = _LOG_FACTORIALS[places], np.flatnonzero(places != observed)
    terms[others] = gammaln(observed[others] + 1)
    return sum_rows(counts, terms)


def with_other_effects(
    prepared: Prepared, rows: np.ndarray, columns: np.ndarray, weights: sparse.csr_array
) -> Prepared:
    """Without laying the counts out again. A cell's log exposure enters `row_constants` with these weights."""
    observations, cells = prepared.observations, prepared.cells
    assert observations.row_effects is not None and observations.column_effects is not None
    row_changes, column_changes = (
        np.log(np.divide(new, old, out=np.ones_like(new), where=(new > 0) & (old > 0)))
        for new, old in ((rows, observations.row_effects), (columns, observations.column_effects))
    )
    return replace(
        prepared,
        observations=observations._replace(row_effects=rows, column_effects=columns),
        cells=cells._replace(
            row_effects=padded_effects(rows, len(rows)), column_effects=padded_effects(columns, len(columns))
        ),
        row_constants=prepared.row_constants + weights.sum(axis=1) * row_changes + weights @ column_changes,
    )


class Poisson(SummingFamily):
    parameters = (Parameter("rates", "column", most_clusters=30),)
    n_statistics = 1
    sparse = True

    # Most rows freeze where they start, so the start decides nearly everything, and random starts are of no use.
    starts = ("spectral", "merged", "spectral") * 2
    most_branches = 1  # for the same reason, a second full chain would end where the first does

    @staticmethod
    @inlined
    def statistics(x: float) -> tuple[float, ...]:
        return (x,)

    @staticmethod
    @inlined
    def maximize(blocks: Blocks, reason: int) -> None:
        rates, sums = blocks.parameters[0], blocks.sums
        for g in range(len(rates)):
            for cluster in range(len(sums)):
                rates[g, cluster] = estimate_rate(sums[cluster, TOTAL, g], sums[cluster, EXPOSURE, g])

    @staticmethod
    @inlined
    def natural_parameters(blocks: Blocks) -> None:
        rates = blocks.parameters[0]
        for g in range(len(rates)):
            for cluster in range(len(blocks.natural)):
                blocks.natural[cluster, EXPOSURE, g] = -rates[g, cluster]
                blocks.natural[cluster, TOTAL, g] = math.log(rates[g, cluster])

    def steps_for(self, cells: Cells) -> Steps:
        steps = self.steps._replace(score_rows=gaps.score_rows) if len(cells.free_rows) else self.steps
        return steps._replace(score_combined=gaps.score_columns) if len(cells.free_columns) else steps

    def with_effects(self, prepared: Prepared, row_effects: np.ndarray, column_effects: np.ndarray) -> Prepared:
        counts: sparse.csr_array = prepared.observations.values
        return with_other_effects(
            prepared, row_effects, column_effects, with_values(counts, np.nan_to_num(counts.data))
        )

    def row_constants(self, observations: Observations) -> np.ndarray:
        """h(x) = x log(exposure) - log x!"""
        counts: sparse.csr_array = observations.values
        assert observations.row_effects is not None and observations.column_effects is not None
        observed, effects = with_values(counts, np.fmax(counts.data, 0)), observations.column_effects
        by_columns = observed @ np.log(np.where(effects > 0, effects, 1.0))
        return xlogy(observed.sum(axis=1), observations.row_effects) + by_columns - log_factorials(counts)

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        (means,) = parameters
        return xlogy(x, means) - means - gammaln(x + 1)

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        return rng.poisson(parameters[0]).astype(float)

    def check(self, *parameters: np.ndarray) -> None:
        if not parameters[0].min() > 0:
            raise ValueError(f"rates must be positive, but one is {parameters[0].min():g}")

    def whole_rows(self, prepared: Prepared, n_clusters: int) -> Points:
        n_vectors = max(2 * n_clusters, 10)
        return prepared.remembered(
            n_vectors, lambda: as_points(spectral_points(prepared.observations.values, n_vectors))
        )

    def most_starts(self, n_rows: int, n_blocks: int) -> int:
        """With many clusters, starts are dear. They also end much alike, as each misplaces only a few of them."""
        return 2 if n_rows * n_blocks > 4_000_000 else len(self.starts)

    def refinement_sweeps(self, n_rows: int, n_blocks: int) -> float:
        """Generous on a small matrix, where sweeps cost next to nothing, and frugal on a large one."""
        return float(np.clip(400 / n_rows, 0.05, 1))
