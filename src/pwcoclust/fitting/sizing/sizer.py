"""Numbers of clusters, and each group's family, by ICL-BIC: the columns and the rows are climbed in turn."""

import numpy as np

from ...core.structs import ROWS
from ...core.tasks import Workers
from ...families.continuous import ContinuousFamily
from ..chain import Chain
from ..geometry import fill_empty
from ..known import respect_known_rows
from ..matrix import Matrix
from ..model import Fit, Labels, beats
from ..problem import Candidate, Problem, is_auto
from ..protocol import ALONE, Fitter, quick_effort
from ..run import EmptyClusterError, check_memory
from ..starts import start
from . import tuning
from .climbing import Draft, climb, settled

_STREAM = 1001


class Sizer:
    """Holds the best labels so far, and the candidate that each group has taken.

    With `many_spreads`, the column partitions after the first begin with twice the clusters.
    """

    def __init__(self, problem: Problem, workers: Workers, many_spreads: bool = False) -> None:
        self._problem, self._workers, self._many_spreads = problem, workers, many_spreads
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
        p, n_partitions = candidate.prepared.cells.n_columns, len(candidate.sizes)
        automatic = tuning.column_clusters(candidate.prepared, n_partitions, self._most_rows, self._many_spreads)
        pairs = zip(candidate.sizes.values(), automatic, strict=True)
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
        least_change = tuning.NOTABLE_CHANGE if self.matrix.is_large else 1e-9
        for _ in range(tuning.MOST_ROUNDS):
            counts, taken = np.array(self.counts), dict(self.taken)
            self._choose_columns()
            if not hold_rows:
                self._choose_rows(*row_bounds or (self.counts[ROWS],) * 2)
            if taken == self.taken and np.abs(self.counts / counts - 1).max() < least_change:
                break

    def limits_reached(self) -> list[tuple[str, int]]:
        """The open numbers of column clusters that are at their most, though there are columns for more."""
        reached, counts = [], iter(self.counts[1:])
        for index, place in self.taken.items():
            candidate = self._problem.groups[index][place]
            for name, (least, _, most) in zip(candidate.sizes, self._column_ranges(candidate), strict=True):
                if least < next(counts) == most < candidate.prepared.cells.n_columns:
                    reached.append((name, most))
        return reached

    def may_lack_spreads(self) -> bool:
        """Whether a number of clusters of spreads is open, and the row clusters differ more in spread than in location.

        The climb cannot then mend a poor beginning: a further row cluster pays only with a further cluster of spreads.
        """
        chain = Chain(self.matrix, self.matrix.size(self.counts))
        chain.assign(self.labels)
        shares, of_locations, of_spreads = chain.partitions[ROWS].proportions, 0.0, 0.0
        for (index, place), state in zip(self.taken.items(), chain.groups, strict=True):
            _, *later_sizes = self._problem.groups[index][place].sizes.values()
            if isinstance(state.family, ContinuousFamily) and later_sizes and is_auto(later_sizes[0]):
                tables = [table[:, state.labels(axis)] for axis, table in enumerate(state.tables, 1)]
                locations, scales = tables[0], state.family.scales(*tables)
                # Each is about twice the log-likelihood that a row gains from its own cluster's parameter.
                of_locations += (shares @ (locations - shares @ locations) ** 2 / (shares @ scales**2)).sum()
                of_spreads += 2 * (shares @ (np.log(scales) - shares @ np.log(scales)) ** 2).sum()
        return beats(of_spreads, of_locations)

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


def better(sizer: Sizer, rival: Sizer) -> Sizer:
    return rival if beats(rival.criterion(), sizer.criterion()) else sizer


def climbed(
    problem: Problem, workers: Workers, first: int, bounds: tuple[int, int], many_spreads: bool = False
) -> Sizer:
    sizer = Sizer(problem, workers, many_spreads)
    sizer.begin(first, thoroughly=False)
    sizer.climb(bounds)
    return sizer
