"""The SEM-Gibbs sampler. It is compiled once, and reaches each group's family through the addresses of its steps."""

import math

import numpy as np

from .arrays import clear
from .draws import CHUNK, draw_chunk, hold, least_lead
from .jit import Step, as_index, compiled, inlined, kernel
from .labels import keep_filled, take_drawn, undo_switches
from .lanes import WIDTH
from .pointers import call
from .structs import AFRESH, IN_RUN, ROWS, Partition, group_at, partition_at, sampler_at
from .team import spread, unpacked

LOGLIK, MODAL_LOGLIK, RESCUES, SWITCHES, N_DIAGNOSTICS = range(5)  # the columns of a run's diagnostics
SWEEPS_LEFT, ROW_LOGLIK, OWN_EFFECTS_GAIN, SUMS_PUT_OFF, N_PAUSE_ENTRIES = range(5)  # the entries of `Sampler.pause`

# What a run does besides drawing labels: nothing, since the parameters are fixed; M steps, with a member kept in each
# cluster that a draw would empty; or M steps until a draw empties a cluster.
FIXED_PARAMETERS, KEEP_FILLED, STOP_IF_EMPTY = range(3)

# What `settle` does with the parameters: nothing; an M step; or an M step from the rows' sums, which puts off the
# columns' sums until the rows have been drawn again.
KEEP_PARAMETERS, ESTIMATE, ESTIMATE_BY_ROWS = range(3)

_LEAD_PER_PAUSE = 50.0  # in log-likelihood. These are odds of 5e21, so no run would ever see such a row move
_LONGEST_PAUSE = 19  # so that the rows are still drawn once within the paper's burn-in of 20 sweeps


@inlined
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for index in range(len(target)):
        target[index] = source[index]


@inlined
def _log_prior(partition: Partition) -> float:
    """The sum over clusters of size * log(proportion)."""
    result = 0.0
    for k in range(len(partition.sizes)):
        if partition.sizes[k] > 0:
            result += partition.sizes[k] * math.log(partition.proportions[k])
    return result


@compiled
def _combine_labels(address: int) -> None:
    """Bring a group's combined labels up to date."""
    group = group_at(address)
    combined = group.combined_labels
    clear(combined)
    for parameter in range(len(group.partitions)):
        labels, stride = partition_at(group.partitions[parameter]).labels, np.int32(group.strides[parameter])
        for j in range(group.cells.n_columns):
            combined[j] += stride * labels[j]


@inlined
def _average_floors(address: int) -> None:
    """Give each combined cluster that has columns the mean of their floors."""
    group = group_at(address)
    floors, n_combined = group.blocks.floors, len(group.blocks.floors)
    counts, totals = group.scratch_reals[:n_combined], group.scratch_reals[n_combined : 2 * n_combined]
    clear(counts)
    clear(totals)
    for j in range(group.cells.n_columns):
        counts[group.combined_labels[j]] += 1
        totals[group.combined_labels[j]] += group.cells.column_floors[j]
    for combined in range(n_combined):
        if counts[combined] > 0:
            floors[combined] = totals[combined] / counts[combined]


@inlined
def _sum_blocks(address: int, step: int) -> None:
    call(step, address, 0)
    if len(group_at(address).cells.column_floors) > 1:
        _average_floors(address)


@inlined
def _follow_rows(address: int) -> None:
    """Bring the columns' sums up to date with the rows' labels."""
    sampler = sampler_at(address)
    for group_address in sampler.groups:
        call(group_at(group_address).steps.follow_rows, group_address, 0)
    sampler.pause[SUMS_PUT_OFF] = 0


@Step
def settle(address: int, update: int) -> float:
    """Take up the drawn labels of a whole sampler and, unless `update` is KEEP_PARAMETERS, make an M step afresh.

    Returns the log-likelihood of the cells. Python calls this after a jump to new labels, and so does a run after it
    has undone a switch of labels.
    """
    sampler, by_rows = sampler_at(address), update == ESTIMATE_BY_ROWS
    rows_moved = False
    for axis in range(len(sampler.partitions)):
        moved = take_drawn(partition_at(sampler.partitions[axis]))
        rows_moved |= moved and axis == ROWS
    if by_rows:
        sampler.pause[SUMS_PUT_OFF] = 1
    elif rows_moved or sampler.pause[SUMS_PUT_OFF] > 0:
        _follow_rows(address)
    for group_address in sampler.groups:
        steps = group_at(group_address).steps
        _combine_labels(group_address)
        _sum_blocks(group_address, steps.sum_blocks_by_rows if by_rows else steps.sum_blocks)
    return _update_parameters(address, update != KEEP_PARAMETERS, False, as_index(AFRESH))


@compiled
def _update_parameters(address: int, estimate: bool, moved: bool, reason: int) -> float:
    """Sum the blocks if any labels `moved`, and make the M step if `estimate`. Returns the cells' log-likelihood."""
    sampler = sampler_at(address)
    if estimate:
        for partition_address in sampler.partitions:
            partition = partition_at(partition_address)
            for k in range(len(partition.sizes)):
                partition.proportions[k] = partition.sizes[k] / partition.n_members
    loglik = 0.0
    for group_address in sampler.groups:
        group = group_at(group_address)
        if moved:
            _sum_blocks(group_address, group.steps.sum_blocks)
        loglik += call(group.steps.maximize if estimate else group.steps.log_likelihood, group_address, reason)
    return loglik


@inlined
def _score_rows(address: int) -> bool:
    """Fill the rows' scores, unless the row step is paused. Returns whether it did.

    With many columns the rows freeze, yet scoring them is most of a sweep. So the step is left out of one sweep for
    each `_LEAD_PER_PAUSE` by which the least certain row prefers its own cluster.
    """
    sampler = sampler_at(address)
    if sampler.pause[SWEEPS_LEFT] >= 1:
        sampler.pause[SWEEPS_LEFT] -= 1
        return False
    rows = partition_at(sampler.partitions[ROWS])
    for index, group_address in enumerate(sampler.groups):
        call(group_at(group_address).steps.score_rows, group_address, index)
    hold(rows, sampler.known_rows)
    sampler.pause[SWEEPS_LEFT] = min(least_lead(rows, _LEAD_PER_PAUSE) / _LEAD_PER_PAUSE, _LONGEST_PAUSE)
    return True


@Step
def draw_part(address: int, part: int) -> float:
    first, last, _ = unpacked(part)
    sampler = sampler_at(address)
    partition = partition_at(sampler.scratch_integers[0])
    for chunk in range(first, last):
        sampler.peaks[chunk] = draw_chunk(partition, chunk, sampler.stream, sampler.scratch_reals)
    return 0.0


@inlined
def _draw(address: int, axis: int) -> float:
    """Draw one partition's labels. Returns the sum over its members of the largest log(proportion) + score."""
    sampler = sampler_at(address)
    partition, result = partition_at(sampler.partitions[axis]), 0.0
    n_chunks = -(-len(partition.scores) // CHUNK)
    sampler.scratch_integers[0] = sampler.partitions[axis]
    for k in range(len(partition.sizes)):
        sampler.scratch_reals[k] = math.log(partition.proportions[k])
    spread(sampler.board, sampler.draw_part, address, n_chunks, as_index(0))
    sampler.stream[1] += WIDTH * len(partition.scores)
    for chunk in range(n_chunks):
        result += sampler.peaks[chunk]
    return result


@inlined
def _own_effects_gain(address: int, modal_loglik: float) -> float:
    """What rows with gaps gain from their own effects. A paused step must still count it, or it would seem worse."""
    sampler, any_free = sampler_at(address), False
    for group_address in sampler.groups:
        any_free |= len(group_at(group_address).cells.free_rows) > 0
    if not any_free:
        return 0.0
    cells = 0.0
    for group_address in sampler.groups:
        cells += call(group_at(group_address).steps.log_likelihood, group_address, 0)
    return modal_loglik - cells - _log_prior(partition_at(sampler.partitions[ROWS]))


@inlined
def _keep_names(address: int, anchor: np.ndarray) -> int:
    """Undo switches of labels since `anchor`, an earlier `Sampler.drawn`. Returns how many partitions had one."""
    sampler = sampler_at(address)
    n_known_clusters = 0
    for known in sampler.known_rows:
        n_known_clusters = max(n_known_clusters, known + 1)
    switches = start = 0
    for axis in range(len(sampler.partitions)):
        partition = partition_at(sampler.partitions[axis])
        n_named = n_known_clusters if axis == ROWS else 0
        switches += undo_switches(partition, anchor[start:], n_named, sampler.scratch_integers)
        start += len(partition.drawn)
    return switches


@kernel
def run_sweeps(
    address: int,
    settle_address: int,
    mode: int,
    anchor: np.ndarray,
    diagnostics: np.ndarray,
    estimates: np.ndarray,
    labels: np.ndarray,
) -> int:
    """Make a sweep for each row of `diagnostics`: the draws in the paper's order, and then the M step.

    `estimates` and `labels` get a row for each sweep, and have no columns if they are not wanted. An empty `anchor`
    lets labels switch. Returns the number of sweeps that were completed.
    """
    sampler, estimate = sampler_at(address), mode != FIXED_PARAMETERS
    for sweep in range(len(diagnostics)):
        modal_rows, rescues, moved = sampler.pause[ROW_LOGLIK] + sampler.pause[OWN_EFFECTS_GAIN], 0, False
        group_index, parameter = 0, 0  # of the next column partition
        for axis in range(len(sampler.partitions)):
            partition, group_address = partition_at(sampler.partitions[axis]), sampler.groups[group_index]
            if axis == ROWS:
                scored = _score_rows(address)
            else:
                scored = len(partition.sizes) > 1
                if scored:
                    call(group_at(group_address).steps.score_columns, group_address, parameter)
                parameter += 1
                if parameter == len(group_at(group_address).partitions):
                    group_index, parameter = group_index + 1, 0
            if not scored:
                sampler.stream[1] += WIDTH * len(partition.scores)  # where the draw would have left the stream
                continue

            modal_loglik = _draw(address, axis)
            if axis == ROWS:
                modal_rows = modal_loglik
                if sampler.pause[SWEEPS_LEFT] >= 1:
                    sampler.pause[OWN_EFFECTS_GAIN] = _own_effects_gain(address, modal_loglik)
            if estimate:
                rescues += keep_filled(partition, sampler.scratch_integers)
            if rescues > 0 and mode == STOP_IF_EMPTY:
                return sweep
            if take_drawn(partition) or (axis == ROWS and sampler.pause[SUMS_PUT_OFF] > 0):
                moved = True
                if axis == ROWS:
                    _follow_rows(address)
                else:
                    _combine_labels(group_address)

        switches = _keep_names(address, anchor) if len(anchor) > 0 else 0
        if switches > 0:
            cells = call(settle_address, address, ESTIMATE if estimate else KEEP_PARAMETERS)
        else:
            cells = _update_parameters(address, estimate, moved, as_index(IN_RUN))
        column_priors = 0.0
        for axis in range(len(sampler.partitions)):
            prior = _log_prior(partition_at(sampler.partitions[axis]))
            if axis == ROWS:
                sampler.pause[ROW_LOGLIK] = cells + prior
            else:
                column_priors += prior
        diagnostics[sweep, LOGLIK] = sampler.pause[ROW_LOGLIK] + column_priors
        diagnostics[sweep, MODAL_LOGLIK] = modal_rows + column_priors
        diagnostics[sweep, RESCUES] = rescues
        diagnostics[sweep, SWITCHES] = switches
        _copy(sampler.estimates, estimates[sweep])
        _copy(sampler.drawn, labels[sweep])
    return len(diagnostics)
