"""The passes over the cells. There are no sufficient statistics, so these set the family's speed.

With y = (x - location) * slope, where the slope depends on the side, a cell's log density is
constant - power * log(1 + y^2). Terms of one power are multiplied, so that one logarithm serves them all.
"""

import math
from typing import NamedTuple

import numpy as np

from ...core.elementary import log_product
from ...core.jit import Step, compiled, inlined, pasted
from ...core.lanes import exponent, if_less, load, mantissa, prefetch, repeat, take
from ...core.structs import group_at

LOCATION, SCALE, TAIL, SKEWNESS = range(4)  # the parameters
CENTRE, RIGHT_SLOPE, LEFT_SLOPE, POWER, CONSTANT, MEAN, N_TERMS = range(7)  # of `Workspace.terms`
COUNT, LOG_SUM, BY_LOCATION, BY_SCALE, BY_SKEWNESS, N_SUMS = range(6)  # of a block; see `sum_derivatives`
FARTHEST = 1e13  # in working units. With the floor on scales, it keeps one term under 1e38
_CACHED_MEMBERS = 1000  # a strip of so many takes half of a common second-level cache
_SAFE_FACTORS = 8  # so many terms have a product that cannot overflow


class Workspace(NamedTuple):
    """The t families' names for the arrays of `Blocks` that are a family's own."""

    terms: np.ndarray  # (row cluster, term, combined cluster)
    lane_sums: np.ndarray  # room for one result of `sum_derivatives`, or for a count in each cluster
    system: np.ndarray  # room for the M step's equations
    row_order: np.ndarray  # the rows, cluster by cluster
    row_starts: np.ndarray  # where each cluster begins in that order


@pasted
def workspace_at(address: int) -> Workspace:
    group = group_at(address)
    terms, lane_sums, system = group.blocks.workspaces
    integers, n_rows = group.blocks.integers, group.cells.n_rows
    return Workspace(terms, lane_sums[0], system[0], integers[:n_rows], integers[n_rows:])


@inlined
def log_peak(freedom: float) -> float:
    """The standard t's log density at zero."""
    return math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2) - math.log(math.pi * freedom) / 2


@inlined
def _mean_offset(freedom: float, skewness: float) -> float:
    """The mean less the location, in scales, as `SkewT.mean` has it."""
    if skewness == 0:
        return 0.0
    freedom = max(freedom, 2.0)
    return 4 * math.sinh(skewness) * math.exp(log_peak(freedom)) * freedom / (freedom - 1)


@inlined
def values_of(parameters: np.ndarray, clusters: np.ndarray, g: int) -> tuple[float, float, float, float]:
    """The four parameters of a block that has these column clusters. The Student-t has no skewness."""
    skewness = parameters[SKEWNESS, g, clusters[SKEWNESS]] if len(parameters) > SKEWNESS else 0.0
    location, scale = parameters[LOCATION, g, clusters[LOCATION]], parameters[SCALE, g, clusters[SCALE]]
    return location, scale, parameters[TAIL, g, clusters[TAIL]], skewness


@compiled
def derive_row_terms(address: int, g: int) -> None:
    blocks, terms = group_at(address).blocks, workspace_at(address).terms[g]
    known_freedom, known_skewness, peak, stretch, offset = -1.0, 0.0, 0.0, 1.0, 0.0
    for combined in range(len(blocks.clusters)):
        location, scale, freedom, skewness = values_of(blocks.parameters, blocks.clusters[combined], g)
        if freedom != known_freedom or skewness != known_skewness:  # they vary slowest, and cost most
            known_freedom, known_skewness = freedom, skewness
            peak, stretch = log_peak(freedom) - math.log(math.cosh(skewness)), math.exp(skewness)
            offset = _mean_offset(freedom, skewness)
        slope = 1 / (scale * math.sqrt(freedom))
        terms[CENTRE, combined], terms[POWER, combined] = location, (freedom + 1) / 2
        terms[RIGHT_SLOPE, combined], terms[LEFT_SLOPE, combined] = slope / stretch, slope * stretch
        terms[CONSTANT, combined] = peak - math.log(scale)
        terms[MEAN, combined] = location + scale * offset


@Step
def derive(address: int, _: int) -> float:
    for g in range(len(group_at(address).rows.sizes)):
        derive_row_terms(address, g)
    return 0.0


@pasted
def rows_of(work: Workspace, g: int) -> np.ndarray:
    return work.row_order[work.row_starts[g] : work.row_starts[g + 1]]


@inlined
def shape_of(terms: np.ndarray, g: int, combined: np.ndarray) -> tuple[float, float, float]:
    """The location and the two slopes of each of `WIDTH` columns, given their combined clusters."""
    return (
        take(terms, (g, CENTRE, 0), combined, 0),
        take(terms, (g, RIGHT_SLOPE, 0), combined, 0),
        take(terms, (g, LEFT_SLOPE, 0), combined, 0),
    )


@inlined
def _load_member(strip: np.ndarray, members: np.ndarray, index: int) -> float:
    """A cluster's members lie scattered, so on a large matrix a later one is asked for in advance."""
    if len(strip) > _CACHED_MEMBERS:
        prefetch(strip, (np.uintp(members[np.uintp(min(index + 8, len(members) - 1))]), 0))
    return load(strip, (np.uintp(members[np.uintp(index)]), 0))


@inlined
def sum_observed(strip: np.ndarray, members: np.ndarray) -> tuple[float, float]:
    """The number of the members that are observed, and their sum."""
    count = total = repeat(0.0)
    for index in range(len(members)):
        x = _load_member(strip, members, index)
        count, total = if_less(x, np.inf, count + 1.0, count), if_less(x, np.inf, total + x, total)
    return count, total


@inlined
def multiply_terms(
    strip: np.ndarray, members: np.ndarray, shape: tuple[float, float, float], product: float, twos: float
) -> tuple[float, float, float]:
    """Multiply product * 2^twos by each observed member's 1 + y^2. Returns both parts, and how many were observed."""
    location, right_slope, left_slope = shape
    count = repeat(0.0)
    for first in range(0, len(members), _SAFE_FACTORS):
        for index in range(first, min(first + _SAFE_FACTORS, len(members))):
            gap = _load_member(strip, members, index) - location
            y = gap * if_less(gap, 0.0, left_slope, right_slope)
            product += product * if_less(0.0, y * y, y * y, 0.0)
            count = if_less(gap, np.inf, count + 1.0, count)
        product, twos = mantissa(product), twos + exponent(product)
    return product, twos, count


@inlined
def sum_derivatives(strip: np.ndarray, members: np.ndarray, shape: tuple[float, float, float]) -> tuple[float, ...]:
    """Over the observed members, with h = y / (1 + y^2): the sums of 1, log(1 + y^2), h slope, h y and h |y|.

    The last three are what the derivatives by the location, the scale and the skewness need.
    """
    location, right_slope, left_slope = shape
    count = twos = by_location = by_scale = by_skewness = repeat(0.0)
    product = repeat(1.0)
    for first in range(0, len(members), _SAFE_FACTORS):
        for index in range(first, min(first + _SAFE_FACTORS, len(members))):
            gap = _load_member(strip, members, index) - location
            count, gap = if_less(gap, np.inf, count + 1.0, count), if_less(gap, np.inf, gap, 0.0)
            slope = if_less(gap, 0.0, left_slope, right_slope)
            y = gap * slope
            h = y / (1.0 + y * y)
            product *= 1.0 + y * y
            by_location += h * slope
            by_scale += h * y
            by_skewness = if_less(gap, 0.0, by_skewness - h * y, by_skewness + h * y)
        product, twos = mantissa(product), twos + exponent(product)
    return count, log_product(product, twos), by_location, by_scale, by_skewness
