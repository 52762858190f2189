"""Choose the numbers of clusters by a criterion."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, MetaEstimatorMixin, clone
from sklearn.utils import Tags, get_tags
from sklearn.utils.validation import check_is_fitted

from .estimators.attributes import adopt
from .estimators.coclustering import BaseCoclustering
from .estimators.problem import Problem, count_threads, pose, possible_counts
from .estimators.structure import structure
from .fitting.known import row_cluster_bounds
from .fitting.model import Size
from .fitting.run import search_sizes
from .fitting.walks import most_visits
from .limits import MAX_MODELS
from .validation import check_choice, check_integer


class ICLSearch(MetaEstimatorMixin, BaseEstimator):
    """Search numbers of clusters for the highest criterion. A fit with every cluster filled always comes first.

    Parameters
    ----------
    estimator : any of this package's co-clustering estimators
        Gives the model, the seed, the fitting options, and any number of clusters that the grid leaves out. With
        `refine=True`, each size also starts from its fitted neighbours.
    param_grid : dict
        The values to try, such as {"n_row_clusters": range(1, 6)}.
    strategy : "lookahead", "greedy" or "exhaustive"
        "greedy" is the paper's: from the smallest size, take the best single step up while the criterion rises.
        "lookahead" also tries all sizes within two steps in every partition before it stops.
    criterion : "icl" or "marginal"
        The paper's ICL-BIC, or `marginal_bic_`, which suits matrices with far more columns than rows.
    widen_to : dict or None
        Limits, such as {"n_row_clusters": 48}. While the best size is on the edge of such a range, the range doubles.
    n_jobs : int or None
        Threads; None takes the estimator's.

    Attributes
    ----------
    best_params_, best_estimator_
    grid_ : the values of each number of clusters, after any widening
    results_ : DataFrame, a row for each model tried
    path_ : the best sizes as the search went on, as dicts; empty after an exhaustive search
    """

    criterion, widen_to = "icl", None  # for older pickles

    def __init__(
        self,
        estimator: BaseCoclustering,
        param_grid: Mapping[str, Sequence[int]],
        strategy: str = "lookahead",
        *,
        criterion: str = "icl",
        widen_to: Any = None,
        n_jobs: int | None = None,
    ) -> None:
        self.estimator, self.param_grid, self.strategy = estimator, param_grid, strategy
        self.criterion, self.widen_to, self.n_jobs = criterion, widen_to, n_jobs

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        if isinstance(self.estimator, BaseCoclustering):
            inner = get_tags(self.estimator)
            tags.input_tags, tags.classifier_tags = inner.input_tags, inner.classifier_tags
        return tags

    def _grid(self) -> dict[str, Sequence[int]]:
        if not isinstance(self.estimator, BaseCoclustering):
            raise ValueError("estimator must be one of pwcoclust's, such as a ParameterWiseCoclustering")
        names = structure(self.estimator).size_names
        if not isinstance(self.param_grid, Mapping) or not isinstance(self.widen_to or {}, Mapping):
            raise ValueError(f"param_grid and widen_to must be dicts with keys among {names}")
        for name in self.widen_to or {}:
            check_choice("a key of widen_to", name, names)
        for name, values in self.param_grid.items():
            check_choice("a key of param_grid", name, names)
            if not isinstance(values, Sized) or len(values) == 0:
                raise ValueError(f"param_grid[{name!r}] must be a non-empty list or range, not {values!r}")
        grid = {name: self.param_grid.get(name, [getattr(self.estimator, name)]) for name in names}
        lengths = [max(len(grid[name]), check_integer(name, (self.widen_to or {}).get(name, 1))) for name in names]
        if (n_models := most_visits(lengths, self.strategy)) > MAX_MODELS:
            raise ValueError(f"param_grid allows {n_models:,} models; the limit is {MAX_MODELS:,}")
        return grid

    def _limits(self, names: Sequence[str], problem: Problem) -> list[int]:
        n, p = problem.matrix.shape
        most = [row_cluster_bounds(problem.known.codes, n)[1], *[p] * len(names)]
        return [min((self.widen_to or {}).get(name, 0), bound) for name, bound in zip(names, most, strict=False)]

    def fit(self, X: ArrayLike, y: None = None, *, known_rows: Any = None) -> Self:
        """Search. `known_rows` is as in the estimator's `fit`; sizes that it rules out are skipped."""
        check_choice("strategy", self.strategy, ("lookahead", "greedy", "exhaustive"))
        marginal = check_choice("criterion", self.criterion, ("icl", "marginal")) == "marginal"
        grid, model = self._grid(), clone(self.estimator)
        if not isinstance(model.init, str):
            raise ValueError("init: labels suit one model size only, so a search cannot start from them")
        problem = pose(model, X, known_rows)
        best, walk = search_sizes(
            problem.matrix,
            [possible_counts(problem, name, list(values)) for name, values in grid.items()],
            problem.options,
            self.strategy,
            marginal=marginal,
            limits=self._limits(list(grid), problem),
            unsearched=frozenset(axis for axis, name in enumerate(grid) if name not in self.param_grid),
            n_threads=count_threads(model.n_jobs if self.n_jobs is None else self.n_jobs),
            verbose=model.verbose,
        )

        def named(size: Size) -> dict[str, int]:
            return dict(zip(grid, size.counts, strict=True))

        self.best_params_, self.path_ = named(best.size), [named(size) for size in walk.path]
        self.best_estimator_, self.grid_ = (
            model.set_params(**self.best_params_),
            dict(zip(grid, walk.grid, strict=True)),
        )
        adopt(model, problem, best)
        self.results_ = pd.DataFrame(
            named(size) | outcome._asdict() | {"n_parameters": size.n_parameters, "on_path": size in walk.path}
            for size, outcome in walk.outcomes.items()
        ).drop(columns=[] if marginal else ["marginal_bic"])
        return self

    def _best(self) -> BaseCoclustering:
        check_is_fitted(self)
        return self.best_estimator_

    @property
    def n_features_in_(self) -> int:
        return self._best().n_features_in_

    @property
    def feature_names_in_(self) -> np.ndarray:
        return self._best().feature_names_in_

    def fit_predict(self, X: ArrayLike, y: None = None, *, known_rows: Any = None) -> np.ndarray:
        """Search, and return the best estimator's `row_labels_`."""
        return self.fit(X, known_rows=known_rows).best_estimator_.row_labels_

    def predict(self, X: ArrayLike) -> np.ndarray:
        return self._best().predict(X)

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        return self._best().predict_proba(X)

    def score_samples(self, X: ArrayLike) -> np.ndarray:
        return self._best().score_samples(X)

    def score(self, X: ArrayLike, y: None = None) -> float:
        return self._best().score(X)

    def sample(self, n_samples: int = 1, random_state: Any = None) -> tuple[np.ndarray, np.ndarray]:
        return self._best().sample(n_samples, random_state)
