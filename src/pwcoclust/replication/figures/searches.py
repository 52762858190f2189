"""ICL-BIC over the exhaustive search."""

import pandas as pd
from matplotlib.figure import Figure

from ...plotting.curves import plot_search
from ...plotting.style import MARKERS, colour
from ...workflow.exhibits.figures import WIDTH, figure_step
from ...workflow.exhibits.wording import MODELS, label


@figure_step
def icl_curves(figure: Figure, grid: str) -> None:
    """The curves, and beside them their difference, which is too small to see in the curves."""
    figure.set_size_inches(WIDTH, 2.6)
    curves, lead = figure.subplots(1, 2, width_ratios=(3, 2))
    fits = pd.read_csv(grid)
    fits = fits[(fits["protocol"] == fits["protocol"].iloc[0]) & fits["filled"]]
    for k, model in enumerate(MODELS):
        look = {
            "marker": MARKERS[k],
            "markersize": 3 + 2 * k,
            "markerfacecolor": "none" if k else colour(k),
            "linewidth": 1,
        }
        plot_search(fits[fits["model"] == model], curves, label=label(model), **look)
    curves.legend(loc="lower right")
    best = fits.pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max").reindex(columns=MODELS)
    lead.bar(best.index, best["parameter_wise"] - best["traditional"], color=colour(0))
    lead.axhline(0, color="black", linewidth=0.6)
    lead.set(xlabel=curves.get_xlabel(), ylabel="parameter-wise minus traditional")
    lead.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
