"""From each member's scores to its cluster or its posterior, `WIDTH` members at a time."""

import math

import numpy as np

from .elementary import exp, log
from .jit import inlined, kernel, step
from .lanes import WIDTH, if_less, load, repeat, store, total, uniforms
from .state import UNASSIGNED, Partition

_LANE_NUMBERS = np.arange(WIDTH, dtype=np.float64)
_IMPOSSIBLE = -1e300


@inlined
def _peak(scores: np.ndarray, block: int, log_proportions: np.ndarray) -> float:
    peak = repeat(-np.inf)
    for k in range(scores.shape[1]):
        score = load(scores, (block, k, 0)) + log_proportions[k]
        peak = if_less(peak, score, score, peak)
    return peak


@inlined
def _without_padding(values: float, block: int, n_members: int) -> float:
    return if_less(load(_LANE_NUMBERS, (0,)), n_members - block * WIDTH, values, 0.0)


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
        peak, mass = _peak(scores, block, log_proportions), repeat(0.0)
        for k in range(n_clusters):
            mass += exp(load(scores, (block, k, 0)) + log_proportions[k] - peak)
            store(scores, (block, k, 0), mass)
        threshold = mass * uniforms(stream[0], stream[1])
        stream[1] += WIDTH
        label = repeat(0.0)
        for k in range(n_clusters - 1):
            label = if_less(load(scores, (block, k, 0)), threshold, label + 1.0, label)
        store(partition.drawn, (block * WIDTH,), label)
        peaks += _without_padding(peak, block, partition.n_members)
    return total(peaks)


@step
def normalise(scores: np.ndarray, n_members: int, log_proportions: np.ndarray) -> float:
    """Turn scores into posterior probabilities. Returns sum over members of log sum_k proportion_k exp(score_k)."""
    loglik = repeat(0.0)
    for block in range(len(scores)):
        peak, mass = _peak(scores, block, log_proportions), repeat(0.0)
        for k in range(scores.shape[1]):
            gap = load(scores, (block, k, 0)) + log_proportions[k] - peak
            weight = if_less(gap, -200.0, 0.0, exp(gap))  # subnormal numbers are slow
            store(scores, (block, k, 0), weight)
            mass += weight
        share = _without_padding(1.0 / mass, block, n_members)
        for k in range(scores.shape[1]):
            store(scores, (block, k, 0), load(scores, (block, k, 0)) * share)
        loglik += _without_padding(peak + log(mass), block, n_members)
    return total(loglik)


@step
def hold(partition: Partition, known: np.ndarray) -> None:
    """Rule out every cluster but its own for each member whose cluster is known."""
    for member in range(len(known)):
        for k in range(len(partition.sizes) if known[member] != UNASSIGNED else 0):
            if k != known[member]:
                partition.scores[member // WIDTH, k, member % WIDTH] = _IMPOSSIBLE


@step
def least_lead(partition: Partition, useful: float) -> float:
    """The least by which any member's score in its own cluster exceeds its score in another; 0 if not `useful`."""
    lead = -_IMPOSSIBLE
    for member in range(partition.n_members):
        scores, own = partition.scores[member // WIDTH, :, member % WIDTH], partition.labels[member]
        for k in range(len(scores)):
            if k != own:
                lead = min(lead, scores[own] - scores[k])
        if lead < useful:
            return 0.0
    return lead
