"""Known classes, as coloured strips beside a heatmap."""

from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_rgb

from ..preparing.containers import column_names, plain
from ..preparing.known_rows import by_name
from .style import COLOURS

Colour = tuple[float, float, float]
_MOST_CLASSES = 16


class Strip(NamedTuple):
    colours: np.ndarray  # (member, RGB); white where the class is unknown
    legend: dict[str, Colour]


def palette() -> Iterator[Colour]:
    """Shared by all strips of a figure, so that a colour has one meaning."""
    return cycle(map(to_rgb, (*COLOURS, *colormaps["tab20b"](range(0, 20, 2)), *colormaps["Set3"](range(12)))))


def _classes(labels: np.ndarray) -> pd.Series:
    """Many numbers become quartiles, and the rarest of many names become one class."""
    series = pd.Series(labels)
    if series.nunique() <= _MOST_CLASSES:
        return series.map(str, na_action="ignore").astype("category")
    if (numbers := pd.to_numeric(series, errors="coerce")).count() == series.count():
        return pd.qcut(numbers, 4, duplicates="drop")
    common = series.isin(series.value_counts().index[: _MOST_CLASSES - 1]) | series.isna()
    return series.where(common, "other").map(str, na_action="ignore").astype("category")


def make_strips(given: Any, names: np.ndarray | None, length: int, what: str, colours: Iterator[Colour]) -> list[Strip]:
    """From labels, a Series, or a DataFrame or dict of several."""
    if given is None:
        return []
    given = plain(given) if column_names(given) else given
    several = isinstance(given, pd.DataFrame) or (isinstance(given, Mapping) and all(map(np.ndim, given.values())))
    strips = []
    for title, labels in given.items() if several else [(getattr(given, "name", None), given)]:
        classes = _classes(by_name(labels, names, length, what)).cat
        legend = {f"{name}" if title is None else f"{title}: {name}": next(colours) for name in classes.categories}
        strips.append(Strip(np.array([*legend.values(), (1.0, 1.0, 1.0)])[classes.codes], legend))
    return strips
