"""Choose the numbers of clusters by a criterion."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, MetaEstimatorMixin, clone
from sklearn.utils import Tags, get_tags
from sklearn.utils.validation import check_is_fitted

from .estimators.base import BaseCoclustering, KnownRows, Seed
from .fitting.known import row_cluster_bounds
from .fitting.matrix import Matrix
from .fitting.model import Size
from .fitting.options import count_threads, possible_counts
from .fitting.problem import Problem, is_auto
from .fitting.run import search_sizes
from .fitting.searching.ranges import default_ends, most_visits
from .fitting.sizing import Choice, with_chosen_families
from .utils.limits import MAX_MODELS
from .validation import check_choice, check_integer, warn


class ICLSearch(MetaEstimatorMixin, BaseEstimator):
    """Search numbers of clusters for the highest criterion.

    A fit with every cluster filled always comes first. If no size fills all its clusters, that is an error, unless
    only partitions outside the grid are at fault; then it is a warning. It warns too if the best number of row clusters
    is the largest that it tried, as often happens on real data: `n_row_clusters="auto"` is then the better guide.

    Parameters
    ----------
    estimator : co-clustering estimator
        Gives the model, the seed, the fitting options, and any number of clusters that the grid leaves out; if that
        is "auto", the search gives it a range of its own. With
        `refine=True`, each size also starts from its fitted neighbours.
    param_grid : dict
        The values to try for each number of clusters, such as `{"n_row_clusters": range(1, 6)}`. A group of a mixed
        model is reached as in `"items__n_mode_clusters"`.
    strategy : {"lookahead", "greedy", "exhaustive"}, default="lookahead"
        "greedy" is the paper's: from the smallest size, take the best single step up while the criterion rises.
        "lookahead" also tries all sizes within two steps up in every partition, and one step down in each, before it
        stops; from six clusters on, it takes longer steps while the criterion rises.
        "exhaustive" fits all.
    criterion : {"icl", "marginal"}, default="icl"
        The paper's ICL-BIC, or `marginal_bic_`, which suits matrices with far more columns than rows.
    widen_to : dict or None, default=None
        Limits, such as `{"n_row_clusters": 48}`. While the best size is on the edge of such a range, the range doubles.
    n_jobs : int or None, default=None
        The number of threads. None takes the estimator's.

    Attributes
    ----------
    best_params_ : dict
        The chosen numbers of clusters.
    best_estimator_ : estimator
        The fitted model of that size.
    grid_ : dict
        The values of each number of clusters, after any widening.
    results_ : DataFrame
        A row for each model tried, with its numbers of clusters, `icl_bic`, `complete_loglik`, `proportion_terms` and
        the rows' part of them `row_proportion_terms`, `filled`, `n_rescues`, `n_switches`, `n_restarts`, `failed`,
        `n_parameters`, `on_path`, and under that criterion `marginal_bic`. A size has `failed`, and no criterion, if
        `empty_clusters="restart"` used up its tries.
    path_ : list of dict
        The best sizes as the search went on. It is empty after an exhaustive search.

    Examples
    --------
    >>> from pwcoclust import ICLSearch, ParameterWiseCoclustering, simulate
    >>> X = simulate(90, 20, means=[[0, 3], [3, 6], [6, 0]], variances=[[1], [1], [1]], random_state=0).X
    >>> grid = {"n_row_clusters": range(1, 6), "n_mean_clusters": range(1, 4), "n_variance_clusters": [1, 2]}
    >>> ICLSearch(ParameterWiseCoclustering(random_state=0), grid).fit(X).best_params_
    {'n_row_clusters': 3, 'n_mean_clusters': 2, 'n_variance_clusters': 1}
    """

    # For pickles that are older than these arguments.
    criterion: str = "icl"
    widen_to: Mapping[str, int] | None = None

    def __init__(
        self,
        estimator: BaseCoclustering,
        param_grid: Mapping[str, Sequence[int]],
        strategy: str = "lookahead",
        *,
        criterion: str = "icl",
        widen_to: Mapping[str, int] | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.estimator = estimator
        self.param_grid = param_grid
        self.strategy = strategy
        self.criterion = criterion
        self.widen_to = widen_to
        self.n_jobs = n_jobs

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        if isinstance(self.estimator, BaseCoclustering):
            inner = get_tags(self.estimator)
            tags.input_tags, tags.classifier_tags = inner.input_tags, inner.classifier_tags
        return tags

    def _grid(self, sizes: dict[str, Any], matrix: Matrix) -> dict[str, Sequence[int]]:
        """The values on every axis. `sizes` are the estimator's own, of which some may be left open."""
        ends = default_ends(matrix.families, matrix.n_partitions)
        names, limits = list(sizes), self.widen_to or {}
        if not isinstance(self.param_grid, Mapping) or not isinstance(limits, Mapping):
            raise ValueError(f"param_grid and widen_to must be dicts with keys among {names}")
        for name in limits:
            check_choice("a key of widen_to", name, names)
        for name, values in self.param_grid.items():
            check_choice("a key of param_grid", name, names)
            if not isinstance(values, Sized) or len(values) == 0:
                raise ValueError(f"param_grid[{name!r}] must be a non-empty list or range, not {values!r}")
        grid = {
            name: self.param_grid.get(name, range(1, min(end, length) + 1) if is_auto(own) else [own])
            for (name, own), end, length in zip(sizes.items(), ends, matrix.lengths, strict=True)
        }
        lengths = [max(len(grid[name]), check_integer(name, limits.get(name, 1))) for name in names]
        if (n_models := most_visits(lengths, self.strategy, matrix.n_partitions)) > MAX_MODELS:
            raise ValueError(f"param_grid allows {n_models:,} models; the limit is {MAX_MODELS:,}")
        return grid

    def _limits(self, names: Sequence[str], matrix: Matrix) -> list[int]:
        most = [row_cluster_bounds(matrix.known_rows, matrix.n_rows)[1], *matrix.lengths[1:]]
        return [min((self.widen_to or {}).get(name, 0), bound) for name, bound in zip(names, most, strict=True)]

    def fit(self, X: ArrayLike, y: None = None, *, known_rows: KnownRows = None) -> Self:
        """Search.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_rows, n_columns)
            The matrix.
        y : None
            Ignored.
        known_rows : sequence, dict or Series, optional
            As in the estimator's `fit`. Numbers of row clusters that it rules out are skipped.

        Returns
        -------
        self
        """
        check_choice("strategy", self.strategy, ("lookahead", "greedy", "exhaustive"))
        check_choice("criterion", self.criterion, ("icl", "marginal"))
        if not isinstance(self.estimator, BaseCoclustering):
            raise ValueError("estimator must be one of pwcoclust's, such as a ParameterWiseCoclustering")
        model = clone(self.estimator)
        if not isinstance(model.init, str):
            raise ValueError("init: labels suit one model size only, so a search cannot start from them")
        model.fit_by(self._search, X, known_rows)
        arguments = model.get_params()
        chosen = {name: count for name, count in self.best_params_.items() if name in arguments}
        self.best_estimator_: BaseCoclustering = model.set_params(**chosen)
        counts = self.grid_["n_row_clusters"]
        if counts[0] < model.n_row_clusters_ == counts[-1] < len(model.row_labels_):
            message = (
                f"the best number of row clusters, {counts[-1]}, is the largest that was tried. On real data the "
                'criterion often keeps rising; n_row_clusters="auto" chooses a number that refits can reproduce'
            )
            warn(message)
            model.warnings_ = np.array([*model.warnings_, message], object)
        return self

    def _with_families(self, problem: Problem) -> Problem:
        """For the groups of a mixed model that may be ordinal or categorical."""
        if not isinstance(self.param_grid, Mapping):
            return problem
        problem = problem.with_families_that_have(self.param_grid)
        matrix, name = problem.matrix(), "n_row_clusters"
        return with_chosen_families(problem, possible_counts(matrix, 0, name, self._grid(problem.sizes, matrix)[name]))

    def _search(self, problem: Problem) -> Choice:
        problem = self._with_families(problem)
        matrix, marginal = problem.matrix(), self.criterion == "marginal"
        grid = self._grid(problem.sizes, matrix)
        best, walk = search_sizes(
            matrix,
            [possible_counts(matrix, axis, name, values) for axis, (name, values) in enumerate(grid.items())],
            problem.options,
            self.strategy,
            marginal=marginal,
            limits=self._limits(list(grid), matrix),
            unsearched=frozenset(axis for axis, name in enumerate(grid) if name not in self.param_grid),
            n_threads=problem.n_threads if self.n_jobs is None else count_threads(self.n_jobs),
            verbose=problem.verbose,
        )

        def named(size: Size) -> dict[str, int]:
            return dict(zip(grid, size.counts, strict=True))

        self.best_params_ = named(best.size)
        self.path_ = [named(size) for size in walk.path]
        self.grid_ = dict(zip(grid, walk.grid, strict=True))
        self.results_ = pd.DataFrame(
            named(size) | outcome._asdict() | {"n_parameters": size.n_parameters, "on_path": size in walk.path}
            for size, outcome in walk.outcomes.items()
        ).drop(columns=[] if marginal else ["marginal_bic"])
        reached = [
            (name, count)
            for (name, count), length in zip(self.best_params_.items(), matrix.lengths, strict=True)
            if name not in self.param_grid and is_auto(problem.sizes[name]) and count == self.grid_[name][-1] < length
        ]
        return Choice(best, limits_reached=reached)

    def _best(self) -> BaseCoclustering:
        check_is_fitted(self)
        return self.best_estimator_

    @property
    def n_features_in_(self) -> int:
        """The number of columns."""
        return self._best().n_features_in_

    @property
    def feature_names_in_(self) -> np.ndarray:
        """After fitting a data frame: the names of its columns."""
        return self._best().feature_names_in_

    @property
    def labels_(self) -> np.ndarray:
        """The best estimator's row labels."""
        return self._best().row_labels_

    def fit_predict(self, X: ArrayLike, y: None = None, *, known_rows: KnownRows = None) -> np.ndarray:
        """Search as `fit` does, with the same arguments, and return `labels_`."""
        return self.fit(X, known_rows=known_rows).labels_

    def predict(self, X: ArrayLike) -> np.ndarray:
        """Call the best estimator's `predict`."""
        return self._best().predict(X)

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        """Call the best estimator's `predict_proba`."""
        return self._best().predict_proba(X)

    def score_samples(self, X: ArrayLike) -> np.ndarray:
        """Call the best estimator's `score_samples`."""
        return self._best().score_samples(X)

    def score(self, X: ArrayLike, y: None = None) -> float:
        """Call the best estimator's `score`."""
        return self._best().score(X)

    def sample(self, n_samples: int = 1, random_state: Seed = None) -> tuple[np.ndarray, np.ndarray]:
        """Call the best estimator's `sample`."""
        return self._best().sample(n_samples, random_state)


def best_model(model: BaseCoclustering | ICLSearch) -> BaseCoclustering:
    """A fitted model itself, or the best of a fitted search."""
    check_is_fitted(model)
    return model.best_estimator_ if isinstance(model, ICLSearch) else model
