"""One SEM-Gibbs chain: its memory, and the paper's schedule of sweeps."""

import math
from collections.abc import Sequence
from contextlib import nullcontext
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core import sweeps
from ..core.arrays import aligned_zeros, padded
from ..core.draws import CHUNK, IMPOSSIBLE
from ..core.labels import vote
from ..core.lanes import WIDTH
from ..core.pointers import Pinned
from ..core.structs import ROWS, UNASSIGNED, Partition, Sampler
from ..core.tasks import checkpoint
from ..core.team import helpers, new_board
from ..families.family import do_nothing
from ..families.state import GroupState, parameter_room, parameter_tables
from .known import respect_known_rows
from .matrix import Matrix, no_labels
from .model import Estimates, Fit, GroupRecord, Labels, Options, Outcome, Size

_WORK_PER_CALL = 200_000_000  # the cells that one compiled call may read, which bounds the wait after Ctrl-C
_LEAST_SPREAD_WORK = 500_000  # for a sweep to be spread over idle threads
_NO_ANCHOR = no_labels()


class RunRecord(NamedTuple):
    """What a run of sweeps records, with a row for each sweep that it completed."""

    diagnostics: np.ndarray  # its columns are named in `core.sweeps`
    estimates: np.ndarray  # if they were estimated
    labels: np.ndarray  # if they were not


def _cut(flat: np.ndarray, shapes: Sequence[tuple[int, ...]]) -> list[np.ndarray]:
    """Views of consecutive parts of the last axis of `flat`."""
    views, start = [], 0
    for shape in shapes:
        end = start + math.prod(shape)
        views.append(flat[..., start:end].reshape(flat.shape[:-1] + shape))
        start = end
    return views


def _proportion_terms(partition: Partition) -> float:
    filled = partition.sizes > 0
    return sum(
        size * math.log(share)
        for size, share in zip(partition.sizes[filled], partition.proportions[filled], strict=True)
    )


class Chain:
    """With `soft_labels`, the groups have room to share their columns among the combined clusters."""

    def __init__(self, matrix: Matrix, size: Size, soft_labels: bool = False) -> None:
        self.matrix, self.size = matrix, size
        self._group_counts = [(size.rows, *size.counts_of(group)) for group in range(len(matrix.groups))]
        rooms = [parameter_room(*pair) for pair in zip(matrix.families, self._group_counts, strict=True)]
        by_cluster = [(count,) for count in size.counts]

        # All estimates share one buffer, and all labels another, so that recording or copying them is one operation.
        self._estimate_shapes: list[tuple[int, ...]] = [*rooms, *by_cluster]
        n_estimates = sum(map(math.prod, self._estimate_shapes))
        self._reals = np.zeros(n_estimates + sweeps.N_PAUSE_ENTRIES + sum(size.counts))
        flat_estimates, pause, *sizes = _cut(self._reals, [(n_estimates,), (sweeps.N_PAUSE_ENTRIES,), *by_cluster])
        self.estimates = self._unflatten(flat_estimates)
        by_member = [(padded(length),) for length in matrix.lengths]
        self._labels = np.zeros((2, sum(length for (length,) in by_member)), np.int32)
        labels, drawn = _cut(self._labels[0], by_member), _cut(self._labels[1], by_member)

        score_shapes = [
            (length // WIDTH, count, WIDTH) for (length,), count in zip(by_member, size.counts, strict=True)
        ]
        room_for_scores = aligned_zeros(max(map(math.prod, score_shapes)))
        scores = [room_for_scores[: math.prod(shape)].reshape(shape) for shape in score_shapes]
        self.partitions = list(map(Partition, matrix.lengths, labels, drawn, sizes, self.estimates.proportions, scores))
        self._pinned_partitions = [Pinned(partition) for partition in self.partitions]

        self.groups, board = [], new_board()
        for group, parameters in enumerate(_cut(flat_estimates, rooms)):
            columns = [self._pinned_partitions[axis] for axis in size.axes_of(group)]
            self.groups.append(
                GroupState(matrix.groups[group], self.partitions[ROWS], columns, parameters, board, soft_labels)
            )
        self.sampler = Sampler(
            partitions=np.array([pinned.address for pinned in self._pinned_partitions], np.int64),
            groups=np.array([state.address for state in self.groups], np.int64),
            known_rows=matrix.known_rows,
            board=board,
            draw_part=sweeps.draw_part.address,
            peaks=np.empty(max(matrix.lengths) // (WIDTH * CHUNK) + 1),
            stream=np.zeros(2, np.int64),
            pause=pause,
            estimates=flat_estimates,
            drawn=self._labels[1],
            scratch_reals=np.empty(max(size.counts)),
            scratch_integers=np.empty(max(size.counts) ** 2, np.int64),
        )
        self._pinned = Pinned(self.sampler)
        work = self._work_per_sweep()
        self._sweeps_per_call, self._wants_help = max(1, _WORK_PER_CALL // work), work >= _LEAST_SPREAD_WORK
        self._unassign()

    def _work_per_sweep(self) -> int:
        work = self.matrix.n_rows * self.size.n_blocks
        for state in self.groups:
            n_stored = state.cells.values.size + len(state.cells.sparse_rows.values)
            work += n_stored * state.family.passes_per_sweep(state.counts)
        return work

    def _unflatten(self, flat: np.ndarray) -> Estimates:
        arrays, n_groups = _cut(flat, self._estimate_shapes), len(self.matrix.groups)
        tables = map(parameter_tables, self.matrix.families, self._group_counts, arrays[:n_groups])
        return Estimates(list(tables), arrays[n_groups:])

    @property
    def labels(self) -> Labels:
        return [partition.labels[: partition.n_members].copy() for partition in self.partitions]

    @cached_property
    def n_bytes(self) -> int:
        """The memory that the chain's larger arrays take."""
        scores = max(partition.scores.nbytes for partition in self.partitions)
        return self._labels.nbytes + scores + sum(array.nbytes for state in self.groups for array in state.memory)

    def seed(self, rng: np.random.Generator) -> None:
        self.sampler.stream[:] = rng.bit_generator.random_raw() >> 1, 0

    def clear(self) -> None:
        """Forget everything, so that what follows is as in a new chain."""
        self._reals.fill(0)
        self._labels.fill(0)
        for state in self.groups:
            for array in state.memory:
                array.fill(0)
        self._unassign()

    def _unassign(self) -> None:
        """Set what does not begin at zero. The padding stays in cluster 0, so that looking it up is safe."""
        for partition in self.partitions:
            partition.labels[: partition.n_members] = UNASSIGNED
        for state in self.groups:
            state.unassign()

    def copy_from(self, other: "Chain") -> None:
        self._reals[...] = other._reals
        self._labels[...] = other._labels
        for state, others in zip(self.groups, other.groups, strict=True):
            for target, source in zip(state.memory, others.memory, strict=True):
                target[...] = source

    def assign(self, labels: Labels, *, estimate: bool = True) -> None:
        """Take up the labels, as far as known rows allow, and if `estimate` the M step's parameters for them."""
        self._take(self._allowed(labels), sweeps.ESTIMATE if estimate else sweeps.KEEP_PARAMETERS)

    def assign_for_run(self, labels: Labels) -> None:
        """As `assign`, for random labels from which a run follows at once.

        Its first draw moves most rows. So on a large matrix it saves a pass to sum the columns only after that draw.
        """
        can_wait = all(state.steps.sum_blocks_by_rows is not do_nothing for state in self.groups)
        can_wait &= self.matrix.is_large and not any(state.cells.has_missing for state in self.groups)
        self._take(self._allowed(labels), sweeps.ESTIMATE_BY_ROWS if can_wait else sweeps.ESTIMATE)

    def _allowed(self, labels: Labels) -> Labels:
        if len(self.matrix.known_rows) == 0:
            return labels
        return [respect_known_rows(labels[ROWS], self.matrix.known_rows, self.size.rows), *labels[1:]]

    def _take(self, labels: Labels, update: int) -> None:
        for partition, new in zip(self.partitions, labels, strict=True):
            partition.drawn[: partition.n_members] = new
        checkpoint()
        self.sampler.pause[sweeps.SWEEPS_LEFT] = 0
        sweeps.settle(self._pinned.address, update)

    def fix(self, estimates: Estimates) -> None:
        """Take up the parameters, whatever the labels."""
        for target, source in zip(self.estimates.proportions, estimates.proportions, strict=True):
            target[...] = source
        for state, tables in zip(self.groups, estimates.parameters, strict=True):
            for target, source in zip(state.tables, tables, strict=True):
                target[...] = source
            state.run(state.steps.derive)
        self.sampler.pause[sweeps.SWEEPS_LEFT] = 0

    def run(self, n_sweeps: int, mode: int = sweeps.KEEP_FILLED, anchor: np.ndarray = _NO_ANCHOR) -> RunRecord:
        """Make the sweeps. With STOP_IF_EMPTY, the run may be shorter."""
        estimate = mode != sweeps.FIXED_PARAMETERS
        run = RunRecord(
            diagnostics=np.empty((n_sweeps, sweeps.N_DIAGNOSTICS)),
            estimates=np.empty((n_sweeps, len(self.sampler.estimates) if estimate else 0)),
            labels=np.empty((n_sweeps, 0 if estimate else len(self.sampler.drawn)), np.int32),
        )
        for first in range(0, n_sweeps, self._sweeps_per_call):
            part = [record[first : first + self._sweeps_per_call] for record in run]
            with helpers(self.sampler.board) if self._wants_help else nullcontext():
                n_done = sweeps.run_sweeps(self._pinned.address, sweeps.settle.address, mode, anchor, *part)
            checkpoint(n_done)
            if n_done < len(part[0]):
                return RunRecord(*(record[: first + n_done] for record in run))
        return run

    def _group_of(self, axis: int) -> tuple[GroupState, int]:
        """The group that has this column partition, and the partition's index within it."""
        index = axis - 1
        for state in self.groups:
            if index < len(state.columns):
                break
            index -= len(state.columns)
        return state, index

    def profiles(self, axis: int) -> np.ndarray:
        """A point for each member of one partition, given the other partitions."""
        if axis == ROWS:
            return np.hstack([state.family.profiles(state, ROWS) for state in self.groups])
        state, index = self._group_of(axis)
        return state.family.profiles(state, 1 + index)

    def weights(self, axis: int) -> np.ndarray | None:
        """How much each member's profile counts, or None if all count alike. That of a rare word is mostly noise."""
        return None if axis == ROWS else self._group_of(axis)[0].prepared.observations.column_effects

    def log_densities(self, axis: int) -> np.ndarray:
        """(member, cluster): the compiled steps' scores, given the other partitions."""
        if axis == ROWS:
            for n_earlier, state in enumerate(self.groups):
                state.run(state.steps.score_rows, n_earlier)
        else:
            state, index = self._group_of(axis)
            state.run(state.steps.score_columns, index)
        return by_member(self.partitions[axis].scores, self.matrix.lengths[axis])

    def log_posterior(self, axis: int, log_densities: np.ndarray | None = None) -> np.ndarray:
        """(member, cluster): log(proportion * density), given the other partitions. The densities may be at hand."""
        log_densities = self.log_densities(axis) if log_densities is None else log_densities
        result = log_densities + np.log(self.partitions[axis].proportions)
        if axis == ROWS and len(self.matrix.known_rows):
            known = self.matrix.known_rows[:, None]
            result[(known != UNASSIGNED) & (known != np.arange(self.size.rows))] = IMPOSSIBLE
        return result

    def _renewed(self, other: "Chain", estimates: Estimates | None = None) -> "Chain":
        """The other chain, over this one's matrix with the effects and the levels that suit the other's labels."""
        labels = other.labels
        matrix = self.matrix.renewed(self.size, labels)
        if matrix is self.matrix:
            return other
        chain = Chain(matrix, self.size)
        chain.sampler.stream[:] = other.sampler.stream
        if estimates is not None:
            chain.fix(estimates)
        chain._take(labels, sweeps.ESTIMATE if estimates is None else sweeps.KEEP_PARAMETERS)
        return chain

    def finish(self, options: Options) -> Fit | None:
        """The paper's chain: burn in, average the parameters, then fix them and vote on the labels.

        If the options ask for restarts, it is abandoned as soon as a cluster empties, and there is no fit. The effects
        and the levels of a matrix with gaps are estimated again after the burn-in, and after the vote.
        """
        mode = sweeps.KEEP_FILLED if options.max_restarts is None else sweeps.STOP_IF_EMPTY
        burn_in = self.run(options.burn_in, mode)
        if len(burn_in.diagnostics) < options.burn_in:
            return None
        chain = self._renewed(self)
        averaged = chain.run(options.n_iter, mode, anchor=chain.sampler.drawn.copy())
        if len(averaged.diagnostics) < options.n_iter:
            return None
        for run, matrix in ((burn_in, self.matrix), (averaged, chain.matrix)):
            run.diagnostics[:, sweeps.LOGLIK] += sum(matrix.log_constants)
        traces = self._unflatten(averaged.estimates)
        estimates = Estimates(
            [family.average(tables) for family, tables in zip(self.matrix.families, traces.parameters, strict=True)],
            [trace.mean(axis=0) for trace in traces.proportions],
        )
        chain.fix(estimates)
        before_vote = chain.labels
        history = chain.run(options.n_final, sweeps.FIXED_PARAMETERS).labels
        vote(history, chain.sampler.scratch_integers, chain.sampler.drawn)
        if options.keep_lone_columns:
            for partition, labels in zip(chain.partitions[1:], before_vote[1:], strict=True):
                alone = np.flatnonzero(np.bincount(labels)[labels] == 1)
                partition.drawn[alone] = labels[alone]
        sweeps.settle(chain._pinned.address, sweeps.KEEP_PARAMETERS)
        filled = all(partition.sizes.all() for partition in chain.partitions)
        if not filled and mode == sweeps.STOP_IF_EMPTY:
            return None
        whole_run = RunRecord(*map(np.concatenate, zip(burn_in, averaged, strict=True)))
        return self._renewed(chain, estimates)._record(estimates, whole_run, filled, options)

    def _record(self, estimates: Estimates, run: RunRecord, filled: bool, options: Options) -> Fit:
        groups = [
            GroupRecord(
                loglik=state.run(state.steps.log_likelihood) + constant,
                n_floored=state.family.count_floored(state),
                sums=state.sums,
                prepared=state.prepared,
            )
            for state, constant in zip(self.groups, self.matrix.log_constants, strict=True)
        ]
        proportion_terms = [_proportion_terms(partition) for partition in self.partitions]
        loglik = sum(group.loglik for group in groups) + sum(proportion_terms)
        outcome = Outcome(
            icl_bic=float(loglik - self.size.penalty(self.matrix.n_rows)),
            complete_loglik=float(loglik),
            proportion_terms=float(sum(proportion_terms)),
            row_proportion_terms=float(proportion_terms[ROWS]),
            filled=filled,
            n_rescues=int(run.diagnostics[:, sweeps.RESCUES].sum()),
            n_switches=int(run.diagnostics[:, sweeps.SWITCHES].sum()),
            n_restarts=options.n_restarts,
        )
        return Fit(
            size=self.size,
            outcome=outcome,
            labels=self.labels,
            log_posteriors=[self.log_posterior(axis) for axis in self.size.axes],
            estimates=estimates,
            trace=self._unflatten(run.estimates),
            loglik_trace=run.diagnostics[:, sweeps.LOGLIK].copy(),
            groups=groups,
        )


def by_member(scores: np.ndarray, n_members: int) -> np.ndarray:
    """A copy of scores that are laid out for lanes, as (member, cluster)."""
    return scores.transpose(1, 0, 2).copy().reshape(scores.shape[1], -1)[:, :n_members].T
