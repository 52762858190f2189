"""The pictures of a fit, as PNG files in memory. The command saves the very ones that its page shows."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..estimators.base import BaseCoclustering
from ..fitting.resampling import Stability
from ..plotting.curves import draw_agreement, plot_search
from ..plotting.dendrogram import dendrogram_size, draw_dendrogram
from ..plotting.heatmaps import figure_size, plot_coclusters
from ..plotting.profiles import plot_profiles, profiles_size

_DPI = 130
_MOST_PIXELS = 4_000_000  # in one picture, which keeps the page small however many panels it has


def _png(size: tuple[float, float], draw: Callable[[Figure], object]) -> bytes:
    figure = Figure(figsize=size, dpi=min(_DPI, int((_MOST_PIXELS / np.prod(size)) ** 0.5)), layout="constrained")
    canvas, file = FigureCanvasAgg(figure), io.BytesIO()
    draw(figure)
    canvas.print_png(file)  # savefig would lay the figure out and draw it twice
    return file.getvalue()


def draw_pictures(
    model: BaseCoclustering,
    X: Any,
    profiles: pd.DataFrame,
    stability: Stability | None,
    tried: pd.DataFrame | None,
    **annotations: Any,
) -> dict[str, bytes]:
    """By name. `tried` has the results of a search, and `annotations` are those of `plot_coclusters`."""
    width, height = figure_size(model)
    pictures = {
        "profiles": _png(profiles_size(model), lambda figure: plot_profiles(model, figure)),
        "coclusters": _png(
            (1.12 * width, 1.12 * height), lambda figure: plot_coclusters(model, X, figure, **annotations)
        ),
    }
    if model.n_row_clusters_ > 1 and hasattr(model, "row_linkage_"):  # model files before version 3 have no tree
        pictures["dendrogram"] = _png(
            dendrogram_size(model), lambda figure: draw_dendrogram(model, figure.subplots(), profiles)
        )
    if tried is not None:
        pictures["search"] = _png((6, 4), lambda figure: plot_search(tried, figure.subplots()))
    stability = getattr(model, "stability_", stability)  # that which chose the size has the finer cuts too
    if stability is not None and len(stability.agreement) > 2:
        pictures["agreement"] = _png(
            (6, 3), lambda figure: draw_agreement(stability.agreement, model.n_row_clusters_, figure.subplots())
        )
    return pictures
