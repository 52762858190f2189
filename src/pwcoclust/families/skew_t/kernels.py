"""The skew-t's log densities of rows and columns."""

import numpy as np

from ...core.jit import inlined, step
from ...core.lanes import WIDTH, repeat, store
from ...core.state import Data, State
from ...core.sums import accumulate, clear
from ..moment_profiles import profiles as profiles
from .cells import (
    CONSTANT,
    LEFT_SLOPE,
    LOCATION,
    POWER,
    RIGHT_SLOPE,
    Blocks,
    log_product,
    multiply_terms,
    rows_of,
    shape_of,
    term,
)
from .cells import allocate as allocate
from .cells import derive_terms as derive_terms
from .cells import lay_out as lay_out
from .estimation import log_likelihood as log_likelihood
from .estimation import update_from_weights as update_from_weights
from .estimation import update_parameters as update_parameters

N_PARAMETERS = 4


@step
def _sort(labels: np.ndarray, order: np.ndarray, starts: np.ndarray) -> None:
    """A counting sort: cluster k's members become order[starts[k]:starts[k + 1]]."""
    clear(starts)
    for label in labels:
        starts[label] += 1
    for k in range(1, len(starts)):
        starts[k] += starts[k - 1]
    for member in range(len(labels) - 1, -1, -1):
        starts[labels[member]] -= 1
        order[starts[labels[member]]] = member


@inlined
def follow_rows(data: Data, state: State, blocks: Blocks) -> None:
    _sort(state.rows.labels[: state.rows.n_members], blocks.row_order, blocks.row_starts)


@inlined
def follow_columns(state: State, blocks: Blocks) -> None:
    """Nothing is kept per block between passes."""


@step
def score_rows(data: Data, state: State, blocks: Blocks) -> None:
    """log f(x_i | g), with one logarithm for each tail cluster."""
    p, clusters, scores = data.values.shape[1], state.crossing.clusters, state.rows.scores
    order, starts = state.scratch.integers[:p], state.scratch.integers[p : p + len(clusters) + 1]
    _sort(state.crossing.labels[:p], order, starts)
    for block in range(len(scores)):
        strip = blocks.cells.of_rows[block]
        for g in range(scores.shape[1]):
            terms, score = blocks.terms[g], repeat(0.0)
            for tail in range(len(state.columns[2].sizes)):
                product, twos = repeat(1.0), repeat(0.0)
                for c in range(len(clusters)):
                    if clusters[c, 2] == tail and starts[c] < starts[c + 1]:
                        shape = terms[LOCATION, c], terms[RIGHT_SLOPE, c], terms[LEFT_SLOPE, c]
                        product, twos, count = multiply_terms(
                            strip, order[starts[c] : starts[c + 1]], shape, product, twos
                        )
                        score += count * terms[CONSTANT, c]
                score -= (blocks.parameters[2][g, tail] + 1) / 2 * log_product(product, twos)
            store(scores, (block, g, 0), score)


@step
def _score_block(blocks: Blocks, block: int, combined: np.ndarray, scores: np.ndarray, cluster: int) -> None:
    """log f(x_j | z) of `WIDTH` columns, were they in these combined clusters."""
    store(scores, (block, cluster, 0), 0.0)
    for g in range(len(blocks.terms)):
        strip, shape = blocks.cells.of_columns[block], shape_of(blocks, g, combined)
        product, twos, count = multiply_terms(strip, rows_of(blocks, g), shape, repeat(1.0), repeat(0.0))
        logs = log_product(product, twos)
        accumulate(
            scores,
            block,
            cluster,
            count * term(blocks, g, CONSTANT, combined) - logs * term(blocks, g, POWER, combined),
        )


@step
def score_columns(state: State, blocks: Blocks, parameter: int) -> None:
    scores, strides, combined = state.columns[parameter].scores, state.crossing.strides, state.scratch.integers
    for block in range(len(scores)):
        for lane in range(WIDTH):
            combined[lane] = 0
        for other in range(len(strides)):
            labels = state.columns[other].labels[block * WIDTH :]
            for lane in range(WIDTH if other != parameter else 0):
                combined[lane] += strides[other] * max(labels[lane], 0)  # padding has no label
        for cluster in range(scores.shape[1]):
            _score_block(blocks, block, combined, scores, cluster)
            for lane in range(WIDTH):
                combined[lane] += strides[parameter]


@step
def score_combined(state: State, blocks: Blocks, scores: np.ndarray) -> None:
    combined = state.scratch.integers
    for block in range(len(scores)):
        for cluster in range(scores.shape[1]):
            for lane in range(WIDTH):
                combined[lane] = cluster
            _score_block(blocks, block, combined, scores, cluster)
