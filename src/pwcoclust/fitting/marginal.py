"""The criterion for wide matrices, in which the column labels are summed out given the rows."""

import math

import numpy as np

from ..core.draws import normalise
from ..core.structs import SOFT_LABELS
from ..core.tasks import checkpoint
from ..families.state import GroupState

_MOST_STEPS = 200  # EM creeps where two clusters are nearly alike, and what it would still gain is then small


def em_step(state: GroupState) -> float:
    """One EM step on sum_j log sum_c rho_c f(x_j | z; c), over the combined clusters c. Returns that sum as it was."""
    checkpoint()
    clusters, n_columns = state.blocks.clusters, state.cells.n_columns
    log_proportions = sum(np.log(own.proportions[clusters[:, k]]) for k, own in enumerate(state.columns))
    state.run(state.steps.score_combined)
    loglik = normalise(state.combined_scores, n_columns, log_proportions)  # type: ignore[arg-type]
    shares = state.combined_scores.sum(axis=0).sum(axis=1) / n_columns
    for k, own in enumerate(state.columns):
        own.proportions[:] = np.bincount(clusters[:, k], shares) + 1e-300  # so that its logarithm exists
    state.run(state.steps.weigh_blocks)
    state.run(state.steps.maximize, SOFT_LABELS)
    return loglik


def marginal_loglik(state: GroupState) -> float:
    """The greatest value of that sum that EM reaches from the state's parameters, which are overwritten."""
    in_all, per_column = state.family.marginal_tolerance
    least_gain, loglik = max(in_all, per_column * state.cells.n_columns), -math.inf
    for _ in range(_MOST_STEPS):
        before, loglik = loglik, em_step(state)
        if loglik - before < least_gain:
            break
    return loglik
