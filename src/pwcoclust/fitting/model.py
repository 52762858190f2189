"""A model's size, the options of a fit, and its record."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.structs import Sums
from ..families.family import Prepared

Labels = Sequence[np.ndarray]  # by axis: those of the rows, and then those of each column partition of each group

_SEED_WORDS = 4  # of 32 bits, to which NumPy pads a seed before it adds a spawn key


class GroupShape(NamedTuple):
    """What the criteria need to know of one group of columns."""

    n_partitions: int  # one for each parameter, or one that serves them all
    n_free: tuple[int, ...]  # for each parameter, in one block
    n_columns: int
    n_observed: int


class Size(NamedTuple):
    """The number of clusters on each axis."""

    counts: tuple[int, ...]
    groups: tuple[GroupShape, ...]

    @property
    def rows(self) -> int:
        return self.counts[0]

    @property
    def axes(self) -> range:
        return range(len(self.counts))

    def with_count(self, axis: int, count: int) -> "Size":
        return self._replace(counts=(*self.counts[:axis], count, *self.counts[axis + 1 :]))

    def axes_of(self, group: int) -> range:
        """The axes of one group's column partitions."""
        first = 1 + sum(shape.n_partitions for shape in self.groups[:group])
        return range(first, first + self.groups[group].n_partitions)

    def counts_of(self, group: int) -> tuple[int, ...]:
        return tuple(self.counts[axis] for axis in self.axes_of(group))

    def clusters_by_parameter(self, group: int) -> tuple[int, ...]:
        counts = self.counts_of(group)
        return counts if len(counts) > 1 else counts * len(self.groups[group].n_free)

    @property
    def n_blocks(self) -> int:
        return self.rows * sum(math.prod(self.counts_of(group)) for group in range(len(self.groups)))

    def _n_block_parameters(self, group: int) -> int:
        pairs = zip(self.clusters_by_parameter(group), self.groups[group].n_free, strict=True)
        return self.rows * sum(count * n_free for count, n_free in pairs)

    @property
    def n_parameters(self) -> int:
        n_proportions = sum(count - 1 for count in self.counts)
        return n_proportions + sum(map(self._n_block_parameters, range(len(self.groups))))

    def penalty(self, n_rows: int) -> float:
        """What both criteria subtract from their log-likelihood. Each group pays for its own parameters."""
        total = (self.rows - 1) * math.log(n_rows)
        for group, shape in enumerate(self.groups):
            total += sum(count - 1 for count in self.counts_of(group)) * math.log(shape.n_columns)
            total += self._n_block_parameters(group) * math.log(max(shape.n_observed, 1))
        return total / 2

    def of_group(self, group: int) -> "Size":
        """The size of the model that one group would be alone."""
        return Size((self.rows, *self.counts_of(group)), (self.groups[group],))


class Options(NamedTuple):
    burn_in: int
    n_iter: int
    n_final: int
    n_init: int | None  # None leaves the number of starts to `protocol`
    init: str | dict[int, np.ndarray]  # a kind of start, or the user's labels by axis
    refine: bool
    max_restarts: int | None  # None keeps a member in each cluster instead
    entropy: int
    n_restarts: int = 0  # so far
    first_start: int = 0  # for counts: with which of the family's kinds of start to begin
    keep_lone_columns: bool = False  # whether a column that is alone in its cluster stays there, whatever the vote

    def generator(self, size: Size, *key: int) -> np.random.Generator:
        """The random stream of one task. It depends on nothing but the seed, the size, the restarts and the key."""
        spawn_key = [size.rows]
        for group, shape in enumerate(size.groups):
            spawn_key += [*size.clusters_by_parameter(group), int(shape.n_partitions == 1)]
        spawn_key += [*key, self.n_restarts] if self.n_restarts else key
        # These are the words that SeedSequence(entropy, spawn_key=spawn_key) would mix. It is slow to assemble them.
        n_words = max(_SEED_WORDS, math.ceil(self.entropy.bit_length() / 32))
        words = [self.entropy >> 32 * place & 0xFFFFFFFF for place in range(n_words)]
        return np.random.default_rng(np.array(words + spawn_key, np.uint32))


class Estimates(NamedTuple):
    """In working units. In a trace, each array has a leading axis of sweeps."""

    parameters: Sequence[Sequence[np.ndarray]]  # by group and parameter: (row cluster, its own column cluster)
    proportions: Sequence[np.ndarray]  # by axis


class Outcome(NamedTuple):
    """What a search keeps of every model that it tries. Likelihoods are in the data's units."""

    icl_bic: float
    complete_loglik: float
    proportion_terms: float
    row_proportion_terms: float
    filled: bool
    n_rescues: int
    n_switches: int
    n_restarts: int = 0
    failed: bool = False  # every try emptied a cluster, so there is no fit
    marginal_bic: float | None = None  # costs an EM, so it is found only where it is wanted

    @property
    def criterion(self) -> float:
        if self.failed:
            return -math.inf
        return self.icl_bic if self.marginal_bic is None else self.marginal_bic

    def is_better_than(self, other: "Outcome") -> bool:
        """A fit with every cluster filled beats one without. After that, the criterion decides."""
        return beats(self.criterion, other.criterion) if self.filled == other.filled else self.filled


def failure(n_restarts: int) -> Outcome:
    return Outcome(math.nan, math.nan, math.nan, math.nan, False, 0, 0, n_restarts, failed=True)


class GroupRecord(NamedTuple):
    """What a fit keeps of one group of columns."""

    loglik: float  # of its cells, in the data's units
    n_floored: int
    sums: Sums
    prepared: Prepared  # its matrix, with the effects or the levels that the fit estimated


class Fit(NamedTuple):
    """The result of a full chain."""

    size: Size
    outcome: Outcome
    labels: Labels
    log_posteriors: list[np.ndarray]  # by axis, as (member, cluster), and not normalised
    estimates: Estimates
    trace: Estimates
    loglik_trace: np.ndarray
    groups: list[GroupRecord]

    def of_group(self, group: int, n_rows: int) -> "Fit":
        """The rows and one group's columns, with the criterion that they would have alone.

        The trace of the log-likelihood stays that of the whole model.
        """
        size, axes = self.size.of_group(group), [0, *self.size.axes_of(group)]
        labels, proportions = [self.labels[axis] for axis in axes], [self.estimates.proportions[axis] for axis in axes]
        terms = sum(float(np.log(own)[members].sum()) for own, members in zip(proportions, labels, strict=True))
        loglik = self.groups[group].loglik + terms
        outcome = self.outcome._replace(
            icl_bic=loglik - size.penalty(n_rows), complete_loglik=loglik, proportion_terms=terms, marginal_bic=None
        )
        return Fit(
            size=size,
            outcome=outcome,
            labels=labels,
            log_posteriors=[self.log_posteriors[axis] for axis in axes],
            estimates=Estimates([self.estimates.parameters[group]], proportions),
            trace=Estimates([self.trace.parameters[group]], [self.trace.proportions[axis] for axis in axes]),
            loglik_trace=self.loglik_trace,
            groups=[self.groups[group]],
        )


def beats(score: float, other: float) -> bool:
    """Whether a score is higher by more than rounding could explain, so that ties fall the same way everywhere."""
    return score > other + 1e-3
