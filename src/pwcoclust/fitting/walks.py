"""The order in which a search visits model sizes, and what each fit may learn from the others."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from itertools import product
from operator import getitem, lt

from ..core.state import ROWS
from ..limits import MAX_MODELS
from .marginal import with_marginal_bic
from .matrix import Matrix
from .model import Fit, Options, Outcome, Size, beats, better, criterion
from .protocol import Fitter, Neighbour
from .tasks import Workers

UP, DOWN = -1, +1  # where the neighbours that a pass starts from lie


class Walk:
    def __init__(
        self,
        matrix: Matrix,
        options: Options,
        grid: Sequence[Sequence[int]],
        workers: Workers,
        on_model: Callable[[], object] = lambda: None,
        marginal: bool = False,
    ) -> None:
        """`grid` holds the ascending cluster counts of each partition."""
        self._matrix, self._options, self.grid = matrix, options, grid
        self._workers, self._on_model, self._marginal = workers, on_model, marginal
        self._fitted: dict[Size, Future[Neighbour]] = {}
        self.outcomes: dict[Size, Outcome] = {}
        self.path: list[Size] = []
        self.best: Fit | None = None
        self.best_unfilled: dict[frozenset[int], Fit] = {}  # by the axes with an empty cluster, while none is filled

    def _size(self, counts: Iterable[int]) -> Size:
        return Size(tuple(counts), len(self._matrix.family.parameters))

    def _neighbours(self, size: Size, direction: int) -> list[Neighbour]:
        counts = size.counts
        near = (self._size((*counts[:axis], counts[axis] + direction, *counts[axis + 1 :])) for axis in size.axes)
        return [self._fitted[other].result() for other in near if other in self._fitted and self._options.refine]

    def _pass(self, sizes: Sequence[Size], direction: int) -> None:
        """Fit the sizes, each after those of its neighbours that come earlier."""
        earlier = {size: self._fitted[size].result() for size in sizes if direction == DOWN}
        self._fitted.update({size: Future() for size in sizes})

        outer, inner = (Workers(), self._workers) if len(sizes) == 1 else (self._workers, Workers())

        def visit(size: Size) -> Fit | None:
            try:
                fitter = Fitter(self._matrix, size, self._options, inner)
                neighbours = self._neighbours(size, direction)
                if direction == UP:
                    fit: Fit | None = fitter.fit(neighbours)
                else:
                    fit = fitter.refit(neighbours, earlier[size].labels) if neighbours else None
                fit = with_marginal_bic(self._matrix, fit) if fit and self._marginal else fit
                if fit and direction == DOWN and not better(fit, self.outcomes[size]):
                    fit = None
                self._fitted[size].set_result(Neighbour(size, fit.labels) if fit else earlier[size])
            except BaseException as error:  # those waiting for this size must not wait for ever
                self._fitted[size].set_exception(error)
                raise
            return fit

        for fit in outer.map(visit, sizes):
            self._on_model()
            if fit:
                self.outcomes[fit.size] = Outcome(*(getattr(fit, field) for field in Outcome._fields))
                if fit.filled and (self.best is None or better(fit, self.best)):
                    self.best = fit
                if self.best is None:
                    empty = frozenset(k for k, own in enumerate(fit.labels) if len(set(own)) < fit.size.counts[k])
                    if empty not in self.best_unfilled or better(fit, self.best_unfilled[empty]):
                        self.best_unfilled[empty] = fit

    def _untried(self) -> list[Size]:
        """Smallest first, so that each comes after its lower neighbours."""
        return [size for size in map(self._size, sorted(product(*self.grid), key=sum)) if size not in self.outcomes]

    def exhaustive(self) -> None:
        """Fit every size. With `refine`, go up by splits and come back down by merges."""
        sizes = self._untried()
        self._pass(sizes[:1], UP)  # all others wait for it, so it gets every thread
        self._pass(sizes[1:], UP)
        if self._options.refine:
            self._pass(sizes[::-1], DOWN)

    def _ahead(self, size: Size, offsets: Iterable[Sequence[int]]) -> list[Size]:
        """The untried sizes that lie these numbers of places further up the grid."""
        tails = [counts[counts.index(count) :] for counts, count in zip(self.grid, size.counts, strict=True)]
        inside = (offset for offset in offsets if all(map(lt, offset, map(len, tails))))
        sizes = (self._size(map(getitem, tails, offset)) for offset in inside)
        return [size for size in sizes if size not in self.outcomes]

    def _way_on(self, steps: Sequence[Sequence[int]]) -> list[Size]:
        """The steps from the best unfilled size that outscores every filled one and has untried steps."""
        least = criterion(self.best) if self.best else -math.inf
        ranked = sorted(self.outcomes.items(), key=lambda item: -round(criterion(item[1]), 2))
        ways = (self._ahead(size, steps) for size, outcome in ranked if beats(criterion(outcome), least))
        return next(filter(None, ways), []) if len(self.outcomes) < MAX_MODELS else []

    def greedy(self, lookahead: bool = False) -> None:
        """The paper's search: take the best step up in one partition, for as long as the criterion rises.

        With `lookahead`, stop only if nothing within two steps in every partition is better. A checkerboard needs it:
        splitting only its rows, or only its columns, gains nothing. A size that is not filled cannot be chosen, but
        the walk passes through it.
        """
        box = sorted(product(range(3), repeat=len(self.grid)), key=sum)
        steps = sorted((offset for offset in box if sum(offset) == 1), reverse=True)
        sizes = self._ahead(self._size(counts[0] for counts in self.grid), box[:1])
        while True:
            self._pass(sizes, UP)
            sizes = []
            if self.best is not None:
                if self.best.size not in self.path:
                    self.path.append(self.best.size)
                sizes = self._ahead(self.best.size, steps) or self._ahead(self.best.size, box if lookahead else [])
            if not (sizes := sizes or self._way_on(steps)):
                return

    def widen(self, limits: Sequence[int]) -> bool:
        """Double each range on whose edge the best size lies, or the rows' if none filled. Returns whether any grew."""
        before = self.grid
        for axis, limit in enumerate(limits):
            edge = self.grid[axis][-1]
            if edge < limit and (self.best.size.counts[axis] == edge if self.best else axis == ROWS):
                wider = [*self.grid[axis], *range(edge + 1, min(2 * edge, limit) + 1)]
                self.grid = [*self.grid[:axis], wider, *self.grid[axis + 1 :]]
        return self.grid is not before


def most_visits(lengths: Sequence[int], strategy: str) -> int:
    """How many sizes a walk through filled models can try, given the number of counts on each axis."""
    n_steps = sum(length - 1 for length in lengths)
    if strategy == "greedy":
        return min(math.prod(lengths), 1 + n_steps * sum(length > 1 for length in lengths))
    if strategy == "lookahead":  # each step up one axis brings one new face of the box into view
        box = math.prod(min(length, 3) for length in lengths)
        return min(math.prod(lengths), box + sum(max(length - 3, 0) * box // 3 for length in lengths))
    return math.prod(lengths)
