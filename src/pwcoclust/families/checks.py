"""Checks on a family when it is first used. Compiled code checks no bounds, and its own errors are hard to read."""

from collections.abc import Iterable, Sequence, Sized
from typing import Any

import numpy as np

from .family import Family

_DRAWS = 4000  # from one block, to see whether its first parameter is its mean
_STANDARD_ERRORS = 6

LANES_HINT = (
    "On a dense matrix, x is 32 cells at once. Only +, -, * and / work on it, with `log` and `exp` of "
    "pwcoclust.core.elementary. In place of `x > 0`, write `if_less(0.0, x, 1.0, 0.0)`, from pwcoclust.core.lanes"
)


def check_parameters(family: Family) -> None:
    name, partitions = type(family).__name__, [parameter.partition for parameter in family.parameters]
    if not partitions or len(set(partitions)) < len(partitions) or "row" in partitions:
        raise ValueError(f"{name}.parameters must each name a partition of its own, other than 'row', not {partitions}")


def check_statistics(family: Any, found: Any) -> None:
    """`found` has the type of each result of `statistics`."""
    name = type(family).__name__
    if not isinstance(found, Sized) or not isinstance(found, Iterable):
        raise ValueError(f"{name}.statistics must return a tuple, such as (x,)")
    if len(found) != family.n_statistics:
        raise ValueError(
            f"{name}.n_statistics is {family.n_statistics}, but its statistics returns {len(found)} values"
        )
    if len(set(found)) > 1:
        raise ValueError(f"{name}.statistics must return values of one type, each of which depends on x")
    for statistic, parameter in family.pooled_statistics.items():
        if statistic not in range(len(found)) or parameter not in range(len(family.parameters)):
            raise ValueError(f"{name}.pooled_statistics names a statistic or a parameter that the family lacks")


def check_mean(family: Family, tables: Sequence[np.ndarray]) -> None:
    """A family without a method `mean` must have its mean as its first parameter. Its own draws tell."""
    if type(family).mean is not Family.mean:
        return
    rng = np.random.default_rng(0)
    for g in range(len(tables[0])):
        for place in (0, -1):
            parameters = [np.full(_DRAWS, table[g, place]) for table in tables]
            drawn = family.draw(rng, *parameters)
            if abs(drawn.mean() - parameters[0][0]) > _STANDARD_ERRORS * drawn.std() / _DRAWS**0.5 + 1e-9:
                raise ValueError(
                    f"the family {type(family).__name__} needs a method `mean` to impute, since its first parameter, "
                    f"{family.parameters[0].name}, is not the mean of its draws"
                )
