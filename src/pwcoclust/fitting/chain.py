"""One SEM-Gibbs chain: its memory, and the paper's schedule of sweeps."""

import math
from functools import cache
from itertools import accumulate

import numpy as np

from ..core import sweeps
from ..core.labels import vote
from ..core.lanes import WIDTH
from ..core.state import ROWS, UNASSIGNED, Crossing, Partition, Record, Scratch, State
from ..core.sums import aligned_zeros, padded
from .known import honour
from .matrix import NO_LABELS, Matrix
from .model import Estimates, Fit, Labels, Options, Size
from .tasks import checkpoint

_WORK_PER_CALL = 200_000_000  # cells that one kernel call may read, which bounds the wait after Ctrl-C


def _views(flat: np.ndarray, shapes: list[tuple[int, ...]]) -> list[np.ndarray]:
    """Cut the last axis of `flat` into consecutive arrays."""
    ends = list(accumulate(map(math.prod, shapes)))
    parts = zip([0, *ends], ends, shapes, strict=False)
    return [flat[..., start:end].reshape(flat.shape[:-1] + shape) for start, end, shape in parts]


@cache
def _crossing(counts: tuple[int, ...], n_parameters: int) -> tuple[np.ndarray, np.ndarray]:
    """`Crossing.clusters` and `Crossing.strides`. Parameters past the last partition share the first."""
    strides = np.cumprod([1, *counts[:-1]], dtype=np.intp)
    by_partition = np.arange(math.prod(counts))[:, None] // strides % counts
    return by_partition[:, [k if k < len(counts) else 0 for k in range(n_parameters)]].copy(), strides


class Chain:
    def __init__(self, matrix: Matrix, size: Size, weighted: bool = False) -> None:
        self.matrix, self.size, self._kernels = matrix, size, matrix.family.kernels
        self._sampler, (n, p), n_combined = sweeps.sampler(self._kernels), matrix.shape, size.n_combined
        lengths, clusters = [n] + [p] * (len(size.counts) - 1), [(count,) for count in size.counts]

        self._estimate_shapes: list[tuple[int, ...]] = [*((size.rows, width) for width in size.widths), *clusters]
        n_estimates = sum(map(math.prod, self._estimate_shapes))
        reals = np.zeros(n_estimates + sum(size.counts) + 2)
        self._estimates, pause, *sizes = _views(reals, [(n_estimates,), (2,), *clusters])
        self.estimates = self._unflatten(self._estimates)

        self._labels = np.zeros((2, sum(map(padded, lengths))), np.int32)
        self._labels[0] = UNASSIGNED
        labels, drawn = (_views(buffer, [(padded(length),) for length in lengths]) for buffer in self._labels)
        score_shapes = [(padded(length) // WIDTH, k, WIDTH) for length, k in zip(lengths, size.counts, strict=True)]
        shared = aligned_zeros(max(map(math.prod, score_shapes)))
        scores = [shared[: math.prod(shape)].reshape(shape) for shape in score_shapes]
        self.partitions = list(map(Partition, lengths, labels, drawn, sizes, self.estimates.proportions, scores))

        n_parameters, n_slots = self._kernels.N_PARAMETERS, 2 * n_combined + max(size.counts)
        rows, *columns = self.partitions
        columns += columns[:1] * (n_parameters - len(columns))
        crossing = Crossing(np.zeros(padded(p), np.int32), *_crossing(size.counts[1:], n_parameters))
        n_integers = max(n, p + WIDTH + n_slots, max(size.counts) ** 2)
        scratch = Scratch(np.empty(size.rows * (n_slots + 1)), np.empty(n_integers, np.int64))
        self.state = State(rows, tuple(columns), crossing, matrix.known_rows, scratch, np.zeros(2, np.int64), pause)
        self.blocks = self._kernels.allocate(matrix, self.estimates.parameters, n_combined, weighted)

        own = (array for array in self.blocks if isinstance(array, np.ndarray) and array.flags.writeable)
        self._memory: list[np.ndarray] = [reals, self._labels, crossing.labels, *own]
        passes = sum(size.counts) if matrix.family.robust else 1
        self._sweeps_per_call = max(1, _WORK_PER_CALL // (n * p * passes + n * size.rows * n_combined))

    def _unflatten(self, flat: np.ndarray) -> Estimates:
        arrays = _views(flat, self._estimate_shapes)
        return Estimates(arrays[: self.size.n_kinds], arrays[self.size.n_kinds :])

    @property
    def labels(self) -> Labels:
        return [part.labels[: part.n_members].copy() for part in self.partitions]

    def seed(self, rng: np.random.Generator) -> None:
        self.state.stream[:] = rng.bit_generator.random_raw() >> 1, 0

    def copy_from(self, other: "Chain") -> None:
        for target, source in zip(self._memory, other._memory, strict=True):
            target[...] = source

    def assign(self, labels: Labels, *, estimate: bool = True) -> None:
        """Adopt the labels, as far as known rows allow, and if `estimate` the M step's parameters for them."""
        if len(self.matrix.known_rows):
            labels = [honour(labels[ROWS], self.matrix.known_rows, self.size.rows), *labels[1:]]
        for partition, new in zip(self.partitions, labels, strict=True):
            partition.drawn[: partition.n_members] = new
        checkpoint()
        self.state.pause[sweeps.LEFT] = 0
        self._sampler.settle(self.matrix.data, self.state, self.blocks, estimate, False, True)

    def fix(self, estimates: Estimates) -> None:
        """Adopt the parameters, whatever the labels."""
        for targets, sources in zip(self.estimates, estimates, strict=True):
            for target, source in zip(targets, sources, strict=True):
                target[...] = source
        self.state.pause[sweeps.LEFT] = 0
        self._kernels.derive_terms(self.state.crossing.clusters, self.blocks)

    def run(self, n_sweeps: int, *, estimate: bool = True, anchor: np.ndarray = NO_LABELS) -> Record:
        """Sweep, recording parameters if they are estimated, and labels if they are fixed."""
        record = Record(
            np.empty((n_sweeps, sweeps.N_DIAGNOSTICS)),
            np.empty((n_sweeps, len(self._estimates) * estimate)),
            np.empty((n_sweeps, self._labels.shape[1] * (not estimate)), np.int32),
            self._estimates,
            self._labels[1],
        )
        for first in range(0, n_sweeps, self._sweeps_per_call):
            part = record
            if n_sweeps > self._sweeps_per_call:
                rows = slice(first, first + self._sweeps_per_call)
                part = Record(record.diagnostics[rows], record.parameters[rows], record.labels[rows], *record[3:])
            self._sampler.run_sweeps(self.matrix.data, self.state, self.blocks, estimate, anchor, part)
            checkpoint(len(part.diagnostics))
        return record

    def profiles(self, axis: int) -> np.ndarray:
        """A point for each member of one partition, given the other partitions."""
        return self._kernels.profiles(self.matrix.data, self.state, self.blocks, axis)

    def log_posterior(self, axis: int) -> np.ndarray:
        """log(proportion * density), a row a member and a column a cluster, given the other partitions."""
        partition = self.partitions[axis]
        self._sampler.score(self.matrix.data, self.state, self.blocks, axis)
        by_member = partition.scores.transpose(0, 2, 1).reshape(-1, len(partition.sizes))
        return by_member[: partition.n_members] + np.log(partition.proportions)

    def sum_out_columns(self, weights: np.ndarray) -> float:
        """One EM step; see `sweeps.sum_out_columns`. The chain must be assigned labels before it runs again."""
        checkpoint()
        return self._sampler.sum_out_columns(self.state, self.blocks, weights)

    def finish(self, options: Options) -> Fit:
        """The paper's chain: burn in, average the parameters, then fix them and vote on the labels."""
        matrix, constant = self.matrix, self.matrix.n_observed * self.matrix.cell_constant
        burn_in = self.run(options.burn_in)
        averaged = self.run(options.n_iter, anchor=self._labels[1].copy())
        traces = self._unflatten(averaged.parameters)
        estimates = Estimates(matrix.family.average(traces.parameters), [t.mean(axis=0) for t in traces.proportions])
        self.fix(estimates)
        vote(self.run(options.n_final, estimate=False).labels, self.state.scratch.integers, self._labels[1])
        cells, row_prior, column_prior = self._sampler.settle(matrix.data, self.state, self.blocks, False, False, False)
        loglik = cells + row_prior + column_prior + constant
        diagnostics = np.concatenate([burn_in.diagnostics, averaged.diagnostics])
        n, p = matrix.shape
        return Fit(
            size=self.size,
            labels=self.labels,
            log_posteriors=[self.log_posterior(axis) for axis in self.size.axes],
            estimates=estimates,
            trace=self._unflatten(np.concatenate([burn_in.parameters, averaged.parameters])),
            loglik_trace=diagnostics[:, sweeps.LOGLIK] + constant,
            complete_loglik=loglik,
            proportion_terms=row_prior + column_prior,
            icl_bic=loglik - self.size.penalty(n, p, matrix.n_observed),
            filled=all(partition.sizes.all() for partition in self.partitions),
            n_rescues=int(diagnostics[:, sweeps.RESCUES].sum()),
            n_switches=int(diagnostics[:, sweeps.SWITCHES].sum()),
        )
