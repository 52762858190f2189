"""The default search: the greedy one, with leaps, a look further ahead, and a look back.

It stops only if nothing within two steps in every partition is better. A checkerboard needs that: splitting only its
rows, or only its columns, gains nothing. It also looks one step back, since a cluster that was added early may have
stood in for one that came later. With many clusters it leaps, for as long as that raises the criterion.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, product

from ...core.structs import ROWS
from ...utils.limits import MAX_MODELS
from ..model import Size
from ..protocol import Neighbour
from .greedy import steps_past_empty_clusters, steps_up
from .walk import Offset, Walk

STEPS_AHEAD = 2  # on each axis. One would find a checkerboard of two by two blocks, but not one of three by three

# With many clusters, the search first leaps by these shares of their number, each once the last has failed.
_LEAPS = (1 / 2, 1 / 4, 1 / 8)
_LEAPS_FROM = 6  # clusters
_NEARBY = 1 / 16  # of a number of clusters
_LEAST_STEP = 1 / 64  # of a number of clusters. A box of shorter steps costs many fits, and gains mostly by luck


class Lookahead:
    """`limits` are those to which the walk's grid may widen, after which `search` is called again."""

    def __init__(self, walk: Walk, limits: Sequence[int]) -> None:
        self._walk, self._limits = walk, limits
        self._leapt_to: set[Size] = set()  # their fits had no neighbour, so a step down may still improve them

    def search(self) -> None:
        walk = self._walk
        walk.fit(walk.untried_smallest())
        while True:
            walk.extend_path()
            best = walk.best
            if best and (leaps := _leaps(walk, best.size)):
                self._leapt_to.update(leaps if walk.options.refine else [])
                walk.fit(leaps, origin=Neighbour(best.size, best.labels))
            elif best and self._can_widen(best.size):  # a close look around this size would be wasted
                return
            elif ahead := (_ahead(walk, best.size) if best else []) or steps_past_empty_clusters(walk):
                walk.fit(ahead)
            elif len(walk.outcomes) < MAX_MODELS and (behind := self._behind()):
                self._leapt_to.difference_update(behind)
                walk.fit(behind, downwards=True)
            else:
                return

    def _can_widen(self, size: Size) -> bool:
        axes = zip(size.counts, self._walk.grid, self._limits, strict=False)
        return any(_LEAPS_FROM <= count == counts[-1] < limit for count, counts, limit in axes)

    def _behind(self) -> list[Size]:
        """One step down on each axis from the size with the highest criterion, whether or not it is filled."""
        outcomes = self._walk.outcomes
        top = max(outcomes, key=lambda size: round(outcomes[size].criterion, 2))
        sizes = []
        for axis, counts in enumerate(self._walk.grid):
            if (place := counts.index(top.counts[axis])) > 0:
                sizes.append(top.with_count(axis, counts[place - 1]))
        return [size for size in sizes if size not in outcomes or size in self._leapt_to]


def _ahead(walk: Walk, size: Size) -> list[Size]:
    """The single steps, and once those are tried the whole box."""
    return steps_up(walk, size) or _far_enough(size, walk.untried_ahead(size, _box(size)))


def _box(size: Size) -> list[Offset]:
    """Up to `STEPS_AHEAD` steps on the rows and on each axis of one group. Groups meet only through the rows."""
    offsets: dict[Offset, None] = {}
    for group in range(len(size.groups)):
        moving = [ROWS, *size.axes_of(group)]
        offsets |= dict.fromkeys(product(*(range(STEPS_AHEAD + 1) if axis in moving else [0] for axis in size.axes)))
    return sorted(offsets, key=sum)


def _far_enough(size: Size, others: Iterable[Size]) -> list[Size]:
    def is_far_enough(other: Size) -> bool:
        pairs = zip(size.counts, other.counts, strict=True)
        return not any(0 < abs(new - count) < _LEAST_STEP * count for count, new in pairs)

    return list(filter(is_far_enough, others))


def _leaps(walk: Walk, size: Size) -> list[Size]:
    """The longest leaps that are untried. An axis with few clusters takes its single step beside them."""
    for share in _LEAPS:
        leaps = {axis: _leap(walk, size, axis, share) for axis in size.axes}
        if share < _LEAPS[0]:  # a longer leap may have gone too far
            for axis in size.axes:
                if not _was_approached(walk, size, axis):
                    leaps[axis] += _leap(walk, size, axis, -share / 2)
        if any(leaps.values()):
            few = [axis for axis in size.axes if size.counts[axis] < _LEAPS_FROM]
            steps = [step for step in steps_up(walk, size) if any(step.counts[k] > size.counts[k] for k in few)]
            return [*chain(*leaps.values()), *steps]
    return []


def _leap(walk: Walk, size: Size, axis: int, share: float) -> list[Size]:
    """The untried size that is farthest along the axis within this share, if it is over one step away."""
    count = size.counts[axis]
    reach = [own for own in walk.grid[axis] if 0 < (own - count) / share <= count]
    if count < _LEAPS_FROM or len(reach) < 2 or (share > 0 and _tried_nearby(walk, size, axis, reach)):
        return []
    target = size.with_count(axis, reach[-1 if share > 0 else 0])
    return [] if target in walk.outcomes else [target]


def _tried_nearby(walk: Walk, size: Size, axis: int, counts: Sequence[int]) -> bool:
    """Whether one of these counts on the axis has lost already, with about the same counts on the other axes."""
    others = [other for other in size.axes if other != axis]
    return any(
        tried.counts[axis] in counts
        and all(abs(tried.counts[other] - size.counts[other]) <= _NEARBY * size.counts[other] for other in others)
        for tried in walk.outcomes
    )


def _was_approached(walk: Walk, size: Size, axis: int) -> bool:
    """Whether the path came to this number of clusters by a single step."""
    counts = walk.grid[axis]
    place = counts.index(size.counts[axis])
    return place == 0 or any(earlier.counts[axis] == counts[place - 1] for earlier in walk.path)
