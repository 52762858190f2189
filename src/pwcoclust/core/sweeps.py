"""The SEM-Gibbs driver. It reaches the block distribution only through the module imported as `family`."""

import math

import numpy as np

from . import gaussian as family
from .draws import draw
from .jit import inlined, kernel, pasted
from .labels import keep_filled, undo_switches
from .state import Data, Partition, Record, State
from .statistics import move_columns, move_rows, sum_blocks

LOGLIK, MODAL_LOGLIK, RESCUES, SWITCHES, N_DIAGNOSTICS = range(5)  # columns of a sweep's diagnostics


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


@kernel
def settle(data: Data, state: State, estimate: bool, n_moved: int) -> tuple[float, float, float]:
    """Move the statistics to the drawn labels and, if `estimate`, take an M step.

    `n_moved` counts rows moved since the last call. Returns the three parts of the complete log-likelihood:
    cells, row proportions, column proportions.
    """
    rows, means, variances, statistics, parameters, scratch, _, weighted = state
    n_moved += move_rows(data, rows, statistics.by_column, scratch.integers)
    n_moved += move_columns(data, means, variances, statistics, scratch.integers)
    if n_moved > 0:
        sum_blocks(means, variances, statistics)
    if estimate:
        for partition in (rows, means, variances):
            _update_proportions(partition)
        family.update_parameters(statistics, parameters, weighted)
    columns = _log_prior(means) + (0.0 if statistics.tied else _log_prior(variances))
    return family.log_likelihood(statistics, parameters), _log_prior(rows), columns


@pasted
def sample_rows(data: Data, state: State) -> float:
    """z_i ~ pi_g f(x_i | w_mu, w_sigma; g)"""
    family.score_rows(state.statistics, state.parameters, data.has_missing, state.scratch, state.rows.scores)
    return draw(state.rows, state.stream, state.scratch.reals)


@pasted
def sample_mean_clusters(state: State) -> None:
    """w_mu_j ~ rho_l f(x_j | z, w_sigma; l). In the traditional model l brings its variances with it."""
    scores, by_column = state.means.scores, state.statistics.by_column
    if state.statistics.tied:
        family.score_column_clusters(by_column, state.parameters, scores)
    else:
        family.score_mean_clusters(by_column, state.parameters, state.variances.drawn, scores)
    draw(state.means, state.stream, state.scratch.reals)


@pasted
def sample_variance_clusters(state: State) -> None:
    """w_sigma_j ~ rho_l f(x_j | z, w_mu; l), given the mean clusters just drawn."""
    if state.statistics.tied:
        _copy(state.means.drawn, state.variances.drawn)
    else:
        scores = state.variances.scores
        family.score_variance_clusters(state.statistics.by_column, state.parameters, state.means.drawn, scores)
        draw(state.variances, state.stream, state.scratch.reals)


@pasted
def sweep(data: Data, state: State, estimate: bool, anchor: np.ndarray, diagnostics: np.ndarray) -> None:
    """The three SE draws in the paper's order, then an M step if `estimate`.

    Unless `anchor` is empty, it holds the three padded label vectors whose cluster names are to be kept.
    """
    rows, means, variances, integers = state.rows, state.means, state.variances, state.scratch.integers
    modal_rows = sample_rows(data, state)
    rescues = keep_filled(rows, integers) if estimate else 0
    n_moved = move_rows(data, rows, state.statistics.by_column, integers)
    sample_mean_clusters(state)
    rescues += keep_filled(means, integers) if estimate else 0
    sample_variance_clusters(state)
    rescues += keep_filled(variances, integers) if estimate else 0
    switches = first = 0
    if len(anchor) > 0:
        for partition in (rows, means, variances):
            switches += undo_switches(partition, anchor[first:], integers)
            first += len(partition.labels)
    cells, row_prior, column_prior = settle(data, state, estimate, n_moved)
    diagnostics[LOGLIK] = cells + row_prior + column_prior
    diagnostics[MODAL_LOGLIK] = modal_rows + column_prior
    diagnostics[RESCUES] = rescues
    diagnostics[SWITCHES] = switches


@kernel
def run_sweeps(data: Data, state: State, estimate: bool, anchor: np.ndarray, record: Record) -> None:
    """One sweep for each row of the record."""
    for step in range(len(record.diagnostics)):
        sweep(data, state, estimate, anchor, record.diagnostics[step])
        _copy(record.live_parameters[: record.parameters.shape[1]], record.parameters[step])
        _copy(record.live_labels[: record.labels.shape[1]], record.labels[step])
