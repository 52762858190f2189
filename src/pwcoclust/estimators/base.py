"""What all estimators share: their options, and everything that concerns the rows."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, BiclusterMixin
from sklearn.utils import ClassifierTags, Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from ..core.structs import ROWS
from ..families.family import Prepared
from ..fitting.analyses import Analyses
from ..fitting.linkage import cut_linkage
from ..fitting.matrix import Matrix
from ..fitting.model import Fit
from ..fitting.run import fit_size, search_sizes
from ..limits import check_cells
from ..validation import check_integer, check_names, seed_entropy, warn
from . import containers
from .deferred import Deferred, OnDemand
from .known_rows import Known, read_known
from .options import count_threads, possible_counts, read_options
from .summary import describe

if TYPE_CHECKING:
    from .single import FamilyCoclustering

Seed = int | np.random.Generator | np.random.RandomState | None
KnownRows: TypeAlias = ArrayLike | Mapping[Any, Any] | pd.Series | None


class Part(NamedTuple):
    """A group of columns with one family. Every model but the mixed one is its own single part."""

    name: str
    estimator: "FamilyCoclustering"
    columns: np.ndarray  # their positions in the whole matrix


def normalise(log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's probabilities, and the log of the sum that they were divided by."""
    by_cluster = np.ascontiguousarray(log_weights.T)  # reductions over a short last axis are slow
    peaks = by_cluster.max(axis=0)
    weights = np.exp(np.maximum(by_cluster - peaks, -700))  # underflow is slow too
    totals = weights.sum(axis=0)
    return (weights / totals).T, peaks + np.log(totals)


@dataclass(repr=False, eq=False)
class BaseCoclustering(BiclusterMixin, BaseEstimator, ABC):
    """The methods that every co-clustering estimator has."""

    # The fields are the constructor's arguments. Their defaults also serve pickles that are older than an argument.
    n_row_clusters: int = 2
    _: KW_ONLY
    burn_in: int = 20
    n_iter: int = 100
    n_final: int = 20
    n_init: int | str = "auto"
    init: Any = "diverse"
    refine: bool = True
    empty_clusters: str = "keep"
    max_restarts: int = 20
    n_jobs: int | None = None
    verbose: bool = True
    random_state: Seed = None

    n_features_in_: int = field(init=False)
    row_names_: np.ndarray = field(init=False)
    column_names_: np.ndarray = field(init=False)
    row_labels_: np.ndarray = field(init=False)
    row_proportions_: np.ndarray = field(init=False)
    row_probabilities_: np.ndarray = field(init=False)
    row_cluster_names_: np.ndarray = field(init=False)
    column_labels_: np.ndarray = field(init=False)
    complete_loglik_: float = field(init=False)
    proportion_terms_: float = field(init=False)
    icl_bic_: float = field(init=False)
    trace_: dict[str, np.ndarray] = field(init=False)
    n_parameters_: int = field(init=False)
    n_missing_: int = field(init=False)
    n_rescues_: int = field(init=False)
    n_restarts_: int = field(init=False)
    n_floored_: int = field(init=False)
    filled_: bool = field(init=False)
    missing_codes_: np.ndarray = field(init=False)

    marginal_bic_ = OnDemand(Deferred.marginal_bic, "The criterion with the column labels summed out.")
    row_linkage_ = OnDemand(Deferred.row_linkage, "A SciPy linkage of the row clusters.")
    top_columns_ = OnDemand(Deferred.top_columns, "The positions of each row cluster's most characteristic columns.")

    TITLE: ClassVar[str]
    READS: ClassVar[str] = "numbers"  # what the command reads for it: "numbers", "counts" or "answers"

    @abstractmethod
    def _parts(self) -> list[Part]: ...

    @abstractmethod
    def _prepare(self, X: Any) -> list[Prepared]:
        """Learn what the family needs of the matrix, such as its units or its levels, and lay each part out."""

    @abstractmethod
    def _sizes(self) -> dict[str, Any]:
        """The number of clusters on each axis, by its name. A range stands for a number that the fit is to choose."""

    @abstractmethod
    def _set_column_attributes(self, matrix: Matrix, fit: Fit, row_order: np.ndarray) -> None: ...

    @abstractmethod
    def _row_log_densities(self, X: Any) -> np.ndarray:
        """(row, row cluster): the log density of each row's observed cells, in the data's units."""

    @abstractmethod
    def _fill(self, X: Any, probabilities: np.ndarray) -> Any:
        """X with its missing cells filled, given its rows' probabilities."""

    @abstractmethod
    def _draw(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A new row for each of these row clusters."""

    @abstractmethod
    def _check_consistent(self) -> None:
        """Raise a ValueError if the attributes, which may come from a file, do not agree with each other."""

    def _set_sizes(self, sizes: Mapping[str, int]) -> None:
        self.set_params(**sizes)

    def _guesses(self) -> list[str]:
        """A sentence on each thing that the fit decided about the data."""
        return []

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.sparse = True
        tags.classifier_tags = ClassifierTags(multi_class=False)  # its sparse check reads them for any predict_proba
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "row_labels_")

    def __getstate__(self) -> dict[str, Any]:
        self._work_out_deferred()
        return super().__getstate__()

    def _work_out_deferred(self) -> None:
        """Find the attributes that wait to be asked for, and let go of what was kept for them."""
        if "_deferred" in vars(self):
            for name in ("marginal_bic_", "row_linkage_", "top_columns_"):
                getattr(self, name)
            del self._deferred

    def _take_in(self, X: Any, known_rows: KnownRows = None) -> tuple[Matrix, Known]:
        """Forget any earlier fit, and prepare the matrix."""
        for name in [name for name in vars(self) if name.endswith("_") or name == "_deferred"]:
            delattr(self, name)
        groups = self._prepare(X)
        known = read_known(known_rows, getattr(self, "row_names_", None), groups[0].cells.n_rows)
        return Matrix(groups, [len(part.estimator._partitions) for part in self._parts()], known.codes), known

    def _check_columns(self, X: Any, n_columns: int, *, reset: bool) -> None:
        """Remember the matrix's names and width, or refuse a matrix whose columns are not the fitted ones."""
        rows, columns = containers.row_names(X), containers.column_names(X)
        if reset and columns is None:
            self.n_features_in_ = n_columns
            return
        header = np.empty((0, n_columns))
        validate_data(
            self,
            header if columns is None else pd.DataFrame(header, columns=columns),
            reset=reset,
            skip_check_array=True,
        )
        if reset and rows is not None and columns is not None:
            self.row_names_ = np.array(list(map(str, rows)), object)
            self.column_names_ = np.array(list(map(str, columns)), object)
        elif columns is not None:  # scikit-learn compares only names that are strings
            check_names("column", columns, getattr(self, "column_names_", None))

    def _check_is_fitted_matrix(self, X: Any) -> None:
        """Refuse a matrix whose shape or names show that it is not the fitted one."""
        check_is_fitted(self)
        shape, given = (len(self.row_labels_), len(self.column_labels_)), getattr(X, "shape", None) or np.shape(X)
        if given != shape:
            raise ValueError(f"X has shape {given}, but the model was fitted to {shape}")
        if (rows := containers.row_names(X)) is not None:
            check_names("row", rows, getattr(self, "row_names_", None))
        if names := containers.column_names(X):
            check_names("column", names, getattr(self, "column_names_", None))

    def fit(self, X: ArrayLike, y: None = None, *, known_rows: KnownRows = None) -> Self:
        """Co-cluster a matrix.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_rows, n_columns)
            The matrix. NaN, null and masked cells are missing, and a sparse matrix's absent cells are zeros.
        y : None
            Ignored, as in scikit-learn's clusterers.
        known_rows : sequence, dict or Series, optional
            Rows to hold in their clusters: a label for each row, with -1 or None if it is unknown, or labels by row
            name. Whole numbers from 0 are the clusters' own numbers. Other labels take the first clusters, in sorted
            order.

        Returns
        -------
        self
        """
        matrix, known = self._take_in(X, known_rows)
        sizes, options, n_threads = self._sizes(), read_options(self, matrix), count_threads(self.n_jobs)
        grid = [
            possible_counts(matrix, axis, name, size if axis != ROWS and isinstance(size, range) else [size])
            for axis, (name, size) in enumerate(sizes.items())
        ]
        if all(len(counts) == 1 for counts in grid):
            fit = fit_size(matrix, [counts[0] for counts in grid], options, n_threads, self.verbose)
        else:
            rows = frozenset([ROWS])
            fit, _ = search_sizes(
                matrix, grid, options, "lookahead", unsearched=rows, n_threads=n_threads, verbose=self.verbose
            )
        self._set_fitted(matrix, fit, known)
        return self

    def _set_fitted(self, matrix: Matrix, fit: Fit, known: Known) -> None:
        """Give the model the fit's attributes, with the clusters in a stable order, and warn of what needs a look."""
        row_order = np.arange(fit.size.rows)
        if isinstance(self.init, str):  # a user's labels keep their numbers
            key = matrix.families[0].sort_keys(*fit.estimates.parameters[0])[0]
            row_order = np.argsort((key * fit.estimates.proportions[1]).sum(axis=1).round(9), kind="stable")
        self._set_attributes(matrix, fit, known.arrange(row_order))
        if known.names:
            for model in {self, *(part.estimator for part in self._parts())}:
                model.row_cluster_names_ = known.cluster_names(fit.size.rows)
        if not self.filled_:
            warn(f"not every cluster of {fit.size.counts} could be filled: at least one is empty, so fit fewer")
        for part, prepared in zip(self._parts(), matrix.groups, strict=True):
            part.estimator._warn_about_fit(prepared)

    def _set_attributes(self, matrix: Matrix, fit: Fit, row_order: np.ndarray) -> None:
        outcome = fit.outcome
        self.row_labels_ = np.argsort(row_order)[fit.labels[ROWS]]
        self.row_proportions_ = fit.estimates.proportions[ROWS][row_order]
        self.row_probabilities_ = normalise(fit.log_posteriors[ROWS])[0][:, row_order]
        self.complete_loglik_ = outcome.complete_loglik
        self.proportion_terms_ = outcome.proportion_terms
        self.icl_bic_ = outcome.icl_bic
        self.trace_ = {
            "row_proportions": fit.trace.proportions[ROWS][:, row_order],
            "complete_loglik": fit.loglik_trace,
        }
        self.n_parameters_ = fit.size.n_parameters
        self.n_missing_ = sum(matrix.n_rows * group.n_columns - group.n_observed for group in fit.size.groups)
        self.n_rescues_ = outcome.n_rescues
        self.n_restarts_ = outcome.n_restarts
        self.n_floored_ = sum(group.n_floored for group in fit.groups)
        self.filled_ = outcome.filled
        self._set_column_attributes(matrix, fit, row_order)
        self._deferred = Deferred(Analyses(fit), row_order, np.concatenate([part.columns for part in self._parts()]))

    def fit_predict(self, X: ArrayLike, y: None = None, *, known_rows: KnownRows = None) -> np.ndarray:
        """Fit as `fit` does, with the same arguments, and return `row_labels_`."""
        return self.fit(X, known_rows=known_rows).row_labels_

    def _row_posterior(self, X: Any) -> tuple[np.ndarray, np.ndarray]:
        """Each row's probabilities, and its log density."""
        check_is_fitted(self)
        log_weights = self._row_log_densities(X) + np.log(self.row_proportions_)
        if not (finite := np.isfinite(log_weights).all(axis=1)).all():
            raise ValueError(f"row {finite.argmin()} (from 0) holds values too large to square")
        return normalise(log_weights)

    def predict_proba(self, X: ArrayLike) -> np.ndarray:
        """Find the probability that each row belongs to each row cluster.

        It warns if the rows are far from anything that the model has seen.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_new, n_columns)
            Rows with the fitted columns, in their order. A column that is absent can be added as missing, with
            `X.reindex(columns=model.feature_names_in_)`.

        Returns
        -------
        ndarray of shape (n_new, n_row_clusters)
        """
        return self._row_posterior(X)[0]

    def predict(self, X: ArrayLike) -> np.ndarray:
        """Find the most probable row cluster of each row.

        For a borderline fitted row, this can differ from its voted label in `row_labels_`.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_new, n_columns)
            Rows with the fitted columns, in their order.

        Returns
        -------
        ndarray of shape (n_new,)
        """
        return self.predict_proba(X).argmax(axis=1)

    def score_samples(self, X: ArrayLike) -> np.ndarray:
        """Find the log density of each row's observed cells, given the fitted column clusters.

        It is in the data's own units, with the Jacobian of any transformation. A row's own effect, level, depth or
        spread counts as given.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_new, n_columns)
            Rows with the fitted columns, in their order.

        Returns
        -------
        ndarray of shape (n_new,)
        """
        return self._row_posterior(X)[1]

    def score(self, X: ArrayLike, y: None = None) -> float:
        """Return the mean of `score_samples(X)`. `y` is ignored."""
        return float(self.score_samples(X).mean())

    def impute(self, X: ArrayLike) -> Any:
        """Fill the missing cells of a matrix.

        A number becomes its posterior mean in the data's units, an ordered answer its median level, and an unordered
        one its most probable level.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_new, n_columns)
            Rows with the fitted columns, in their order.

        Returns
        -------
        array or data frame
            A filled copy of X, with its names.
        """
        return self._fill(X, self.predict_proba(X))

    def sample(self, n_samples: int = 1, random_state: Seed = None) -> tuple[np.ndarray, np.ndarray]:
        """Draw new rows from the fitted model, in the data's units.

        Parameters
        ----------
        n_samples : int, default=1
            The number of rows.
        random_state : int, NumPy generator or None, default=None
            The seed. None takes the estimator's.

        Returns
        -------
        X : ndarray of shape (n_samples, n_columns)
        labels : ndarray of shape (n_samples,)
            The row cluster from which each row was drawn.
        """
        check_is_fitted(self)
        check_cells(check_integer("n_samples", n_samples) * self.n_features_in_, "the sample")
        rng = np.random.default_rng(seed_entropy(self.random_state if random_state is None else random_state))
        labels = rng.choice(
            len(self.row_proportions_), n_samples, p=self.row_proportions_ / self.row_proportions_.sum()
        )
        return self._draw(labels, rng), labels

    def merge_rows(self, k: int) -> np.ndarray:
        """Cut `row_linkage_` to get a coarser clustering of the fitted rows.

        Parameters
        ----------
        k : int
            The number of clusters, from 1 to `n_row_clusters`.

        Returns
        -------
        ndarray of shape (n_rows,)
            Labels from 0. Each cluster is a union of the clusters at any larger k.
        """
        check_is_fitted(self)
        if check_integer("k", k) > len(self.row_proportions_):
            raise ValueError(f"k={k} is more than the model's {len(self.row_proportions_)} row clusters")
        return cut_linkage(self.row_linkage_, k)[self.row_labels_]

    @property
    def labels_(self) -> np.ndarray:
        """`row_labels_`, under the name that scikit-learn's clusterers use."""
        return self.row_labels_

    @property
    def row_order_(self) -> np.ndarray:
        """The rows' positions, cluster by cluster."""
        check_is_fitted(self)
        return np.argsort(self.row_labels_, kind="stable")

    @property
    def column_order_(self) -> np.ndarray:
        """The columns' positions, in the order of `column_labels_`."""
        check_is_fitted(self)
        return np.argsort(self.column_labels_, kind="stable")

    def reorder(self, X: Any) -> Any:
        """Sort the fitted matrix by its clusters.

        Parameters
        ----------
        X : array, sparse matrix or data frame
            The matrix that was fitted.

        Returns
        -------
        array, sparse matrix or data frame
            X in `row_order_` and `column_order_`, in the same kind of container.
        """
        self._check_is_fitted_matrix(X)
        return containers.select(X, self.row_order_, self.column_order_)

    def _n_combined(self) -> int:
        return int(self.column_labels_.max()) + 1

    def _bicluster_members(self) -> Sequence[np.ndarray]:
        """The row cluster and the combined column cluster of each bicluster. The latter varies fastest."""
        check_is_fitted(self)
        return np.divmod(np.arange(len(self.row_proportions_) * self._n_combined())[:, None], self._n_combined())

    @property
    def rows_(self) -> np.ndarray:
        """Whether each row is in each bicluster, as (bicluster, row). The column cluster varies fastest."""
        return self._bicluster_members()[0] == self.row_labels_

    @property
    def columns_(self) -> np.ndarray:
        """Whether each column is in each bicluster, as (bicluster, column)."""
        return self._bicluster_members()[1] == self.column_labels_

    def get_submatrix(self, i: int, data: Any) -> Any:
        """Take the cells of one bicluster.

        Parameters
        ----------
        i : int
            The bicluster, as numbered in `rows_` and `columns_`.
        data : array, sparse matrix or data frame
            The matrix that was fitted.

        Returns
        -------
        array, sparse matrix or data frame
            In the same kind of container as `data`.
        """
        self._check_is_fitted_matrix(data)
        return containers.select(data, *self.get_indices(i))

    def summary(self) -> str:
        """Describe the fit as text: its sizes, its criteria, what it guessed about the data, and its parameters."""
        check_is_fitted(self)
        return describe(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fitted model to a file that `load_model` opens.

        Parameters
        ----------
        path : str or path
            Where to write. An existing file is replaced only once the new one is complete.
        """
        from .model_file import save_model

        check_is_fitted(self)
        save_model(self, path)
