"""The passes over the cells. There are no sufficient statistics, so these set the family's speed.

With y = (x - location) * slope, where the slope depends on the side, a cell's log density is
constant - power * log(1 + y^2). Terms of one power are multiplied, so that one logarithm serves them all.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.elementary import log
from ...core.jit import inlined, kernel, pasted, step
from ...core.lanes import WIDTH, exponent, if_less, load, mantissa, repeat, take
from ...core.state import Data
from ...core.sums import aligned_zeros, padded, strips

LOCATION, RIGHT_SLOPE, LEFT_SLOPE, POWER, CONSTANT = range(5)  # of `Blocks.terms`
COUNT, LOGS, PULL, STRETCH, LEAN = range(5)  # of `Blocks.by_block`; see `sum_derivatives`
FARTHEST = 1e13  # standardised. With the floor on scales, it keeps a term under 1e38
_RUN = 8  # terms whose product cannot overflow
_LN2 = math.log(2)


class Strips(NamedTuple):
    """Two standardised copies of the matrix, with lanes along the columns and along the rows."""

    of_columns: np.ndarray
    of_rows: np.ndarray
    low: float  # the values that starts are clipped to
    high: float


class Blocks(NamedTuple):
    parameters: tuple[np.ndarray, ...]  # locations, scales, degrees of freedom and skewness: (G, clusters)
    n_estimated: int  # 3 leaves the skewness at zero
    cells: Strips
    terms: np.ndarray  # (G, term, combined cluster)
    by_block: np.ndarray
    row_order: np.ndarray  # the rows by cluster
    row_starts: np.ndarray  # where each cluster begins in that order
    lanes: np.ndarray  # room for one set of `sum_derivatives`
    system: np.ndarray  # room for the M step's equations
    floor: float


def lay_out(data: Data) -> Strips:
    values = (data.values - data.centre) * data.inverse_scale
    if (far := np.abs(values) > FARTHEST).any():
        raise ValueError(f"row {far.any(axis=1).argmax()} (from 0) holds values too far from the fitted ones")
    cells = Strips(strips(values), strips(values.T), -np.inf, np.inf)
    cells.of_columns.flags.writeable = cells.of_rows.flags.writeable = False
    return cells


def allocate(matrix: Any, parameters: Sequence[np.ndarray], n_combined: int, weighted: bool) -> Blocks:
    n_rows, unknowns = len(parameters[0]), sum(table.shape[1] for table in parameters)
    low, high = (float((value - matrix.data.centre) * matrix.data.inverse_scale) for value in matrix.bulk)
    return Blocks(
        parameters=(*parameters, np.zeros_like(parameters[0]))[:4],
        n_estimated=len(parameters),
        cells=matrix.cells._replace(low=low, high=high),
        terms=np.zeros((n_rows, 5, n_combined)),
        by_block=np.zeros((n_combined, 5, n_rows)),
        row_order=np.zeros(padded(matrix.shape[0]), np.int64),
        row_starts=np.zeros(n_rows + 1, np.int64),
        lanes=aligned_zeros(5, WIDTH),
        system=np.zeros((unknowns + 5, unknowns)),
        floor=matrix.floor,
    )


@inlined
def log_peak(freedom: float) -> float:
    """The standard t's log density at zero."""
    return math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2) - math.log(math.pi * freedom) / 2


@inlined
def values_of(clusters: np.ndarray, blocks: Blocks, g: int, combined: int) -> tuple[float, float, float, float]:
    locations, scales, freedoms, skews = blocks.parameters
    own = clusters[combined]
    return locations[g, own[0]], scales[g, own[1]], freedoms[g, own[2]], skews[g, own[3]]


@step
def derive_row_terms(clusters: np.ndarray, blocks: Blocks, g: int) -> None:
    terms, known_freedom, known_skewness, peak, stretch = blocks.terms[g], -1.0, 0.0, 0.0, 1.0
    for combined in range(len(clusters)):
        location, scale, freedom, skewness = values_of(clusters, blocks, g, combined)
        if freedom != known_freedom or skewness != known_skewness:  # they vary slowest, and cost most
            known_freedom, known_skewness = freedom, skewness
            peak, stretch = log_peak(freedom) - math.log(math.cosh(skewness)), math.exp(skewness)
        slope = 1 / (scale * math.sqrt(freedom))
        terms[LOCATION, combined], terms[POWER, combined] = location, (freedom + 1) / 2
        terms[RIGHT_SLOPE, combined], terms[LEFT_SLOPE, combined] = slope / stretch, slope * stretch
        terms[CONSTANT, combined] = peak - math.log(scale)


@kernel
def derive_terms(clusters: np.ndarray, blocks: Blocks) -> None:
    """Refresh what the passes need of the parameters."""
    for g in range(len(blocks.terms)):
        derive_row_terms(clusters, blocks, g)


@pasted  # without reference counts, a compiled function cannot return a view
def rows_of(blocks: Blocks, g: int) -> np.ndarray:
    return blocks.row_order[blocks.row_starts[g] : blocks.row_starts[g + 1]]


@inlined
def term(blocks: Blocks, g: int, kind: int, combined: np.ndarray) -> float:
    """One term for each of `WIDTH` columns, given their combined clusters."""
    return take(blocks.terms, (g, kind, 0), combined, 0)


@inlined
def shape_of(blocks: Blocks, g: int, combined: np.ndarray) -> tuple[float, float, float]:
    return (
        term(blocks, g, LOCATION, combined),
        term(blocks, g, RIGHT_SLOPE, combined),
        term(blocks, g, LEFT_SLOPE, combined),
    )


@inlined
def multiply_terms(
    strip: np.ndarray, members: np.ndarray, shape: tuple[float, float, float], product: float, twos: float
) -> tuple[float, float, float]:
    """Multiply product * 2^twos by each observed member's 1 + y^2. Returns both parts, and how many were observed."""
    location, right_slope, left_slope = shape
    count = repeat(0.0)
    for first in range(0, len(members), _RUN):
        for member in members[first : first + _RUN]:
            gap = load(strip, (np.uintp(member), 0)) - location
            y = gap * if_less(gap, 0.0, left_slope, right_slope)
            product += product * if_less(0.0, y * y, y * y, 0.0)
            count = if_less(gap, np.inf, count + 1.0, count)
        product, twos = mantissa(product), twos + exponent(product)
    return product, twos, count


@inlined
def log_product(product: float, twos: float) -> float:
    return log(product) + twos * _LN2


@inlined
def sum_derivatives(strip: np.ndarray, members: np.ndarray, shape: tuple[float, float, float]) -> tuple[float, ...]:
    """Over the observed members, with h = y / (1 + y^2): the sums of 1, log(1 + y^2), h slope, h y and h |y|."""
    location, right_slope, left_slope = shape
    count = twos = pull = stretch = lean = repeat(0.0)
    product = repeat(1.0)
    for first in range(0, len(members), _RUN):
        for member in members[first : first + _RUN]:
            gap = load(strip, (np.uintp(member), 0)) - location
            count, gap = if_less(gap, np.inf, count + 1.0, count), if_less(gap, np.inf, gap, 0.0)
            slope = if_less(gap, 0.0, left_slope, right_slope)
            y = gap * slope
            h = y / (1.0 + y * y)
            product, pull, stretch = product * (1.0 + y * y), pull + h * slope, stretch + h * y
            lean = if_less(gap, 0.0, lean - h * y, lean + h * y)
        product, twos = mantissa(product), twos + exponent(product)
    return count, log_product(product, twos), pull, stretch, lean
