"""The base of the estimators in which all columns have one family."""

from collections import namedtuple
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from ..core.structs import ROWS
from ..describing import matrix_warnings
from ..describing.fitted import Part
from ..families.checks import check_parameters
from ..families.family import Family, Observations
from ..families.moments import find_moments
from ..fitting.block_model import BlockModel
from ..fitting.model import Fit
from ..fitting.problem import Candidate, Problem
from ..preparing import containers
from ..preparing.containers import Names
from ..preparing.earlier_releases import preparation_from_attributes
from ..preparing.measurements import Measurements
from ..preparing.preparation import Preparation
from ..validation import check_choice, check_names
from .base import BaseCoclustering, normalise


@dataclass(repr=False, eq=False)
class FamilyCoclustering(BaseCoclustering):
    """A subclass names its `FAMILY` and adds a field `n_<partition>_clusters` for each parameter.

    As it stands, it reads a dense matrix of numbers as they are. A subclass that reads other data overrides `_learn`.
    """

    preparation_: Preparation = field(init=False)

    FAMILY: ClassVar[type[Family]]
    SHARED_NAME: ClassVar[str] = ""  # of a shared column partition; by default that of the first parameter's

    def _learn(self, X: Any, names: Names, alone: bool) -> tuple[Preparation, Observations]:
        """Fit the preparation, and warn of what would mislead. The columns are not `alone` in a mixed model."""
        values = Measurements().to_numbers(X)
        moments = find_moments(values)
        matrix_warnings.warn_about_lines(names, values, moments, alone)
        return Measurements(), Observations(values, int(moments.counts.sum()))

    def _family(self) -> Family:
        """It may depend on `fitted_params_` and `preparation_`."""
        return self.FAMILY()

    def _tables(self) -> list[np.ndarray]:
        """The fitted parameters as the family takes them."""
        return [getattr(self, f"{parameter.name}_") for parameter in self.FAMILY.parameters]

    def _review(self, problem: Problem, fit: Fit, alone: bool) -> list[str]:
        """Warn of what only the finished fit shows. Returns what the summary is to repeat."""
        return []

    def _partition_names(self, arguments: dict[str, Any]) -> list[str]:
        names = [parameter.partition for parameter in self.FAMILY.parameters]
        shared = arguments.get("shared_partition", getattr(type(self), "shared_partition", False))
        if len(names) == 1 or check_choice("shared_partition", shared, (False, True)):
            return [self.SHARED_NAME or names[0]]
        return names

    @property
    def partitions(self) -> list[str]:
        """The names of the column partitions that the arguments ask for.

        :meta private:
        """
        return self._partition_names(self.get_params())

    @property
    def sizes(self) -> dict[str, Any]:
        """The arguments that give the numbers of clusters: of the rows, and then of each column partition.

        :meta private:
        """
        names = [f"n_{name}_clusters" for name in ("row", *self.partitions)]
        if absent := [name for name in names if not hasattr(self, name)]:
            raise ValueError(f"{type(self).__name__} needs a field {absent[0]}, for that partition of its family")
        return {name: getattr(self, name) for name in names}

    @property
    def parts_(self) -> list[Part]:
        """The model itself, as its one group of columns.

        :meta private:
        """
        return [Part("", self, np.arange(self.n_features_in_))]

    @property
    def blocks_(self) -> BlockModel:
        """The fitted parameters, labels and proportions together, whatever the family calls them.

        :meta private:
        """
        partitions = self._partition_names(vars(self).get("fitted_params_", {}))
        labels, proportions = (
            [getattr(self, f"{name}_{kind}_") for name in ("row", *partitions)] for kind in ("labels", "proportions")
        )
        return BlockModel(self._family(), partitions, self._tables(), labels, proportions)

    def _take_in(self, X: Any, alone: bool = True) -> list[list[Candidate]]:
        self._forget()
        names = Names.of(X)
        self.preparation_, observations = self._learn(X, names, alone)
        self._remember_names(X, names, observations.values.shape[1])
        family = self._family()
        check_parameters(family)
        return [[Candidate(family.prepare(observations), dict(list(self.sizes.items())[1:]))]]

    def _tables_of(self, X: Any) -> list[Any]:
        return [X]

    def _numbers_of(self, X: Any) -> list[Any]:
        values = self.preparation_.to_numbers(X)
        self._check_columns(X, values.shape[1])
        return [values]

    def _column_orders(self, fit: Fit, keep_numbers: bool) -> list[np.ndarray]:
        """Each partition's clusters by the average of its own parameter."""
        if keep_numbers:
            return [np.arange(count) for count in fit.size.counts[1:]]
        keys = self._family().sort_keys(*fit.estimates.parameters[0])[: len(fit.labels) - 1]
        averages = ((key.T * fit.estimates.proportions[ROWS]).sum(axis=1) for key in keys)
        return [np.argsort(average.round(9), kind="stable") for average in averages]

    def _set_parameters(self, fit: Fit, orders: list[np.ndarray]) -> None:
        family, observations = self._family(), fit.groups[0].prepared.observations
        axes = family.parameter_axes(len(orders) - 1)
        for index, (parameter, axis) in enumerate(zip(family.parameters, axes, strict=True)):
            table = fit.estimates.parameters[0][index][orders[ROWS]][:, orders[axis]]
            trace = fit.trace.parameters[0][index][:, orders[ROWS]][:, :, orders[axis]]
            setattr(self, f"{parameter.name}_", parameter.to_data_units(table, observations.centre, observations.scale))
            self.trace_[parameter.name] = parameter.to_data_units(trace, observations.centre, observations.scale)

    def _set_columns(self, fit: Fit, row_order: np.ndarray, keep_numbers: bool) -> None:
        orders, partitions, labels = [row_order, *self._column_orders(fit, keep_numbers)], self.partitions, []
        self._set_parameters(fit, orders)
        for axis, partition in enumerate(partitions, 1):
            order = orders[axis]
            labels.append(np.argsort(order)[fit.labels[axis]])
            probabilities = normalise(fit.log_posteriors[axis])[0][:, order]
            self.trace_[f"{partition}_proportions"] = fit.trace.proportions[axis][:, order]
            setattr(self, f"n_{partition}_clusters_", len(order))
            names = [partition]
            if len(partitions) == 1 and partition != "column":  # the one partition answers to every name
                names = ["column", *(parameter.partition for parameter in self.FAMILY.parameters)]
            for name in names:
                setattr(self, f"{name}_labels_", labels[-1])
                setattr(self, f"{name}_proportions_", fit.estimates.proportions[axis][order])
                setattr(self, f"{name}_probabilities_", probabilities)
        if len(partitions) > 1:  # the combined clusters that have columns, numbered without gaps
            combined = np.ravel_multi_index(labels, fit.size.counts[1:], order="F")
            self.column_labels_ = (np.bincount(combined) > 0).cumsum()[combined] - 1
        self.preparation_ = self.preparation_.after_fit(fit.groups[0].prepared.observations, self.blocks_)
        self.guesses_ = np.array(self.preparation_.guesses(), object)

    def _n_combined(self) -> int:
        return self.blocks_.counts[1] if self.blocks_.is_shared else super()._n_combined()

    def _joined(self, X: Any, tables: list[Any]) -> Any:
        return tables[0]

    def predict_columns(self, X: ArrayLike) -> tuple[np.ndarray, ...]:
        """Place new columns, such as further genes or items, in the fitted column clusters.

        Parameters
        ----------
        X : array, sparse matrix or data frame of shape (n_rows, n_new)
            The new columns over the fitted rows, in their order. They are transformed as the fitted ones were.

        Returns
        -------
        named tuple of ndarray
            The labels in each column partition, such as `(mean_labels, variance_labels)`. Together they are each
            column's most probable combined cluster.
        """
        check_is_fitted(self)
        values, blocks = self.preparation_.to_numbers(X), self.blocks_
        if values.shape[0] != len(self.row_labels_):
            raise ValueError(
                f"X has {values.shape[0]} rows, but new columns need the {len(self.row_labels_)} fitted ones"
            )
        if (rows := containers.row_names(X)) is not None:
            check_names("row", rows, getattr(self, "row_names_", None))
        labels = blocks.place_columns(self.preparation_.observe_columns(values))
        fields = [f"{name}_labels" for name in blocks.partitions]
        return namedtuple("ColumnLabels", fields)(*labels)  # type: ignore[no-any-return]

    def _upgrade(self) -> None:
        super()._upgrade()
        self.preparation_ = preparation_from_attributes(self.get_params() | vars(self))
        self.guesses_ = np.array(self.preparation_.guesses(), object)
        for name in self.partitions:
            setattr(self, f"n_{name}_clusters_", len(getattr(self, f"{name}_proportions_")))

    def _check_consistent(self) -> None:
        self.blocks_.check(self.n_features_in_)
        self.preparation_.check(len(self.row_labels_), self.n_features_in_)
