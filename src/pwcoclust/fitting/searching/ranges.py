"""The ranges that a search takes unless it is given others, and how many fits a grid may cost."""

import math
from collections.abc import Iterable, Sequence

from ...core.structs import ROWS
from ...families.family import Family
from .lookahead import STEPS_AHEAD

_MOST_ROW_CLUSTERS = 12


def default_ends(families: Iterable[Family | type[Family]], n_partitions: Iterable[int]) -> list[int]:
    """Where each axis's range ends, given each group's family and its number of column partitions."""
    groups = zip(families, n_partitions, strict=True)
    return [_MOST_ROW_CLUSTERS, *(end for family, count in groups for end in family.most_clusters(count))]


def most_visits(lengths: Sequence[int], strategy: str, n_partitions: Sequence[int] = ()) -> int:
    """How many sizes a walk through filled models can try, given the number of counts on each axis.

    `n_partitions` has the number of axes of each group, if there are several groups.
    """
    n_steps, n_sizes = sum(length - 1 for length in lengths), math.prod(lengths)
    if strategy == "greedy":
        return min(n_sizes, 1 + n_steps * sum(length > 1 for length in lengths))
    if strategy == "lookahead":
        reach, in_view, first = STEPS_AHEAD + 1, 0, 1
        for count in n_partitions or [len(lengths) - 1]:
            in_view += math.prod(min(length, reach) for length in (lengths[ROWS], *lengths[first : first + count]))
            first += count
        # Each step up one axis brings one new face of the box into view.
        return min(n_sizes, in_view + sum(max(length - reach, 0) * in_view // reach for length in lengths))
    return n_sizes
