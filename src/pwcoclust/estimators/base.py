"""What all estimators share: their options, `fit`, and everything that concerns the rows.

A model is a list of parts, each a group of columns with one family; only the mixed model has more than one. A part's
`preparation_` turns the user's matrix into what its family reads, and its `blocks_` holds the fitted parameters.
"""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cache, cached_property
from numbers import Real
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, BiclusterMixin
from sklearn.utils import ClassifierTags, Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from ..codebook import flagged_missing_codes
from ..core.structs import ROWS, UNASSIGNED
from ..describing.fit_warnings import limit_reached
from ..describing.fitted import Part
from ..describing.new_rows import warn_about_new_rows
from ..describing.profiles import find_profiles
from ..describing.summary import summarise_model
from ..fitting.analyses import Analyses, NumberedAnalyses
from ..fitting.linkage import cut_linkage
from ..fitting.matrix import Matrix, no_labels
from ..fitting.model import Fit
from ..fitting.options import count_threads, read_init, read_options
from ..fitting.problem import Candidate, Problem
from ..fitting.resampling import Stability, summarise
from ..fitting.sizing import Choice, Tree, solve
from ..preparing import containers
from ..preparing.containers import Names
from ..preparing.known_rows import Known, read_known
from ..utils.limits import check_cells
from ..validation import check_integer, check_names, recorded_warnings, seed_entropy, warn
from .attributes import OnDemand
from .storage import write_model

Seed = int | np.random.Generator | np.random.RandomState | None
KnownRows: TypeAlias = ArrayLike | Mapping[Any, Any] | pd.Series | Known | None
Size: TypeAlias = int | str  # a number of clusters, or "auto"


def normalise(log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's probabilities, and the log of the sum that they were divided by."""
    by_cluster = np.ascontiguousarray(log_weights.T)  # reductions over a short last axis are slow
    peaks = by_cluster.max(axis=0)
    weights = np.exp(np.maximum(by_cluster - peaks, -700))  # underflow is slow too
    totals = weights.sum(axis=0)
    return (weights / totals).T, peaks + np.log(totals)


def _row_order(fit: Fit, keep_numbers: bool) -> np.ndarray:
    """The row clusters by the average of the first parameter, so that their numbers do not depend on the start."""
    if keep_numbers:
        return np.arange(fit.size.rows)
    key = fit.groups[0].prepared.family.sort_keys(*fit.estimates.parameters[0])[0]
    return np.argsort((key * fit.estimates.proportions[1]).sum(axis=1).round(9), kind="stable")


@dataclass(repr=False, eq=False)
class BaseCoclustering(BiclusterMixin, BaseEstimator, ABC):
    """The methods that every co-clustering estimator has."""

    # The fields are the constructor's arguments. Their defaults also serve pickles that are older than an argument.
    n_row_clusters: Size = 2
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

    fitted_params_: dict[str, Any] = field(init=False)  # the plain arguments at the fit, which set_params leaves alone
    n_features_in_: int = field(init=False)
    n_row_clusters_: int = field(init=False)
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
    known_rows_: np.ndarray | None = field(init=False)
    guesses_: np.ndarray = field(init=False)
    warnings_: np.ndarray = field(init=False)
    codebook_: str | None = field(init=False)
    stability_: Stability = field(init=False)
    finer_labels_: np.ndarray = field(init=False)
    finer_linkage_: np.ndarray = field(init=False)

    marginal_bic_ = OnDemand(NumberedAnalyses.marginal_bic, "The criterion with the column labels summed out.")
    row_linkage_ = OnDemand(NumberedAnalyses.row_linkage, "A SciPy linkage of the row clusters.")
    top_columns_ = OnDemand(NumberedAnalyses.top_columns, "The positions of each row cluster's characteristic columns.")

    TITLE: ClassVar[str]
    READS: ClassVar[str] = "numbers"  # what the command reads for it: "numbers", "counts" or "answers"

    @property
    @abstractmethod
    def parts_(self) -> list[Part]:
        """The groups of columns.

        :meta private:
        """

    @abstractmethod
    def _take_in(self, X: Any) -> list[list[Candidate]]:
        """Forget any earlier fit, learn the preparation, and lay each part out for the families that it may have."""

    @abstractmethod
    def _set_columns(self, fit: Fit, row_order: np.ndarray, keep_numbers: bool) -> None:
        """Set the attributes that concern the columns and the blocks."""

    @abstractmethod
    def _tables_of(self, X: Any) -> list[Any]:
        """Each part's columns of a matrix."""

    @abstractmethod
    def _numbers_of(self, X: Any) -> list[Any]:
        """The same as floats, once it is checked that they are the fitted columns."""

    @abstractmethod
    def _joined(self, X: Any, tables: list[Any]) -> Any:
        """The parts' tables as one matrix like X, or as an array if X is None."""

    @abstractmethod
    def _check_consistent(self) -> None:
        """Raise a ValueError if the attributes, which may come from a file, do not agree with each other."""

    @classmethod
    @cache
    def _get_param_names(cls) -> list[str]:
        """scikit-learn inspects the signature at every `get_params`, which would take a tenth of a small fit."""
        return super()._get_param_names()

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.sparse = True
        tags.classifier_tags = ClassifierTags(multi_class=False)  # its sparse check reads them for any predict_proba
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "row_labels_")

    def __getstate__(self) -> dict[str, Any]:
        if "_analyses" in vars(self):  # what waits to be asked for is found now, and the matrix's sums are let go
            for name in ("marginal_bic_", "row_linkage_", "top_columns_"):
                getattr(self, name)
            del self._analyses
        return super().__getstate__()

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "row_labels_" in state:
            if "fitted_params_" not in state:
                self._upgrade()
            self._check_consistent()

    def _upgrade(self) -> None:
        """Add what a model lacks that release 0.3 or an earlier one saved or pickled."""
        self.fitted_params_, self.n_row_clusters_ = self._plain_params(), len(self.row_proportions_)
        self.n_restarts_, self.known_rows_, self.codebook_ = vars(self).get("n_restarts_", 0), None, None

    def _plain_params(self) -> dict[str, Any]:
        arguments = self.get_params(deep=False)
        return {name: value for name, value in arguments.items() if value is None or isinstance(value, str | Real)}

    def _forget(self) -> None:
        for name in [name for name in vars(self) if name.endswith("_") or name == "_analyses"]:
            delattr(self, name)
        self.fitted_params_ = self._plain_params()

    def _remember_names(self, X: Any, names: Names, n_columns: int) -> None:
        self.n_features_in_, self.codebook_ = n_columns, containers.codebook_of(X)
        if names.rows is None or names.columns is None:
            return
        self.row_names_, self.column_names_ = names.rows, names.columns
        columns = pd.Index(containers.column_names(X), object, tupleize_cols=False)
        if columns.is_unique:
            validate_data(self, pd.DataFrame(np.empty((0, n_columns)), columns=columns), skip_check_array=True)
        elif columns.inferred_type == "string":  # newer versions of scikit-learn refuse repeated names
            self.feature_names_in_ = names.columns

    def _check_columns(self, X: Any, n_columns: int) -> None:
        """Refuse a matrix whose columns are not the fitted ones."""
        columns, header = containers.column_names(X), np.empty((0, n_columns))
        if columns is None or len(set(columns)) == len(columns):
            table = header if columns is None else pd.DataFrame(header, columns=columns)
            validate_data(self, table, reset=False, skip_check_array=True)
        elif n_columns != self.n_features_in_:
            raise ValueError(f"X has {n_columns} columns, but the model was fitted to {self.n_features_in_}")
        if columns is not None:  # scikit-learn compares only names that are distinct strings
            check_names("column", columns, getattr(self, "column_names_", None))

    def fitted_tables(self, X: Any) -> list[Any]:
        """Each part's columns of the fitted matrix. A matrix whose shape or names show it to be another is refused.

        :meta private:
        """
        check_is_fitted(self)
        shape, given = (len(self.row_labels_), len(self.column_labels_)), getattr(X, "shape", None) or np.shape(X)
        if given != shape:
            raise ValueError(f"X has shape {given}, but the model was fitted to {shape}")
        if (rows := containers.row_names(X)) is not None:
            check_names("row", rows, getattr(self, "row_names_", None))
        if names := containers.column_names(X):
            check_names("column", names, getattr(self, "column_names_", None))
        return self._tables_of(X)

    def fitted_matrix(self, X: Any) -> Matrix:
        """The fitted matrix, prepared as it was for the fit.

        :meta private:
        """
        groups, n_partitions = [], []
        for (_, part, _), table in zip(self.parts_, self.fitted_tables(X), strict=True):
            groups.append(part.blocks_.prepare(part.preparation_.observe_rows(part.preparation_.to_numbers(table))))
            n_partitions.append(len(part.blocks_.partitions))
        known = no_labels()
        if self.known_rows_ is not None:  # the fit wants the known classes numbered first
            held, known = self.known_rows_ != UNASSIGNED, np.full(len(self.row_labels_), UNASSIGNED, np.int32)
            known[held] = np.unique(self.known_rows_[held], return_inverse=True)[1]
        return Matrix(groups, n_partitions, known)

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
        return self.fit_by(solve, X, known_rows)

    def fit_by(self, solver: Callable[[Problem], Choice], X: Any, known_rows: KnownRows) -> Self:
        """Prepare the matrix, have it fitted by `solver`, such as a search, and take up the result.

        :meta private:
        """
        with recorded_warnings() as messages:
            self._fit(solver, X, known_rows)
        self.warnings_ = np.array(messages, object)
        return self

    def _fit(self, solver: Callable[[Problem], Choice], X: Any, known_rows: KnownRows) -> None:
        groups = self._take_in(X)
        known = read_known(known_rows, getattr(self, "row_names_", None), groups[0][0].prepared.cells.n_rows)
        options, n_threads = read_options(self.get_params(deep=False)), count_threads(self.n_jobs)
        problem = Problem(self.n_row_clusters, groups, known.codes, options, n_threads, self.verbose)
        init = read_init(self.init, problem.sizes, problem.matrix().lengths)
        problem = problem._replace(options=options._replace(init=init))

        fit, tree, limits_reached = solver(problem)

        keep_numbers = not isinstance(init, str)  # of the clusters in a user's labels
        self._set_attributes(fit, known.arrange(_row_order(fit, keep_numbers)), keep_numbers)
        self._set_known(known)
        if tree is not None:
            self._set_tree(tree)
        if not self.filled_:
            warn(f"not every cluster of {fit.size.counts} could be filled: at least one is empty, so fit fewer")
        for index, (_, part, _) in enumerate(self.parts_):
            if len(groups[index]) == 1:  # otherwise the criterion has compared the families already
                remarks = part._review(problem, fit.of_group(index, len(self.row_labels_)), alone=len(groups) == 1)
                part.guesses_ = np.array([*part.guesses_, *remarks], object)
        self.guesses_ = np.array([*self.guesses_, *(limit_reached(*limit) for limit in limits_reached)], object)

    def _set_known(self, known: Known) -> None:
        held = np.where(known.codes == UNASSIGNED, UNASSIGNED, self.row_labels_) if known.names else None
        names = known.cluster_names(self.n_row_clusters_)
        for model in {self, *(part.estimator for part in self.parts_)}:
            model.known_rows_ = known.earlier.known_rows if known.earlier else held
            if known.earlier:
                model.row_probabilities_ = known.earlier.probabilities
            if names is not None:
                model.row_cluster_names_ = names

    def _set_tree(self, tree: Tree) -> None:
        self.finer_labels_, self.finer_linkage_ = tree.rows, tree.linkage
        groups = [part.columns for part in self.parts_]
        self.stability_ = summarise(
            tree.refits,
            tree.agreement,
            self.row_labels_,
            self.n_row_clusters_,
            self.column_labels_,
            groups,
            self.known_rows_,
        )

    def _set_attributes(self, fit: Fit, row_order: np.ndarray, keep_numbers: bool) -> None:
        """`row_order` has the fit's number of each of the model's row clusters."""
        outcome, n_rows = fit.outcome, len(fit.labels[ROWS])
        self.n_row_clusters_ = fit.size.rows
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
        self.n_missing_ = sum(n_rows * group.n_columns - group.n_observed for group in fit.size.groups)
        self.n_rescues_ = outcome.n_rescues
        self.n_restarts_ = outcome.n_restarts
        self.n_floored_ = sum(group.n_floored for group in fit.groups)
        self.filled_ = outcome.filled
        self._set_columns(fit, row_order, keep_numbers)
        columns = np.concatenate([part.columns for part in self.parts_])
        self._analyses = NumberedAnalyses(Analyses(fit), row_order, columns)

    def fit_predict(self, X: ArrayLike, y: None = None, *, known_rows: KnownRows = None) -> np.ndarray:
        """Fit as `fit` does, with the same arguments, and return `row_labels_`."""
        return self.fit(X, known_rows=known_rows).row_labels_

    def _row_posterior(self, X: Any) -> tuple[np.ndarray, np.ndarray]:
        """Each row's probabilities, and its log density."""
        check_is_fitted(self)
        log_weights = np.log(self.row_proportions_)
        for (_, part, _), values in zip(self.parts_, self._numbers_of(X), strict=True):
            densities = part.preparation_.row_log_densities(values, part.blocks_)
            if np.isfinite(densities).all():
                warn_about_new_rows(values, densities.argmax(axis=1), part.preparation_, part.blocks_)
            log_weights = log_weights + densities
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
        spread counts as given; if the row has gaps, it is estimated under each cluster.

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
        probabilities = self.predict_proba(X)
        pairs = zip(self.parts_, self._tables_of(X), strict=True)
        return self._joined(
            X, [part.preparation_.fill(own, probabilities, part.blocks_) for (_, part, _), own in pairs]
        )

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
        drawn = [part.preparation_.draw(labels, part.blocks_, rng) for _, part, _ in self.parts_]
        return self._joined(None, drawn), labels

    def merge_rows(self, k: int) -> np.ndarray:
        """Cut the tree of the row clusters, to get another clustering of the fitted rows.

        Parameters
        ----------
        k : int
            The number of clusters, from 1 to `n_row_clusters_`. After a fit with `n_row_clusters="auto"`, it may go on
            to the finest cut in `stability_.agreement`.

        Returns
        -------
        ndarray of shape (n_rows,)
            Labels from 0. Each cluster is a union of the clusters at any larger k.
        """
        check_is_fitted(self)
        if check_integer("k", k) <= self.n_row_clusters_:
            return cut_linkage(self.row_linkage_, k)[self.row_labels_]
        if k > (finest := max(self.n_row_clusters_, len(getattr(self, "finer_linkage_", ())) + 1)):
            raise ValueError(f"k={k} is more than the model's {finest} row clusters")
        return cut_linkage(self.finer_linkage_, k)[self.finer_labels_]

    @property
    def labels_(self) -> np.ndarray:
        """`row_labels_`, under the name that scikit-learn's clusterers use."""
        return self.row_labels_

    @cached_property
    def missing_codes_(self) -> np.ndarray:
        """The codes that were given to `--missing` when the fitted file was read."""
        return np.array(flagged_missing_codes(self.codebook_), object)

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
        self.fitted_tables(X)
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
        self.fitted_tables(data)
        return containers.select(data, *self.get_indices(i))

    def profiles(self, X: Any, describe: Any = None) -> pd.DataFrame:
        """Find the columns that set each row cluster apart from the other rows, and how.

        Parameters
        ----------
        X : array, sparse matrix or data frame
            The matrix that was fitted.
        describe : DataFrame, Series, dict or sequence, optional
            Columns that were not fitted, such as age or batch. Each gets its mean, or the share of each of its values,
            in every cluster. Uncertain row labels weaken those differences.

        Returns
        -------
        DataFrame
            Up to ten lines for each `cluster`, the most telling first, and then those whose `role` is "described". A
            line names a `column` and its `label`, and gives a `measure` in the data's own units: its `value` in the
            cluster beside that of the `others`. For answers it has the `answer` whose share that is, or the median
            `answer` and `others_answer`. `direction` and `description` say it in words. Clear differences in level come
            first, and otherwise `strength` ranks the lines.
        """
        return find_profiles(self, self.fitted_tables(X), describe)

    def summary(self, X: Any = None) -> str:
        """Describe the fit as text: its sizes, its criteria, what it guessed about the data, and its parameters.

        Parameters
        ----------
        X : array, sparse matrix or data frame, optional
            The matrix that was fitted. With it, each row cluster is described by its `profiles`.
        """
        check_is_fitted(self)
        return summarise_model(self, None if X is None else self.profiles(X))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fitted model to a file that `load_model` opens.

        Parameters
        ----------
        path : str or path
            Where to write. An existing file is replaced only once the new one is complete.
        """
        check_is_fitted(self)
        write_model(self, path)
