"""The model for ordered answers."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from ..describing.fit_warnings import categorical_advantage
from ..families.categorical import Categorical
from ..families.ordinal import Ordinal
from ..fitting.model import Fit
from ..fitting.problem import Candidate, Problem
from ..fitting.sizing import gain_of_family
from .answers import LevelCoclustering
from .base import Size
from .docstrings import fill_docstring


@fill_docstring
@dataclass(repr=False, eq=False)
class OrdinalCoclustering(LevelCoclustering):
    """Co-clustering of ordered answers, with one column partition for the modes and another for the precisions.

    Each block has the BOS distribution of Biernacki and Jacques (2016). All columns must be on one scale; for several
    scales, see `MixedCoclustering`.

    Parameters
    ----------
    {n_row_clusters}
    n_mode_clusters : int or "auto", default=2
        The number of column clusters for the modes.
    n_precision_clusters : int or "auto", default=2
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

    n_mode_clusters: Size = 2
    n_precision_clusters: Size = 2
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

    def _review(self, problem: Problem, fit: Fit, alone: bool) -> list[str]:
        if len(self.levels_) == 2:  # the two models are then one
            return []
        prepared = Categorical(len(self.levels_)).prepare(fit.groups[0].prepared.observations)
        rival = Candidate(prepared, {"n_column_clusters": self._n_combined()})
        return categorical_advantage(gain_of_family(rival, fit, problem, hold_rows=not alone))

    def _set_parameters(self, fit: Fit, orders: list[np.ndarray]) -> None:
        super()._set_parameters(fit, orders)
        self.modes_ = self.levels_[self.modes_.astype(int)]
        if self.levels_.dtype != object:  # a trace of words could be neither plotted nor saved
            self.trace_["modes"] = self.levels_[self.trace_["modes"].astype(int)]

    def _tables(self) -> list[np.ndarray]:
        matches = self.modes_[..., None] == self.levels_
        if not matches.any(axis=-1).all():
            raise ValueError("the modes are not among the levels")
        return [matches.argmax(axis=-1).astype(float), self.precisions_]
