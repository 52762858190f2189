"""From each member's scores to its cluster or its posterior, `WIDTH` members at a time."""

import numpy as np

from .arrays import without_padding
from .elementary import exp, log
from .jit import compiled, inlined, kernel
from .lanes import WIDTH, if_less, load, repeat, store, total, uniforms
from .structs import UNASSIGNED, Partition

IMPOSSIBLE = -1e300  # a score that is never drawn; differences of infinities would be NaN
_NEGLIGIBLE = 30.0  # a cluster this far below the best has a chance of 1e-13, far under the error of `exp`
CHUNK = 16  # strips. After an uncertain one, certainty is not looked for again in the chunk


@inlined
def _peak(scores: np.ndarray, strip: int, log_proportions: np.ndarray) -> float:
    peak = repeat(-np.inf)
    for k in range(scores.shape[1]):
        score = load(scores, (strip, k, 0)) + log_proportions[k]
        peak = if_less(peak, score, score, peak)
    return peak


@inlined
def _likeliest(scores: np.ndarray, strip: int, log_proportions: np.ndarray, peak: float) -> tuple[float, bool]:
    """Each member's likeliest cluster, and whether for all of them every other cluster is negligible."""
    label = n_possible = repeat(0.0)
    for k in range(scores.shape[1]):
        possible = if_less(peak - _NEGLIGIBLE, load(scores, (strip, k, 0)) + log_proportions[k], 1.0, 0.0)
        label, n_possible = label + k * possible, n_possible + possible
    surplus = n_possible - 1.0  # squared, or a lane of the padding that has none would cancel one that has two
    return label, total(surplus * surplus) == 0


@compiled
def draw_chunk(partition: Partition, chunk: int, stream: np.ndarray, log_proportions: np.ndarray) -> float:
    """For `CHUNK` strips of members: P(cluster k) is proportional to proportion_k exp(score_k). Overwrites the scores.

    Each member has its own place in the random stream. Returns the members' sum of the largest log weight.
    """
    scores, n_clusters = partition.scores, len(partition.sizes)
    peaks, certain = repeat(0.0), True
    for strip in range(chunk * CHUNK, min((chunk + 1) * CHUNK, len(scores))):
        peak = _peak(scores, strip, log_proportions)
        peaks += without_padding(peak, strip * WIDTH, partition.n_members, 0.0)
        label = repeat(0.0)
        if certain:
            label, certain = _likeliest(scores, strip, log_proportions, peak)
        if not certain:
            mass = label = repeat(0.0)
            for k in range(n_clusters):
                mass += exp(load(scores, (strip, k, 0)) + log_proportions[k] - peak)
                store(scores, (strip, k, 0), mass)
            threshold = mass * uniforms(stream[0], stream[1] + strip * WIDTH)
            for k in range(n_clusters - 1):
                label += if_less(load(scores, (strip, k, 0)), threshold, 1.0, 0.0)
        store(partition.drawn, (strip * WIDTH,), label)
    return total(peaks)


@kernel
def normalise(scores: np.ndarray, n_members: int, log_proportions: np.ndarray) -> float:
    """Turn scores into posterior probabilities. Returns sum over members of log sum_k proportion_k exp(score_k)."""
    loglik = repeat(0.0)
    for strip in range(len(scores)):
        peak, mass = _peak(scores, strip, log_proportions), repeat(0.0)
        for k in range(scores.shape[1]):
            gap = load(scores, (strip, k, 0)) + log_proportions[k] - peak
            weight = if_less(gap, -200.0, 0.0, exp(gap))  # subnormal numbers are slow
            store(scores, (strip, k, 0), weight)
            mass += weight
        share = without_padding(1.0 / mass, strip * WIDTH, n_members, 0.0)
        for k in range(scores.shape[1]):
            store(scores, (strip, k, 0), load(scores, (strip, k, 0)) * share)
        loglik += without_padding(peak + log(mass), strip * WIDTH, n_members, 0.0)
    return total(loglik)


@compiled
def hold(partition: Partition, known: np.ndarray) -> None:
    """Rule out every cluster but its own for each member whose cluster is known."""
    for member in range(len(known)):
        for k in range(len(partition.sizes)):
            if known[member] != UNASSIGNED and known[member] != k:
                partition.scores[member // WIDTH, k, member % WIDTH] = IMPOSSIBLE


@compiled
def least_lead(partition: Partition, threshold: float) -> float:
    """The least by which any member's score in its own cluster exceeds its score in another; 0 if under `threshold`."""
    lead = -IMPOSSIBLE
    for member in range(partition.n_members):
        scores, own = partition.scores[member // WIDTH, :, member % WIDTH], partition.labels[member]
        for k in range(len(scores)):
            if k != own:
                lead = min(lead, scores[own] - scores[k])
        if lead < threshold:
            return 0.0
    return lead
