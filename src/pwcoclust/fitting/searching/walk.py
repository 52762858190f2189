"""What every search keeps: the sizes that it has fitted, what each fit may learn from the others, and the best."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future

from ...core.structs import ROWS
from ...core.tasks import Workers
from ..analyses import Analyses
from ..chain_pool import ChainPool
from ..matrix import Matrix
from ..model import Fit, Options, Outcome, Size, failure
from ..protocol import Fitter, Neighbour

Offset = tuple[int, ...]  # for each axis, how many places further up the grid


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
        self.matrix, self.options, self.grid = matrix, options, grid
        self._workers, self._on_model, self._marginal = workers, on_model, marginal
        self._pool = ChainPool(matrix)
        self._fitted: dict[Size, Future[Neighbour | None]] = {}
        self._fitted_before: set[Size] = set()  # of the sizes in the present pass
        self.outcomes: dict[Size, Outcome] = {}
        self.path: list[Size] = []
        self.best: Fit | None = None
        self.best_unfilled: dict[frozenset[int], Fit] = {}  # by the axes with an empty cluster, while none is filled

    def _neighbours(self, size: Size, step: int) -> list[Neighbour]:
        """The fitted sizes that differ by this step on one axis. It waits for those that are still being fitted."""
        if not self.options.refine:
            return []
        near = (size.with_count(axis, size.counts[axis] + step) for axis in size.axes)
        return list(filter(None, [self._fitted[other].result() for other in near if other in self._fitted]))

    def _scored(self, fit: Fit | None) -> Fit | None:
        if fit is None or not self._marginal:
            return fit
        return fit._replace(outcome=fit.outcome._replace(marginal_bic=Analyses(fit).marginal_bic()))

    def _visit(
        self, size: Size, earlier: Neighbour | None, downwards: bool, origin: Neighbour | None, workers: Workers
    ) -> Fit | None:
        """A first fit of the size, or on the way down a better one. None if there is none."""
        fitter = Fitter(self.matrix, size, self.options, workers, self._pool)
        if not downwards:
            distant = [origin] if origin and self.options.refine else []
            return self._scored(fitter.fit(self._neighbours(size, -1) or distant))
        larger = self._neighbours(size, +1)
        if size not in self._fitted_before:
            return self._scored(fitter.fit(larger))
        if earlier is None or not larger:
            return None
        fit = self._scored(fitter.refit(larger, earlier.labels))
        return fit if fit is not None and fit.outcome.is_better_than(self.outcomes[size]) else None

    def fit(self, sizes: Sequence[Size], downwards: bool = False, origin: Neighbour | None = None) -> None:
        """Fit the sizes, each after those of its neighbours that come earlier. One without any starts from `origin`."""
        self._fitted_before = {size for size in sizes if size in self._fitted}
        earlier = {size: self._fitted[size].result() if size in self._fitted else None for size in sizes}
        self._fitted.update({size: Future() for size in sizes})
        # A lone size gets the threads for its own starts; otherwise each size gets one.
        over_sizes, within_size = (Workers(), self._workers) if len(sizes) == 1 else (self._workers, Workers())

        def visit(size: Size) -> Fit | None:
            try:
                fit = self._visit(size, earlier[size], downwards, origin, within_size)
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
                self.outcomes[size] = failure(self.options.max_restarts or 0)

    def _record(self, fit: Fit) -> None:
        self.outcomes[fit.size] = fit.outcome
        if fit.outcome.filled and (self.best is None or fit.outcome.is_better_than(self.best.outcome)):
            self.best = fit
        if self.best is None:
            empty = frozenset(axis for axis in fit.size.axes if len(set(fit.labels[axis])) < fit.size.counts[axis])
            if empty not in self.best_unfilled or fit.outcome.is_better_than(self.best_unfilled[empty].outcome):
                self.best_unfilled[empty] = fit

    def extend_path(self) -> None:
        if self.best is not None and self.best.size not in self.path:
            self.path.append(self.best.size)

    def untried_smallest(self) -> list[Size]:
        """The smallest size of the grid, unless a walk through a narrower grid has fitted it."""
        smallest = self.matrix.size([counts[0] for counts in self.grid])
        return [] if smallest in self.outcomes else [smallest]

    def untried_ahead(self, size: Size, offsets: Iterable[Offset]) -> list[Size]:
        onward = [counts[counts.index(count) :] for counts, count in zip(self.grid, size.counts, strict=True)]
        sizes = []
        for offset in offsets:
            if all(offset[axis] < len(onward[axis]) for axis in size.axes):
                sizes.append(self.matrix.size([onward[axis][offset[axis]] for axis in size.axes]))
        return [size for size in sizes if size not in self.outcomes]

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
