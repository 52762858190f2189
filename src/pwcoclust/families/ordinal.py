"""Ordered levels, under the BOS model of Biernacki and Jacques (2016): a noisy binary search for the mode."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ..core.arrays import clear
from ..core.jit import as_index, compiled, inlined
from ..core.lanes import WIDTH, load, repeat, store
from ..core.structs import AFRESH, Blocks, Cells
from .family import ChainView, Parameter, Shape
from .levels import MAX_LEVELS, LevelFamily
from .moments import moment_profiles

MODE, PRECISION = 0, 1

_MOST_PRECISION = 1 - 1e-6  # at 1, a single stray answer would be impossible
_GRID = np.linspace(0, _MOST_PRECISION, WIDTH)  # the precisions at which the M step first looks
_LEAST_GUIDE = 1e-4  # modes are chosen at no less than this precision, since at zero all modes are alike
_ROUNDS = 4  # of modes and precisions in turn; the modes seldom change after the first
_NEWTON_STEPS = 40  # enough for the bisections that stand in for a bad step to reach the tolerance


@cache
def polynomials(n_levels: int) -> np.ndarray:
    """[mode, level, k]: the coefficient of precision^k in the level's probability.

    From an interval, the search cuts at a uniform level. It goes on to the part nearest the mode with probability
    `precision`, and otherwise to a part in proportion to its size.
    """
    modes = np.arange(n_levels)
    reach = np.zeros((n_levels,) * 4)  # [first level, last level, mode, k]: the chance of visiting that interval
    reach[0, -1, :, 0] = 1
    for size in range(n_levels, 1, -1):
        for first in range(n_levels - size + 1):
            last = first + size - 1
            here, nearest = reach[first, last] / size, modes.clip(first, last)
            for cut in range(first, last + 1):
                for low, high in ((first, cut - 1), (cut, cut), (cut + 1, last)):
                    if low <= high:
                        share, accurate = (high - low + 1) / size, (low <= nearest) & (nearest <= high)
                        reach[low, high] += here * share
                        reach[low, high, :, 1:] += here[:, :-1] * (accurate - share)[:, None]
    return np.ascontiguousarray(reach[modes, modes].transpose(1, 0, 2))


@cache
def _constants(n_levels: int) -> np.ndarray:
    """[mode, level]: the log probabilities along `_GRID`, and then the coefficients of the polynomial."""
    on_grid = Ordinal(n_levels).probabilities(np.arange(n_levels)[:, None], _GRID).transpose(0, 2, 1)
    logs = np.log(on_grid).round(11)  # rounded, so that they are the same on every CPU
    return np.ascontiguousarray(np.concatenate([logs, polynomials(n_levels)], axis=2))


@compiled
def _probability(constants: np.ndarray, mode: int, level: int, precision: float) -> tuple[float, float, float]:
    """A level's probability and its first two derivatives in the precision, by Horner's rule."""
    value = slope = bend = 0.0
    for k in range(constants.shape[2] - 1, WIDTH - 1, -1):
        bend = bend * precision + 2 * slope
        slope = slope * precision + value
        value = value * precision + constants[mode, level, k]
    return max(value, 1e-300), slope, bend


@compiled
def _best_on_grid(constants: np.ndarray, counts: np.ndarray, first_mode: int, curve: np.ndarray) -> int:
    """Fill `curve` with the log-likelihood of counts by (mode, level) along `_GRID`, and return its best place."""
    logliks = repeat(0.0)
    for row in range(len(counts)):
        for level in range(counts.shape[1]):
            if counts[row, level] > 0:
                logliks += counts[row, level] * load(constants, (first_mode + row, level, 0))
    store(curve, (0,), logliks)
    best = 0
    for place in range(WIDTH):
        if curve[place] > curve[best] + 1e-9:
            best = place
    return best


@inlined
def _update_modes(blocks: Blocks, g: int, given_precisions: bool) -> bool:
    """Try every level as each mode, at the present precisions or else at each block's best. Says if any changed."""
    by_mode, mode_scores, curve = blocks.workspaces[0][0], blocks.workspaces[1][0], blocks.workspaces[2][0, 0]
    n_levels = len(by_mode)
    clear(mode_scores)
    for b in range(blocks.n_clusters[PRECISION]):
        if given_precisions:
            precision = max(blocks.parameters[PRECISION, g, b], _LEAST_GUIDE)
            for mode in range(n_levels):
                for level in range(n_levels):
                    by_mode[mode, level] = math.log(_probability(blocks.constants, mode, level, precision)[0])
        for combined in range(len(blocks.clusters)):
            if blocks.clusters[combined, PRECISION] != b:
                continue
            scores = mode_scores[blocks.clusters[combined, MODE]]
            for mode in range(n_levels):
                if given_precisions:
                    for level in range(n_levels):
                        scores[mode] += blocks.sums[combined, 1 + level, g] * by_mode[mode, level]
                else:
                    for level in range(n_levels):
                        by_mode[0, level] = blocks.sums[combined, 1 + level, g]
                    scores[mode] += curve[_best_on_grid(blocks.constants, by_mode[:1], mode, curve)]
    changed = False
    for a in range(len(mode_scores)):
        present = int(blocks.parameters[MODE, g, a]) if given_precisions else 0
        best = present
        for mode in range(n_levels):
            if mode_scores[a, mode] > mode_scores[a, best] + 1e-9:
                best = mode
        blocks.parameters[MODE, g, a] = best
        changed |= best != present
    return changed


@inlined
def _best_precision(constants: np.ndarray, counts: np.ndarray, curve: np.ndarray) -> float:
    """For counts by (mode, level): the best place on the grid, and then Newton's steps between its neighbours."""
    place = _best_on_grid(constants, counts, as_index(0), curve)
    low, precision, high = _GRID[max(place - 1, 0)], _GRID[place], _GRID[min(place + 1, WIDTH - 1)]
    for _ in range(_NEWTON_STEPS):
        gradient = curvature = 0.0
        for mode in range(len(counts)):
            for level in range(len(counts)):
                if counts[mode, level] > 0:
                    value, slope, bend = _probability(constants, mode, level, precision)
                    gradient += counts[mode, level] * slope / value
                    curvature += counts[mode, level] * (bend / value - (slope / value) * (slope / value))
        if gradient > 0:
            low = precision
        else:
            high = precision
        before, newton = precision, precision - gradient / curvature
        precision = newton if low <= newton <= high else (low + high) / 2
        if abs(precision - before) < 1e-7:
            break
    return precision


@inlined
def _update_precisions(blocks: Blocks, g: int) -> None:
    counts, curve = blocks.workspaces[0][0], blocks.workspaces[2][0, 0]
    for b in range(blocks.n_clusters[PRECISION]):
        clear(counts)
        for combined in range(len(blocks.clusters)):
            if blocks.clusters[combined, PRECISION] == b:
                mode = int(blocks.parameters[MODE, g, blocks.clusters[combined, MODE]])
                for level in range(len(counts)):
                    counts[mode, level] += blocks.sums[combined, 1 + level, g]
        blocks.parameters[PRECISION, g, b] = _best_precision(blocks.constants, counts, curve)


class Ordinal(LevelFamily):
    parameters = Parameter("modes", "mode"), Parameter("precisions", "precision")

    @staticmethod
    @inlined
    def maximize(blocks: Blocks, reason: int) -> None:
        """Modes and precisions depend on each other where their partitions cross, so they take turns."""
        for g in range(blocks.parameters.shape[1]):
            for round_number in range(_ROUNDS):
                starting = reason == AFRESH and round_number == 0
                changed = _update_modes(blocks, g, not starting)
                if changed or round_number == 0:
                    _update_precisions(blocks, g)
                if not (changed or starting):
                    break

    @staticmethod
    @inlined
    def natural_parameters(blocks: Blocks) -> None:
        for combined in range(len(blocks.clusters)):
            for g in range(blocks.parameters.shape[1]):
                mode = int(blocks.parameters[MODE, g, blocks.clusters[combined, MODE]])
                precision = blocks.parameters[PRECISION, g, blocks.clusters[combined, PRECISION]]
                for level in range(len(blocks.constants)):
                    probability = _probability(blocks.constants, mode, level, precision)[0]
                    blocks.natural[combined, 1 + level, g] = math.log(probability)

    @property
    def n_free(self) -> list[int]:
        """With two levels, a mode and a precision together are one probability."""
        return [1, 1] if self.n_levels > 2 else [0, 1]

    def constants(self) -> np.ndarray:
        return _constants(self.n_levels)

    def workspace_shapes(self, cells: Cells, counts: Sequence[int]) -> tuple[Shape, Shape, Shape, int]:
        """Room for a table by (mode, level), log-likelihoods by (mode cluster, mode), and one along the grid."""
        return (1, self.n_levels, self.n_levels), (1, counts[1], self.n_levels), (1, 1, WIDTH), 0

    def probabilities(self, *parameters: np.ndarray) -> np.ndarray:
        modes, precisions = parameters
        table, result = polynomials(self.n_levels), np.zeros(1)
        for k in reversed(range(self.n_levels)):
            result = result * np.asarray(precisions)[..., None] + table[np.asarray(modes, int), :, k]
        return result.clip(0)

    def check(self, *parameters: np.ndarray) -> None:
        modes, precisions = parameters
        if not 2 <= self.n_levels <= MAX_LEVELS:
            raise ValueError(f"levels must number from 2 to {MAX_LEVELS}, not {self.n_levels}")
        if not np.isin(modes, range(self.n_levels)).all():
            raise ValueError("modes must be among the levels")
        if not 0 <= precisions.min() <= precisions.max() <= 1:
            raise ValueError("precisions must lie between 0 and 1")

    def average(self, traces: Sequence[np.ndarray]) -> list[np.ndarray]:
        """A mode must be a level, so it takes its most frequent value."""
        votes = (traces[MODE][..., None] == np.arange(self.n_levels)).sum(axis=0)
        return [votes.argmax(axis=-1).astype(float), traces[PRECISION].mean(axis=0)]

    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        return moment_profiles(state, axis)
