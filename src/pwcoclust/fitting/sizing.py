"""Fit a problem, and choose whatever it leaves open: numbers of clusters, and the families of groups of columns.

The fit begins with too many clusters, and ICL-BIC removes those that it does not want. Real rows are seldom independent
given their cluster, and then ICL-BIC wants far more row clusters than can be found again. So refits to halves of the
rows have the last word on the rows: they choose a level in the tree of ICL-BIC's clusters.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import softmax

from ..core.structs import ROWS
from ..core.tasks import Workers
from .chain import Chain
from .climbing import FEW_ROWS, Draft, climb, settled
from .geometry import fill_empty
from .known import respect_known_rows, row_cluster_bounds
from .linkage import cut_linkage, quick_linkage
from .matrix import Matrix
from .model import Fit, Labels, beats
from .options import possible_counts
from .problem import Candidate, Problem, is_auto
from .progress import progress
from .protocol import ALONE, Fitter, quick_effort
from .resampling import (
    LEAST_ROWS,
    N_RESAMPLES,
    Refit,
    TooFewRowsError,
    agreement_by_level,
    most_row_clusters,
    overlaps,
    refit_halves,
    voted_rows,
)
from .run import EmptyClusterError, check_memory, fit_size
from .starts import start
from .tree_level import KEPT_PROMISE, choose_level, neighbouring_clusters, promised_agreement, separation_by_level

_FINE_ROWS, _MOST_ROWS = 24, 96  # the row clusters to begin with, and the most to which they may double
_NEARLY_ALL = 0.9  # of those. If more are kept, there may be further ones
_FAIR_AGREEMENT = 0.6  # which refits reach even with too few clusters, when each merges other pairs
_MOST_ROUNDS = 7  # over all axes. A round at most halves a number of clusters
_FRESH_BEGINNINGS = 2  # on a small matrix whose number of row clusters is given
_STREAM = 1001
_NOTABLE_CHANGE = 0.25  # of a number of clusters, for which a large matrix gets another round


class Tree(NamedTuple):
    """The fine fit of which the chosen row clusters are a level."""

    rows: np.ndarray  # each row's fine cluster, within its chosen one
    linkage: np.ndarray
    agreement: pd.Series
    refits: list[Refit]


class Choice(NamedTuple):
    fit: Fit
    tree: Tree | None = None  # if the number of row clusters was chosen


class _Sizer:
    """Holds the best labels so far, and the candidate that each group has taken."""

    def __init__(self, problem: Problem, workers: Workers) -> None:
        self._problem, self._workers = problem, workers
        self.rng = np.random.default_rng(np.random.SeedSequence(problem.options.entropy, spawn_key=[_STREAM]))
        self.taken = {index: len(own) - 1 for index, own in enumerate(problem.groups)}  # the last is the most flexible
        self.counts: list[int] = []
        self.labels: Labels = []
        self._most_rows = 0
        self._matrices: dict[tuple[int, ...], Matrix] = {}
        self._drafts: dict[tuple[int, int], Draft] = {}  # by group and candidate, given the rows

    @property
    def matrix(self) -> Matrix:
        """With the families that are taken. A matrix remembers what it has worked out, so each is made once."""
        key = tuple(self.taken.values())
        if key not in self._matrices:
            self._matrices[key] = self._problem.with_families(self.taken).matrix()
        return self._matrices[key]

    def _column_ranges(self, candidate: Candidate) -> list[tuple[int, int, int]]:
        """For each partition: the fewest clusters, the number to begin with, and the most."""
        family, p = candidate.prepared.family, candidate.prepared.cells.n_columns
        pairs = zip(
            candidate.sizes.values(), family.automatic_sizes(self._most_rows, len(candidate.sizes)), strict=True
        )
        return [(1, min(first, p), min(most, p)) if is_auto(size) else (size,) * 3 for size, (first, most) in pairs]

    def begin(self, n_row_clusters: int, thoroughly: bool) -> None:
        self._most_rows, self._drafts = n_row_clusters, {}
        candidates = [own[self.taken[index]] for index, own in enumerate(self._problem.groups)]
        self.counts = [n_row_clusters, *(first for own in candidates for _, first, _ in self._column_ranges(own))]
        matrix, options = self.matrix, self._problem.options
        check_memory(matrix.size(self.counts), matrix, options)
        effort = ALONE._replace(rounds=1) if thoroughly else quick_effort(matrix)
        self.labels = Fitter(matrix, matrix.size(self.counts), options, self._workers).explore(effort).labels

    def _climb_columns(self, task: tuple[int, int, np.random.Generator]) -> Draft:
        """One candidate for one group, alone, since groups meet only through the rows."""
        index, place, rng = task
        candidate, rows = self._problem.groups[index][place], np.asarray(self.labels[ROWS], np.int32)
        matrix, ranges = Matrix([candidate.prepared], [len(candidate.sizes)], rows), self._column_ranges(candidate)
        if place == self.taken[index]:
            axes = self.matrix.size(self.counts).axes_of(index)
            counts, columns = [self.counts[axis] for axis in axes], [self.labels[axis] for axis in axes]
        elif earlier := self._drafts.get((index, place)):
            counts, columns = list(earlier.size.counts[1:]), list(earlier.labels[1:])
        else:
            counts = [first for _, first, _ in ranges]
            chain = Chain(matrix, matrix.size([self.counts[ROWS], *counts]))
            columns = list(start(chain, "given rows", {ROWS: rows}, rng).labels[1:])
        draft = Draft(matrix.size([self.counts[ROWS], *counts]), [rows, *columns], -np.inf)
        bounds = {axis: (least, most) for axis, (least, _, most) in enumerate(ranges, 1) if least < most}
        return climb(matrix.renewed(draft.size, draft.labels), draft, bounds, rng)

    def _choose_columns(self) -> None:
        places = [(index, place) for index, own in enumerate(self._problem.groups) for place in range(len(own))]
        tasks = [(*place, rng) for place, rng in zip(places, self.rng.spawn(len(places)), strict=True)]
        self._drafts = dict(zip(places, list(self._workers.map(self._climb_columns, tasks)), strict=True))
        for index, place in places:
            if place == 0 or beats(
                self._drafts[index, place].criterion, self._drafts[index, self.taken[index]].criterion
            ):
                self.taken[index] = place
        drafts = [self._drafts[place] for place in self.taken.items()]
        self.counts = [self.counts[ROWS], *(count for draft in drafts for count in draft.size.counts[1:])]
        self.labels = [self.labels[ROWS], *(own for draft in drafts for own in draft.labels[1:])]

    def _choose_rows(self, least: int, most: int) -> None:
        matrix = self.matrix
        draft = Draft(matrix.size(self.counts), self.labels, -np.inf)
        draft = climb(matrix.renewed(draft.size, draft.labels), draft, {ROWS: (least, most)}, self.rng)
        self.counts, self.labels = list(draft.size.counts), draft.labels

    def climb(self, row_bounds: tuple[int, int] | None, hold_rows: bool = False) -> None:
        """Take the columns and the rows in turn, until no number of clusters changes."""
        least_change = _NOTABLE_CHANGE if self.matrix.is_large else 1e-9
        for _ in range(_MOST_ROUNDS):
            counts, taken = np.array(self.counts), dict(self.taken)
            self._choose_columns()
            if not hold_rows:
                self._choose_rows(*row_bounds or (self.counts[ROWS],) * 2)
            if taken == self.taken and np.abs(self.counts / counts - 1).max() < least_change:
                break

    def criterion(self) -> float:
        matrix = self.matrix.renewed(self.matrix.size(self.counts), self.labels)
        return settled(matrix, self.counts, self.labels, self.rng)[0].criterion

    def begin_again(self) -> None:
        """Start afresh at the present size, since the first starts had a guessed one. The better climb is kept."""
        criterion, state = self.criterion(), (self.counts, self.labels, dict(self.taken), self._drafts)
        options = self._problem.options._replace(entropy=int(self.rng.integers(2**63)))
        self.labels = Fitter(self.matrix, self.matrix.size(self.counts), options, self._workers).explore(ALONE).labels
        self.climb(None)
        if not beats(self.criterion(), criterion):
            self.counts, self.labels, self.taken, self._drafts = state

    def allowed(self, rows: np.ndarray) -> np.ndarray:
        """Row labels that fill every cluster, and respect the known rows."""
        rows, known = fill_empty(rows, self.counts[ROWS], self.rng), self._problem.known_rows
        return respect_known_rows(rows, known, self.counts[ROWS]) if len(known) else rows

    def settled_chain(self) -> Chain:
        matrix = self.matrix
        return settled(matrix.renewed(matrix.size(self.counts), self.labels), self.counts, self.labels, self.rng)[1]

    def finish(self, refine: bool) -> Fit:
        """The full chain. A chosen number of clusters drops to those that the vote fills.

        A lone column keeps the cluster that the climb gave it. With the parameters fixed, it could gain by moving to a
        variance below its own floor, and would then raise that cluster's floor, at a far greater loss.
        """
        matrix, problem = self.matrix, self._problem.with_families(self.taken)
        options = problem.options._replace(keep_lone_columns=True)
        while True:
            fit = Fitter(matrix, matrix.size(self.counts), options, self._workers).fit_from(self.labels, refine)
            if fit is None:
                raise EmptyClusterError('a cluster became empty in every try; use empty_clusters="keep"')
            self.labels, counts = list(fit.labels), list(self.counts)
            for axis, size in enumerate(problem.sizes.values()):
                if is_auto(size):
                    used, self.labels[axis] = np.unique(fit.labels[axis], return_inverse=True)
                    counts[axis] = len(used)
            if counts == self.counts:
                return fit
            self.counts, refine = counts, False


def _within(log_posterior: np.ndarray, parents: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Each row's likeliest fine cluster among those that make up its chosen one, since the full chain moves rows."""
    from scipy.optimize import linear_sum_assignment

    fine = log_posterior.round(6).argmax(axis=1)
    table = np.zeros((parents.max() + 1,) * 2)
    shared = overlaps(parents[fine], rows, len(table))
    table[:, : shared.shape[1]] = shared
    names = linear_sum_assignment(table, maximize=True)[1]
    return np.where(names[parents] == rows[:, None], log_posterior.round(6), -np.inf).argmax(axis=1)


def _row_bounds(matrix: Matrix) -> tuple[int, int]:
    least = row_cluster_bounds(matrix.known_rows, matrix.n_rows)[0]
    most = min(_MOST_ROWS, max(2, matrix.n_rows // FEW_ROWS), most_row_clusters(matrix))
    return least, max(least, most)


def _climbed(problem: Problem, workers: Workers, first: int, bounds: tuple[int, int]) -> _Sizer:
    sizer = _Sizer(problem, workers)
    sizer.begin(first, thoroughly=False)
    sizer.climb(bounds)
    return sizer


class _FineFit:
    """ICL-BIC's own choice of up to `finest` row clusters, its refits, and the level of its tree that they choose."""

    def __init__(self, problem: Problem, workers: Workers, least: int, finest: int) -> None:
        sizer = _climbed(problem, workers, finest, (least, finest))
        if not sizer.matrix.is_large and sizer.counts[ROWS] > least:  # with few columns, the way down can get stuck
            from_below = _climbed(problem, workers, max(least, 2), (least, finest))
            sizer = from_below if beats(from_below.criterion(), sizer.criterion()) else sizer
        chain = sizer.settled_chain()
        self.sizer, self.finest, sizer.labels = sizer, finest, chain.labels
        self.log_posterior, self.linkage = chain.log_posterior(ROWS), quick_linkage(chain)
        self.rows, self.level = self.log_posterior.round(6).argmax(axis=1), chain.size.rows
        self.refits = list(refit_halves(chain.matrix, chain.size, problem.options, N_RESAMPLES, workers))
        self.agreement = agreement_by_level(self.rows, self.linkage, self.refits)

        promised = promised_agreement(softmax(self.log_posterior, axis=1))
        if self.level > max(least, 2) and self.agreement[self.level] < KEPT_PROMISE * promised:
            neighbours = neighbouring_clusters(chain.matrix.whole_rows(finest), self.rows, self.level, sizer.rng)
            separation = separation_by_level(neighbours, self.linkage)
            self.level = choose_level(self.agreement, separation, self.linkage, least)

    @property
    def level_agreement(self) -> float:
        return self.agreement.get(self.level, 0.0)

    @property
    def may_be_too_coarse(self) -> bool:
        return self.level > _NEARLY_ALL * self.finest and self.level_agreement >= _FAIR_AGREEMENT


def _choose_all(problem: Problem, workers: Workers) -> Choice:
    least, most = _row_bounds(matrix := problem.matrix())
    if matrix.n_rows < LEAST_ROWS:
        raise TooFewRowsError(f"too few rows ({matrix.n_rows}) to choose their clusters by refits; give n_row_clusters")
    fine = _FineFit(problem, workers, least, min(max(_FINE_ROWS, 2 * least), most))
    while fine.may_be_too_coarse and fine.finest < most:
        finer = _FineFit(problem, workers, least, min(2 * fine.finest, most))
        if finer.level_agreement < fine.level_agreement:
            break
        fine = finer

    sizer, level, is_finest = fine.sizer, fine.level, fine.level == fine.sizer.counts[ROWS]
    sizer.counts = [level, *sizer.counts[1:]]
    voted = voted_rows(cut_linkage(fine.linkage, level)[fine.rows], level, fine.refits)
    sizer.labels = [sizer.allowed(voted), *sizer.labels[1:]]
    sizer.climb(None, hold_rows=True)
    # Refinement would leave a level of the tree for a likelier fit, which halves the large clusters instead.
    fit = sizer.finish(refine=is_finest)
    rows = _within(fine.log_posterior, cut_linkage(fine.linkage, fit.size.rows), fit.labels[ROWS])
    return Choice(fit, Tree(rows, fine.linkage, fine.agreement, fine.refits))


def _check_sizes(problem: Problem) -> list[int]:
    """Returns the numbers of clusters that are given."""
    counts = []
    for families in ({}, {index: len(own) - 1 for index, own in enumerate(problem.groups)}):
        own = problem.with_families(families)
        given = [(axis, name, size) for axis, (name, size) in enumerate(own.sizes.items()) if not is_auto(size)]
        counts = [possible_counts(own.matrix(), axis, name, [size])[0] for axis, name, size in given]
    return counts


def solve(problem: Problem) -> Choice:
    counts = _check_sizes(problem)
    if not problem.is_open:
        return Choice(fit_size(problem.matrix(), counts, problem.options, problem.n_threads, problem.verbose))
    if not isinstance(problem.options.init, str) and len(problem.options.init) > 1:
        raise ValueError('init: with sizes that are "auto", only the labels of the rows can be given')
    with progress(problem.verbose, None, " sweeps") as advance, Workers(problem.n_threads, advance) as workers:
        if is_auto(problem.n_row_clusters):
            return _choose_all(problem, workers)
        sizer = _Sizer(problem, workers)
        sizer.begin(counts[ROWS], thoroughly=True)
        sizer.climb(None)
        if problem.options.refine and isinstance(problem.options.init, str) and not sizer.matrix.is_large:
            for _ in range(_FRESH_BEGINNINGS):
                sizer.begin_again()
        return Choice(sizer.finish(refine=problem.options.refine))


def with_chosen_families(problem: Problem, row_counts: Sequence[int]) -> Problem:
    """Settle each group's family before a search over these numbers of row clusters."""
    if all(len(candidates) == 1 for candidates in problem.groups):
        return problem
    with Workers(problem.n_threads) as workers:
        sizer = _climbed(problem, workers, max(row_counts), (min(row_counts), max(row_counts)))
    return problem.with_families(sizer.taken)


def gain_of_family(other: Candidate, fit: Fit, problem: Problem, hold_rows: bool) -> float:
    """About how much ICL-BIC another family would gain on a fit's one group, with as many row clusters."""
    known = np.asarray(fit.labels[ROWS], np.int32) if hold_rows else problem.known_rows
    options = problem.options._replace(init="diverse", n_init=None)
    if hold_rows and len(np.unique(known)) < fit.size.rows:
        return -np.inf
    with Workers() as workers:
        sizer = _Sizer(Problem(fit.size.rows, [[other]], known, options, 1, False), workers)
        sizer.begin(fit.size.rows, thoroughly=False)
        return settled(sizer.matrix, sizer.counts, sizer.labels, sizer.rng)[0].criterion - fit.outcome.icl_bic
