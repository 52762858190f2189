"""The rows or the columns of a heat map: their order, their borders and their names."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from ..describing.names import short_names
from ..validation import are_positions
from .annotations import Strip
from .fonts import fonts_for

PIXELS = 250  # along each side of a panel; more members than that are averaged
POINTS_PER_NAME = 5.5  # the least room in which a name is still legible
_MEMBERS_PER_PIXEL = 12  # averaging more would take longer and look the same
_MOST_NUMBERS = 14  # cluster numbers that fit along a side
NAME_WIDTH = 24  # characters in a line
_MOST_LINES = 3
_FONT_SIZE = 7


class Side(NamedTuple):
    title: str
    names: np.ndarray | None
    length: int
    strips: list[Strip]
    labels: np.ndarray | None = None
    cluster_names: np.ndarray | None = None

    def order(self) -> np.ndarray:
        return np.arange(self.length) if self.labels is None else np.argsort(self.labels, kind="stable")

    def shown(self, averaged: bool = True) -> np.ndarray:
        """Evenly spaced members. Averaging unsorted neighbours would only grey the picture."""
        limit = PIXELS * (_MEMBERS_PER_PIXEL if averaged and self.labels is not None else 1)
        return self.order()[np.linspace(0, self.length - 1, min(self.length, limit)).round().astype(int)]

    def only(self, members: np.ndarray) -> "Side":
        """The side of a panel that shows these members alone."""
        strips = [strip._replace(colours=strip.colours[members]) for strip in self.strips]
        return Side(self.title, None if self.names is None else self.names[members], len(members), strips)


def _draw_borders(starts: np.ndarray, length: int, draw_border: Callable[..., Any]) -> None:
    """The more clusters, the thinner the lines. Among many, those between tiny clusters are left out."""
    sizes = np.diff(starts, append=length)
    visible = (sizes[1:] + sizes[:-1] > length / 100) | (len(starts) < 30)
    width = 0.8 if len(starts) < 10 else 0.45 if len(starts) < 50 else 0.1
    for border in starts[1:][visible]:
        draw_border(border, color="black", linewidth=width)


def _name_clusters(axis: Axis, starts: np.ndarray, titles: np.ndarray, length: int, horizontal: bool) -> None:
    """Large clusters get their numbers first, and the others as far as there is room."""
    sizes = np.diff(starts, append=length)
    middles, room = starts + sizes / 2, length / _MOST_NUMBERS
    if horizontal:
        room *= max(1, 0.6 * max(map(len, titles)))
    named: list[int] = []
    for cluster in np.argsort(-sizes, kind="stable"):
        if all(abs(middles[cluster] - middles[other]) > room for other in named):
            named.append(cluster)
    named.sort()
    axis.set_ticks(middles[named], titles[named], parse_math=False, fontfamily=fonts_for(titles[named]))


def mark(axis: Axis, side: Side, draw_border: Callable[..., Any], horizontal: bool, points: float) -> None:
    """Draw the clusters' borders and numbers, and the members' names if they fit into this many points."""
    axis.set_label_text(side.title)
    ticks = MaxNLocator(5, integer=True).tick_values(0, side.length)
    axis.set_ticks([tick for tick in ticks if 0 <= tick <= side.length])
    suffixes = [""] * side.length
    if side.labels is not None:
        labels = side.labels[side.order()]
        starts = np.flatnonzero(np.diff(labels, prepend=-1))
        cluster_names = range(labels.max() + 1) if side.cluster_names is None else side.cluster_names
        titles = np.array(short_names(cluster_names, 16))
        _draw_borders(starts, side.length, draw_border)
        _name_clusters(axis, starts, titles[labels[starts]], side.length, horizontal)
        suffixes = [f" · {title}" for title in titles[labels]]
    if side.names is not None and side.length * POINTS_PER_NAME <= points and not are_positions(side.names):
        room = points / side.length
        n_lines = int(np.clip(room // (1.25 * _FONT_SIZE), 1, _MOST_LINES))
        short = short_names(side.names[side.order()], NAME_WIDTH, n_lines)
        names = [name + suffix for name, suffix in zip(short, suffixes, strict=True)]
        font: dict[str, Any] = {"fontsize": min(_FONT_SIZE, room - 0.7), "fontfamily": fonts_for(names)}
        axis.set_ticks(np.arange(side.length) + 0.5, names, parse_math=False, rotation=90 if horizontal else 0, **font)
    axis.set_tick_params(length=2)
