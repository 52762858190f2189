"""The order in which a search visits model sizes, and what each fit may learn from the others."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from itertools import product
from operator import getitem, lt

from .matrix import Matrix
from .model import Fit, Options, Outcome, Size, better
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
    ) -> None:
        """`grid` holds the ascending cluster counts of each partition."""
        self._matrix, self._options, self._grid = matrix, options, grid
        self._workers, self._on_model = workers, on_model
        self._fitted: dict[Size, Future[Neighbour]] = {}
        self.outcomes: dict[Size, Outcome] = {}
        self.path: list[Size] = []
        self.best: Fit | None = None

    def _neighbours(self, size: Size, direction: int) -> list[Neighbour]:
        counts = size.counts
        near = (Size.of(*counts[:axis], counts[axis] + direction, *counts[axis + 1 :]) for axis in size.axes)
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
                    fit = fit if fit and better(fit, self.outcomes[size]) else None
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

    def exhaustive(self) -> None:
        """Fit every size. With `refine`, go up by splits and come back down by merges."""
        sizes = [Size.of(*counts) for counts in sorted(product(*self._grid), key=sum)]
        self._pass(sizes[:1], UP)  # all others wait for it, so it gets every thread
        self._pass(sizes[1:], UP)
        if self._options.refine:
            self._pass(sizes[::-1], DOWN)

    def _ahead(self, size: Size, offsets: Iterable[Sequence[int]]) -> list[Size]:
        """The untried sizes that lie these numbers of places further up the grid."""
        places = [counts.index(count) for counts, count in zip(self._grid, size.counts, strict=True)]
        tails = [counts[place:] for counts, place in zip(self._grid, places, strict=True)]
        inside = (offset for offset in offsets if all(map(lt, offset, map(len, tails))))
        sizes = (Size.of(*map(getitem, tails, offset)) for offset in inside)
        return [size for size in sizes if size not in self.outcomes]

    def greedy(self, lookahead: bool = False) -> None:
        """The paper's search: take the best step up in one partition, for as long as ICL-BIC rises.

        With `lookahead`, stop only if nothing within two steps in every partition is better. A checkerboard needs it:
        splitting only its rows, or only its columns, gains nothing.
        """
        box = sorted(product(range(3), repeat=len(self._grid)), key=sum)
        single_steps = sorted((offset for offset in box if sum(offset) == 1), reverse=True)
        self._pass([Size.of(*(counts[0] for counts in self._grid))], UP)
        while self.best is not None and self.best.size not in self.path:
            self.path.append(at := self.best.size)
            self._pass(self._ahead(at, single_steps), UP)
            if lookahead and self.best.size == at:
                self._pass(self._ahead(at, box), UP)
