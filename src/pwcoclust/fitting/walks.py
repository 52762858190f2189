"""The order in which a search visits model sizes, and what each fit may learn from the others."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from itertools import product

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

    def greedy(self) -> None:
        """The paper's search: take the best step up in one partition, for as long as ICL-BIC rises."""
        steps = [Size.of(*(counts[0] for counts in self._grid))]
        while steps:
            self._pass(steps, UP)
            if self.best is None or self.best.size in self.path:
                return
            self.path.append(self.best.size)
            at = self.best.size.counts
            steps = [
                Size.of(*at[:axis], counts[counts.index(at[axis]) + 1], *at[axis + 1 :])
                for axis, counts in enumerate(self._grid)
                if at[axis] != counts[-1]
            ]
