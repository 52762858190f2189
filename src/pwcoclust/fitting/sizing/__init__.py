"""Fit a problem, and choose whatever it leaves open: numbers of clusters, and the families of groups of columns.

The fit begins with too many clusters, and ICL-BIC removes those that it does not want. Real rows are seldom independent
given their cluster, and then ICL-BIC wants far more row clusters than can be found again. So refits to halves of the
rows have the last word on the rows: they choose a cut of the tree of ICL-BIC's clusters.
"""

from collections.abc import Sequence

import numpy as np

from ...core.structs import ROWS
from ...core.tasks import Workers
from ...families.summing import SummingFamily
from ..model import Fit
from ..options import possible_counts
from ..problem import Candidate, Problem, is_auto
from ..progress import progress
from ..run import fit_size
from . import tuning
from .climbing import settled
from .fine_fit import Choice, Tree, choose_row_clusters
from .sizer import Sizer, better, climbed

__all__ = ["Choice", "Tree", "gain_of_family", "solve", "with_chosen_families"]


def _check_sizes(problem: Problem) -> list[int]:
    """Returns the numbers of clusters that are given."""
    counts = []
    for families in ({}, {index: len(own) - 1 for index, own in enumerate(problem.groups)}):
        own = problem.with_families(families)
        given = [(axis, name, size) for axis, (name, size) in enumerate(own.sizes.items()) if not is_auto(size)]
        counts = [possible_counts(own.matrix(), axis, name, [size])[0] for axis, name, size in given]
    return counts


def _useful_threads(problem: Problem) -> int:
    """Sizes are chosen by many short runs. Where sweeps are very cheap, further threads only wait for the GIL."""
    keep_sums = all(isinstance(own.prepared.family, SummingFamily) for group in problem.groups for own in group)
    return 1 if keep_sums and problem.matrix().n_stored <= tuning.CELLS_FOR_ONE_THREAD else problem.n_threads


def solve(problem: Problem) -> Choice:
    counts = _check_sizes(problem)
    if not problem.is_open:
        return Choice(fit_size(problem.matrix(), counts, problem.options, problem.n_threads, problem.verbose))
    if not isinstance(problem.options.init, str) and set(problem.options.init) - {ROWS}:
        raise ValueError('init: with sizes that are "auto", only the labels of the rows can be given')
    with progress(problem.verbose, None, " sweeps") as advance, Workers(_useful_threads(problem), advance) as workers:
        if is_auto(problem.n_row_clusters):
            return choose_row_clusters(problem, workers)
        sizer = Sizer(problem, workers)
        sizer.begin(counts[ROWS], thoroughly=True)
        sizer.climb(None)
        if sizer.may_lack_spreads():
            sizer = better(sizer, climbed(problem, workers, counts[ROWS], (counts[ROWS],) * 2, many_spreads=True))
        if problem.options.refine and isinstance(problem.options.init, str) and not sizer.matrix.is_large:
            for _ in range(tuning.FRESH_STARTS):
                sizer.begin_again()
        fit = sizer.finish(refine=problem.options.refine)
        return Choice(fit, limits_reached=sizer.limits_reached())


def with_chosen_families(problem: Problem, row_counts: Sequence[int]) -> Problem:
    """Settle each group's family before a search over these numbers of row clusters."""
    if all(len(candidates) == 1 for candidates in problem.groups):
        return problem
    with Workers(problem.n_threads) as workers:
        sizer = climbed(problem, workers, max(row_counts), (min(row_counts), max(row_counts)))
    return problem.with_families(sizer.taken)


def gain_of_family(other: Candidate, fit: Fit, problem: Problem, hold_rows: bool) -> float:
    """About how much ICL-BIC another family would gain on a fit's one group, with as many row clusters."""
    known = np.asarray(fit.labels[ROWS], np.int32) if hold_rows else problem.known_rows
    options = problem.options._replace(init="diverse", n_init=None, refine=True)
    if hold_rows and len(np.unique(known)) < fit.size.rows:
        return -np.inf
    with Workers() as workers:
        sizer = Sizer(Problem(fit.size.rows, [[other]], known, options, 1, False), workers)
        sizer.begin(fit.size.rows, thoroughly=False)
        return settled(sizer.matrix, sizer.counts, sizer.labels, sizer.rng)[0].criterion - fit.outcome.icl_bic
