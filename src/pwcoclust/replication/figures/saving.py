"""Turn a function that draws on a figure into a workflow step."""

import io
from collections.abc import Callable
from typing import Any

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

from ..csv_files import Inputs, Outputs

WIDTH = 7.0  # inches: a page's text width
_STYLE = {"font.size": 8, "axes.titlesize": 9, "legend.frameon": False, "pdf.fonttype": 42, "axes.linewidth": 0.6}


def figure_step(draw: Callable[..., None]) -> Callable[..., None]:
    """`draw` gets a blank figure, then the paths of the inputs and the step's other arguments, by name."""

    def step(inputs: Inputs, outputs: Outputs, **arguments: Any) -> None:
        with style.context(["default", _STYLE]):  # "default" keeps a user's matplotlibrc out
            figure = Figure(layout=ConstrainedLayoutEngine(hspace=0.05, wspace=0.04))
            draw(figure, **inputs, **arguments)
            figure.savefig(outputs["pdf"], metadata={"CreationDate": None})
            figure.savefig(picture := io.BytesIO(), format="png", dpi=200)
        # 256 colours make the noisy heat maps a third of the size.
        Image.open(picture).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(outputs["png"], optimize=True)

    return step
