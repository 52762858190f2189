"""A model's size, the options of a fit, and its record."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

Labels = Sequence[np.ndarray]  # by axis: of the rows, then of each column partition


class Size(NamedTuple):
    """Numbers of clusters by axis. Either each parameter has a column partition, or one partition serves all."""

    counts: tuple[int, ...]
    n_kinds: int  # of parameter in a block

    @property
    def rows(self) -> int:
        return self.counts[0]

    @property
    def axes(self) -> range:
        return range(len(self.counts))

    @property
    def tied(self) -> bool:
        return len(self.counts) == 2

    @property
    def widths(self) -> tuple[int, ...]:
        """The number of column clusters of each parameter."""
        return self.counts[1:] * (self.n_kinds if self.tied else 1)

    @property
    def n_combined(self) -> int:
        return math.prod(self.counts[1:])

    @property
    def n_parameters(self) -> int:
        return sum(count - 1 for count in self.counts) + self.rows * sum(self.widths)

    def penalty(self, n: int, p: int, n_observed: int) -> float:
        """What both criteria subtract from their log-likelihood."""
        columns, blocks = sum(count - 1 for count in self.counts[1:]), self.rows * sum(self.widths)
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
        spawn_key = size.rows, *size.widths, int(size.tied), *key
        return np.random.default_rng(np.random.SeedSequence(self.entropy, spawn_key=spawn_key))


class Estimates(NamedTuple):
    """In a trace, each array has a leading axis of sweeps."""

    parameters: Sequence[np.ndarray]  # in the family's order, each (row cluster, its own column cluster)
    proportions: Sequence[np.ndarray]  # by axis


class Fit(NamedTuple):
    """The outcome of a full chain. Likelihoods are in the data's units; estimates are standardised."""

    size: Size
    labels: Labels
    log_posteriors: list[np.ndarray]  # by axis, unnormalised
    estimates: Estimates
    trace: Estimates
    loglik_trace: np.ndarray
    complete_loglik: float
    proportion_terms: float
    icl_bic: float
    filled: bool
    n_rescues: int
    n_switches: int
    marginal_bic: float | None = None  # costs an EM, so it is found only where it is wanted


class Outcome(NamedTuple):
    """What a search keeps of every model. Only the best keeps its whole fit."""

    icl_bic: float
    complete_loglik: float
    proportion_terms: float
    filled: bool
    n_rescues: int
    n_switches: int
    marginal_bic: float | None


def criterion(fit: Fit | Outcome) -> float:
    return fit.icl_bic if fit.marginal_bic is None else fit.marginal_bic


def beats(score: float, other: float) -> bool:
    """Whether a score is higher by more than rounding could explain, so that ties fall the same way everywhere."""
    return score > other + 1e-3


def better(fit: Fit, other: Fit | Outcome) -> bool:
    """A fit with every cluster filled beats one without; after that the criterion decides."""
    return beats(criterion(fit), criterion(other)) if fit.filled == other.filled else fit.filled
