"""The model for a table whose columns need different families."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from ..describing.fitted import Part
from ..fitting.model import Fit
from ..fitting.problem import AUTO, Candidate
from ..preparing import containers
from ..preparing.containers import Names
from ..preparing.groups import Proposal, propose_groups
from ..preparing.levels import as_frame
from ..validation import check_choice, warn
from .base import BaseCoclustering
from .categorical import CategoricalCoclustering
from .counts import PoissonCoclustering
from .docstrings import fill_docstring
from .gaussian import ParameterWiseCoclustering, TraditionalCoclustering
from .ordinal import OrdinalCoclustering
from .single import FamilyCoclustering

Group = tuple[str, FamilyCoclustering, Any]

_ROW_OPTIONS = ("n_row_clusters", "burn_in", "n_iter", "n_final", "random_state")  # which each group is told of


def _positions(name: str, columns: Any, X: Any, n_columns: int) -> np.ndarray:
    """Of the columns that a group names, in any of the ways that scikit-learn's ColumnTransformer takes."""
    columns, names = columns(X) if callable(columns) else columns, pd.Index(containers.column_names(X) or [])
    try:
        if isinstance(columns, slice):
            by_name = isinstance(columns.start, str) or isinstance(columns.stop, str)
            return np.arange(n_columns)[names.slice_indexer(columns.start, columns.stop) if by_name else columns]
        keys: Any = [columns] if np.isscalar(columns) else list(columns)
        if any(isinstance(key, str) for key in keys):
            return np.array([names.get_loc(key) for key in keys], int)
        return np.arange(n_columns)[keys]
    except (LookupError, TypeError) as error:
        raise ValueError(f"groups: {name!r} names a column that the matrix lacks ({error})") from None


def _estimators_for(proposal: Proposal, shared: bool) -> list[FamilyCoclustering]:
    """The estimators among which the criterion chooses for a group that we formed."""
    if proposal.kind == "measurements":
        if shared:
            return [TraditionalCoclustering(n_column_clusters=AUTO, standardize=True)]
        return [ParameterWiseCoclustering(n_mean_clusters=AUTO, n_variance_clusters=AUTO, standardize=True)]
    if proposal.kind == "counts":
        return [PoissonCoclustering(n_column_clusters=AUTO)]
    ordered = proposal.kind == "ordered"
    categorical = CategoricalCoclustering(n_column_clusters=AUTO, levels=proposal.levels, ordered=ordered)
    if not ordered:
        return [categorical]
    return [OrdinalCoclustering(2, AUTO, AUTO, proposal.levels, shared_partition=shared), categorical]


def _as_table(X: Any) -> Any:
    """Something from which columns can be taken without a change of their types."""
    if containers.is_sparse(X) and len(X.shape) == 2:
        return X
    X = containers.plain(X)
    return X if isinstance(X, pd.DataFrame) else as_frame(X).to_numpy()


@fill_docstring
@dataclass(repr=False, eq=False)
class MixedCoclustering(BaseCoclustering):
    """Co-clustering in which groups of columns, each with its own family and partitions, share the row clusters.

    A row's log-likelihood is the sum over the groups, and each group pays the penalty for its own parameters.

    Parameters
    ----------
    {n_row_clusters}
    groups : list of (name, estimator, columns), or None, default=None
        As in scikit-learn's `ColumnTransformer`. Each estimator gives its group's family, numbers of column clusters,
        levels and transformations; its number of row clusters and its fitting options are ignored. `columns` are
        names, positions, a mask, a slice, or a function of the matrix. A group's argument is reached as
        `name__argument`, in `set_params` and in the grid of a search.
        With None, the groups are formed from the columns' types and levels. ICL-BIC then chooses their numbers of
        column clusters, and for each ordered scale between the ordinal and the categorical model.
    remainder : {"drop", "auto"}, default="drop"
        Whether the columns that are in none of the given `groups` are left out, or formed into further groups.
    shared_partition : bool, default=False
        Whether each group that is formed has one column partition for all its parameters.
    {fitting}

    Attributes
    ----------
    groups_ : dict
        The fitted estimator of each group, by its name.
    group_columns_ : dict
        The positions of each group's columns. `column_labels_` numbers the groups' clusters in turn, and is -1 for a
        column in no group.
    grouping_ : ndarray of str
        If groups were formed: a sentence on how each was formed and which model it got, and on each column that
        was left out.
    {attributes}

    Examples
    --------
    >>> import pandas as pd
    >>> from pwcoclust import MixedCoclustering
    >>> X = pd.DataFrame({"height": [1.5, 1.6, 1.9, 2.0] * 5, "plays": ["No", "No", "Yes", "Yes"] * 5})
    >>> model = MixedCoclustering(2, random_state=0).fit(X)
    >>> list(model.groups_)
    ['continuous', 'yes_and_no']
    >>> model.row_labels_[:4]
    array([0, 0, 1, 1])
    """

    groups: Sequence[Group] | None = None
    _: KW_ONLY
    remainder: str = "drop"
    shared_partition: bool = False

    groups_: dict[str, FamilyCoclustering] = field(init=False)
    group_columns_: dict[str, np.ndarray] = field(init=False)
    grouping_: np.ndarray = field(init=False)

    TITLE = "Mixed"
    READS = "answers"

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = True
        return tags

    def _given_groups(self) -> list[Group]:
        """The well-formed ones, since scikit-learn checks arguments only in `fit`."""
        groups = self.groups if isinstance(self.groups, list | tuple) else []
        triples = [tuple(group) for group in groups if isinstance(group, list | tuple) and len(group) == 3]
        return [group for group in triples if isinstance(group[0], str) and isinstance(group[1], FamilyCoclustering)]

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Get the arguments. With `deep`, each group's estimator and its arguments come too."""
        parameters = super().get_params(deep=False)
        if deep:
            for name, estimator, _ in self._given_groups():
                parameters[name] = estimator
                parameters |= {f"{name}__{key}": value for key, value in estimator.get_params().items()}
        return parameters

    def set_params(self, **parameters: Any) -> Self:
        """Set arguments by name. A group's name replaces its estimator, and `name__argument` sets one argument."""
        self.groups = parameters.pop("groups", self.groups)
        if any(name in parameters for name, _, _ in self._given_groups()):
            self.groups = [(name, parameters.pop(name, own), columns) for name, own, columns in self._given_groups()]
        return super().set_params(**parameters)

    def _checked_groups(self, X: Any, names_of_columns: Names) -> list[Group]:
        groups, n_columns = self._given_groups(), X.shape[1]
        if not groups or len(groups) != len(self.groups or ()):
            raise ValueError("groups must be None or a list of (name, co-clustering estimator of one family, columns)")
        names = [name for name, _, _ in groups]
        arguments = self.get_params(deep=False)
        if len(set(names)) < len(names) or any("__" in name or name in arguments for name in names):
            raise ValueError(
                f"groups: the names {names} must differ from each other and from the arguments, and hold no '__'"
            )
        groups = [(name, clone(own), _positions(name, columns, X, n_columns)) for name, own, columns in groups]
        if empty := [name for name, _, columns in groups if len(columns) == 0]:
            raise ValueError(f"groups: {empty[0]!r} has no columns")
        uses = np.bincount(np.concatenate([columns for _, _, columns in groups]))
        if uses.max() > 1:
            raise ValueError(f"groups: {names_of_columns.members('column', uses.argmax())} is named more than once")
        return groups

    def _form_groups(self, X: Any, names: Names, columns: np.ndarray) -> None:
        """Add groups for these columns to `_rivals` and `group_columns_`."""
        proposals, left_out = propose_groups(as_frame(containers.plain(X)).iloc[:, columns])
        reasons = [f"{names.members('column', columns[place])} {reason}" for place, reason in left_out.items()]
        if not proposals and not self._rivals:
            raise ValueError(
                f"no column holds numbers or answers that vary (n_samples={X.shape[0]}): {'; '.join(reasons[:8])}"
            )
        if reasons:
            warn(f"{len(reasons)} column(s) are left out: {'; '.join(reasons[:8])}")
        sentences, shared = [], check_choice("shared_partition", self.shared_partition, (False, True))
        for proposal in proposals:
            name, members = proposal.name, columns[proposal.columns]
            while name in self._rivals:
                name = f"other_{name}"
            self._rivals[name], self.group_columns_[name] = _estimators_for(proposal, shared), members
            listed = names.members("column", *members)
            sentences.append(f"Formed the group {name!r} (see groups) of {listed}: {proposal.reason}")
        self.grouping_ = np.array([*sentences, *(f"Left out: {reason}" for reason in reasons)], object)

    def _take_in(self, X: Any) -> list[list[Candidate]]:
        self._forget()
        table, names = _as_table(X), Names.of(X)
        self._remember_names(X, names, table.shape[1])
        given = [] if self.groups is None else self._checked_groups(table, names)
        self._rivals = {name: [estimator] for name, estimator, _ in given}
        self.group_columns_ = {name: columns for name, _, columns in given}
        if check_choice("remainder", self.remainder, ("drop", "auto")) == "auto" or not given:
            taken = [column for _, _, columns in given for column in columns]
            self._form_groups(table, names, np.setdiff1d(np.arange(table.shape[1]), taken))

        groups = []
        for name, rivals in self._rivals.items():
            own, candidates = containers.select(table, slice(None), self.group_columns_[name]), []
            for estimator in rivals:
                estimator.set_params(**{option: getattr(self, option) for option in _ROW_OPTIONS})
                try:
                    [[(prepared, sizes)]] = estimator._take_in(own, alone=len(self._rivals) == 1)
                except ValueError as error:
                    raise ValueError(f"group {name!r}: {error}") from None
                estimator.codebook_ = None  # the whole model keeps it
                candidates.append(Candidate(prepared, {f"{name}__{key}": size for key, size in sizes.items()}))
            groups.append(candidates)
        return groups

    @property
    def parts_(self) -> list[Part]:
        """The groups of columns.

        :meta private:
        """
        return [Part(name, estimator, self.group_columns_[name]) for name, estimator in self.groups_.items()]

    def _set_columns(self, fit: Fit, row_order: np.ndarray, keep_numbers: bool) -> None:
        self.groups_, self.column_labels_, n_earlier, verdicts = {}, np.full(self.n_features_in_, -1), 0, []
        for index, (name, rivals) in enumerate(self._rivals.items()):
            own = fit.of_group(index, len(self.row_labels_))
            (estimator,) = (rival for rival in rivals if type(own.groups[0].prepared.family) is rival.FAMILY)
            estimator.set_params(**dict(zip(estimator.sizes, own.size.counts, strict=True)))
            estimator._set_attributes(own, row_order, keep_numbers)
            self.groups_[name] = estimator
            self.column_labels_[self.group_columns_[name]] = n_earlier + estimator.column_labels_
            n_earlier += estimator._n_combined()
            self.trace_ |= {
                f"{name}__{key}": trace for key, trace in estimator.trace_.items() if key not in self.trace_
            }
            for loser in (rival for rival in rivals if rival is not estimator):
                winner = estimator.TITLE.lower()
                verdicts.append(f"For {name!r}, ICL-BIC chose the {winner} model over the {loser.TITLE.lower()} one")
        del self._rivals
        if verdicts:
            self.grouping_ = np.array([*self.grouping_, *verdicts], object)
        self._set_guesses()

    def _set_guesses(self) -> None:
        unused, lines = np.flatnonzero(self.column_labels_ < 0), list(vars(self).get("grouping_", []))
        if len(unused) and not lines:
            listed = Names(None, getattr(self, "column_names_", None)).members("column", *unused)
            lines = [f"Left out, as they are in no group: {len(unused)} column(s), {listed}"]
        self.guesses_ = np.array(lines, object)

    def _upgrade(self) -> None:
        super()._upgrade()
        self._set_guesses()

    def _tables_of(self, X: Any) -> list[Any]:
        table = _as_table(X)
        return [containers.select(table, slice(None), columns) for columns in self.group_columns_.values()]

    def _numbers_of(self, X: Any) -> list[Any]:
        table = _as_table(X)
        self._check_columns(table, table.shape[1])
        pairs = zip(self.groups_.values(), self._tables_of(table), strict=True)
        return [estimator.preparation_.to_numbers(own) for estimator, own in pairs]

    def _joined(self, X: Any, tables: list[Any]) -> Any:
        if X is None:
            in_words = any(values.dtype == object for values in tables)
            drawn = np.full((len(tables[0]), self.n_features_in_), np.nan, object if in_words else float)
            for values, columns in zip(tables, self.group_columns_.values(), strict=True):
                drawn[:, columns] = values
            return drawn
        whole = as_frame(containers.plain(X)).copy()
        for table, columns in zip(tables, self.group_columns_.values(), strict=True):
            filled = as_frame(containers.plain(table))
            for place, column in enumerate(columns):
                whole.isetitem(column, filled.iloc[:, place].array)
        return whole if isinstance(X, pd.DataFrame) else containers.like(X, whole.to_numpy())

    def predict_columns(self, X: ArrayLike, group: str | None = None) -> tuple[np.ndarray, ...]:
        """Place new columns in the column clusters of one group.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_rows, n_new)
            The new columns over the fitted rows, in their order.
        group : str or None, default=None
            The name of the group that they belong to. It may be left out if there is only one.

        Returns
        -------
        named tuple of ndarray
            The labels in each of that group's column partitions.
        """
        check_is_fitted(self)
        if group is None and len(self.groups_) == 1:
            (group,) = self.groups_
        if group not in self.groups_:
            raise ValueError(f"group must say where the new columns belong: one of {list(self.groups_)}, not {group!r}")
        return self.groups_[group].predict_columns(X)

    def _check_consistent(self) -> None:
        for _, estimator, columns in self.parts_:
            estimator._check_consistent()
            fits = (
                len(columns) == estimator.n_features_in_ and 0 <= columns.min() <= columns.max() < self.n_features_in_
            )
            if not fits or estimator.row_proportions_.shape != self.row_proportions_.shape:
                raise ValueError("the groups do not fit the whole model")
