"""What a study keeps of a fit of one of our models, and of a search."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .interface import PARTITIONS, TABLES, Estimate


class Fitted(NamedTuple):
    family: str
    labels: Sequence[np.ndarray]  # by axis
    proportions: Sequence[np.ndarray]
    tables: Sequence[np.ndarray | None]  # by parameter; None if it is not in the data's units
    n_parameters: int
    icl_bic: float
    filled: bool
    n_rescues: int
    n_restarts: int
    loglik_trace: np.ndarray
    burn_in: int
    model: Any = None

    @property
    def size(self) -> tuple[int, ...]:
        return tuple(map(len, self.proportions))

    @property
    def settled(self) -> bool:
        """Whether burn-in brought the log-likelihood within three standard deviations of its level in the last half."""
        late = self.loglik_trace[-max(1, (len(self.loglik_trace) - self.burn_in) // 2) :]
        return bool(self.loglik_trace[: max(1, self.burn_in)].max() >= late.mean() - 3 * late.std() - 1e-3)

    def estimate(self) -> Estimate:
        fields: dict[str, Any] = dict(zip(TABLES.values(), self.tables, strict=False))
        estimate = Estimate(self.labels[0], **fields, model=self.model, family=self.family, size=self.size)
        if len(self.labels) == 2:
            estimate.column_labels, n_combined = self.labels[1], self.labels[1].max() + 1
        if len(self.labels) > len(self.tables):  # each parameter has its own partition
            for name, labels in zip(TABLES, self.labels[1:], strict=False):
                setattr(estimate, f"{name}_labels", labels)
            estimate.proportions = dict(zip(PARTITIONS, self.proportions, strict=False))
        if len(self.labels) > 2:
            n_combined = np.count_nonzero(np.bincount(np.ravel_multi_index(self.labels[1:], self.size[1:])))
        estimate.numbers = {
            "n_parameters": self.n_parameters,
            "n_combined": n_combined,
            "icl_bic": self.icl_bic,
            "rescued": self.n_rescues > 0,
            "restarted": self.n_restarts > 0,
            "settled": self.settled,
        }
        return estimate


class Tried(NamedTuple):
    """One size that a search fitted."""

    size: tuple[int, ...]
    filled: bool
    icl_bic: float
    proportion_terms: float
    row_proportion_terms: float


class Searched(NamedTuple):
    best: Fitted
    tried: list[Tried]
    grid: Sequence[Sequence[int]]

    def estimate(self, marginal_bic: float | None = None) -> Estimate:
        estimate = self.best.estimate()
        edges = (count == counts[-1] > counts[0] for count, counts in zip(self.best.size, self.grid, strict=True))
        estimate.numbers = {
            "chosen_n_parameters": self.best.n_parameters,
            "chosen_icl_bic": self.best.icl_bic,
            **({} if marginal_bic is None else {"chosen_marginal_bic": marginal_bic}),
            "models_tried": len(self.tried),
            "on_edge": any(edges),
        }
        return estimate

    def best_without(self, terms: str) -> tuple[int, ...]:
        """The size that ICL-BIC would choose if it lacked these terms."""
        filled = (each for each in self.tried if each.filled)
        return max(filled, key=lambda each: each.icl_bic - getattr(each, terms)).size
