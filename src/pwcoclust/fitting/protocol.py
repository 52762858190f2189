"""How the effort of one fit is spent: starts, refinement by splits and merges, and the paper's full chain.

Budgets count sweeps, never seconds, and each task has its own random stream. So a result depends on neither the
machine nor the number of threads.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.sweeps import MODAL_LOGLIK
from ..core.tasks import Workers
from .chain import Chain
from .chain_pool import ChainPool
from .geometry import fill_empty
from .matrix import Matrix
from .model import Fit, Labels, Options, Size, beats
from .moves import Moves, movable_axes
from .starts import start

_START, _RESIZE, _REFINE, _FINISH, _REFIT = range(5)  # the keys of the random streams

_SHORT_RUN = 10  # the sweeps that a start gets, after which good and poor starts are seldom in the wrong order
_SCORED_SWEEPS = 3  # a score is the mean over the last so many sweeps, since one sweep's is noisy
_CHECK_EVERY = 5  # the sweeps between two looks at a proposed move, enough to tell a rise from the noise
_PROPOSAL_COST = 3  # in sweeps: about what it takes to propose a move and to copy the chain
_RESIZE_TRIES = 4  # shared among a size's neighbours, with at least two for each

_N_AGREEING = 3  # two starts reach the same poor optimum too often to be believed
_SAME_SCORE = 2.0  # about the noise of a score on a matrix of ordinary shape
# With at least this many columns, and this many for each row, the noise of a score is the root of their number.
_MANY_COLUMNS, _COLUMNS_PER_ROW = 10_000, 10
# Ward's start and a user's labels are the same every time, and k-means starts nearly so. Their agreement says nothing.
_INDEPENDENT_INITS = ("diverse", "random")


class Effort(NamedTuple):
    starts: int  # at most; a family may have fewer kinds
    branches: int  # independent refinements in each round, and full chains at the end
    rounds: int  # after each, all branches go on from the best
    sweeps: int  # for each branch in each round, times the family's factor


# With these, a default fit of Jester takes about as long as one chain in plain NumPy.
ALONE = Effort(starts=12, branches=2, rounds=3, sweeps=250)
AGREED = Effort(starts=6, branches=2, rounds=1, sweeps=40)  # independent starts found the same optimum
IN_SEARCH = Effort(starts=2, branches=1, rounds=1, sweeps=80)  # the neighbouring sizes have done most of the work


ONE_START = Effort(starts=1, branches=1, rounds=1, sweeps=0)
FEW_STARTS = Effort(starts=6, branches=1, rounds=1, sweeps=80)


def quick_effort(matrix: Matrix) -> Effort:
    """For a fit that is one of many. On a small matrix one start would often miss, and sweeps cost little."""
    return ONE_START if matrix.is_large else FEW_STARTS


class ScoredLabels(NamedTuple):
    """Labels, scored by the complete log-likelihood with rows at their modes, which foretells the final vote."""

    score: float
    labels: Labels


class Neighbour(NamedTuple):
    """A fitted model with more or fewer clusters in one partition."""

    size: Size
    labels: Labels


def _refinement_budget(size: Size, matrix: Matrix, effort: Effort) -> int:
    return int(
        effort.sweeps * min(family.refinement_sweeps(matrix.n_rows, size.n_blocks) for family in matrix.families)
    )


def _n_starts(size: Size, matrix: Matrix, options: Options, effort: Effort) -> int:
    if options.n_init is not None:
        return options.n_init
    if options.init != "diverse":
        return effort.starts
    wanted = max(family.most_starts(matrix.n_rows, size.n_blocks) for family in matrix.families)
    return min(effort.starts, len(matrix.starts), wanted)


def _best(fits: Iterable[Fit | None]) -> Fit | None:
    best = None
    for fit in fits:
        if fit is not None and (best is None or fit.outcome.is_better_than(best.outcome)):
            best = fit
    return best


def _score(chain: Chain, n_sweeps: int) -> float:
    return sum(chain.run(n_sweeps).diagnostics[-_SCORED_SWEEPS:, MODAL_LOGLIK].tolist()) / _SCORED_SWEEPS


def _run_while_gaining(chain: Chain, target: float) -> tuple[float, int]:
    """Run while two more checks at the present pace would pass the target. Returns the score and the sweeps spent."""
    logliks = chain.run(_CHECK_EVERY + 1).diagnostics[:, MODAL_LOGLIK].tolist()
    before, score, spent = sum(logliks[1:3]) / 2, sum(logliks[-2:]) / 2, _CHECK_EVERY + 1
    while beats(target, score) and beats(score + 2 * (score - before), target):
        before, score = score, _score(chain, _CHECK_EVERY)
        spent += _CHECK_EVERY
    return score, spent


def _ranked(candidates: Iterable[ScoredLabels]) -> list[ScoredLabels]:
    return sorted(candidates, key=lambda candidate: -round(candidate.score, 2))


def expected_sweeps(size: Size, matrix: Matrix, options: Options) -> int:
    """About how many sweeps a fit without neighbours takes at most."""
    full_chain, n_starts = options.burn_in + options.n_iter + options.n_final, _n_starts(size, matrix, options, ALONE)
    if not options.refine:
        return n_starts * full_chain
    return n_starts * _SHORT_RUN + ALONE.branches * (
        ALONE.rounds * _refinement_budget(size, matrix, ALONE) + full_chain
    )


class Fitter:
    """Fits one size to one matrix. The fitters of a search share a pool of that matrix's chains."""

    def __init__(
        self,
        matrix: Matrix,
        size: Size,
        options: Options,
        workers: Workers | None = None,
        pool: ChainPool | None = None,
    ) -> None:
        self._matrix, self._size, self._options = matrix, size, options
        self._workers = workers or Workers()
        self._pool = pool or ChainPool(matrix)
        self._pilot_labels: dict[int, np.ndarray] = {}

    def _chain(self, rng: np.random.Generator, labels: Labels | None = None, size: Size | None = None) -> Chain:
        chain = self._pool.take(size or self._size)
        chain.seed(rng)
        if labels is not None:  # the vote of an earlier fit may have left a cluster empty
            pairs = zip(labels, chain.size.counts, strict=True)
            chain.assign([fill_empty(own.copy(), count, rng) for own, count in pairs])
        return chain

    def _started(self, index: int) -> Chain:
        rng, init = self._options.generator(self._size, _START, index), self._options.init
        chain = self._chain(rng)
        if not isinstance(init, str):  # partitions that the user left out begin by their profiles
            return start(chain, "profiles", init, rng)
        kinds = self._matrix.starts if init == "diverse" else (init,)
        index += self._options.first_start if kinds[0] == "spectral" else 0
        kind = kinds[index % len(kinds)]
        if kind == "pilot" and not self._pilot_labels:  # without refinement there is no pilot
            kind = "spectral"
        return start(chain, kind, self._pilot_labels, rng, weighted=index % 6 < 3)

    def _run_pilot(self, pilot: Matrix, effort: Effort) -> None:
        """Find labels with the simpler families, for the rows and for each group's partitions that they have."""
        axes = self._matrix.pilot_axes(self._size)
        size = pilot.size([self._size.counts[axis] for axis in axes])
        best = Fitter(pilot, size, self._options._replace(n_init=None), self._workers)._explore((), effort)[0]
        self._pilot_labels = dict(zip(axes, best.labels, strict=True))

    def _try_start(self, index: int) -> ScoredLabels:
        chain = self._started(index)
        candidate = ScoredLabels(_score(chain, _SHORT_RUN), chain.labels)
        self._pool.give_back(chain)
        return candidate

    def _agree(self, ranked: Sequence[ScoredLabels]) -> bool:
        """Whether the best candidates are as good as each other, so that further effort would be wasted.

        Never if the user gave the number of starts: more starts agree more often, and must not buy less effort.
        """
        options, n, p = self._options, self._matrix.n_rows, self._matrix.n_columns
        if options.n_init is not None or options.init not in _INDEPENDENT_INITS or self._pilot_labels:
            return False
        tolerance = p**0.5 if p >= max(_COLUMNS_PER_ROW * n, _MANY_COLUMNS) else _SAME_SCORE
        return len(ranked) >= _N_AGREEING and ranked[0].score - ranked[_N_AGREEING - 1].score < tolerance

    def _try_starts(self, effort: Effort) -> list[ScoredLabels]:
        """Short runs from batches of starts, until the best agree or all are done."""
        ranked: list[ScoredLabels] = []
        n_starts = _n_starts(self._size, self._matrix, self._options, effort)
        if self._options.init == "diverse" and self._matrix.starts[0] == "spectral":
            self._matrix.whole_rows(self._size.rows)  # every start would wait for them, so they get all the threads
        while len(ranked) < n_starts and not self._agree(ranked):
            batch = range(len(ranked), min(len(ranked) + AGREED.starts, n_starts))
            ranked = _ranked([*ranked, *self._workers.map(self._try_start, batch)])
        return ranked

    def _try_neighbours(self, neighbours: Sequence[Neighbour]) -> list[ScoredLabels]:
        candidates = []
        for neighbour in neighbours:
            rng = self._options.generator(self._size, _RESIZE, *neighbour.size.counts)
            fitted, chain = self._chain(rng, neighbour.labels, neighbour.size), self._chain(rng)
            moves = Moves(fitted)
            for _ in range(max(2, _RESIZE_TRIES // len(neighbours))):
                chain.assign(moves.resize(self._size, rng))
                candidates.append(ScoredLabels(_score(chain, _SHORT_RUN), chain.labels))
            self._pool.give_back(fitted, chain)
        return candidates

    def _refine(self, budget: int, round_number: int, branch: tuple[int, ScoredLabels]) -> ScoredLabels:
        """Keep each split-merge move that raises the score, until the budget of sweeps is spent."""
        index, candidate = branch
        rng = self._options.generator(self._size, _REFINE, round_number, index)
        chain, trial = self._chain(rng, candidate.labels), self._chain(rng)
        score, moves = _score(chain, _SHORT_RUN), Moves(chain)
        while budget > 0:
            trial.copy_from(chain)
            trial.assign(moves.split_and_merge(rng))
            trial_score, spent = _run_while_gaining(trial, score)
            budget -= spent + _PROPOSAL_COST
            if beats(trial_score, score):
                chain, trial = trial, chain
                score, moves = _score(chain, _CHECK_EVERY), Moves(chain)  # scored afresh, as a winner's score is lucky
                budget -= _CHECK_EVERY
        refined = ScoredLabels(score, chain.labels)
        self._pool.give_back(chain, trial)
        return refined

    def _explore(self, neighbours: Sequence[Neighbour], effort: Effort) -> list[ScoredLabels]:
        """The labels from which the full chains are to begin, one set for each branch."""
        if self._matrix.pilot is not None and self._options.init == "diverse":
            self._run_pilot(self._matrix.pilot, effort)
        ranked = _ranked([*self._try_neighbours(neighbours), *self._try_starts(effort)])
        if self._agree(ranked):
            effort = AGREED._replace(branches=effort.branches, sweeps=min(AGREED.sweeps, effort.sweeps))
        return self._refined(ranked, effort)

    def _refined(self, ranked: list[ScoredLabels], effort: Effort) -> list[ScoredLabels]:
        n_branches = min(effort.branches, max(family.most_branches for family in self._matrix.families))
        branches = (ranked * n_branches)[:n_branches]
        if effort.sweeps and movable_axes(self._matrix, self._size):
            budget, n_rounds = _refinement_budget(self._size, self._matrix, effort), effort.rounds
            if n_branches == 1:  # a lone branch has no other to go on from, and each round begins with a short run
                budget, n_rounds = n_rounds * budget, 1
            for round_number in range(n_rounds):
                refined = self._workers.map(partial(self._refine, budget, round_number), enumerate(branches))
                branches = _ranked(refined)[:1] * n_branches
        return branches

    def _full_chain(self, chain: Chain) -> Fit | None:
        fit = chain.finish(self._options)
        if fit is None:
            self._pool.give_back(chain)
        return fit

    def _finish(self, branch: tuple[int, ScoredLabels]) -> Fit | None:
        index, candidate = branch
        return self._full_chain(self._chain(self._options.generator(self._size, _FINISH, index), candidate.labels))

    def _with_restarts(self, attempt: Callable[["Fitter"], Fit | None]) -> Fit | None:
        """Repeat the attempt with new random streams until it gives a fit, as often as the options allow."""
        for n_restarts in range(1 + (self._options.max_restarts or 0)):
            options = self._options._replace(n_restarts=n_restarts)
            fit = attempt(Fitter(self._matrix, self._size, options, self._workers, self._pool))
            if fit is not None:
                return fit
        return None

    def _single_chain(self, index: int) -> Fit | None:
        return self._with_restarts(lambda fitter: fitter._full_chain(fitter._started(index)))

    def _refined_fit(self, neighbours: Sequence[Neighbour]) -> Fit | None:
        branches = self._explore(neighbours, IN_SEARCH if neighbours else ALONE)
        return _best(self._workers.map(self._finish, enumerate(branches)))

    def fit(self, neighbours: Sequence[Neighbour] = ()) -> Fit | None:
        """The best full chain found, or None if every try emptied a cluster.

        Without `refine`, each start gets a full chain, and neighbours are ignored.
        """
        if self._options.refine:
            return self._with_restarts(lambda fitter: fitter._refined_fit(neighbours))
        return _best(
            self._workers.map(self._single_chain, range(_n_starts(self._size, self._matrix, self._options, ALONE)))
        )

    def explore(self, effort: Effort) -> Chain:
        """A chain at the best labels that this effort finds, without the full chain."""
        effort = effort if self._options.refine else effort._replace(sweeps=0)
        chain = self._chain(self._options.generator(self._size, _FINISH), self._explore((), effort)[0].labels)
        chain.run(_CHECK_EVERY)
        return chain

    def fit_from(self, labels: Labels, refine: bool) -> Fit | None:
        """The best full chain from these labels."""
        branches = [ScoredLabels(0.0, labels)]
        if refine:
            branches = self._refined(branches, ALONE._replace(rounds=1))
        return self._with_restarts(lambda fitter: _best(self._workers.map(fitter._finish, enumerate(branches))))

    def refit(self, neighbours: Sequence[Neighbour], present: Labels) -> Fit | None:
        """A full chain from the best resized neighbour, unless a short run shows it to be no improvement."""
        best = _ranked(self._try_neighbours(neighbours))[0]
        chain = self._chain(self._options.generator(self._size, _REFIT), present)
        present_score = _score(chain, _CHECK_EVERY)
        self._pool.give_back(chain)
        if best.score < present_score + _SAME_SCORE:
            return None
        return self._finish((IN_SEARCH.branches, best))
