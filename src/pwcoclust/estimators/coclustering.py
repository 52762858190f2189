"""What the two estimators share: all but their numbers of clusters."""

import math
import os
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from joblib import effective_n_jobs
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, BiclusterMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from ..fitting.matrix import Matrix, prepare
from ..fitting.model import Estimates, Fit, Options, Size
from ..fitting.progress import progress
from ..fitting.protocol import Fitter, expected_sweeps
from ..fitting.starts import INITS
from ..fitting.tasks import Workers
from ..limits import check_cells
from ..validation import (
    check_choice,
    check_cluster_count,
    check_integer,
    check_labels,
    check_names,
    reject_text,
    seed_entropy,
    warn,
    warn_about_data,
)
from . import model_file
from .attributes import fitted_attributes, partition_names
from .description import describe
from .prediction import row_posterior


def count_threads(n_jobs: Any) -> int:
    if n_jobs is not None and (not isinstance(n_jobs, int | np.integer) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None or a non-zero integer, not {n_jobs!r}")
    return 1 if n_jobs is None else int(effective_n_jobs(n_jobs))


class BaseCoclustering(BiclusterMixin, BaseEstimator):
    _tied: ClassVar[bool]
    _title: ClassVar[str]

    @classmethod
    def _size_names(cls) -> list[str]:
        return [f"n_{name}_clusters" for name in partition_names(cls._tied)]

    def _store(self, attributes: dict[str, Any]) -> None:
        for name, value in attributes.items():
            if value is not self:
                setattr(self, name, value)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "means_")

    def _values(self, X: Any, reset: bool) -> np.ndarray:
        check_cells(math.prod(getattr(X, "shape", ())), "the matrix")
        if isinstance(X, np.ma.MaskedArray):
            X = np.ma.filled(X.astype(float), np.nan)
        try:
            values = validate_data(self, X, reset=reset, dtype=np.float64, order="C", ensure_all_finite=False)
        except ValueError:
            if isinstance(X, pd.DataFrame):
                reject_text(X)
            raise
        if isinstance(X, pd.DataFrame) and not reset:  # scikit-learn compares only names that are strings
            check_names("column", X.columns, getattr(self, "column_names_", None))
        return values

    def _check_is_fitted_matrix(self, X: Any) -> None:
        shape = len(self.row_labels_), len(self.column_labels_)
        if np.shape(X) != shape:
            raise ValueError(f"X has shape {np.shape(X)}, but the model was fitted to {shape}")
        for noun, names in zip(("row", "column"), X.axes if isinstance(X, pd.DataFrame) else (), strict=False):
            check_names(noun, names, getattr(self, f"{noun}_names_", None))

    def _standardised(self, values: np.ndarray) -> np.ndarray:
        return (values - self.column_centres_) / self.column_scales_ if hasattr(self, "column_scales_") else values

    def _prepare(self, X: Any) -> Matrix:
        """Forget any earlier fit, then take in the matrix and its names."""
        for name in [name for name in vars(self) if name.endswith("_")]:
            delattr(self, name)
        values = self._values(X, reset=True)
        if isinstance(X, pd.DataFrame):
            self.row_names_, self.column_names_ = (np.array(list(map(str, axis)), object) for axis in X.axes)
        if check_choice("standardize", self.standardize, (False, True)):
            raw = prepare(values)
            self.column_centres_: np.ndarray = raw.column_means
            self.column_scales_: np.ndarray = np.where(raw.column_spreads > 0, raw.column_spreads, 1.0)
        matrix = prepare(self._standardised(values))
        warn_about_data(values, matrix.column_counts, matrix.column_spreads, getattr(self, "column_names_", None))
        return matrix

    def _size(self, counts: list[Any], shape: tuple[int, ...], options: Options) -> Size:
        named = zip(self._size_names(), counts, strict=True)
        size = Size.of(*(check_cluster_count(name, count, shape) for name, count in named))
        per_sweep = (options.burn_in + options.n_iter) * size.n_parameters
        check_cells(max(per_sweep, options.n_final * sum(shape)), "the history of burn_in, n_iter and n_final")
        widest = max(size.rows, 2 * size.n_combined) * shape[0], 3 * max(size) * shape[1], max(size) ** 2
        check_cells(max(*widest, 3 * size.rows * size.n_combined), f"the working memory for {size.counts} clusters")
        return size

    def _start(self, shape: tuple[int, ...]) -> str | dict[int, np.ndarray]:
        if isinstance(self.init, str) or not hasattr(self.init, "__len__"):
            return check_choice("init", self.init, INITS)
        names = partition_names(self._tied)
        given = list(self.init)
        given = [given] if given and np.isscalar(given[0]) else given
        if isinstance(self.init, dict) or not 0 < len(given) <= len(names):
            raise ValueError(f"init must be a name, row labels, or a tuple of ({', '.join(names)}) labels")
        counts = [check_integer(name, getattr(self, name)) for name in self._size_names()]
        return {
            axis: check_labels(f"the {names[axis]} labels", labels, shape[min(axis, 1)], counts[axis])
            for axis, labels in enumerate(given)
            if labels is not None
        }

    def _options(self, shape: tuple[int, ...]) -> Options:
        return Options(
            burn_in=check_integer("burn_in", self.burn_in, least=0),
            n_iter=check_integer("n_iter", self.n_iter),
            n_final=check_integer("n_final", self.n_final),
            n_init=None if self.n_init == "auto" else check_integer("n_init ('auto' also works)", self.n_init),
            init=self._start(shape),
            refine=check_choice("refine", self.refine, (True, False)),
            weighted=check_choice("mean_update", self.mean_update, ("paper", "weighted")) == "weighted",
            entropy=seed_entropy(self.random_state),
        )

    def _adopt(self, fit: Fit, matrix: Matrix) -> None:
        self._store(fitted_attributes(fit, matrix, reorder=isinstance(self.init, str)))
        if not self.filled_:
            warn(f"not every cluster of {fit.size.counts} could be filled: at least one is empty, so fit fewer")
        if self.n_floored_:
            warn(f"{self.n_floored_} block(s) are (almost) constant: the variance floor sets their part of ICL-BIC")

    def fit(self, X: ArrayLike, y: None = None) -> Self:
        """Co-cluster the matrix. NaN marks a missing cell."""
        matrix = self._prepare(X)
        options = self._options(matrix.shape)
        size = self._size([getattr(self, name) for name in self._size_names()], matrix.shape, options)
        bar = progress(self.verbose, expected_sweeps(size, matrix.shape[0], options), " sweeps")
        with bar as advance, Workers(count_threads(self.n_jobs), advance) as workers:
            fit = Fitter(matrix, size, options, workers).fit()
        self._adopt(fit, matrix)
        return self

    def fit_predict(self, X: ArrayLike, y: None = None) -> np.ndarray:
        """Fit, and return `row_labels_`."""
        return self.fit(X).row_labels_

    def _by_axis(self, attribute: str) -> list[np.ndarray]:
        """An attribute of the row, mean and variance partitions, whichever the model."""
        check_is_fitted(self)
        names = partition_names(self._tied)
        return [getattr(self, f"{name}_{attribute}_") for name in (names[0], names[1], names[-1])]

    def _posterior(self, X: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The matrix, its rows' probabilities and their log densities."""
        rows, means, variances = self._by_axis("proportions")
        estimates = Estimates(self.means_, self.variances_, rows, means, variances)
        size = Size(len(rows), len(means), len(variances), self._tied)
        values = self._values(X, reset=False)
        return values, *row_posterior(self._standardised(values), size, estimates, *self._by_axis("labels")[1:])

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        """For rows with the fitted columns, the probability of each row cluster."""
        return self._posterior(X)[1]

    def predict(self, X: ArrayLike) -> np.ndarray:
        """The most probable row cluster of each row."""
        return self.predict_proba(X).argmax(axis=1)

    def score(self, X: ArrayLike, y: None = None) -> float:
        """The mean log density of a row's observed cells, given the fitted column clusters."""
        return float(self._posterior(X)[2].mean())

    def impute(self, X: ArrayLike) -> Any:
        """A copy of X, array or DataFrame, with each NaN replaced by its posterior mean."""
        values, probabilities, _ = self._posterior(X)
        expected = (probabilities @ self.means_)[:, self._by_axis("labels")[1]]
        if hasattr(self, "column_scales_"):
            expected = expected * self.column_scales_ + self.column_centres_
        filled = np.where(np.isnan(values), expected, values)
        return pd.DataFrame(filled, X.index, X.columns) if isinstance(X, pd.DataFrame) else filled

    def _bicluster_members(self) -> tuple[np.ndarray, np.ndarray]:
        """Row cluster and combined column cluster of each bicluster; the latter varies fastest."""
        check_is_fitted(self)
        width = self.means_.shape[1] if self._tied else self.column_labels_.max() + 1
        rows, columns = np.divmod(np.arange(len(self.means_) * width)[:, None], width)
        return rows, columns

    @property
    def rows_(self) -> np.ndarray:
        """(biclusters, n): whether a row is in a bicluster."""
        return self._bicluster_members()[0] == self.row_labels_

    @property
    def columns_(self) -> np.ndarray:
        """(biclusters, p): whether a column is in a bicluster."""
        return self._bicluster_members()[1] == self.column_labels_

    def get_submatrix(self, i: int, data: Any) -> Any:
        """The cells of bicluster i. Missing cells and a DataFrame's names are kept."""
        rows, columns = self.get_indices(i)
        self._check_is_fitted_matrix(data)
        return data.iloc[rows, columns] if isinstance(data, pd.DataFrame) else np.asarray(data)[np.ix_(rows, columns)]

    def summary(self) -> str:
        """The fit as readable text."""
        check_is_fitted(self)
        return describe(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fitted model to a file that `load_model` opens."""
        check_is_fitted(self)
        fitted = {name: value for name, value in vars(self).items() if name.endswith("_")}
        model_file.write(path, type(self).__name__, self.get_params(), fitted)
