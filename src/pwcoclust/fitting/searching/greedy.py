"""The paper's greedy search."""

import math

from ...utils.limits import MAX_MODELS
from ..model import Size, beats
from .walk import Walk


def greedy(walk: Walk) -> None:
    """From the smallest size, fit one step up in each partition and move to the best, while the criterion rises."""
    sizes = walk.untried_smallest()
    while True:
        walk.fit(sizes)
        walk.extend_path()
        sizes = steps_up(walk, walk.best.size) if walk.best else []
        sizes = sizes or steps_past_empty_clusters(walk)
        if not sizes:
            return


def steps_up(walk: Walk, size: Size) -> list[Size]:
    """The untried sizes that are one place further up the grid in one partition."""
    return walk.untried_ahead(size, [tuple(int(axis == raised) for axis in size.axes) for raised in size.axes])


def steps_past_empty_clusters(walk: Walk) -> list[Size]:
    """A fit with an empty cluster cannot be chosen, but the search goes on from it if it outscores every filled one."""
    least = walk.best.outcome.criterion if walk.best else -math.inf
    ranked = sorted(walk.outcomes.items(), key=lambda item: -round(item[1].criterion, 2))
    for size, outcome in ranked:
        if beats(outcome.criterion, least) and (sizes := steps_up(walk, size)):
            return sizes if len(walk.outcomes) < MAX_MODELS else []
    return []
