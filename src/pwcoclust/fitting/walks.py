"""The order in which a search visits model sizes, and what each fit may learn from the others."""

from collections.abc import Iterator, Sequence
from itertools import groupby, product

from .matrix import Matrix
from .model import Fit, Options, Outcome, Size, better
from .protocol import Fitter, Neighbour
from .tasks import Workers


def _level(size: Size) -> int:
    return sum(size.counts)


class Walk:
    def __init__(self, matrix: Matrix, options: Options, grid: Sequence[Sequence[int]], workers: Workers) -> None:
        """`grid` holds the ascending cluster counts of each partition."""
        self._matrix, self._options, self._grid, self._workers = matrix, options, grid, workers
        self._fitted: dict[Size, Neighbour] = {}
        self.outcomes: dict[Size, Outcome] = {}
        self.path: list[Size] = []
        self.best: Fit | None = None

    def _neighbours(self, size: Size, step: int) -> list[Neighbour]:
        counts = size.counts
        near = (Size.of(*counts[:axis], counts[axis] + step, *counts[axis + 1 :]) for axis in size.axes)
        return [self._fitted[other] for other in near if other in self._fitted]

    def _fit(self, size: Size) -> Fit:
        return Fitter(self._matrix, size, self._options).fit(self._neighbours(size, -1))

    def _refit(self, size: Size) -> Fit | None:
        larger = self._neighbours(size, +1)
        return Fitter(self._matrix, size, self._options).refit(larger, self._fitted[size].labels) if larger else None

    def _keep(self, fits: Iterator[Fit | None]) -> None:
        for fit in fits:
            if fit is None or (fit.size in self.outcomes and not better(fit, self.outcomes[fit.size])):
                continue
            self.outcomes[fit.size] = Outcome(*(getattr(fit, field) for field in Outcome._fields))
            if self._options.refine:
                self._fitted[fit.size] = Neighbour(fit.size, fit.labels)
            if fit.filled and (self.best is None or better(fit, self.best)):
                self.best = fit

    def exhaustive(self) -> None:
        """Fit every size. With `refine`, go up by splits and back down by merges, a level at a time.

        Sizes of one level have the same number of clusters in all, so none is another's neighbour.
        """
        sizes = sorted((Size.of(*counts) for counts in product(*self._grid)), key=_level)
        if not self._options.refine:
            self._keep(self._workers.map(self._fit, sizes))
            return
        levels = [list(level) for _, level in groupby(sizes, _level)]
        for level in levels:
            self._keep(self._workers.map(self._fit, level))
        for level in reversed(levels):
            self._keep(self._workers.map(self._refit, level))

    def greedy(self) -> None:
        """The paper's search: take the best step up in one partition, for as long as ICL-BIC rises."""
        steps = [Size.of(*(counts[0] for counts in self._grid))]
        while steps:
            self._keep(self._workers.map(self._fit, steps))
            if self.best is None or self.best.size in self.path:
                return
            self.path.append(self.best.size)
            at = self.best.size.counts
            steps = [
                Size.of(*at[:axis], counts[counts.index(at[axis]) + 1], *at[axis + 1 :])
                for axis, counts in enumerate(self._grid)
                if at[axis] != counts[-1]
            ]
