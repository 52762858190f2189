"""The SEM-Gibbs driver, written once for all families.

The functions here are templates. `sampler` compiles a copy of them in which `family` is one family's kernels.
docs/extending.md lists what those must offer.
"""

import math
from functools import cache, partial
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from .draws import draw, hold, least_lead, normalise
from .jit import as_index, inlined, kernel, pasted
from .labels import adopt, cross, keep_filled, undo_switches
from .lanes import WIDTH, load, repeat, total
from .state import ROWS, Blocks, Data, Partition, Record, State

LOGLIK, MODAL_LOGLIK, RESCUES, SWITCHES, N_DIAGNOSTICS = range(5)  # columns of a sweep's diagnostics
LEFT, ROW_LOGLIK = range(2)  # entries of `State.pause`
_LEAD_PER_PAUSE = 50.0  # in log-likelihood: odds of 5e21
_LONGEST_PAUSE = 19

family: Any = None


@inlined
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def _log_prior(partition: Partition) -> float:
    """sum over clusters of size * log(proportion)"""
    result = 0.0
    for k in range(len(partition.sizes)):
        if partition.sizes[k] > 0:
            result += partition.sizes[k] * math.log(partition.proportions[k])
    return result


@inlined
def _update_proportions(partition: Partition) -> None:
    for k in range(len(partition.sizes)):
        partition.proportions[k] = partition.sizes[k] / partition.n_members


@inlined
def _skip_draw(partition: Partition, stream: np.ndarray) -> None:
    """Leave the random stream where a draw would have."""
    stream[1] += WIDTH * len(partition.scores)


def score(data: Data, state: State, blocks: Blocks, axis: int) -> None:
    """Fill one partition's scores with each member's log density in each cluster, given the other partitions."""
    if axis == ROWS:
        family.score_rows(data, state, blocks)
        hold(state.rows, state.known_rows)
    elif len(state.crossing.strides) == 1:
        family.score_combined(state, blocks, state.columns[0].scores)
    else:
        family.score_columns(state, blocks, axis - 1)


def settle(data: Data, state: State, blocks: Blocks, estimate: bool, moved: bool, afresh: bool) -> tuple[float, ...]:
    """Adopt the drawn labels and, if `estimate`, take an M step. `afresh` says that the parameters are no guide.

    `moved` says whether labels were adopted since the last call. Returns the three parts of the complete
    log-likelihood: cells, row proportions, column proportions.
    """
    if adopt(state.rows):
        family.follow_rows(data, state, blocks)
        moved = True
    column_prior = 0.0
    for axis in range(len(state.crossing.strides)):
        moved |= adopt(state.columns[axis])
        if estimate:
            _update_proportions(state.columns[axis])
        column_prior += _log_prior(state.columns[axis])
    if moved:
        cross(state)
        family.follow_columns(state, blocks)
    if estimate:
        _update_proportions(state.rows)
    cells = family.update_parameters(state, blocks, afresh) if estimate else family.log_likelihood(state, blocks)
    return cells, _log_prior(state.rows), column_prior


def sample_rows(data: Data, state: State, blocks: Blocks) -> float:
    """z_i ~ pi_g f(x_i | column labels; g). Returns the rows' log-likelihood at their most probable clusters.

    With many columns the rows freeze, yet scoring them is most of a sweep. So the step is left out for one sweep
    for each `_LEAD_PER_PAUSE` by which the least certain row prefers its own cluster.
    """
    if state.pause[LEFT] >= 1:
        state.pause[LEFT] -= 1
        _skip_draw(state.rows, state.stream)
        return state.pause[ROW_LOGLIK]
    score(data, state, blocks, as_index(ROWS))
    state.pause[LEFT] = min(least_lead(state.rows, _LEAD_PER_PAUSE) / _LEAD_PER_PAUSE, _LONGEST_PAUSE)
    return draw(state.rows, state.stream, state.scratch.reals)


def sample_columns(data: Data, state: State, blocks: Blocks, axis: int) -> None:
    """w_j ~ rho_l f(x_j | z, the other column labels; l)"""
    if len(state.columns[axis].sizes) == 1:
        _skip_draw(state.columns[axis], state.stream)
    else:
        score(data, state, blocks, axis + 1)
        draw(state.columns[axis], state.stream, state.scratch.reals)


def keep_names(state: State, anchor: np.ndarray) -> int:
    """Undo switches of names since `anchor`, the padded label vectors. Counts the rows and parameters affected."""
    n_named, n_partitions = 0, len(state.crossing.strides)
    for known in state.known_rows:
        n_named = max(n_named, known + 1)
    switches = int(undo_switches(state.rows, anchor, n_named, state.scratch.integers))
    for axis in range(n_partitions):
        own = anchor[len(state.rows.labels) + axis * len(state.crossing.labels) :]
        if undo_switches(state.columns[axis], own, as_index(0), state.scratch.integers):
            switches += len(state.columns) // n_partitions
    return switches


def run_sweeps(data: Data, state: State, blocks: Blocks, estimate: bool, anchor: np.ndarray, record: Record) -> None:
    """For each row of the record: the SE draws in the paper's order, then an M step if `estimate`."""
    for sweep in range(len(record.diagnostics)):
        modal_rows = sample_rows(data, state, blocks)
        rescues = keep_filled(state.rows, state.scratch.integers) if estimate else 0
        moved = adopt(state.rows)
        if moved:
            family.follow_rows(data, state, blocks)
        for axis in range(len(state.crossing.strides)):
            sample_columns(data, state, blocks, axis)
            rescues += keep_filled(state.columns[axis], state.scratch.integers) if estimate else 0
            moved |= adopt(state.columns[axis])
        switches = keep_names(state, anchor) if len(anchor) > 0 else 0
        cells, row_prior, column_prior = settle(data, state, blocks, estimate, moved, switches > 0)
        state.pause[ROW_LOGLIK] = cells + row_prior
        diagnostics = record.diagnostics[sweep]
        diagnostics[LOGLIK], diagnostics[MODAL_LOGLIK] = cells + row_prior + column_prior, modal_rows + column_prior
        diagnostics[RESCUES], diagnostics[SWITCHES] = rescues, switches
        _copy(record.live_parameters[: record.parameters.shape[1]], record.parameters[sweep])
        _copy(record.live_labels[: record.labels.shape[1]], record.labels[sweep])


def sum_out_columns(state: State, blocks: Blocks, weights: np.ndarray) -> float:
    """One EM step on sum_j log sum_c rho_c f(x_j | z; c), over the combined clusters c. Returns that sum as it was.

    `weights` has room for the scores of the combined clusters.
    """
    clusters, reals, n_partitions = state.crossing.clusters, state.scratch.reals, len(state.crossing.strides)
    family.score_combined(state, blocks, weights)
    for combined in range(len(clusters)):
        reals[combined] = 0.0
        for axis in range(n_partitions):
            reals[combined] += math.log(state.columns[axis].proportions[clusters[combined, axis]])
    loglik = normalise(weights, state.columns[0].n_members, reals)
    for axis in range(n_partitions):
        for k in range(len(state.columns[axis].sizes)):
            state.columns[axis].proportions[k] = 1e-300  # so that its logarithm exists
    for combined in range(len(clusters)):
        mass = repeat(0.0)
        for block in range(len(weights)):
            mass += load(weights, (block, combined, 0))
        for axis in range(n_partitions):
            state.columns[axis].proportions[clusters[combined, axis]] += total(mass) / state.columns[0].n_members
    family.update_from_weights(state, blocks, weights)
    return loglik


@cache
def sampler(kernels: ModuleType) -> SimpleNamespace:
    """The templates for one family. Each is compiled when it is first called."""
    names, entry = globals() | {"family": kernels}, partial(kernel, source=kernels.__file__)
    entries, parts = (score, settle, run_sweeps, sum_out_columns), (sample_rows, sample_columns, keep_names)
    for template in (*entries, *parts):
        copy = FunctionType(template.__code__, names)
        copy.__qualname__ = f"{kernels.__name__.split('.')[-2]}.{template.__name__}"
        names[template.__name__] = entry(copy) if template in entries else pasted(copy)
    return SimpleNamespace(**{template.__name__: names[template.__name__] for template in entries})
