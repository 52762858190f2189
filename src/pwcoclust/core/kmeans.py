"""The steps of k-means, for starts and splits.

scikit-learn's k-means copies the matrix, refuses NaN, costs more to call than a short chain, and rounds as the BLAS
of each machine does.
"""

from typing import NamedTuple

import numpy as np

from .arrays import clear, read_only, without_padding
from .jit import inlined, kernel
from .lanes import WIDTH, if_less, load, repeat, total

_FEW = 12  # coordinates left over. Fewer are quicker one by one than in lanes


class Points(NamedTuple):
    """A point in each row. Distances are taken in units of 1 / inverse_scale, and over the observed coordinates."""

    values: np.ndarray
    centre: float
    inverse_scale: float


def as_points(values: np.ndarray, centre: float = 0.0, scale: float = 1.0) -> Points:
    return Points(read_only(values), float(centre), 1 / float(scale))


@kernel
def assign(points: Points, members: np.ndarray, centres: np.ndarray, labels: np.ndarray, distances: np.ndarray) -> None:
    """Find each member's nearest centre, and the squared distance to it."""
    size = centres.shape[1]
    room = points.values.size - size  # reading on from a point before this one stays within the array
    for index in range(len(members)):
        point = points.values[members[index]]
        nearest, least = 0, np.inf
        for k in range(len(centres)):
            centre, distance = centres[k], 0.0
            whole = size - size % WIDTH
            if (
                size - whole >= _FEW
                and members[index] * size + WIDTH <= room
                and (k + 1) * size + WIDTH <= centres.size
            ):
                whole = size
            if whole > 0:
                squares = repeat(0.0)
                for j in range(0, whole, WIDTH):
                    gaps = (load(points.values, (members[index], j)) - load(centres, (k, j))) * points.inverse_scale
                    if j + WIDTH > size:
                        gaps = without_padding(gaps, j, size, 0.0)
                    squares += if_less(gaps, np.inf, gaps * gaps, 0.0)
                distance = total(squares)
            for j in range(np.uintp(whole), np.uintp(size)):
                gap = (point[j] - centre[j]) * points.inverse_scale
                distance += gap * gap if gap == gap else 0.0
            if distance < least * (1 - 1e-9):  # a tie must not be settled by rounding
                nearest, least = k, distance
        labels[index], distances[index] = nearest, least


@kernel
def average(points: Points, members: np.ndarray, labels: np.ndarray, centres: np.ndarray, counts: np.ndarray) -> None:
    """Move each centre to the mean of its members' observed coordinates."""
    clear(centres)
    clear(counts)
    for index in range(len(members)):
        point, centre, count = points.values[members[index]], centres[labels[index]], counts[labels[index]]
        for j in range(len(point)):
            centre[j] += point[j] - points.centre if point[j] == point[j] else 0.0
            count[j] += 1.0 if point[j] == point[j] else 0.0
    for k in range(len(centres)):
        for j in range(centres.shape[1]):
            centres[k, j] = points.centre + centres[k, j] / max(counts[k, j], 1.0)


@inlined
def _copy_point(points: Points, member: int, centre: np.ndarray) -> None:
    point = points.values[member]
    for j in range(len(point)):
        centre[j] = point[j] if point[j] == point[j] else points.centre


@kernel
def seed(
    points: Points, members: np.ndarray, chances: np.ndarray, centres: np.ndarray, labels: np.ndarray, room: np.ndarray
) -> None:
    """k-means++: each centre is a member, drawn in proportion to its squared distance from the centres so far.

    `chances` holds uniform numbers as (centre, trial). The trial that leaves the least sum of squares is kept.
    """
    distances, nearest, best = room[0], room[1], room[2]
    remaining = float(len(members))
    for index in range(len(members)):
        nearest[index] = 1.0
    for k in range(len(centres)):
        least, chosen = np.inf, 0
        for chance in chances[k]:
            place, passed = 0, nearest[0]
            while passed < chance * remaining and place < len(members) - 1:
                place += 1
                passed += nearest[place]
            _copy_point(points, members[place], centres[k])
            assign(points, members, centres[k : k + 1], labels, distances)
            squares = 0.0
            for index in range(len(members)):
                if k > 0:
                    distances[index] = min(distances[index], nearest[index])
                squares += distances[index]
            if squares < least * (1 - 1e-9):
                least, chosen = squares, members[place]
                distances, best = best, distances
        _copy_point(points, chosen, centres[k])
        nearest, best, remaining = best, nearest, least


@kernel
def cluster_quickly(
    points: Points,
    members: np.ndarray,
    sample: np.ndarray,
    chances: np.ndarray,
    n_rounds: int,
    centres: np.ndarray,
    counts: np.ndarray,
    labels: np.ndarray,
    room: np.ndarray,
) -> bool:
    """Find the centres on the sample in so many rounds, and label all the members. Returns whether no cluster is empty.

    `room` has three rows as long as `members`.
    """
    seed(points, sample, chances, centres, labels, room)
    for _ in range(n_rounds):
        assign(points, sample, centres, labels, room[0])
        average(points, sample, labels, centres, counts)
    assign(points, members, centres, labels, room[0])
    is_filled, n_filled = room[1], 0
    clear(is_filled)
    for label in labels:
        n_filled += is_filled[label] == 0
        is_filled[label] = 1
    return n_filled == len(centres)
