"""The Poisson's scores of rows and columns that have gaps, each with its effect estimated under every cluster.

A line with the total T, for which a cluster expects the total E, has its effect multiplied by T / E. Its score is then
that of a multinomial given T, which needs only the sums that the engine keeps.
"""

from ...core.arrays import earlier_score
from ...core.elementary import log
from ...core.jit import Step, inlined
from ...core.lanes import WIDTH, if_less, load, multiply_add, repeat, store
from ...core.pointers import call
from ...core.structs import EXPOSURE, group_at

TOTAL = 1  # the statistic that follows the exposure
_TINY = 1e-150


@inlined
def _exposure_term(total: float, expected: float, free: float) -> float:
    """-E for the lines that keep their effects, and T log(T / E) - T for the free ones."""
    ratio = if_less(_TINY, total, total, _TINY) / if_less(_TINY, expected, expected, _TINY)
    return if_less(0.0, free, total * (log(ratio) - 1.0), 0.0 - expected)


@Step
def score_rows(address: int, n_earlier_groups: int) -> float:
    group = group_at(address)
    call(group.steps.follow_columns, address, 0)
    sums, natural, scores = group.sums, group.blocks.natural, group.rows.scores
    per_effect = group.scratch_reals  # the total that each row cluster expects of a complete row with an effect of 1
    for g in range(scores.shape[1]):
        per_effect[g] = 0.0
        for cluster in range(len(natural)):
            per_effect[g] -= sums.column_exposures[cluster] * natural[cluster, EXPOSURE, g]

    for strip in range(len(scores)):
        effects, free = load(group.cells.row_effects, (strip * WIDTH,)), load(group.cells.free_rows, (strip * WIDTH,))
        total = repeat(0.0)
        for cluster in range(len(natural)):
            total += load(sums.by_row, (strip, sums.slots[cluster, TOTAL], 0))
        for g in range(scores.shape[1]):
            score, expected = earlier_score(scores, strip, g, n_earlier_groups), effects * per_effect[g]
            for cluster in range(len(natural)):
                counts = load(sums.by_row, (strip, sums.slots[cluster, TOTAL], 0))
                missing = load(sums.by_row, (strip, sums.slots[cluster, EXPOSURE], 0))
                score = multiply_add(natural[cluster, TOTAL, g], counts, score)
                expected = multiply_add(natural[cluster, EXPOSURE, g], missing, expected)
            store(scores, (strip, g, 0), score + _exposure_term(total, expected, free))
    return 0.0


@Step
def score_columns(address: int, _: int) -> float:
    group = group_at(address)
    natural, by_column, scores = group.blocks.natural, group.sums.by_column, group.combined_scores
    for strip in range(len(scores)):
        total, free = repeat(0.0), load(group.cells.free_columns, (strip * WIDTH,))
        for g in range(natural.shape[2]):
            total += load(by_column, (TOTAL, g, strip * WIDTH))
        for cluster in range(len(natural)):
            score = expected = repeat(0.0)
            for g in range(natural.shape[2]):
                counts = load(by_column, (TOTAL, g, strip * WIDTH))
                exposure = load(by_column, (EXPOSURE, g, strip * WIDTH))
                score = multiply_add(natural[cluster, TOTAL, g], counts, score)
                expected = multiply_add(-natural[cluster, EXPOSURE, g], exposure, expected)
            store(scores, (strip, cluster, 0), score + _exposure_term(total, expected, free))
    return 0.0
