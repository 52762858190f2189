"""Methods against each other on real data."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..plotting.style import MARKERS, colour
from ..workflow.exhibits.figures import WIDTH, figure_step
from ..workflow.exhibits.wording import label
from .leads import lead_over_studies

_TITLES = {"holdout": "All rows", "families": "Families"}


@figure_step
def prediction(figure: Figure, **studies: str) -> None:
    """Splits differ more than close models do, so a line joins the points of one split."""
    figure.set_size_inches(WIDTH, 2.4)
    for ax, (study, path) in zip(figure.subplots(1, len(studies), squeeze=False)[0], studies.items(), strict=True):
        fits = pd.read_csv(path).dropna(subset="loglik")
        models = fits["method" if "method" in fits else "family"].map(label) + " " + fits["size"].fillna("")
        places, names = pd.factorize(models)
        for repeat in fits["repeat"].unique():
            own = (fits["repeat"] == repeat).to_numpy()
            ax.plot(fits["loglik"][own], places[own], "o-", ms=3, lw=0.4, color=colour(0))
        ax.set_yticks(range(len(names)), list(names))
        ax.set(title=_TITLES[study], xlabel="held-out log-likelihood per cell", ylim=(len(names) - 0.5, -0.5))
        ax.locator_params(axis="x", nbins=4)


@figure_step
def paired(figure: Figure, comparison: str) -> None:
    figure.set_size_inches(WIDTH, 2.7)
    ax, table = figure.subplots(), pd.read_csv(comparison).dropna(subset="ari")
    rivals = [method for method in table["method"].unique() if not method.startswith("recipe")]
    for place, rival in enumerate(rivals):
        lead = lead_over_studies(table, "ari", rival)
        ax.plot(lead["leads"], place + np.linspace(0.12, 0.32, len(lead["leads"])), "o", ms=2.5, color="0.55")
        ax.plot([lead["low"], lead["high"]], [place - 0.08] * 2, color=colour(0), lw=2)
        ax.plot(lead["mean"], place - 0.08, "D", color=colour(0), ms=5)
    ax.axvline(0, color="black", linewidth=0.6)
    ax.set_yticks(range(len(rivals)), list(map(label, rivals)))
    ax.set(xlabel="the recipe's ARI less the method's", ylim=(len(rivals) - 0.4, -0.5))


@figure_step
def agreement(figure: Figure, comparison: str) -> None:
    """A line for each data set, on which the first method, ours, has the one filled marker."""
    aris = pd.read_csv(comparison).pivot_table("ari", "dataset", "method", sort=False)
    aris = aris.sort_values(aris.columns[0], ascending=False, kind="stable")
    aris.loc["Mean"] = aris.mean()
    figure.set_size_inches(WIDTH, 1 + 0.22 * len(aris))
    ax, places = figure.subplots(), np.r_[: len(aris) - 1, len(aris) - 0.5]
    for k, method in enumerate(aris):
        face = "none" if k else colour(k)
        ax.plot(aris[method], places, MARKERS[k], color=colour(k), markerfacecolor=face, label=label(method))
    ax.set_yticks(places, list(aris.index))
    ax.set(xlabel="ARI against the known classes", xlim=(min(0, aris.min(axis=None)) - 0.02, 1.02))
    ax.invert_yaxis()
    ax.grid(axis="y", color="0.9", linewidth=0.6)
    figure.legend(loc="outside upper center", ncols=len(aris.columns), handletextpad=0.2, columnspacing=1.2)
