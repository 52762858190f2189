"""k-means for starts and splits.

scikit-learn's copies the matrix, refuses NaN, costs more to call than a short chain, and rounds as the BLAS does.
"""

import numpy as np

from .jit import inlined, kernel
from .lanes import WIDTH, if_less, load, repeat, total
from .state import Data

_ROUNDS = 4


@inlined
def _distance(data: Data, member: int, centres: np.ndarray, k: int) -> float:
    """Squared distance over the observed coordinates."""
    size = centres.shape[1]
    whole, result = size - size % WIDTH, 0.0
    if whole > 0:
        squares = repeat(0.0)
        for j in range(0, whole, WIDTH):
            gap = (load(data.values, (member, j)) - load(centres, (k, j))) * data.inverse_scale
            squares += if_less(gap, np.inf, gap * gap, 0.0)
        result = total(squares)
    for j in range(whole, size):
        step = (data.values[member, j] - centres[k, j]) * data.inverse_scale
        result += step * step if step == step else 0.0
    return result


@kernel
def assign(data: Data, members: np.ndarray, centres: np.ndarray, labels: np.ndarray, distances: np.ndarray) -> None:
    """Each member's nearest centre, and the squared distance to it."""
    for index in range(len(members)):
        nearest, least = 0, np.inf
        for k in range(len(centres)):
            distance = _distance(data, members[index], centres, k)
            if distance < least * (1 - 1e-9):  # a tie must not be settled by rounding
                nearest, least = k, distance
        labels[index], distances[index] = nearest, least


@kernel
def average(data: Data, members: np.ndarray, labels: np.ndarray, centres: np.ndarray, counts: np.ndarray) -> None:
    """Move each centre to the mean of its members' observed coordinates."""
    for k in range(len(centres)):
        for j in range(centres.shape[1]):
            centres[k, j] = counts[k, j] = 0.0
    for index in range(len(members)):
        values, centre, count = data.values[members[index]], centres[labels[index]], counts[labels[index]]
        for j in range(len(values)):
            centre[j] += values[j] - data.centre if values[j] == values[j] else 0.0
            count[j] += 1.0 if values[j] == values[j] else 0.0
    for k in range(len(centres)):
        for j in range(centres.shape[1]):
            centres[k, j] = data.centre + centres[k, j] / max(counts[k, j], 1.0)


@kernel
def find_centres(
    data: Data, members: np.ndarray, chances: np.ndarray, centres: np.ndarray, labels: np.ndarray, work: np.ndarray
) -> None:
    """k-means++ seeds, one for each uniform in `chances`, then a few of Lloyd's rounds.

    `centres` has room for twice as many: the second half holds counts. `work` is (2, members).
    """
    size, n_members = len(chances), len(members)
    nearest, distances, counts = work[0], work[1], centres[len(chances) :]
    for index in range(n_members):
        nearest[index] = 1.0
    for k in range(size):
        remaining = 0.0
        for index in range(n_members):
            remaining += nearest[index] * chances[k]
        seed = 0
        while seed < n_members - 1 and remaining > nearest[seed]:
            remaining -= nearest[seed]
            seed += 1
        labels[0] = 0
        average(data, members[seed : seed + 1], labels, centres[k : k + 1], counts)
        assign(data, members, centres[k : k + 1], labels, distances)
        for index in range(n_members):
            nearest[index] = distances[index] if k == 0 else min(nearest[index], distances[index])
    for _ in range(_ROUNDS):
        assign(data, members, centres[:size], labels, distances)
        average(data, members, labels, centres[:size], counts)
