"""Each row cluster's profile over the column clusters, as latent class tools draw it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from ..describing.names import cluster_names, short_names, shown_names
from ..estimators.base import BaseCoclustering
from ..families.continuous import ContinuousFamily
from ..families.levels import LevelFamily
from ..preparing.answers import Answers
from ..preparing.counts import Counts
from ..search import ICLSearch, best_model
from ..validation import are_positions
from .fonts import fonts_for
from .style import COLOURS, LINE_STYLES, MARKERS, colour, figure_or_new

_MOST_NAMED = 24  # places along a panel. With more, only some get their cluster's number
_PLACES_ACROSS = 30  # in one line of panels, each of which also takes `_MARGIN` places for its axis
_MARGIN = 4
_FIGURE_WIDTH, _PANEL_HEIGHT, _HEIGHT_PER_LETTER = 10, 3.2, 0.04  # in inches
_MOST_LEVEL_NAMES = 11
_NAMES_ACROSS = 6  # in the legend


class Profile(NamedTuple):
    title: str
    key: str  # of the vertical axis
    values: np.ndarray  # (row cluster, place)
    places: list[str]
    levels: np.ndarray | None = None  # if the values are positions among these
    is_ratio: bool = False
    is_share: bool = False


def _averaged(by_column: np.ndarray, labels: np.ndarray, names: list[str]) -> tuple[np.ndarray, list[str]]:
    """Over the columns of each cluster that has any, with a name for each such cluster."""
    members = [np.flatnonzero(labels == cluster) for cluster in np.unique(labels)]
    places = [
        f"{labels[own[0]]}: {names[own[0]]}" + (f" and {len(own) - 1:,} more" if len(own) > 1 else "")
        if names
        else f"{labels[own[0]]} ({len(own):,} col.)"
        for own in members
    ]
    return np.stack([by_column[:, own].mean(axis=1) for own in members], axis=1), places


def _part_profiles(title: str, part: Any, names: list[str]) -> Iterator[Profile]:
    blocks, preparation = part.blocks_, part.preparation_
    if isinstance(preparation, Answers) and not preparation.ordered:
        assert isinstance(blocks.family, LevelFamily)
        shares, places = _averaged(blocks.family.probabilities(*blocks.by_column()), blocks.labels[1], names)
        answers = short_names(preparation.levels, 16)
        if len(answers) == 2:
            yield Profile(title, f'share of "{answers[1]}"', shares[..., 1], places, is_share=True)
        else:
            places = [f"{place}\n{answer}" for place in places for answer in answers]
            yield Profile(title, "share of the answer", shares.reshape(len(shares), -1), places, is_share=True)
        return
    means, places = _averaged(blocks.means(), blocks.labels[1], names)
    if isinstance(preparation, Answers):
        yield Profile(title, "mean answer", means, places, levels=preparation.levels)
    elif isinstance(preparation, Counts):
        order = np.lexsort((-means.max(axis=0), means.argmax(axis=0)))  # so that each row cluster has one peak
        yield Profile(title, "rate over that of all rows", means[:, order], [places[k] for k in order], is_ratio=True)
    else:
        yield Profile(title, f"mean {preparation.units}", means, places)
        if isinstance(blocks.family, ContinuousFamily):
            spreads = _averaged(
                blocks.family.scales(*blocks.by_column()), blocks.labels[blocks.parameter_axes[1]], names
            )
            yield Profile(title, f"spread of the {preparation.units}", *spreads)


def _profiles(model: BaseCoclustering) -> list[Profile]:
    names = shown_names(model)
    names = (
        [] if are_positions(names) else short_names(names, 24) if len(names) <= 2000 else [own[:24] for own in names]
    )
    return [
        profile
        for title, part, columns in model.parts_
        for profile in _part_profiles(title, part, [names[column] for column in columns] if names else [])
    ]


def _width(profile: Profile) -> int:
    return min(max(len(profile.places), 2), _PLACES_ACROSS - _MARGIN)


def _lines_of_panels(profiles: list[Profile]) -> list[list[Profile]]:
    lines: list[list[Profile]] = [[]]
    for profile in profiles:
        if sum(_width(own) + _MARGIN for own in (*lines[-1], profile)) > _PLACES_ACROSS:
            lines.append([])
        lines[-1].append(profile)
    return lines


def _height(line: list[Profile]) -> float:
    """In inches, with room for the slanted names under the panels."""
    named = [place for profile in line if len(profile.places) <= _MOST_NAMED for place in profile.places]
    return _PANEL_HEIGHT + _HEIGHT_PER_LETTER * max(map(len, named), default=0)


def profiles_size(model: BaseCoclustering) -> tuple[float, float]:
    legend = 0.3 * (1 + model.n_row_clusters_ // _NAMES_ACROSS)
    return _FIGURE_WIDTH, sum(map(_height, _lines_of_panels(_profiles(model)))) + legend


def _draw(ax: Axes, profile: Profile, filled: np.ndarray) -> None:
    places, crowded = np.arange(len(profile.places)), len(profile.places) > _MOST_NAMED
    for g in filled:
        style: dict[str, Any] = {
            "linestyle": LINE_STYLES[g // len(COLOURS) % len(LINE_STYLES)],
            "marker": MARKERS[g % len(MARKERS)],
        }
        ax.plot(places, profile.values[g], color=colour(g), markersize=2.5 if crowded else 5, linewidth=1.2, **style)
    step = -(-len(places) // _MOST_NAMED)
    names = [place.split(":")[0].split(" ")[0] for place in profile.places[::step]] if crowded else profile.places
    slant: dict[str, Any] = {} if crowded else {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(places[::step], names, parse_math=False, fontfamily=fonts_for(names), fontsize=8, **slant)
    ax.set_xlim(-0.5, len(places) - 0.5)
    ax.set_ylabel(profile.key, parse_math=False, fontfamily=fonts_for([profile.key]))
    ax.set_title(profile.title, parse_math=False, fontsize=10)
    if profile.levels is not None:
        steps = np.arange(0, len(profile.levels), -(-len(profile.levels) // _MOST_LEVEL_NAMES))
        names = short_names(profile.levels[steps], 14, 2)
        ax.set_yticks(steps, names, parse_math=False, fontfamily=fonts_for(names), fontsize=8)
    if profile.is_share:
        ax.set_ylim(-0.04, 1.04)
    if profile.is_ratio:
        ax.set_yscale("log", base=2)
        ax.set_ylim(bottom=max(min(profile.values[filled].min(), 1) / 1.2, 1 / 16))
        ax.yaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    ax.spines[["top", "right"]].set_visible(False)


def plot_profiles(model: BaseCoclustering | ICLSearch, figure: FigureBase | None = None) -> FigureBase:
    """Draw a line for each row cluster through its fitted mean, answer or rate in each column cluster.

    Measurements get a second panel, with the spread in each cluster of the second partition. A mixed model gets the
    panels of each group. A column cluster is named by its number and its first column.

    Parameters
    ----------
    model : fitted estimator or ICLSearch
        A search shows its best model.
    figure : matplotlib Figure or SubFigure, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    matplotlib Figure

    Examples
    --------
    >>> from pwcoclust import ParameterWiseCoclustering, plot_profiles, simulate
    >>> X = simulate(40, 10, [[0, 1], [5, 3]], [[1], [1]], random_state=0).X
    >>> plot_profiles(ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(X)).axes[0].get_ylabel()
    'mean value'
    """
    model = best_model(model)
    lines, sizes = _lines_of_panels(_profiles(model)), np.bincount(model.row_labels_)
    figure = figure_or_new(figure, *profiles_size(model))
    grid, filled = figure.add_gridspec(len(lines)), np.flatnonzero(sizes)
    for index, line in enumerate(lines):
        places = grid[index].subgridspec(1, len(line), width_ratios=[_width(profile) for profile in line])
        for place, profile in enumerate(line):
            _draw(ax := figure.add_subplot(places[place]), profile, filled)
    titles = short_names(cluster_names(model), 24)
    names = [f"{titles[g]} ({sizes[g]:,} rows)" for g in filled]
    n_lines = -(-len(names) // _NAMES_ACROSS)
    options: dict[str, Any] = {
        "ncols": -(-len(names) // n_lines),
        "frameon": False,
        "prop": {"family": fonts_for(names), "size": 9},
    }
    for text in figure.legend(ax.lines, names, loc="outside upper center", title="row cluster", **options).get_texts():
        text.set_parse_math(False)
    figure.supxlabel("column cluster", fontsize=10)
    return figure
