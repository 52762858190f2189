"""The parameters over one chain."""

from itertools import cycle
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..estimators.base import BaseCoclustering
from ..search import ICLSearch, best_model
from .style import LINE_STYLES, colour, figure_or_new


def _titles(model: BaseCoclustering) -> tuple[dict[str, str], dict[str, str]]:
    """Of the parameters and of the proportions, by their keys in `trace_`."""
    tables, shares = {}, {"row_proportions": "Row proportions"}
    for group, estimator, _ in model.parts_:
        prefix, suffix = (f"{group}__", f"\n{group}") if group else ("", "")
        for parameter in estimator.FAMILY.parameters:
            tables[prefix + parameter.name] = parameter.name.replace("_", " ").capitalize() + suffix
        for name in estimator.blocks_.partitions:
            noun = name if name == "column" else f"{name}-cluster"
            shares[f"{prefix}{name}_proportions"] = f"{noun.capitalize()} proportions{suffix}"
    return tables, shares


def _draw(ax: Axes, trace: np.ndarray, burn_in: int) -> None:
    sweeps = np.arange(1, len(trace) + 1)
    for index in np.ndindex(trace.shape[1:]):
        style = LINE_STYLES[index[1] % len(LINE_STYLES)] if len(index) > 1 else "-"
        ax.plot(sweeps, trace[:, *index], style, color=colour(index[0]), linewidth=1.1)
    ax.axvspan(0, burn_in, color="0.9", zorder=0)
    ax.set(xlabel="sweep", xlim=(0, len(trace)))
    if trace.ndim == 2:
        ax.set_ylim(0, min(1.05, 1.25 * trace.max()))


def plot_trace(model: BaseCoclustering | ICLSearch, figure: FigureBase | None = None) -> FigureBase:
    """Draw each parameter over the sweeps of the final chain, with the burn-in shaded.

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
    >>> from pwcoclust import ParameterWiseCoclustering, plot_trace, simulate
    >>> X = simulate(40, 10, [[0], [5]], [[1], [1]], random_state=0).X
    >>> plot_trace(ParameterWiseCoclustering(2, 1, 1, random_state=0).fit(X)).axes[0].get_title()
    '(a) Means'
    """
    model = best_model(model)
    tables, shares = _titles(model)
    figure = figure_or_new(figure, 3 * max(3, len(shares)), 6)
    halves, letters = figure.add_gridspec(2), cycle(ascii_lowercase)
    for half, titles in enumerate((tables, shares)):
        places = halves[half].subgridspec(1, len(titles))
        for place, (key, title) in enumerate(titles.items()):
            ax = figure.add_subplot(places[place], title=f"({next(letters)}) {title}")
            _draw(ax, model.trace_[key], model.fitted_params_["burn_in"])
    note = "Shaded: burn-in. In the top row, colour is the row cluster and dashes the column cluster."
    figure.supxlabel(note, fontsize="small")
    return figure
