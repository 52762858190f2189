"""Pictures of one fitted model."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...model_file import load_model
from ...plotting.heatmaps import plot_coclusters
from ...plotting.traces import plot_trace
from .figures import WIDTH, figure_step


@figure_step
def trace(figure: Figure, model: str) -> None:
    figure.set_size_inches(WIDTH, 3.7)
    plot_trace(load_model(model), figure)


def _draw(figure: Figure, x: np.ndarray, model: str, **annotations: Any) -> None:
    fitted = load_model(model)
    figure.set_size_inches(WIDTH, 2.4 if len(fitted.sizes) == 2 else 4.5)
    plot_coclusters(fitted, x, figure, **annotations)
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        if axis.get_label_text().endswith("cluster"):  # numbered from 1, as in the tables
            axis.set_ticklabels([str(int(name.get_text()) + 1) for name in axis.get_ticklabels()])


@figure_step
def coclusters(figure: Figure, matrix: str, model: str) -> None:
    _draw(figure, np.load(matrix), model)


@figure_step
def annotated(figure: Figure, whole: str, model: str) -> None:
    _draw(figure, np.load(whole)["x"], model, row_annotations=np.load(whole)["classes"])
