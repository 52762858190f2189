"""Choose the numbers of clusters by ICL-BIC."""

import math
from collections.abc import Mapping, Sequence, Sized
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, MetaEstimatorMixin, clone
from sklearn.utils.validation import check_is_fitted

from .estimators.coclustering import BaseCoclustering, count_threads
from .fitting.model import Size
from .fitting.progress import progress
from .fitting.tasks import Workers
from .fitting.walks import Walk
from .limits import MAX_MODELS
from .validation import check_choice, check_integer


class ICLSearch(MetaEstimatorMixin, BaseEstimator):
    """Search numbers of clusters for the highest ICL-BIC. A fit with an empty cluster is never chosen.

    Parameters
    ----------
    estimator : ParameterWiseCoclustering or TraditionalCoclustering
        Gives the model, the seed, the fitting options, and any number of clusters that the grid leaves out. With
        `refine=True`, each size also starts from its fitted neighbours.
    param_grid : dict
        The values to try, such as {"n_row_clusters": range(1, 6)}.
    strategy : "lookahead", "greedy" or "exhaustive"
        "greedy" is the paper's: from the smallest size, take the best single step up while ICL-BIC rises.
        "lookahead" also tries all sizes within two steps in every partition before it stops.
    n_jobs : int or None
        Threads; None takes the estimator's.

    Attributes
    ----------
    best_params_, best_estimator_
    results_ : DataFrame, a row for each model tried
    path_ : the sizes that the search moved through, as dicts; empty after an exhaustive search
    """

    def __init__(
        self,
        estimator: BaseCoclustering,
        param_grid: Mapping[str, Sequence[int]],
        strategy: str = "lookahead",
        *,
        n_jobs: int | None = None,
    ) -> None:
        self.estimator, self.param_grid, self.strategy, self.n_jobs = estimator, param_grid, strategy, n_jobs

    def _grid(self) -> dict[str, list[int]]:
        if not isinstance(self.estimator, BaseCoclustering):
            raise ValueError("estimator must be a ParameterWiseCoclustering or a TraditionalCoclustering")
        names = self.estimator._size_names()
        if not isinstance(self.param_grid, Mapping):
            raise ValueError(f"param_grid must be a dict with keys among {names}")
        for name, values in self.param_grid.items():
            check_choice("a key of param_grid", name, names)
            if not isinstance(values, Sized) or len(values) == 0:
                raise ValueError(f"param_grid[{name!r}] must be a non-empty list or range, not {values!r}")
        grid = {name: self.param_grid.get(name, [getattr(self.estimator, name)]) for name in names}
        lengths = [len(values) for values in grid.values()]
        n_models = math.prod(lengths) if self.strategy == "exhaustive" else len(grid) * sum(lengths)
        if n_models > MAX_MODELS:
            raise ValueError(f"param_grid allows {n_models:,} models; the limit is {MAX_MODELS:,}")
        return {name: sorted({check_integer(name, value) for value in values}) for name, values in grid.items()}

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        exhaustive = check_choice("strategy", self.strategy, ("lookahead", "greedy", "exhaustive")) == "exhaustive"
        grid, model = self._grid(), clone(self.estimator)
        if not isinstance(model.init, str):
            raise ValueError("init: labels suit one model size only, so a search cannot start from them")
        matrix = model._prepare(X)
        options = model._options(matrix.shape)
        model._size([values[-1] for values in grid.values()], matrix.shape, options)
        visits = math.prod(map(len, grid.values())) * (1 + options.refine) if exhaustive else None
        n_threads = count_threads(model.n_jobs if self.n_jobs is None else self.n_jobs)
        with progress(model.verbose, visits, " fits") as advance, Workers(n_threads) as workers:
            walk = Walk(matrix, options, list(grid.values()), workers, advance)
            if exhaustive:
                walk.exhaustive()
            else:
                walk.greedy(lookahead=self.strategy == "lookahead")
        if walk.best is None:
            raise ValueError("no model tried could fill all its clusters; let param_grid begin at smaller numbers")

        def named(size: Size) -> dict[str, int]:
            return dict(zip(grid, size.counts, strict=True))

        self.best_params_, self.path_ = named(walk.best.size), [named(size) for size in walk.path]
        self.best_estimator_ = model.set_params(**self.best_params_)
        model._adopt(walk.best, matrix)
        self.results_ = pd.DataFrame(
            named(size) | outcome._asdict() | {"n_parameters": size.n_parameters, "on_path": size in walk.path}
            for size, outcome in walk.outcomes.items()
        )
        return self

    def _best(self) -> BaseCoclustering:
        check_is_fitted(self)
        return self.best_estimator_

    def predict(self, X: ArrayLike) -> np.ndarray:
        return self._best().predict(X)

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        return self._best().predict_proba(X)

    def score(self, X: ArrayLike, y: None = None) -> float:
        return self._best().score(X)
