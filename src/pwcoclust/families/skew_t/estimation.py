"""The skew-t's M step, which has no closed form.

Given the labels, each row cluster has its own likelihood. It climbs by Fisher scoring in the location, log scale,
1 / degrees of freedom and skewness. A step is shortened until the likelihood rises, and is dropped if it never does.
"""

import math

import numpy as np

from ...core.jit import as_index, inlined, pasted, step
from ...core.lanes import WIDTH, if_less, load, repeat, store, take, total
from ...core.state import State
from ...core.sums import clear, variance_floor
from . import FREEDOM_BOUNDS, MOST_SKEWNESS
from .cells import (
    CONSTANT,
    COUNT,
    LEAN,
    LOGS,
    POWER,
    PULL,
    STRETCH,
    Blocks,
    derive_row_terms,
    log_peak,
    rows_of,
    shape_of,
    sum_derivatives,
    values_of,
)

_GRADIENT, _STEP, _ORIGIN, _LOW, _HIGH = range(-5, 0)  # rows of `Blocks.system`, below the information matrix
_FIRST_FREEDOM = 8.0
_STEPS_AFRESH, _GAIN_AFRESH, _LEAST_GAIN = 8, 0.25, 1e-7
_SHORTENINGS = 4


@inlined
def _digamma_gaps(freedom: float) -> tuple[float, float]:
    """psi((v + 1) / 2) - psi(v / 2), and psi'(v / 2) - psi'((v + 1) / 2): by recurrence, then asymptotic series."""
    first, second, v = 0.0, 0.0, freedom
    while v < 40:
        first, second, v = first + 2 / v - 2 / (v + 1), second + 4 / v**2 - 4 / (v + 1) ** 2, v + 2
    first += 1 / v + 1 / (2 * v**2) - 1 / (4 * v**4) + 1 / (2 * v**6)
    return first, second + 2 / v**2 + 2 / v**3 - 2 / v**5 + 6 / v**7


@step
def _tally(state: State, blocks: Blocks, g: int, weights: np.ndarray) -> float:
    """Fill row cluster g's `by_block`, and return its log-likelihood. Without weights, by the columns' labels."""
    by_block, combined, labels = blocks.by_block[:, :, g], state.scratch.integers, state.crossing.labels
    p, soft = state.columns[0].n_members, len(weights) > 0
    derive_row_terms(state.crossing.clusters, blocks, g)
    for c in range(len(by_block)):
        for statistic in range(by_block.shape[1]):
            by_block[c, statistic] = 0.0
    for block in range(len(blocks.cells.of_columns)):
        for c in range(len(by_block) if soft else 1):
            if soft and total(load(weights, (block, c, 0))) < 1e-7:
                continue
            for lane in range(WIDTH):
                combined[lane] = c if soft else labels[block * WIDTH + lane]
            sums = sum_derivatives(blocks.cells.of_columns[block], rows_of(blocks, g), shape_of(blocks, g, combined))
            for statistic in range(len(sums)):
                store(blocks.lanes, (statistic, 0), sums[statistic])
            for lane in range(min(WIDTH, p - block * WIDTH)):
                weight = weights[block, c, lane] if soft else 1.0
                for statistic in range(len(sums)):
                    by_block[combined[lane], statistic] += weight * blocks.lanes[statistic, lane]
    loglik = 0.0
    for c in range(len(by_block)):
        loglik += by_block[c, COUNT] * blocks.terms[g, CONSTANT, c] - by_block[c, LOGS] * blocks.terms[g, POWER, c]
    return loglik


@inlined
def _offsets(blocks: Blocks) -> tuple[int, int, int, int]:
    """Where each parameter's clusters begin among a row cluster's unknowns."""
    a, b, c = blocks.parameters[0].shape[1], blocks.parameters[1].shape[1], blocks.parameters[2].shape[1]
    return as_index(0), a, a + b, a + b + c


@step
def _form_equations(clusters: np.ndarray, blocks: Blocks, g: int) -> None:
    """The gradient and the lower triangle of the expected information, from `by_block`."""
    system, offsets, gradient = blocks.system, _offsets(blocks), blocks.system[_GRADIENT]
    clear(system)
    for c in range(len(clusters)):
        sums = blocks.by_block[c, :, g]
        n = sums[COUNT]
        if n <= 0:
            continue
        _, scale, v, skewness = values_of(clusters, blocks, g, c)
        m, s, t = offsets[0] + clusters[c, 0], offsets[1] + clusters[c, 1], offsets[2] + clusters[c, 2]
        digamma, trigamma = _digamma_gaps(v)
        of_scale, of_scale_and_tail = n * 2 * v / (v + 3), n * 2 * v * v / ((v + 1) * (v + 3))
        gradient[m] += (v + 1) * sums[PULL]
        gradient[s] += (v + 1) * sums[STRETCH] - n
        gradient[t] -= v * v / 2 * (n * (digamma - 1 / v) - sums[LOGS] + (v + 1) / v * sums[STRETCH])
        system[m, m] += n * (v + 1) / ((v + 3) * scale**2)
        system[s, s] += of_scale
        system[t, s] += of_scale_and_tail
        system[t, t] += n * v**4 * (trigamma / 4 - (v + 5) / (2 * v * (v + 1) * (v + 3)))
        system[_LOW, s] += n  # counts the scale's cells, for its floor
        if blocks.n_estimated == 4:
            k, tilt = offsets[3] + clusters[c, 3], math.tanh(skewness)
            gradient[k] += (v + 1) * sums[LEAN] - n * tilt
            system[k, m] += n * 4 * math.exp(log_peak(v)) * (v + 1) / ((v + 3) * scale * math.cosh(skewness))
            system[k, s] += tilt * of_scale
            system[k, t] += tilt * of_scale_and_tail
            system[k, k] += n * (3 * (v + 1) / (v + 3) - tilt**2)


@step
def _bound(blocks: Blocks, g: int) -> None:
    """Note each unknown's present value and its bounds."""
    origin, low, high, offsets = blocks.system[_ORIGIN], blocks.system[_LOW], blocks.system[_HIGH], _offsets(blocks)
    for kind in range(blocks.n_estimated):
        for cluster, value in enumerate(blocks.parameters[kind][g]):
            k = offsets[kind] + cluster
            if kind == 0:
                origin[k], low[k], high[k] = value, -np.inf, np.inf
            elif kind == 1:  # a floor that rose as the block shrank stops the scale, but does not push it
                origin[k], high[k] = math.log(value), np.inf
                low[k] = min(origin[k], math.log(variance_floor(low[k], blocks.floor)) / 2)
            elif kind == 2:
                origin[k], low[k], high[k] = 1 / value, 1 / FREEDOM_BOUNDS[1], 1 / FREEDOM_BOUNDS[0]
            else:
                origin[k], low[k], high[k] = value, -MOST_SKEWNESS, MOST_SKEWNESS


@step
def _solve(system: np.ndarray) -> float:
    """step = information^-1 gradient, leaving out unknowns that press on a bound. Returns the gain that it promises."""
    size, gradient, direction, gain = system.shape[1], system[_GRADIENT], system[_STEP], 0.0
    for k in range(size):  # Cholesky's factor, and forward substitution
        room = system[_HIGH, k] - system[_ORIGIN, k] if gradient[k] > 0 else system[_ORIGIN, k] - system[_LOW, k]
        system[k, k] = system[k, k] * (1 + 1e-8) if room > 1e-9 and system[k, k] > 1e-9 else 1e200
        direction[k] = gradient[k]
        for other in range(k + 1):
            entry = system[k, other]
            for earlier in range(other):
                entry -= system[k, earlier] * system[other, earlier]
            system[k, other] = entry / system[other, other] if other < k else math.sqrt(max(entry, 1e-12))
            direction[k] = (
                direction[k] - system[k, other] * direction[other] if other < k else direction[k] / system[k, k]
            )
        gain += direction[k] ** 2 / 2
    for k in range(size - 1, -1, -1):
        for later in range(k + 1, size):
            direction[k] -= system[later, k] * direction[later]
        direction[k] /= system[k, k]
    return gain


@step
def _move(blocks: Blocks, g: int, length: float) -> None:
    system, offsets = blocks.system, _offsets(blocks)
    for kind in range(blocks.n_estimated):
        values = blocks.parameters[kind][g]
        for cluster in range(len(values)):
            k = offsets[kind] + cluster
            value = min(max(system[_ORIGIN, k] + length * system[_STEP, k], system[_LOW, k]), system[_HIGH, k])
            values[cluster] = math.exp(value) if kind == 1 else 1 / value if kind == 2 else value


@step
def _climb(state: State, blocks: Blocks, g: int, weights: np.ndarray, n_steps: int, least_gain: float) -> float:
    """Up to `n_steps` scoring steps for one row cluster. Returns its log-likelihood, which never falls."""
    loglik = _tally(state, blocks, g, weights)
    for _ in range(n_steps):
        _form_equations(state.crossing.clusters, blocks, g)
        _bound(blocks, g)
        if not _solve(blocks.system) > least_gain:
            break
        length, trial = 1.0, -np.inf
        for change in blocks.system[
            _STEP, blocks.parameters[0].shape[1] :
        ]:  # the information says little of what is far away
            length = min(length, 1.5 / abs(change))
        for _ in range(_SHORTENINGS):
            _move(blocks, g, length)
            trial = _tally(state, blocks, g, weights)
            if trial > loglik:
                break
            length /= 3
        if not trial > loglik:
            _move(blocks, g, 0.0)
            derive_row_terms(state.crossing.clusters, blocks, g)
            break
        loglik = trial
    return loglik


@step
def _start(state: State, blocks: Blocks, g: int) -> None:
    """Locations from means and then scales from mean distances, both of clipped values. Tails are moderate."""
    cells, lanes, sums, counts = blocks.cells, blocks.lanes, blocks.system[_STEP], blocks.system[_LOW]
    combined = state.scratch.integers
    clear(blocks.parameters[0][g])
    for kind in range(2):
        clear(blocks.system)
        for block in range(len(cells.of_columns)):
            for lane in range(WIDTH):
                combined[lane] = state.crossing.clusters[state.crossing.labels[block * WIDTH + lane], 0]
            location, count, gaps = take(blocks.parameters[0], (g, 0), combined, 0), repeat(0.0), repeat(0.0)
            for i in rows_of(blocks, g):
                x = load(cells.of_columns, (block, i, 0))
                gap = if_less(x, cells.low, cells.low, if_less(cells.high, x, cells.high, x)) - location
                gap = if_less(gap, 0.0, gap * (1.0 - 2.0 * kind), gap)
                count, gaps = if_less(x, np.inf, count + 1.0, count), if_less(x, np.inf, gaps + gap, gaps)
            store(lanes, (0, 0), count)
            store(lanes, (1, 0), gaps)
            for lane in range(WIDTH):
                cluster = state.crossing.clusters[state.crossing.labels[block * WIDTH + lane], kind]
                counts[cluster] += lanes[0, lane]
                sums[cluster] += lanes[1, lane]
        values = blocks.parameters[kind][g]
        for cluster in range(len(values)):
            mean, least = sums[cluster] / max(counts[cluster], 1.0), variance_floor(counts[cluster], blocks.floor)
            values[cluster] = mean if kind == 0 else max(1.13 * mean, math.sqrt(least))
    for cluster in range(blocks.parameters[2].shape[1]):
        blocks.parameters[2][g, cluster] = _FIRST_FREEDOM
    clear(blocks.parameters[3][g])


@pasted
def _no_weights(blocks: Blocks) -> np.ndarray:
    return blocks.terms[:0]


@inlined
def update_parameters(state: State, blocks: Blocks, afresh: bool) -> float:
    """One step a sweep keeps up with the labels. New labels get a new start and several."""
    loglik, (n_steps, least_gain) = 0.0, (_STEPS_AFRESH, _GAIN_AFRESH) if afresh else (1, _LEAST_GAIN)
    for g in range(len(blocks.terms)):
        if afresh:
            _start(state, blocks, g)
        loglik += _climb(state, blocks, g, _no_weights(blocks), as_index(n_steps), least_gain)
    return loglik


@inlined
def update_from_weights(state: State, blocks: Blocks, weights: np.ndarray) -> None:
    for g in range(len(blocks.terms)):
        _climb(state, blocks, g, weights, as_index(1), _LEAST_GAIN)


@inlined
def log_likelihood(state: State, blocks: Blocks) -> float:
    loglik = 0.0
    for g in range(len(blocks.terms)):
        loglik += _tally(state, blocks, g, _no_weights(blocks))
    return loglik
