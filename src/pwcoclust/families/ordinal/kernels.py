"""The BOS model's log probabilities from the counts of each level, and its M step."""

import math

import numpy as np

from ...core.jit import as_flag, inlined, kernel, step
from ...core.lanes import WIDTH, load, multiply_add, repeat, store
from ...core.state import Data, State
from ...core.sums import clear, weigh_blocks
from ..moment_profiles import profiles as profiles
from .statistics import GRID, Blocks, update_row_counts
from .statistics import allocate as allocate
from .statistics import follow_columns as follow_columns
from .statistics import follow_rows as follow_rows

N_PARAMETERS = 2
_ROUNDS = 4  # of modes and precisions in turn; the modes seldom change after the first
_NEWTON_STEPS = 40
_LEAST_GUIDE = 1e-4  # at a precision of zero, all modes would be alike


@step
def score_rows(data: Data, state: State, blocks: Blocks) -> None:
    """log f(x_i | g) = sum over combined clusters and levels of count * log probability."""
    update_row_counts(data, state, blocks)
    scores, logs, m = state.rows.scores, blocks.log_probabilities, len(blocks.pooled)
    for block in range(len(scores)):
        for g in range(scores.shape[1]):
            score = repeat(0.0)
            for combined in range(len(logs)):
                for level in range(m if blocks.widths[combined] > 0 else 0):
                    counts = load(blocks.by_row, (block, combined * m + level, 0))
                    score = multiply_add(logs[combined, level, g], counts, score)
            store(scores, (block, g, 0), score)


@step
def score_combined(state: State, blocks: Blocks, scores: np.ndarray) -> None:
    """log f(x_j | c) = sum over row clusters and levels of count * log probability."""
    logs = blocks.log_probabilities
    for block in range(len(scores)):
        for combined in range(len(logs)):
            score = repeat(0.0)
            for level in range(logs.shape[1]):
                for g in range(logs.shape[2]):
                    score += logs[combined, level, g] * load(blocks.by_column, (level, g, block * WIDTH))
            store(scores, (block, combined, 0), score)


@step
def score_columns(state: State, blocks: Blocks, parameter: int) -> None:
    """The same, for the combined clusters that each column reaches by changing one of its labels."""
    own, other, strides = state.columns[parameter], state.columns[1 - parameter], state.crossing.strides
    logs = blocks.log_probabilities
    for j in range(own.n_members):
        for cluster in range(len(own.sizes)):
            combined, score = cluster * strides[parameter] + other.labels[j] * strides[1 - parameter], 0.0
            for level in range(logs.shape[1]):
                for g in range(logs.shape[2]):
                    score += logs[combined, level, g] * blocks.by_column[level, g, j]
            own.scores[j // WIDTH, cluster, j % WIDTH] = score


@inlined
def _horner(coefficients: np.ndarray, x: float) -> tuple[float, float, float]:
    """A polynomial and its first two derivatives."""
    value = slope = bend = 0.0
    for k in range(len(coefficients) - 1, -1, -1):
        value, slope, bend = value * x + coefficients[k], slope * x + value, bend * x + 2 * slope
    return value, slope, bend


@inlined
def _log_probability(blocks: Blocks, mode: int, level: int, precision: float) -> float:
    return math.log(max(_horner(blocks.polynomials[mode, level], precision)[0], 1e-300))


@kernel
def derive_terms(clusters: np.ndarray, blocks: Blocks) -> None:
    """Refresh the log probabilities of the levels."""
    for combined in range(len(clusters)):
        for g in range(len(blocks.modes)):
            mode, precision = int(blocks.modes[g, clusters[combined, 0]]), blocks.precisions[g, clusters[combined, 1]]
            for level in range(len(blocks.pooled)):
                blocks.log_probabilities[combined, level, g] = _log_probability(blocks, mode, level, precision)


@step
def log_likelihood(state: State, blocks: Blocks) -> float:
    counts, logs, result = blocks.by_block.flat, blocks.log_probabilities.flat, 0.0
    for index in range(blocks.by_block.size):
        result += counts[index] * logs[index]
    return result


@inlined
def _best_on_grid(blocks: Blocks, curve: float) -> int:
    store(blocks.curve, (0,), curve)
    best = 0
    for place in range(WIDTH):
        best = place if blocks.curve[place] > blocks.curve[best] + 1e-9 else best
    return best


@step
def _score_modes(clusters: np.ndarray, blocks: Blocks, g: int, given_precisions: bool) -> None:
    """Fill `mode_scores`: at the present precisions, or else at each block's own best on the grid."""
    logs, m = blocks.pooled, len(blocks.pooled)
    clear(blocks.mode_scores)
    for b in range(blocks.precisions.shape[1]):
        for mode in range(m if given_precisions else 0):
            for level in range(m):
                logs[mode, level] = _log_probability(blocks, mode, level, max(blocks.precisions[g, b], _LEAST_GUIDE))
        for combined in range(len(clusters)):
            counts = blocks.by_block[combined, :, g]
            for mode in range(m if clusters[combined, 1] == b else 0):
                loglik, curve = 0.0, repeat(0.0)
                for level in range(m):
                    if given_precisions:
                        loglik += counts[level] * logs[mode, level]
                    else:
                        curve += counts[level] * load(blocks.grid_logs, (mode, level, 0))
                best = loglik if given_precisions else blocks.curve[_best_on_grid(blocks, curve)]
                blocks.mode_scores[clusters[combined, 0], mode] += best


@step
def update_modes(clusters: np.ndarray, blocks: Blocks, g: int, given_precisions: bool) -> bool:
    """Each mode by trying every level. Returns whether any changed."""
    _score_modes(clusters, blocks, g, given_precisions)
    changed = False
    for a, scores in enumerate(blocks.mode_scores):
        best = present = int(blocks.modes[g, a]) if given_precisions else 0
        for mode in range(len(scores)):
            best = mode if scores[mode] > scores[best] + 1e-9 else best
        blocks.modes[g, a], changed = best, changed or best != present
    return changed


@step
def _best_precision(blocks: Blocks) -> float:
    """For the `pooled` counts: the best place on the grid, then Newton's steps between its neighbours."""
    pooled, curve, m = blocks.pooled, repeat(0.0), len(blocks.pooled)
    for mode in range(m):
        for level in range(m):
            if pooled[mode, level] > 0:
                curve += pooled[mode, level] * load(blocks.grid_logs, (mode, level, 0))
    place = _best_on_grid(blocks, curve)
    low, precision, high = GRID[max(place - 1, 0)], GRID[place], GRID[min(place + 1, WIDTH - 1)]
    for _ in range(_NEWTON_STEPS):
        gradient = curvature = 0.0
        for mode in range(m):
            for level in range(m):
                if pooled[mode, level] > 0:
                    value, slope, bend = _horner(blocks.polynomials[mode, level], precision)
                    gradient += pooled[mode, level] * slope / value
                    curvature += pooled[mode, level] * (bend / value - (slope / value) ** 2)
        low, high = (precision, high) if gradient > 0 else (low, precision)
        newton = precision - gradient / curvature
        before, precision = precision, newton if low <= newton <= high else (low + high) / 2
        if abs(precision - before) < 1e-7:
            break
    return precision


@step
def update_precisions(clusters: np.ndarray, blocks: Blocks, g: int) -> None:
    for b in range(blocks.precisions.shape[1]):
        clear(blocks.pooled)
        for combined in range(len(clusters)):
            for level in range(len(blocks.pooled) if clusters[combined, 1] == b else 0):
                blocks.pooled[int(blocks.modes[g, clusters[combined, 0]]), level] += blocks.by_block[combined, level, g]
        blocks.precisions[g, b] = _best_precision(blocks)


@step
def _alternate(clusters: np.ndarray, blocks: Blocks, afresh: bool) -> None:
    """Modes and precisions depend on each other where their partitions cross, so they take turns."""
    for g in range(len(blocks.modes)):
        for number in range(_ROUNDS):
            starting = afresh and number == 0
            changed = update_modes(clusters, blocks, g, not starting)
            if changed or number == 0:
                update_precisions(clusters, blocks, g)
            if not (changed or starting):
                break
    derive_terms(clusters, blocks)


@inlined
def update_parameters(state: State, blocks: Blocks, afresh: bool) -> float:
    _alternate(state.crossing.clusters, blocks, afresh)
    return log_likelihood(state, blocks)


@inlined
def update_from_weights(state: State, blocks: Blocks, weights: np.ndarray) -> None:
    weigh_blocks(blocks.by_column, weights, blocks.by_block)
    _alternate(state.crossing.clusters, blocks, as_flag(False))
