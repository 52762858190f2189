"""The order in which a search visits model sizes, and what each fit may learn from the others."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from itertools import chain, product

from ..core.structs import ROWS
from ..core.tasks import Workers
from ..limits import MAX_MODELS
from .analyses import Analyses
from .matrix import Matrix
from .model import Fit, Options, Outcome, Size, beats, failure
from .protocol import Fitter, Neighbour

Offset = tuple[int, ...]  # for each axis, how many places further up the grid

_LOOKAHEAD = 2  # steps on each axis. One would find a checkerboard of two by two blocks, but not one of three by three

# With many clusters, the lookahead search first leaps by these shares of their number, each once the last has failed.
_LEAPS = (1 / 2, 1 / 4, 1 / 8)
_LEAPS_FROM = 6  # clusters
_NEARBY = 1 / 16  # of a number of clusters
_LEAST_STEP = 1 / 64  # of a number of clusters. What a shorter step gains is mostly the luck of a further fit


def _worth_a_step(size: Size, candidates: Iterable[Size]) -> list[Size]:
    def is_long_enough(other: Size) -> bool:
        pairs = zip(size.counts, other.counts, strict=True)
        return not any(0 < abs(new - count) < _LEAST_STEP * count for count, new in pairs)

    return list(filter(is_long_enough, candidates))


class Walk:
    """`grid` holds the ascending numbers of clusters on each axis."""

    def __init__(
        self,
        matrix: Matrix,
        options: Options,
        grid: Sequence[Sequence[int]],
        workers: Workers,
        on_model: Callable[[], object],
        marginal: bool,
    ) -> None:
        self._matrix, self._options, self.grid = matrix, options, grid
        self._workers, self._on_model, self._marginal = workers, on_model, marginal
        self._fitted: dict[Size, Future[Neighbour | None]] = {}
        self._fitted_before: set[Size] = set()  # of the sizes in the present pass
        self._origin: Neighbour | None = None  # from which the sizes in the present pass are leaps
        self._leapt_to: set[Size] = set()  # their fits had no neighbour, so a step down may still improve them
        self.outcomes: dict[Size, Outcome] = {}
        self.path: list[Size] = []
        self.best: Fit | None = None
        self.best_unfilled: dict[frozenset[int], Fit] = {}  # by the axes with an empty cluster, while none is filled

    def _neighbours(self, size: Size, step: int) -> list[Neighbour]:
        """The fitted sizes that differ by this step on one axis. It waits for those that are still being fitted."""
        if not self._options.refine:
            return []
        counts = size.counts
        near = (self._matrix.size([*counts[:axis], counts[axis] + step, *counts[axis + 1 :]]) for axis in size.axes)
        return list(filter(None, [self._fitted[other].result() for other in near if other in self._fitted]))

    def _scored(self, fit: Fit | None) -> Fit | None:
        if fit is None or not self._marginal:
            return fit
        return fit._replace(outcome=fit.outcome._replace(marginal_bic=Analyses(fit).marginal_bic()))

    def _visit(self, size: Size, earlier: Neighbour | None, downwards: bool, workers: Workers) -> Fit | None:
        """A first fit of the size, or on the way down a better one. None if there is none."""
        fitter = Fitter(self._matrix, size, self._options, workers)
        if not downwards:
            origin = [self._origin] if self._origin and self._options.refine else []
            return self._scored(fitter.fit(self._neighbours(size, -1) or origin))
        larger = self._neighbours(size, +1)
        if size not in self._fitted_before:
            return self._scored(fitter.fit(larger))
        if earlier is None or not larger:
            return None
        fit = self._scored(fitter.refit(larger, earlier.labels))
        return fit if fit is not None and fit.outcome.is_better_than(self.outcomes[size]) else None

    def _pass(self, sizes: Sequence[Size], downwards: bool = False) -> None:
        """Fit the sizes, each after those of its neighbours that come earlier."""
        self._fitted_before = {size for size in sizes if size in self._fitted}
        earlier = {size: self._fitted[size].result() if size in self._fitted else None for size in sizes}
        self._fitted.update({size: Future() for size in sizes})
        # A lone size gets the threads for its own starts; otherwise each size gets one.
        over_sizes, within_size = (Workers(), self._workers) if len(sizes) == 1 else (self._workers, Workers())

        def visit(size: Size) -> Fit | None:
            try:
                fit = self._visit(size, earlier[size], downwards, within_size)
            except BaseException as error:  # those that wait for this size must not wait for ever
                self._fitted[size].set_exception(error)
                raise
            self._fitted[size].set_result(earlier[size] if fit is None else Neighbour(size, fit.labels))
            return fit

        for size, fit in zip(sizes, over_sizes.map(visit, sizes), strict=True):
            self._on_model()
            if fit is not None:
                self._record(fit)
            elif size not in self.outcomes:
                self.outcomes[size] = failure(self._options.max_restarts or 0)

    def _record(self, fit: Fit) -> None:
        self.outcomes[fit.size] = fit.outcome
        if fit.outcome.filled and (self.best is None or fit.outcome.is_better_than(self.best.outcome)):
            self.best = fit
        if self.best is None:
            empty = frozenset(axis for axis in fit.size.axes if len(set(fit.labels[axis])) < fit.size.counts[axis])
            if empty not in self.best_unfilled or fit.outcome.is_better_than(self.best_unfilled[empty].outcome):
                self.best_unfilled[empty] = fit

    def exhaustive(self) -> None:
        """Fit every size. With `refine`, go up by splits and come back down by merges."""
        smallest_first = map(self._matrix.size, sorted(product(*self.grid), key=sum))
        sizes = [size for size in smallest_first if size not in self.outcomes]
        self._pass(sizes[:1])  # all others wait for it, so it gets every thread
        self._pass(sizes[1:])
        if self._options.refine:
            self._pass(sizes[::-1], downwards=True)

    def _untried_ahead(self, size: Size, offsets: Iterable[Offset]) -> list[Size]:
        onward = [counts[counts.index(count) :] for counts, count in zip(self.grid, size.counts, strict=True)]
        sizes = []
        for offset in offsets:
            if all(offset[axis] < len(onward[axis]) for axis in size.axes):
                sizes.append(self._matrix.size([onward[axis][offset[axis]] for axis in size.axes]))
        return [size for size in sizes if size not in self.outcomes]

    def _past_unfilled(self, steps: Sequence[Offset]) -> list[Size]:
        """The steps from the best unfilled size that outscores every filled one and has untried steps."""
        least = self.best.outcome.criterion if self.best else -math.inf
        ranked = sorted(self.outcomes.items(), key=lambda item: -round(item[1].criterion, 2))
        for size, outcome in ranked:
            if beats(outcome.criterion, least) and (sizes := self._untried_ahead(size, steps)):
                return sizes if len(self.outcomes) < MAX_MODELS else []
        return []

    def _untried_behind(self) -> list[Size]:
        """One step down on each axis from the size with the highest criterion, whether or not it is filled."""
        top = max(self.outcomes, key=lambda size: round(self.outcomes[size].criterion, 2))
        sizes = []
        for axis, counts in enumerate(self.grid):
            if (place := counts.index(top.counts[axis])) > 0:
                sizes.append(self._matrix.size([*top.counts[:axis], counts[place - 1], *top.counts[axis + 1 :]]))
        return [size for size in _worth_a_step(top, sizes) if size not in self.outcomes or size in self._leapt_to]

    def _leap(self, size: Size, axis: int, share: float) -> list[Size]:
        """The untried size that is farthest along the axis within this share, if it is over one step away."""
        counts, count = self.grid[axis], size.counts[axis]
        reach = [own for own in counts if 0 < (own - count) / share <= count]
        if count < _LEAPS_FROM or len(reach) < 2 or (share > 0 and self._tried_nearby(size, axis, reach)):
            return []
        target = self._matrix.size([*size.counts[:axis], reach[-1 if share > 0 else 0], *size.counts[axis + 1 :]])
        return [] if target in self.outcomes else [target]

    def _tried_nearby(self, size: Size, axis: int, counts: Sequence[int]) -> bool:
        """Whether one of these counts on the axis has lost already, with about the same counts on the other axes."""
        others = [other for other in size.axes if other != axis]
        return any(
            tried.counts[axis] in counts
            and all(abs(tried.counts[other] - size.counts[other]) <= _NEARBY * size.counts[other] for other in others)
            for tried in self.outcomes
        )

    def _leaps(self, size: Size, steps: Sequence[Offset]) -> list[Size]:
        """The longest leaps that are untried. An axis with few clusters takes its single step beside them."""
        for share in _LEAPS:
            leaps = {axis: self._leap(size, axis, share) for axis in size.axes}
            if share < _LEAPS[0]:  # a longer leap may have gone too far
                for axis in size.axes:
                    if not self._was_approached(size, axis):
                        leaps[axis] += self._leap(size, axis, -share / 2)
            if any(leaps.values()):
                single = [steps[axis] for axis in size.axes if size.counts[axis] < _LEAPS_FROM]
                return [*chain(*leaps.values()), *self._untried_ahead(size, single)]
        return []

    def _was_approached(self, size: Size, axis: int) -> bool:
        """Whether the path came to this number of clusters by a single step."""
        counts = self.grid[axis]
        place = counts.index(size.counts[axis])
        return place == 0 or any(earlier.counts[axis] == counts[place - 1] for earlier in self.path)

    def _lookahead_offsets(self, size: Size) -> list[Offset]:
        """Up to `_LOOKAHEAD` steps on the rows and on each axis of one group. Groups meet only through the rows."""
        offsets: dict[Offset, None] = {}
        for group in range(len(size.groups)):
            moving = [ROWS, *size.axes_of(group)]
            offsets |= dict.fromkeys(product(*(range(_LOOKAHEAD + 1) if axis in moving else [0] for axis in size.axes)))
        return sorted(offsets, key=sum)

    def greedy(self, lookahead: bool = False, limits: Sequence[int] = ()) -> None:
        """The paper's search: take the best step up in one partition, for as long as the criterion rises.

        With `lookahead`, stop only if nothing within two steps in every partition is better. A checkerboard needs it:
        splitting only its rows, or only its columns, gains nothing. It also looks one step back, since a cluster that
        was added early may have stood in for one that came later. A size that is not filled cannot be chosen, but the
        walk passes through it. With many clusters it takes longer steps, for as long as they raise the criterion.
        """
        smallest = self._matrix.size([counts[0] for counts in self.grid])
        steps = [tuple(int(axis == raised) for axis in smallest.axes) for raised in smallest.axes]
        further = self._lookahead_offsets(smallest) if lookahead else []
        sizes = [] if smallest in self.outcomes else [smallest]
        while True:
            self._pass(sizes)
            sizes, self._origin = [], None
            if self.best is not None:
                if self.best.size not in self.path:
                    self.path.append(self.best.size)
                if lookahead and (sizes := self._leaps(self.best.size, steps)):
                    self._origin = Neighbour(self.best.size, self.best.labels)
                    self._leapt_to.update(sizes if self._options.refine else [])
                    continue
                if lookahead and self._can_widen(limits):  # a close look around this size would be wasted
                    return
                sizes = self._untried_ahead(self.best.size, steps)
                if lookahead:
                    box = self._untried_ahead(self.best.size, further)
                    sizes = _worth_a_step(self.best.size, sizes) or _worth_a_step(self.best.size, box)
            sizes = sizes or self._past_unfilled(steps)
            if not sizes:
                behind = self._untried_behind() if lookahead and len(self.outcomes) < MAX_MODELS else []
                if not behind:
                    return
                self._leapt_to.difference_update(behind)
                self._pass(behind, downwards=True)

    def _can_widen(self, limits: Sequence[int]) -> bool:
        assert self.best is not None
        pairs = zip(self.best.size.counts, self.grid, limits, strict=False)
        return any(_LEAPS_FROM <= count == counts[-1] < limit for count, counts, limit in pairs)

    def widen(self, limits: Sequence[int]) -> bool:
        """Double each range on whose edge the best size lies, or the rows' if none filled. Returns whether any grew."""
        before = self.grid
        for axis, limit in enumerate(limits):
            edge = self.grid[axis][-1]
            on_edge = self.best.size.counts[axis] == edge if self.best else axis == ROWS
            if on_edge and edge < limit:
                wider = [*self.grid[axis], *range(edge + 1, min(2 * edge, limit) + 1)]
                self.grid = [*self.grid[:axis], wider, *self.grid[axis + 1 :]]
        return self.grid is not before


def most_visits(lengths: Sequence[int], strategy: str, n_partitions: Sequence[int] = ()) -> int:
    """How many sizes a walk through filled models can try, given the number of counts on each axis.

    `n_partitions` has the number of axes of each group, if there are several groups.
    """
    n_steps, n_sizes = sum(length - 1 for length in lengths), math.prod(lengths)
    if strategy == "greedy":
        return min(n_sizes, 1 + n_steps * sum(length > 1 for length in lengths))
    if strategy == "lookahead":
        reach, in_view, first = _LOOKAHEAD + 1, 0, 1
        for count in n_partitions or [len(lengths) - 1]:
            in_view += math.prod(min(length, reach) for length in (lengths[ROWS], *lengths[first : first + count]))
            first += count
        # Each step up one axis brings one new face of the box into view.
        return min(n_sizes, in_view + sum(max(length - reach, 0) * in_view // reach for length in lengths))
    return n_sizes
