"""Draw each member's cluster from its scores, `WIDTH` members at a time."""

import math

import numpy as np

from .jit import inlined, kernel
from .lanes import WIDTH, if_less, load, low_bits_as_exponent, multiply_add, repeat, store, total, uniforms
from .state import Partition

_ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves the nearest integer, plus the exponent bias, in the low bits
_TAYLOR = np.array([1 / math.factorial(power) for power in range(8, -1, -1)])
_LN2 = math.log(2)
_LANE_NUMBERS = np.arange(WIDTH, dtype=np.float64)


@inlined
def exp(x: float) -> float:
    """exp(x) for lanes in [-700, 0], to 1e-9 relative: 2^k exp(r) with |r| <= ln(2) / 2. Lower x count as -700."""
    x = if_less(-700.0, x, x, -700.0)
    shifted = multiply_add(x, 1 / _LN2, _ROUNDER)
    r = multiply_add(shifted - _ROUNDER, -_LN2, x)
    series = repeat(_TAYLOR[0])
    for term in range(1, len(_TAYLOR)):
        series = multiply_add(series, r, _TAYLOR[term])
    return series * low_bits_as_exponent(shifted)


@kernel
def draw(partition: Partition, stream: np.ndarray, log_proportions: np.ndarray) -> float:
    """P(cluster k) is proportional to proportion_k exp(score_k). Overwrites the scores.

    Returns the sum over members of the largest log(proportion_k) + score_k.
    """
    scores, n_clusters = partition.scores, len(partition.sizes)
    for k in range(n_clusters):
        log_proportions[k] = math.log(partition.proportions[k])
    peaks = repeat(0.0)
    for block in range(len(scores)):
        peak = repeat(-np.inf)
        for k in range(n_clusters):
            score = load(scores, (block, k, 0)) + log_proportions[k]
            peak = if_less(peak, score, score, peak)
        mass = repeat(0.0)
        for k in range(n_clusters):
            mass += exp(load(scores, (block, k, 0)) + log_proportions[k] - peak)
            store(scores, (block, k, 0), mass)
        threshold = mass * uniforms(stream[0], stream[1])
        stream[1] += WIDTH
        label = repeat(0.0)
        for k in range(n_clusters - 1):
            label = if_less(load(scores, (block, k, 0)), threshold, label + 1.0, label)
        store(partition.drawn, (block * WIDTH,), label)
        peaks += if_less(load(_LANE_NUMBERS, (0,)), partition.n_members - block * WIDTH, peak, 0.0)
    return total(peaks)
