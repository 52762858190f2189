"""How the effort of one fit is spent.

Budgets count sweeps, never seconds, and each task has its own random stream. So a result depends on neither the
machine nor the number of threads.
"""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from ..core.sweeps import MODAL_LOGLIK
from .chain import Chain
from .geometry import fill_empty
from .matrix import Matrix
from .model import Fit, Labels, Options, Size, beats, better
from .moves import Moves, lottery
from .starts import start
from .tasks import Workers

_START, _RESIZE, _REFINE, _FINISH, _REFIT = range(5)  # keys of the random streams
_SHORT_RUN = 10  # sweeps that a start gets
_LEG = 5  # sweeps between two looks at a move
_PROPOSAL = 3  # what proposing a move costs, in sweeps
_AGREEMENT = 3  # starts that must reach the best score for an early exit
_SAME_SCORE = 2.0
_WIDE, _MANY_COLUMNS = 10, 10_000  # columns a row; and in all, from which refinement takes seconds


class Effort(NamedTuple):
    starts: int
    branches: int  # independent refinements a round, and full chains at the end
    rounds: int  # after each, all branches go on from the best
    sweeps: int  # for each branch in each round


ALONE = Effort(starts=12, branches=2, rounds=3, sweeps=250)
SETTLED = Effort(starts=6, branches=2, rounds=1, sweeps=40)
IN_SEARCH = Effort(starts=2, branches=1, rounds=1, sweeps=80)  # neighbours have done most of the work


class Candidate(NamedTuple):
    """Labels, scored by the complete log-likelihood with rows at their modes, which foretells the final vote."""

    score: float
    labels: Labels


class Neighbour(NamedTuple):
    """A fitted model with one cluster more or fewer."""

    size: Size
    labels: Labels


def _budget(size: Size, matrix: Matrix, effort: Effort) -> int:
    """Twice the sweeps where they are cheapest against a pass over the matrix: many rows and few blocks."""
    if not matrix.family.quick:
        return effort.sweeps // 2
    return effort.sweeps * (2 if matrix.shape[0] >= 1000 and size.rows * size.n_combined <= 120 else 1)


def _best(fits: Iterable[Fit]) -> Fit:
    return reduce(lambda best, fit: fit if better(fit, best) else best, fits)


def _score(chain: Chain, n_sweeps: int) -> float:
    return sum(chain.run(n_sweeps).diagnostics[-3:, MODAL_LOGLIK].tolist()) / 3


def _chase(chain: Chain, target: float) -> tuple[float, int]:
    """Run while two more legs at the present pace would pass the target. Returns the score and the sweeps spent."""
    first_leg = chain.run(_LEG + 1).diagnostics[:, MODAL_LOGLIK].tolist()
    before, score, spent = sum(first_leg[1:3]) / 2, sum(first_leg[-2:]) / 2, _LEG + 1
    while beats(target, score) and beats(score + 2 * (score - before), target):
        before, score, spent = score, _score(chain, _LEG), spent + _LEG
    return score, spent


def _ranked(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: -round(candidate.score, 2))


def _agree(ranked: Sequence[Candidate], matrix: Matrix) -> bool:
    """In a wide matrix thousands of column labels are uncertain, and a score varies with the root of their number."""
    n, p = matrix.shape
    tolerance = max(_SAME_SCORE, p**0.5 if p >= max(_WIDE * n, _MANY_COLUMNS) else 0)
    return len(ranked) >= _AGREEMENT and ranked[0].score - ranked[_AGREEMENT - 1].score < tolerance


def expected_sweeps(size: Size, matrix: Matrix, options: Options) -> int:
    """About how many sweeps a fit without neighbours takes at most."""
    chain, starts = options.burn_in + options.n_iter + options.n_final, options.n_init or ALONE.starts
    if not options.refine:
        return starts * chain
    return starts * _SHORT_RUN + ALONE.branches * (ALONE.rounds * _budget(size, matrix, ALONE) + chain)


class Fitter:
    """Fits one size to one matrix."""

    def __init__(self, matrix: Matrix, size: Size, options: Options, workers: Workers | None = None) -> None:
        self._matrix, self._size, self._options = matrix, size, options
        self._workers = workers or Workers()

    def _chain(self, rng: np.random.Generator, labels: Labels | None = None, size: Size | None = None) -> Chain:
        chain = Chain(self._matrix, size or self._size, self._options.weighted)
        chain.seed(rng)
        if labels is not None:
            size = chain.size  # the vote of an earlier fit may have left a cluster empty
            chain.assign([fill_empty(labels[axis].copy(), size.counts[axis], rng) for axis in size.axes])
        return chain

    def _started(self, index: int) -> Chain:
        rng = self._options.generator(self._size, _START, index)
        return start(self._chain(rng), self._options.init, index, rng)

    def _full_chain(self, index: int) -> Fit:
        return self._started(index).finish(self._options)

    def _try_start(self, index: int) -> Candidate:
        chain = self._started(index)
        return Candidate(_score(chain, _SHORT_RUN), chain.labels)

    def _try_starts(self, limit: int) -> list[Candidate]:
        """Short runs from the starts asked for, or else from batches of starts until the best agree."""
        if self._options.n_init is not None:
            return _ranked(self._workers.map(self._try_start, range(self._options.n_init)))
        ranked: list[Candidate] = []
        while len(ranked) < limit and not _agree(ranked, self._matrix):
            batch = range(len(ranked), min(len(ranked) + SETTLED.starts, limit))
            ranked = _ranked([*ranked, *self._workers.map(self._try_start, batch)])
        return ranked

    def _try_neighbours(self, neighbours: Sequence[Neighbour]) -> list[Candidate]:
        candidates = []
        for neighbour in neighbours:
            rng = self._options.generator(self._size, _RESIZE, *neighbour.size.counts)
            moves, chain = Moves(self._chain(rng, neighbour.labels, neighbour.size)), self._chain(rng)
            for _ in range(max(2, 4 // len(neighbours))):
                chain.assign(moves.resize(self._size, rng))
                candidates.append(Candidate(_score(chain, _SHORT_RUN), chain.labels))
        return candidates

    def _refine(self, budget: int, round_number: int, branch: tuple[int, Candidate]) -> Candidate:
        """Keep each split-merge move that raises the score."""
        rng = self._options.generator(self._size, _REFINE, round_number, branch[0])
        chain, trial = self._chain(rng, branch[1].labels), self._chain(rng)
        score, moves = _score(chain, _SHORT_RUN), Moves(chain)
        while budget > 0:
            trial.copy_from(chain)
            trial.assign(moves.split_and_merge(rng))
            trial_score, spent = _chase(trial, score)
            budget -= spent + _PROPOSAL
            if beats(trial_score, score):
                chain, trial, budget = trial, chain, budget - _LEG
                score, moves = _score(chain, _LEG), Moves(chain)  # scored afresh: a winner's score is lucky
        return Candidate(score, chain.labels)

    def _finish(self, branch: tuple[int, Candidate]) -> Fit:
        rng = self._options.generator(self._size, _FINISH, branch[0])
        return self._chain(rng, branch[1].labels).finish(self._options)

    def fit(self, neighbours: Sequence[Neighbour] = ()) -> Fit:
        """The best full chain found. Without `refine`, each start gets one and neighbours are ignored."""
        if not self._options.refine:
            return _best(self._workers.map(self._full_chain, range(self._options.n_init or ALONE.starts)))
        effort = IN_SEARCH if neighbours else ALONE
        ranked = _ranked([*self._try_neighbours(neighbours), *self._try_starts(effort.starts)])
        if _agree(ranked, self._matrix):
            effort = SETTLED._replace(branches=effort.branches)
        branches = (ranked * effort.branches)[: effort.branches]
        for round_number in range(effort.rounds if lottery(self._matrix, self._size) else 0):
            refine = partial(self._refine, _budget(self._size, self._matrix, effort), round_number)
            branches = _ranked(self._workers.map(refine, enumerate(branches)))[:1] * effort.branches
        return _best(self._workers.map(self._finish, enumerate(branches)))

    def refit(self, neighbours: Sequence[Neighbour], present: Labels) -> Fit | None:
        """A full chain from the best resized neighbour, unless a short run shows it to be no improvement."""
        best = _ranked(self._try_neighbours(neighbours))[0]
        if best.score < _score(self._chain(self._options.generator(self._size, _REFIT), present), _LEG) + _SAME_SCORE:
            return None
        return self._finish((IN_SEARCH.branches, best))
