"""The model for ordered answers."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from ..families.family import Observations
from ..families.ordinal import Ordinal
from ..fitting.matrix import Matrix
from ..fitting.model import Fit
from ..scales import NON_ANSWERS, fold, split_by_scale
from ..validation import warn
from .answers import LevelCoclustering
from .diagnostics import name_members
from .docstrings import fill_docstring
from .levels import ordered_levels


@fill_docstring
@dataclass(repr=False, eq=False)
class OrdinalCoclustering(LevelCoclustering):
    """Co-clustering of ordered answers, with one column partition for the modes and another for the precisions.

    Each block has the BOS distribution of Biernacki and Jacques (2016). All columns must be on one scale; for several
    scales, see `MixedCoclustering`.

    Parameters
    ----------
    {n_row_clusters}
    n_mode_clusters : int, default=2
        The number of column clusters for the modes.
    n_precision_clusters : int, default=2
        The number of column clusters for the precisions.
    levels : sequence or None, default=None
        The 2 to 50 levels in order, including any that nobody chose. Without them, numbers run in equal steps from the
        least to the greatest, ordered categoricals keep their order, and words must form a well-known scale.
    {shared_partition}
    {fitting}

    Attributes
    ----------
    levels_ : ndarray
        The levels in order.
    levels_origin_ : str
        Where the levels, and their order if they have one, come from.
    modes_ : ndarray of shape (n_row_clusters, n_mode_clusters)
        The most probable level of each block, as a value of `levels_`.
    precisions_ : ndarray of shape (n_row_clusters, n_precision_clusters)
        From 0, at which all levels are equally likely, to 1, at which every answer is the mode.
    mode_labels_, precision_labels_ : ndarray of shape (n_columns,)
        Each column's cluster in each partition, from 0.
    mode_proportions_, precision_proportions_ : ndarray
        The mixing proportions of each partition.
    mode_probabilities_, precision_probabilities_ : ndarray
        Each column's probability of each cluster, given the parameters and the other partitions.
    {attributes}

    Examples
    --------
    >>> from pwcoclust import OrdinalCoclustering
    >>> X = [["Never", "Often", "Never"]] * 10 + [["Always", "Often", "Always"]] * 10
    >>> OrdinalCoclustering(2, 2, 1, random_state=0).fit(X).modes_.tolist()
    [['Often', 'Never'], ['Often', 'Always']]
    """

    n_mode_clusters: int = 2
    n_precision_clusters: int = 2
    levels: Sequence[Any] | None = None
    _: KW_ONLY
    shared_partition: bool = False

    modes_: np.ndarray = field(init=False)
    precisions_: np.ndarray = field(init=False)
    mode_labels_: np.ndarray = field(init=False)
    mode_proportions_: np.ndarray = field(init=False)
    mode_probabilities_: np.ndarray = field(init=False)
    precision_labels_: np.ndarray = field(init=False)
    precision_proportions_: np.ndarray = field(init=False)
    precision_probabilities_: np.ndarray = field(init=False)

    FAMILY = Ordinal
    TITLE = "Ordinal"
    ORDERED = True

    def _find_levels(self, X: Any) -> tuple[np.ndarray, str]:
        return ordered_levels(X)

    def _learn(self, values: np.ndarray, alone: bool) -> Observations:
        observations = super()._learn(values, alone)
        if self.levels is None:
            self._warn_about_scale(values, alone)
        return observations

    def _warn_about_scale(self, values: np.ndarray, alone: bool) -> None:
        n_unused = len(self.levels_) - np.count_nonzero(np.bincount(values[values == values].astype(int)))
        if non_answers := [level for level in self.levels_ if fold(level) in NON_ANSWERS]:
            warn(
                f"{non_answers[0]!r} is fitted as a level of the scale: if it means that there is no answer, make it "
                f'missing (--missing "{non_answers[0]}")'
            )
        elif n_unused and self.levels_.dtype != object:
            warn(
                f"nobody chose {n_unused} of the levels from {self.levels_[0]:g} to {self.levels_[-1]:g}: if an end "
                "marks a missing cell, make it NaN (--missing); otherwise declare the levels"
            )
        elif alone and len(scales := split_by_scale(values)) > 1:
            ranges = []
            for columns in scales:
                own = self.levels_[np.unique(values[:, columns][~np.isnan(values[:, columns])]).astype(int)]
                ranges.append(
                    f"{len(own)} levels from {own[0]} to {own[-1]} in {name_members(self, 'column', *columns)}"
                )
            warn(
                f"the columns seem to have different scales ({'; '.join(ranges)}), but all are fitted on one; use "
                "MixedCoclustering (--family mixed), or declare the levels if they do share a scale"
            )

    def _set_column_attributes(self, matrix: Matrix, fit: Fit, row_order: np.ndarray) -> None:
        super()._set_column_attributes(matrix, fit, row_order)
        self.modes_ = self.levels_[self.modes_.astype(int)]
        if self.levels_.dtype != object:  # a trace of words could be neither plotted nor saved
            self.trace_["modes"] = self.levels_[self.trace_["modes"].astype(int)]

    def _tables(self) -> list[np.ndarray]:
        matches = self.modes_[..., None] == self.levels_
        if not matches.any(axis=-1).all():
            raise ValueError("the modes are not among the levels")
        return [matches.argmax(axis=-1).astype(float), self.precisions_]

    def _typical_positions(self, probabilities: np.ndarray) -> np.ndarray:
        """The median."""
        at_most = self._family().probabilities(*self._by_column()).cumsum(axis=-1)
        return np.sum([probabilities @ at_most[..., level] < 0.5 for level in range(len(self.levels_) - 1)], axis=0)
