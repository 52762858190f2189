"""A model's size, the options of a fit, and the criterion."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.state import MEANS, ROWS, VARIANCES

Labels = tuple[np.ndarray, np.ndarray, np.ndarray]  # of rows, mean clusters, variance clusters


class Size(NamedTuple):
    """Numbers of clusters. The traditional model is `tied`: one column partition for means and variances."""

    rows: int
    means: int
    variances: int
    tied: bool = False

    @classmethod
    def of(cls, *counts: int) -> "Size":
        """From (G, L) for the traditional model, or (G, L_mu, L_sigma)."""
        return cls(int(counts[0]), int(counts[1]), int(counts[-1]), tied=len(counts) == 2)

    @property
    def axes(self) -> tuple[int, ...]:
        """The partitions that vary freely."""
        return (ROWS, MEANS) if self.tied else (ROWS, MEANS, VARIANCES)

    @property
    def counts(self) -> tuple[int, ...]:
        return self[: len(self.axes)]

    @property
    def n_combined(self) -> int:
        return math.prod(self.counts[1:])

    @property
    def n_parameters(self) -> int:
        return sum(count - 1 for count in self.counts) + self.rows * (self.means + self.variances)

    def labels(self, by_axis: Sequence[np.ndarray]) -> Labels:
        """All three label vectors, from those of `axes`."""
        return by_axis[ROWS], by_axis[MEANS], by_axis[self.axes[-1]]

    def penalty(self, n: int, p: int, n_observed: int) -> float:
        """What ICL-BIC subtracts from the complete log-likelihood."""
        columns = sum(count - 1 for count in self.counts[1:])
        blocks = self.rows * (self.means + self.variances)
        return ((self.rows - 1) * math.log(n) + columns * math.log(p) + blocks * math.log(n_observed)) / 2


class Options(NamedTuple):
    burn_in: int
    n_iter: int
    n_final: int
    n_init: int | None  # None: as many as it takes, see `protocol`
    init: str | dict[int, np.ndarray]  # a kind of start, or the user's labels by axis
    refine: bool
    weighted: bool
    entropy: int

    def generator(self, size: Size, *key: int) -> np.random.Generator:
        """The random stream of one task. It depends on nothing but the seed, the size and the key."""
        return np.random.default_rng(np.random.SeedSequence(self.entropy, spawn_key=(*map(int, size), *key)))


class Estimates(NamedTuple):
    """Parameters; in a trace, each has a leading axis of sweeps."""

    means: np.ndarray
    variances: np.ndarray
    row_proportions: np.ndarray
    mean_proportions: np.ndarray
    variance_proportions: np.ndarray


class Fit(NamedTuple):
    """The outcome of a full chain. Likelihoods are in the data's units; estimates are standardised."""

    size: Size
    labels: Labels
    log_posteriors: list[np.ndarray]  # for each of the size's axes, unnormalised
    estimates: Estimates
    trace: Estimates
    loglik_trace: np.ndarray
    complete_loglik: float
    proportion_terms: float
    icl_bic: float
    filled: bool
    n_rescues: int
    n_switches: int


class Outcome(NamedTuple):
    """What a search keeps of every model. Only the best keeps its whole fit."""

    icl_bic: float
    complete_loglik: float
    proportion_terms: float
    filled: bool
    n_rescues: int
    n_switches: int


def beats(score: float, other: float) -> bool:
    """Whether a score is higher by more than rounding could explain, so that ties fall the same way everywhere."""
    return score > other + 1e-3


def better(fit: Fit, other: Fit | Outcome) -> bool:
    """A fit with every cluster filled beats one without; after that ICL-BIC decides."""
    return beats(fit.icl_bic, other.icl_bic) if fit.filled == other.filled else fit.filled
