"""The parameters over one chain."""

from typing import Any

import numpy as np
from matplotlib.figure import FigureBase

from ..estimators.structure import fitted, structure
from .style import LINE_STYLES, colour, figure_or_new


def plot_trace(model: Any, figure: FigureBase | None = None) -> FigureBase:
    """Each parameter over the sweeps of the final chain, with the burn-in shaded. A search shows its best model."""
    parts = structure(model := fitted(model))
    tables = {kind.name: kind.name.replace("_", " ").capitalize() for kind in parts.parameters}
    nouns = {name: name if name in ("row", "column") else f"{name}-cluster" for name in parts.partitions}
    shares = {f"{name}_proportions": f"{noun.capitalize()} proportions" for name, noun in nouns.items()}
    figure = figure_or_new(figure, 3 * max(3, len(shares)), 6)
    halves, letters = figure.add_gridspec(2), iter("abcdefghi")
    for half, titles in enumerate((tables, shares)):
        places = halves[half].subgridspec(1, len(titles))
        for place, (key, title) in enumerate(titles.items()):
            ax, trace = figure.add_subplot(places[place]), model.trace_[key]
            sweeps = np.arange(1, len(trace) + 1)
            for index in np.ndindex(trace.shape[1:]):
                style = LINE_STYLES[index[1] % len(LINE_STYLES)] if len(index) == 2 else "-"
                ax.plot(sweeps, trace[:, *index], style, color=colour(index[0]), linewidth=1.1)
            ax.axvspan(0, model.burn_in, color="0.9", zorder=0)
            ax.set(title=f"({next(letters)}) {title}", xlabel="sweep", xlim=(0, len(trace)))
            if trace.ndim == 2:
                ax.set_ylim(0, min(1.05, 1.25 * trace.max()))
    note = "Shaded: burn-in. In the top row, colour is the row cluster and dashes the column cluster."
    figure.supxlabel(note, fontsize="small")
    return figure
