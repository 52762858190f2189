"""The entry to fitting: a prepared matrix in, a plain record out."""

from collections.abc import Sequence
from math import prod

from ..limits import check_cells
from .marginal import with_marginal_bic
from .matrix import Matrix
from .model import Fit, Options, Size, criterion
from .progress import progress
from .protocol import Fitter, expected_sweeps
from .tasks import Workers
from .walks import Walk


def _check_memory(size: Size, shape: tuple[int, ...], options: Options) -> None:
    per_sweep, most = (options.burn_in + options.n_iter) * size.n_parameters, max(size.counts)
    check_cells(max(per_sweep, options.n_final * sum(shape)), "the history of burn_in, n_iter and n_final")
    widest = max(size.rows, 2 * size.n_combined) * shape[0], 3 * most * shape[1], most**2
    check_cells(max(*widest, 5 * size.rows * size.n_combined), f"the working memory for {size.counts} clusters")


def fit_size(matrix: Matrix, counts: Sequence[int], options: Options, n_threads: int = 1, verbose: bool = False) -> Fit:
    size = Size(tuple(counts), len(matrix.family.parameters))
    _check_memory(size, matrix.shape, options)
    bar = progress(verbose, expected_sweeps(size, matrix, options), " sweeps")
    with bar as advance, Workers(n_threads, advance) as workers:
        return with_marginal_bic(matrix, Fitter(matrix, size, options, workers).fit())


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
    _check_memory(Size(tuple(counts[-1] for counts in grid), len(matrix.family.parameters)), matrix.shape, options)
    visits = prod(map(len, grid)) * (1 + options.refine) if strategy == "exhaustive" else None
    with progress(verbose, visits, " fits") as advance, Workers(n_threads) as workers:
        walk, widened = Walk(matrix, options, grid, workers, advance, marginal), True
        while widened:
            if strategy == "exhaustive":
                walk.exhaustive()
            else:
                walk.greedy(lookahead=strategy == "lookahead")
            widened = walk.widen(limits)
    excused = [fit for empty, fit in walk.best_unfilled.items() if empty and empty <= unsearched]
    if (best := walk.best or max(excused, key=criterion, default=None)) is None:
        raise ValueError("no size in the ranges could fill all its clusters; let them begin at smaller numbers")
    return best if marginal else with_marginal_bic(matrix, best), walk
