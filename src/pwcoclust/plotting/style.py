"""Colours and blank figures."""

from typing import Any

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#999999")
LINE_STYLES = ("-", "--", ":", "-.")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def figure_or_new(figure: Any, width: float, height: float) -> Any:
    if figure is not None:
        return figure
    import matplotlib.pyplot as plt  # only here, so that callers with their own figure need no backend

    return plt.figure(figsize=(width, height), layout="constrained")
