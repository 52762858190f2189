"""The entry to fitting: a prepared matrix in, a plain record out."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod

from ..core.tasks import Workers
from ..utils.limits import check_cells
from .matrix import Matrix
from .model import Fit, Options, Size
from .progress import progress
from .protocol import Fitter, expected_sweeps
from .searching.exhaustive import exhaustive
from .searching.greedy import greedy
from .searching.lookahead import Lookahead
from .searching.walk import Walk


class EmptyClusterError(ValueError):
    """Under `empty_clusters="restart"`, every try emptied a cluster."""


def check_memory(size: Size, matrix: Matrix, options: Options) -> None:
    n_estimates = (options.burn_in + options.n_iter) * size.n_parameters
    n_labels = options.n_final * (matrix.n_rows + matrix.n_columns)
    check_cells(max(n_estimates, n_labels), "the history of burn_in, n_iter and n_final")
    n_scores = max(length * count for length, count in zip(matrix.lengths, size.counts, strict=True))
    check_cells(
        max(n_scores, max(size.counts) ** 2, 5 * size.n_blocks), f"the working memory for {size.counts} clusters"
    )


def fit_size(matrix: Matrix, counts: Sequence[int], options: Options, n_threads: int = 1, verbose: bool = False) -> Fit:
    size = matrix.size(counts)
    check_memory(size, matrix, options)
    if options.refine and matrix.n_columns > matrix.n_rows:  # columns with few cells trade clusters, as in a search
        matrix = matrix.for_many_sweeps()
    bar = progress(verbose, expected_sweeps(size, matrix, options), " sweeps")
    with bar as advance, Workers(n_threads, advance) as workers:
        fit = Fitter(matrix, size, options, workers).fit()
    if fit is None:
        raise EmptyClusterError(
            f"a cluster of {size.counts} became empty in the first try and in each of the {options.max_restarts} "
            'restarts; fit fewer clusters, raise max_restarts, or use empty_clusters="keep"'
        )
    return fit


def search_sizes(
    matrix: Matrix,
    grid: Sequence[Sequence[int]],
    options: Options,
    strategy: str,
    *,
    marginal: bool = False,
    limits: Sequence[int] = (),
    unsearched: frozenset[int] = frozenset(),
    n_threads: int = 1,
    verbose: bool = False,
) -> tuple[Fit, Walk]:
    """The best fit over the ascending counts of each axis, and the walk to it. `limits` let the grid widen.

    If no size fills, the fit may leave a cluster empty on an `unsearched` axis, which the search cannot mend.
    """
    check_memory(matrix.size([counts[-1] for counts in grid]), matrix, options)
    matrix = matrix.for_many_sweeps()
    n_visits = None
    if strategy == "exhaustive":
        n_visits = prod(map(len, grid)) * (2 if options.refine else 1)
    with progress(verbose, n_visits, " fits") as advance, Workers(n_threads) as workers:
        walk = Walk(matrix, options, grid, workers, advance, marginal)
        searches: dict[str, Callable[[], None]] = {
            "greedy": partial(greedy, walk),
            "lookahead": Lookahead(walk, limits).search,
            "exhaustive": partial(exhaustive, walk),
        }
        searches[strategy]()
        while walk.widen(limits):
            searches[strategy]()
    excused = [fit for empty_axes, fit in walk.best_unfilled.items() if empty_axes and empty_axes <= unsearched]
    best = walk.best or max(excused, key=lambda fit: fit.outcome.criterion, default=None)
    if best is None:
        if all(outcome.failed for outcome in walk.outcomes.values()):
            raise EmptyClusterError("a cluster became empty in every try of every size; let the ranges begin lower")
        raise ValueError("no size in the ranges could fill all its clusters; let them begin at smaller numbers")
    return best, walk
