"""One SEM-Gibbs chain: its memory, and the paper's schedule of sweeps."""

import math
from itertools import accumulate

import numpy as np

from ..core import gaussian as family
from ..core import sweeps
from ..core.labels import vote
from ..core.lanes import WIDTH
from ..core.state import MEANS, ROWS, UNASSIGNED, Data, Parameters, Partition, Record, Scratch, State, Statistics
from .matrix import Matrix
from .model import Estimates, Fit, Labels, Options, Size
from .tasks import checkpoint

_WORK_PER_CALL = 200_000_000  # cells that one kernel call may read, which bounds the wait after Ctrl-C
_NO_ANCHOR = np.empty(0, np.int32)


def _padded(length: int) -> int:
    return -(-length // WIDTH) * WIDTH


def _aligned_zeros(length: int) -> np.ndarray:
    """Starts on a cache line; a vector load that straddles two is twice as slow."""
    raw = np.zeros(length + 8)
    skip = -raw.ctypes.data % 64 // 8
    return raw[skip : skip + length]


def _views(flat: np.ndarray, shapes: list[tuple[int, ...]]) -> list[np.ndarray]:
    """Cut the last axis of `flat` into consecutive arrays."""
    ends = list(accumulate(map(math.prod, shapes)))
    parts = zip([0, *ends], ends, shapes, strict=False)
    return [flat[..., start:end].reshape(flat.shape[:-1] + shape) for start, end, shape in parts]


class Chain:
    def __init__(self, data: Data, size: Size, weighted: bool = False) -> None:
        self.data, self.size = data, size
        (n, p), (n_rows, n_means, n_variances, tied), n_combined = data.values.shape, size, size.n_combined
        n_slots = n_combined * (1 + data.has_missing) + n_variances
        clusters: list[tuple[int, ...]] = [(n_rows,), (n_means,), (n_variances,)]
        self._estimate_shapes = [(n_rows, n_means), (n_rows, n_variances), *clusters]
        self._label_shapes: list[tuple[int, ...]] = [(_padded(n),), (_padded(p),), (_padded(p),)]
        shapes: list[tuple[int, ...]] = [
            (_padded(n) // WIDTH, n_slots, WIDTH),
            (3, n_rows, _padded(p)),
            (n_combined, 3, n_rows),
            (n_combined,),
            (sum(map(math.prod, self._estimate_shapes)),),
            (2, n_rows, n_variances),
            *clusters,
        ]
        # Two buffers hold all that a chain knows, so `copy_from` is two copies.
        self._reals = _aligned_zeros(sum(map(math.prod, shapes)))
        self._labels = np.zeros((2, _padded(n) + 2 * _padded(p)), np.int32)
        by_row, by_column, by_block, widths, self._estimates, terms, *sizes = _views(self._reals, shapes)
        self.estimates = Estimates(*_views(self._estimates, self._estimate_shapes))
        self._labels[0] = UNASSIGNED
        self._sweeps_per_call = max(1, _WORK_PER_CALL // (n * p + n_rows * self._reals.size // 8))
        labels, drawn = (_views(buffer, self._label_shapes) for buffer in self._labels)
        score_shapes = [(_padded(length) // WIDTH, k, WIDTH) for length, k in zip((n, p, p), size[:3], strict=True)]
        shared = _aligned_zeros(max(map(math.prod, score_shapes)))
        scores = [_views(shared, [shape])[0] for shape in score_shapes]
        rows, means, variances = map(Partition, (n, p, p), labels, drawn, sizes, self.estimates[2:], scores)
        self.partitions = (rows, means, variances)
        scratch = Scratch(
            np.empty(n_rows * (n_slots + 1) + n_means),
            np.empty(max(n, p + WIDTH, n_slots, max(size) ** 2), np.int64),
        )
        statistics = Statistics(by_row, by_column, by_block, widths, tied, n_means, n_variances)
        parameters = Parameters(self.estimates.means, self.estimates.variances, terms[0], terms[1])
        self.state = State(rows, means, variances, statistics, parameters, scratch, np.zeros(2, np.int64), weighted)

    @property
    def labels(self) -> Labels:
        rows, means, variances = (part.labels[: part.n_members].copy() for part in self.partitions)
        return rows, means, variances

    def seed(self, rng: np.random.Generator) -> None:
        self.state.stream[:] = rng.bit_generator.random_raw() >> 1, 0

    def copy_from(self, other: "Chain") -> None:
        np.copyto(self._reals, other._reals)
        np.copyto(self._labels, other._labels)

    def assign(self, labels: Labels) -> None:
        """Adopt the labels, and the M step's parameters for them."""
        for partition, new in zip(self.partitions, labels, strict=True):
            partition.drawn[: partition.n_members] = new
        checkpoint()
        sweeps.settle(self.data, self.state, True, 0)

    def fix(self, estimates: Estimates) -> None:
        """Adopt the parameters, whatever the labels."""
        for target, source in zip(self.estimates, estimates, strict=True):
            target[...] = source
        family.derive_terms(self.state.parameters)

    def run(self, n_sweeps: int, *, estimate: bool = True, anchor: np.ndarray = _NO_ANCHOR) -> Record:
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
            sweeps.run_sweeps(self.data, self.state, estimate, anchor, part)
            checkpoint(len(part.diagnostics))
        return record

    def log_posterior(self, axis: int) -> np.ndarray:
        """log(proportion * density), a row a member and a column a cluster, given the other partitions."""
        partition, state = self.partitions[axis], self.state
        scores, by_column = partition.scores, state.statistics.by_column
        if axis == ROWS:
            family.score_rows(state.statistics, state.parameters, self.data.has_missing, state.scratch, scores)
        elif self.size.tied:
            family.score_column_clusters(by_column, state.parameters, scores)
        elif axis == MEANS:
            family.score_mean_clusters(by_column, state.parameters, state.variances.drawn, scores)
        else:
            family.score_variance_clusters(by_column, state.parameters, state.means.drawn, scores)
        by_member = scores.transpose(0, 2, 1).reshape(-1, len(partition.sizes))
        return by_member[: partition.n_members] + np.log(partition.proportions)

    def finish(self, matrix: Matrix, options: Options) -> Fit:
        """The paper's chain: burn in, average the parameters, then fix them and vote on the labels."""
        burn_in = self.run(options.burn_in)
        averaged = self.run(options.n_iter, anchor=self._labels[1].copy())
        mean = averaged.parameters.mean(axis=0)
        estimates = Estimates(*_views(mean, self._estimate_shapes))
        self.fix(estimates)
        vote(self.run(options.n_final, estimate=False).labels, self.state.scratch.integers, self._labels[1])
        cells, row_prior, column_prior = sweeps.settle(self.data, self.state, False, 0)
        loglik = cells + row_prior + column_prior + matrix.log_jacobian
        diagnostics = np.concatenate([burn_in.diagnostics, averaged.diagnostics])
        n, p = matrix.shape
        return Fit(
            size=self.size,
            labels=self.labels,
            log_posteriors=[self.log_posterior(axis) for axis in self.size.axes],
            estimates=estimates,
            trace=Estimates(*_views(np.concatenate([burn_in.parameters, averaged.parameters]), self._estimate_shapes)),
            loglik_trace=diagnostics[:, sweeps.LOGLIK] + matrix.log_jacobian,
            complete_loglik=loglik,
            proportion_terms=row_prior + column_prior,
            icl_bic=loglik - self.size.penalty(n, p, matrix.n_observed),
            filled=all(partition.sizes.all() for partition in self.partitions),
            n_rescues=int(diagnostics[:, sweeps.RESCUES].sum()),
            n_switches=int(diagnostics[:, sweeps.SWITCHES].sum()),
        )
