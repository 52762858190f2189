"""Turn a function that draws on a figure into a workflow step."""

import io
from collections.abc import Callable
from functools import wraps
from typing import Any

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from PIL import Image

from ...plotting.fonts import fonts_for
from ..job import Inputs, Outputs

WIDTH = 7.0  # inches: a page's text width
_STYLE: dict[str, Any] = {
    "font.size": 8,
    "axes.titlesize": 9,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "axes.linewidth": 0.6,
}
_STYLE |= {"text.parse_math": False}  # a dollar in a title is a dollar


def figure_step(draw: Callable[..., None]) -> Callable[..., None]:
    """`draw` gets a blank figure, then the paths of the inputs and the step's other arguments, by name."""

    @wraps(draw)
    def step(inputs: Inputs, outputs: Outputs, caption: str, **arguments: Any) -> None:
        with style.context(["default", _STYLE]):  # "default" keeps a user's matplotlibrc out
            figure = Figure(layout=ConstrainedLayoutEngine(hspace=0.05, wspace=0.04))
            draw(figure, **inputs, **arguments)
            texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
            families = fonts_for(text.get_text() for text in texts)  # for users' own words
            for text in texts:
                text.set_fontfamily(families)
            figure.savefig(outputs["pdf"], metadata={"CreationDate": None, "Title": caption})
            figure.set_layout_engine("none")  # the layout is settled
            figure.savefig(picture := io.BytesIO(), format="png", dpi=200)
        # 256 colours make the noisy heat maps a third of the size.
        Image.open(picture).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(outputs["png"], optimize=True)

    return step
