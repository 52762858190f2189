"""Overdispersed counts: mean = row effect * column effect * rate, and variance = dispersion * mean.

With k = mean / (dispersion - 1), this is SciPy's `nbinom(k, 1 / dispersion)`. The log probability of a zero,
-k log(dispersion), is proportional to the cell's exposure, so a sweep needs only the stored cells.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.special import gammaln, xlogy

from ...core import sums
from ...core.arrays import padded
from ...core.kmeans import Points
from ...core.structs import EXPOSURE, ROWS, Cells, Lines
from ...utils.sparse import with_values
from ..cells import NO_STRIPS, make_cells
from ..family import ChainView, Family, Observations, Parameter, Prepared, Shape, Steps, do_nothing
from ..poisson import TOTAL, Poisson, log_factorials, sum_rows, with_other_effects
from ..summing import count_contrasts, root_profiles
from . import estimation, scores


def _indicators(labels: np.ndarray, n_clusters: int, weights: np.ndarray | float = 1.0) -> sparse.csr_array:
    """(cluster, member): the weight where the member is in the cluster."""
    entries = np.broadcast_to(weights, len(labels)), (labels, np.arange(len(labels)))
    return sparse.csr_array(entries, (n_clusters, len(labels)))


def _by_count(lines: Lines) -> Lines:
    ordered = Lines(lines.starts, np.empty_like(lines.indices), np.empty_like(lines.values))
    scores.sort_by_count(lines, ordered, np.empty(scores.LONGEST_PRODUCT + 1, np.int64))
    return ordered


class NegativeBinomial(Family):
    parameters = Parameter("rates", "rate", most_clusters=30), Parameter("dispersions", "dispersion")
    n_statistics = 1
    starts = ("pilot", "pilot")
    most_branches = 1
    marginal_tolerance = (0.2, 0.01)  # a step reads every stored cell once for each combined cluster

    @property
    def steps(self) -> Steps:
        """The engine keeps the columns' totals and exposures, as for the Poisson. The rest reads the stored cells."""
        return Steps(
            follow_rows=Poisson().steps.follow_rows,
            follow_columns=do_nothing,
            score_rows=scores.score_rows,
            score_columns=scores.score_columns,
            score_combined=scores.score_combined,
            sum_blocks=sums.sum_blocks,
            weigh_blocks=sums.weigh_blocks,
            maximize=estimation.maximize,
            derive=scores.derive,
            log_likelihood=estimation.log_likelihood,
        )

    def prepare(self, observations: Observations) -> Prepared:
        counts: sparse.csr_array = observations.values
        cells = make_cells(observations)
        cells = cells._replace(sparse_rows=_by_count(cells.sparse_rows), sparse_columns=_by_count(cells.sparse_columns))
        ones, row_effects = counts.data == 1, cells.row_effects[: cells.n_rows]
        log_exposures = sum_rows(counts, xlogy(ones, cells.column_effects[counts.indices]))
        log_exposures += xlogy(sum_rows(counts, ones.astype(float)), row_effects)
        return Prepared(self, observations, cells, NO_STRIPS, log_exposures - log_factorials(counts))

    def with_effects(self, prepared: Prepared, row_effects: np.ndarray, column_effects: np.ndarray) -> Prepared:
        counts: sparse.csr_array = prepared.observations.values
        return with_other_effects(prepared, row_effects, column_effects, with_values(counts, 1.0 * (counts.data == 1)))

    def allocate_sums(self, cells: Cells, n_row_clusters: int, clusters: np.ndarray) -> tuple[np.ndarray, Shape]:
        return np.zeros((0, 0), np.int64), (2, n_row_clusters, padded(cells.n_columns))

    def workspace_shapes(self, cells: Cells, counts: Sequence[int]) -> tuple[Shape, Shape, Shape, int]:
        """Room for the terms with lanes along the row clusters, then along the column clusters, and for the M step."""
        n_row_clusters, n_combined = counts[0], math.prod(counts[1:])
        n_candidates = max(n_combined // count * padded(count) for count in (*counts[1:], n_combined))
        return (
            (scores.N_TERMS, n_combined, padded(n_row_clusters)),
            (scores.N_TERMS, n_row_clusters + 1, n_candidates),
            (estimation.N_TALLIES, n_combined, n_row_clusters),
            0,
        )

    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray:
        means, dispersions = parameters
        k = np.maximum(means / (dispersions - 1), 1e-300)
        return gammaln(x + k) - gammaln(k) - gammaln(x + 1) - k * np.log(dispersions) + x * np.log1p(-1 / dispersions)

    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray:
        means, dispersions = parameters
        return rng.poisson(rng.gamma(means / (dispersions - 1), dispersions - 1)).astype(float)

    def check(self, *parameters: np.ndarray) -> None:
        rates, dispersions = parameters
        Poisson().check(rates)
        if not dispersions.min() > 1:
            raise ValueError(f"dispersions must be above 1, but one is {dispersions.min():g}")

    def pilot(self) -> Family:
        return Poisson()

    def whole_rows(self, prepared: Prepared, n_clusters: int) -> Points:
        return Poisson().whole_rows(prepared, n_clusters)

    def refinement_sweeps(self, n_rows: int, n_blocks: int) -> float:
        """The pilot has been refined already, with sweeps that cost a tenth as much."""
        return 0.1 * Poisson().refinement_sweeps(n_rows, n_blocks)

    def contrasts(self, state: ChainView) -> np.ndarray:
        return count_contrasts(state.column_sums())

    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        """Those of the Poisson for the rows and the rates, and estimates by moments for the dispersions."""
        counts: sparse.csr_array = state.prepared.observations.values
        counts = sparse.csr_array((np.nan_to_num(counts.data), counts.indices, counts.indptr), counts.shape)
        n, p = counts.shape
        row_effects, column_sums = state.cells.row_effects[:n], state.column_sums()
        if axis == ROWS:
            members = _indicators(state.labels(1), state.counts[1])
            widths = members @ state.cells.column_effects[:p]
            return root_profiles((counts @ members.T).toarray().T[None], np.outer(widths, row_effects), widths)
        if axis == 1:
            return root_profiles(column_sums[1:], column_sums[EXPOSURE], state.sums.row_exposures)

        # In each row cluster, a column's squared errors about its own fitted means, over its total.
        rows, totals, exposures = state.labels(ROWS), column_sums[TOTAL], state.sums.row_exposures[:, None]
        squares = (_indicators(rows, state.counts[0]) @ counts.power(2)).toarray()
        products = (_indicators(rows, state.counts[0], row_effects) @ counts).toarray()
        slopes = totals / np.maximum(exposures, 1e-300)
        errors = squares - 2 * slopes * products + slopes**2 * np.bincount(rows, row_effects**2, len(totals))[:, None]
        dispersions = np.maximum((errors + 1) / (totals + 1), 1)
        return (np.log(dispersions) * np.sqrt(exposures / exposures.sum())).T.round(6)
