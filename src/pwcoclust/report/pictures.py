"""The pictures of a fit, as PNG files in memory. The command saves the very ones that its page shows."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..estimators.base import BaseCoclustering
from ..fitting.resampling import Stability
from ..plotting.curves import draw_agreement, plot_search
from ..plotting.dendrogram import dendrogram_size, draw_dendrogram
from ..plotting.heatmaps import figure_size, plot_coclusters
from ..plotting.profiles import plot_profiles, profiles_size

_DPI = 130
_MOST_PIXELS = 4_000_000  # in one picture, which keeps the page small however many panels it has
_MANY_TICKS = 30  # an axis with more has names that we placed; matplotlib may still move its own, fewer ticks


def _lay_out_by_outermost_labels(figure: Figure, renderer: RendererBase) -> None:
    """The layout measures every tick's label six times, though only the outermost ones matter."""
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        if len(axis.get_majorticklocs()) > _MANY_TICKS:
            labels = axis.get_majorticklabels()
            corners = np.array([label.get_window_extent(renderer).extents for label in labels])
            outermost = {*corners.argmin(axis=0), *corners.argmax(axis=0)}
            for index, label in enumerate(labels):
                label.set_in_layout(index in outermost)


def _png(size: tuple[float, float], draw: Callable[[Figure], object]) -> bytes:
    figure = Figure(figsize=size, dpi=min(_DPI, int((_MOST_PIXELS / np.prod(size)) ** 0.5)), layout="constrained")
    canvas, file = FigureCanvasAgg(figure), io.BytesIO()
    with rc_context({"text.hinting": "no_hinting"}):  # hinting takes a tenth of the time, and at this size adds little
        draw(figure)
        _lay_out_by_outermost_labels(figure, canvas.get_renderer())
        canvas.draw()  # savefig would lay the figure out and draw it twice
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture.save(file, "png", compress_level=3, dpi=(figure.dpi, figure.dpi))  # more would hardly shrink a heat map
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
