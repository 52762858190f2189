"""Gaussian log densities from the sufficient statistics, and the M step.

N, S and Q are a count, a sum and a sum of squares. Densities leave out the constant log(2 pi) / 2.
"""

import math

import numpy as np

from ...core.jit import as_index, inlined, kernel, step
from ...core.lanes import WIDTH, load, multiply_add, repeat, store, take
from ...core.state import Data, State
from ...core.sums import accumulate, clear, variance_floor, weigh_blocks
from .profiles import profiles as profiles
from .statistics import COUNT, SQUARES, SUM, Blocks, residual, slots, update_row_sums
from .statistics import allocate as allocate
from .statistics import follow_columns as follow_columns
from .statistics import follow_rows as follow_rows
from .statistics import lay_out as lay_out

N_PARAMETERS = 2
_WEIGHTED_ROUNDS = 8


@inlined
def _block(blocks: Blocks, combined: int, g: int) -> tuple[float, float, float]:
    by_block = blocks.by_block
    return by_block[combined, COUNT, g], by_block[combined, SUM, g], by_block[combined, SQUARES, g]


@inlined
def _columns(by_column: np.ndarray, g: int, block: int) -> tuple[float, float, float]:
    j = block * WIDTH
    return load(by_column, (COUNT, g, j)), load(by_column, (SUM, g, j)), load(by_column, (SQUARES, g, j))


@inlined
def _log_density(blocks: Blocks, g: int, b: int, count: float, squared_error: float) -> float:
    return -0.5 * blocks.precisions[g, b] * squared_error - 0.5 * blocks.log_variances[g, b] * count


@step
def score_rows(data: Data, state: State, blocks: Blocks) -> None:
    """log f(x_i | g) = sum over combined clusters of S mu / s2 - Q / (2 s2) - N (log s2 + mu^2 / s2) / 2."""
    update_row_sums(data, state, blocks)
    by_row, used, scores = blocks.by_row, state.scratch.integers, state.rows.scores
    stride = by_row.shape[1] + 1
    n_used = 0
    for g in range(scores.shape[1]):
        weights = state.scratch.reals[g * stride :]
        constant, n_used = 0.0, 0
        for b in range(blocks.variances.shape[1]):
            used[n_used], weights[n_used] = slots(blocks, 0, b)[SQUARES], -0.5 * blocks.precisions[g, b]
            n_used += 1
        for combined in range(len(blocks.widths)):
            if blocks.widths[combined] == 0:
                continue
            a, b = state.crossing.clusters[combined, 0], state.crossing.clusters[combined, 1]
            count_slot, sum_slot, _ = slots(blocks, combined, b)
            slope = blocks.means[g, a] * blocks.precisions[g, b]
            per_cell = -0.5 * (blocks.log_variances[g, b] + blocks.means[g, a] * slope)
            used[n_used], weights[n_used] = sum_slot, slope
            n_used += 1
            if data.has_missing:
                used[n_used], weights[n_used] = count_slot, per_cell
                n_used += 1
            else:
                constant += blocks.widths[combined] * per_cell
        weights[stride - 1] = constant
    for block in range(len(scores)):
        for g in range(scores.shape[1]):
            weights = state.scratch.reals[g * stride :]
            score = repeat(weights[stride - 1])
            for k in range(n_used):
                score = multiply_add(weights[k], load(by_row, (block, used[k], 0)), score)
            store(scores, (block, g, 0), score)


@inlined
def score_mean_clusters(blocks: Blocks, variance_labels: np.ndarray, scores: np.ndarray) -> None:
    """log f(x_j | l_mu) = sum over g of (S mu - N mu^2 / 2) / s2, up to a term that is the same for all l_mu."""
    for block in range(len(scores)):
        clear(scores[block])
        for g in range(len(blocks.means)):
            count, total, _ = _columns(blocks.by_column, g, block)
            precision = take(blocks.precisions, (g, 0), variance_labels, block * WIDTH)
            count, total = 0.5 * count * precision, total * precision
            for a in range(scores.shape[1]):
                accumulate(scores, block, a, blocks.means[g, a] * (total - count * blocks.means[g, a]))


@inlined
def score_variance_clusters(blocks: Blocks, mean_labels: np.ndarray, scores: np.ndarray) -> None:
    """log f(x_j | l_sigma) = -sum over g of (N log s2 + sum (x - mu)^2 / s2) / 2, mu that of the mean cluster."""
    for block in range(len(scores)):
        clear(scores[block])
        for g in range(len(blocks.means)):
            count, total, squares = _columns(blocks.by_column, g, block)
            error = residual(count, total, squares, take(blocks.means, (g, 0), mean_labels, block * WIDTH))
            for b in range(scores.shape[1]):
                accumulate(scores, block, b, _log_density(blocks, g, b, count, error))


@step
def score_columns(state: State, blocks: Blocks, parameter: int) -> None:
    if parameter == 0:
        score_mean_clusters(blocks, state.columns[1].labels, state.columns[0].scores)
    else:
        score_variance_clusters(blocks, state.columns[0].labels, state.columns[1].scores)


@step
def score_combined(state: State, blocks: Blocks, scores: np.ndarray) -> None:
    """log f(x_j | c) = -sum over g of (N log s2 + sum (x - mu)^2 / s2) / 2, with mu and s2 both those of c."""
    clusters = state.crossing.clusters
    for block in range(len(scores)):
        clear(scores[block])
        for g in range(len(blocks.means)):
            count, total, squares = _columns(blocks.by_column, g, block)
            for combined in range(len(clusters)):
                error = residual(count, total, squares, blocks.means[g, clusters[combined, 0]])
                accumulate(scores, block, combined, _log_density(blocks, g, clusters[combined, 1], count, error))


@inlined
def _sharing(state: State, cluster: int, parameter: int) -> range:
    """The combined clusters inside one mean cluster (parameter 0) or one variance cluster (1)."""
    n_means = len(state.columns[0].sizes)
    if len(state.crossing.strides) == 1:
        return range(cluster, cluster + 1, 1)
    if parameter == 0:
        return range(cluster, len(state.crossing.clusters), n_means)
    return range(cluster * n_means, (cluster + 1) * n_means, 1)


@inlined
def update_means(state: State, blocks: Blocks, weighted: bool) -> None:
    """mu = sum w S / sum w N, with w = 1 in the paper and 1 / s2 if weighted. Without cells, the grand mean."""
    for g in range(len(blocks.means)):
        for a in range(blocks.means.shape[1]):
            numerator = denominator = 0.0
            for combined in _sharing(state, a, 0):
                count, total, _ = _block(blocks, combined, g)
                weight = 1.0 / blocks.variances[g, state.crossing.clusters[combined, 1]] if weighted else 1.0
                numerator += weight * total
                denominator += weight * count
            blocks.means[g, a] = numerator / denominator if denominator > 0 else 0.0


@inlined
def update_variances(state: State, blocks: Blocks) -> None:
    """s2 = sum (x - mu)^2 / N, at least the floor. Without cells, the variance of the whole matrix."""
    for g in range(len(blocks.means)):
        for b in range(blocks.variances.shape[1]):
            error = cells = 0.0
            for combined in _sharing(state, b, 1):
                count, total, squares = _block(blocks, combined, g)
                if count > 0:
                    error += residual(count, total, squares, blocks.means[g, state.crossing.clusters[combined, 0]])
                    cells += count
            blocks.variances[g, b] = max(error / cells, variance_floor(cells, blocks.floor)) if cells > 0 else 1.0


@kernel
def derive_terms(clusters: np.ndarray, blocks: Blocks) -> None:
    """Refresh what the scores need of the variances."""
    for g in range(len(blocks.variances)):
        for b in range(blocks.variances.shape[1]):
            blocks.precisions[g, b] = 1.0 / blocks.variances[g, b]
            blocks.log_variances[g, b] = math.log(blocks.variances[g, b])


@step
def log_likelihood(state: State, blocks: Blocks) -> float:
    """log f(x | partitions), over the observed cells of the standardised matrix."""
    result, clusters = 0.0, state.crossing.clusters
    for combined in range(len(clusters)):
        for g in range(len(blocks.means)):
            count, total, squares = _block(blocks, combined, g)
            if count > 0:
                error = max(residual(count, total, squares, blocks.means[g, clusters[combined, 0]]), 0.0)
                result += _log_density(blocks, g, clusters[combined, 1], count, error)
    return result


@step
def _alternate(state: State, blocks: Blocks, first_round: int, n_rounds: int) -> None:
    """Round 0 is the paper's update. Later ones weight the means, which then depend on the variances."""
    for number in range(first_round, first_round + n_rounds):
        update_means(state, blocks, number > 0)
        update_variances(state, blocks)
    derive_terms(state.crossing.clusters, blocks)


@inlined
def update_parameters(state: State, blocks: Blocks, afresh: bool) -> float:
    _alternate(state, blocks, as_index(0), 1 + _WEIGHTED_ROUNDS * blocks.weighted)
    return log_likelihood(state, blocks)


@inlined
def update_from_weights(state: State, blocks: Blocks, weights: np.ndarray) -> None:
    weigh_blocks(blocks.by_column, weights, blocks.by_block)
    _alternate(state, blocks, as_index(1), as_index(1))
