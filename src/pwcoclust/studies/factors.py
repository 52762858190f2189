"""The factors of a study: the points that they span, and how their levels are written."""

from itertools import product
from typing import Any

Point = dict[str, Any]  # a level of each factor
Sweep = dict[str, list[Any]]  # the levels of each factor


def level_text(level: Any) -> str:
    """As the results write it."""
    if level is None or isinstance(level, bool):
        return str(level).lower()
    return f"{level:.9g}" if isinstance(level, float) else str(level)


def is_numeric(levels: list[Any]) -> bool:
    return all(isinstance(level, int | float) and not isinstance(level, bool) for level in levels)


def in_order(levels: list[Any]) -> list[Any]:
    """Numbers rise, and words keep the order in which they were written."""
    return sorted(levels) if is_numeric(levels) else levels


def points_of(sweep: Sweep) -> list[Point]:
    return [dict(zip(sweep, levels, strict=True)) for levels in product(*map(in_order, sweep.values()))]
