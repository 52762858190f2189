"""All that is Gaussian: log densities from the sufficient statistics, and the M step.

A `score_*` kernel fills `scores[member // WIDTH, cluster, member % WIDTH]` with the member's log density in that
cluster, up to a term that is the same for all clusters. N, S and Q are a count, a sum and a sum of squares.
"""

import math

import numpy as np

from .jit import inlined, kernel
from .lanes import WIDTH, load, multiply_add, repeat, store, take
from .state import COUNT, SQUARES, SUM, Parameters, Scratch, Statistics
from .statistics import accumulate, separate, slots

VARIANCE_FLOOR = 1e-8  # as a share of the variance of the whole matrix
LOG_TWO_PI = math.log(2 * math.pi)
_WEIGHTED_ROUNDS = 8


@inlined
def residual(count: float, total: float, squares: float, mean: float) -> float:
    """sum (x - mu)^2 = Q - mu (2 S - N mu)"""
    return squares - mean * (2.0 * total - count * mean)


@inlined
def _block(statistics: Statistics, combined: int, g: int) -> tuple[float, float, float]:
    by_block = statistics.by_block
    return by_block[combined, COUNT, g], by_block[combined, SUM, g], by_block[combined, SQUARES, g]


@inlined
def _columns(by_column: np.ndarray, g: int, block: int) -> tuple[float, float, float]:
    j = block * WIDTH
    return load(by_column, (COUNT, g, j)), load(by_column, (SUM, g, j)), load(by_column, (SQUARES, g, j))


@inlined
def _clear(scores: np.ndarray, block: int) -> None:
    for cluster in range(scores.shape[1]):
        store(scores, (block, cluster, 0), 0.0)


@kernel
def score_rows(
    statistics: Statistics, parameters: Parameters, has_missing: bool, scratch: Scratch, scores: np.ndarray
) -> None:
    """log f(x_i | g) = sum over combined clusters of S mu / s2 - Q / (2 s2) - N (log s2 + mu^2 / s2) / 2."""
    by_row, used = statistics.by_row, scratch.integers
    stride = by_row.shape[1] + 1
    n_used = 0
    for g in range(scores.shape[1]):
        weights = scratch.reals[g * stride :]
        constant, n_used = 0.0, 0
        for b in range(statistics.n_variances):
            used[n_used], weights[n_used] = slots(statistics, 0, b)[SQUARES], -0.5 * parameters.precisions[g, b]
            n_used += 1
        for combined in range(len(statistics.widths)):
            if statistics.widths[combined] == 0:
                continue
            a, b = separate(statistics, combined)
            count_slot, sum_slot, _ = slots(statistics, combined, b)
            slope = parameters.means[g, a] * parameters.precisions[g, b]
            per_cell = -0.5 * (parameters.log_variances[g, b] + parameters.means[g, a] * slope)
            used[n_used], weights[n_used] = sum_slot, slope
            n_used += 1
            if has_missing:
                used[n_used], weights[n_used] = count_slot, per_cell
                n_used += 1
            else:
                constant += statistics.widths[combined] * per_cell
        weights[stride - 1] = constant
    for block in range(len(scores)):
        for g in range(scores.shape[1]):
            weights = scratch.reals[g * stride :]
            score = repeat(weights[stride - 1])
            for k in range(n_used):
                score = multiply_add(weights[k], load(by_row, (block, used[k], 0)), score)
            store(scores, (block, g, 0), score)


@kernel
def score_mean_clusters(
    by_column: np.ndarray, parameters: Parameters, variance_labels: np.ndarray, scores: np.ndarray
) -> None:
    """log f(x_j | l_mu) = sum over g of (S mu - N mu^2 / 2) / s2, with s2 that of the column's variance cluster."""
    for block in range(len(scores)):
        _clear(scores, block)
        for g in range(len(parameters.means)):
            count, total, _ = _columns(by_column, g, block)
            precision = take(parameters.precisions, (g, 0), variance_labels, block * WIDTH)
            count, total = 0.5 * count * precision, total * precision
            for a in range(scores.shape[1]):
                accumulate(scores, block, a, parameters.means[g, a] * (total - count * parameters.means[g, a]))


@inlined
def _log_density(parameters: Parameters, g: int, b: int, count: float, squared_error: float) -> float:
    return -0.5 * parameters.precisions[g, b] * squared_error - 0.5 * parameters.log_variances[g, b] * count


@kernel
def score_variance_clusters(
    by_column: np.ndarray, parameters: Parameters, mean_labels: np.ndarray, scores: np.ndarray
) -> None:
    """log f(x_j | l_sigma) = -sum over g of (N log s2 + sum (x - mu)^2 / s2) / 2, mu that of the mean cluster."""
    for block in range(len(scores)):
        _clear(scores, block)
        for g in range(len(parameters.means)):
            count, total, squares = _columns(by_column, g, block)
            error = residual(count, total, squares, take(parameters.means, (g, 0), mean_labels, block * WIDTH))
            for b in range(scores.shape[1]):
                accumulate(scores, block, b, _log_density(parameters, g, b, count, error))


@kernel
def score_column_clusters(by_column: np.ndarray, parameters: Parameters, scores: np.ndarray) -> None:
    """The traditional model: log f(x_j | l) = -sum over g of (N log s2_gl + sum (x - mu_gl)^2 / s2_gl) / 2."""
    for block in range(len(scores)):
        _clear(scores, block)
        for g in range(len(parameters.means)):
            count, total, squares = _columns(by_column, g, block)
            for a in range(scores.shape[1]):
                error = residual(count, total, squares, parameters.means[g, a])
                accumulate(scores, block, a, _log_density(parameters, g, a, count, error))


@inlined
def _blocks_sharing(statistics: Statistics, cluster: int, of_means: bool) -> range:
    """The combined clusters inside one mean cluster or one variance cluster."""
    if statistics.tied:
        return range(cluster, cluster + 1, 1)
    if of_means:
        return range(cluster, len(statistics.widths), statistics.n_means)
    return range(cluster * statistics.n_means, (cluster + 1) * statistics.n_means, 1)


@inlined
def update_means(statistics: Statistics, parameters: Parameters, weighted: bool) -> None:
    """mu = sum w S / sum w N, with w = 1 in the paper and 1 / s2 if weighted. Without cells, the grand mean."""
    for g in range(len(parameters.means)):
        for a in range(statistics.n_means):
            numerator = denominator = 0.0
            for combined in _blocks_sharing(statistics, a, True):
                count, total, _ = _block(statistics, combined, g)
                weight = 1.0 / parameters.variances[g, separate(statistics, combined)[1]] if weighted else 1.0
                numerator += weight * total
                denominator += weight * count
            parameters.means[g, a] = numerator / denominator if denominator > 0 else 0.0


@inlined
def _floor(cells: float) -> float:
    """Higher for blocks of under eight cells, whose variance of nearly zero would otherwise buy any penalty."""
    return VARIANCE_FLOOR if cells >= 8 else 0.1**cells


@inlined
def update_variances(statistics: Statistics, parameters: Parameters) -> None:
    """s2 = sum (x - mu)^2 / N, at least the floor. Without cells, the variance of the whole matrix."""
    for g in range(len(parameters.means)):
        for b in range(statistics.n_variances):
            error = cells = 0.0
            for combined in _blocks_sharing(statistics, b, False):
                count, total, squares = _block(statistics, combined, g)
                if count > 0:
                    error += residual(count, total, squares, parameters.means[g, separate(statistics, combined)[0]])
                    cells += count
            parameters.variances[g, b] = max(error / cells, _floor(cells)) if cells > 0 else 1.0


@kernel
def derive_terms(parameters: Parameters) -> None:
    """Refresh what the scores need of the variances."""
    for g in range(len(parameters.variances)):
        for b in range(parameters.variances.shape[1]):
            parameters.precisions[g, b] = 1.0 / parameters.variances[g, b]
            parameters.log_variances[g, b] = math.log(parameters.variances[g, b])


@kernel
def update_parameters(statistics: Statistics, parameters: Parameters, weighted: bool) -> None:
    """The M step. Weighted means and variances depend on each other, so they alternate from the paper's values."""
    for step in range(1 + _WEIGHTED_ROUNDS * weighted):
        update_means(statistics, parameters, step > 0)
        update_variances(statistics, parameters)
    derive_terms(parameters)


@kernel
def log_likelihood(statistics: Statistics, parameters: Parameters) -> float:
    """log f(x | partitions), over the observed cells of the standardised matrix."""
    result = 0.0
    for combined in range(len(statistics.widths)):
        a, b = separate(statistics, combined)
        for g in range(len(parameters.means)):
            count, total, squares = _block(statistics, combined, g)
            if count > 0:
                error = max(residual(count, total, squares, parameters.means[g, a]), 0.0)
                result += _log_density(parameters, g, b, count, error) - 0.5 * LOG_TWO_PI * count
    return result
