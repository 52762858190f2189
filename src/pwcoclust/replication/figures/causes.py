"""Evidence on why numbers differ from the paper's."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

from ...plotting.style import colour
from ...studies.protocols import REPLICATION
from ...workflow.exhibits.figures import WIDTH, figure_step
from ...workflow.exhibits.wording import MODELS, label
from ..experiments.paths import traditional_paths


def _published(audit: str, claim: str) -> float:
    return float(pd.read_csv(audit, index_col="id", dtype=str).at[claim, "published"].replace(",", ""))


def _legend_above(figure: Figure) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)


@figure_step
def icl(figure: Figure, resamples: str, audit: str) -> None:
    figure.set_size_inches(WIDTH, 2.1)
    samples = pd.read_csv(resamples)
    samples = samples[samples["protocol"] == REPLICATION]
    for ax, role in zip(figure.subplots(1, 3, sharey=True), ("traditional", "parameter_wise", "larger"), strict=True):
        ax.axvline(_published(audit, f"icl.{role}"), color="black", label="published", zorder=3)
        fits = samples.dropna(subset=f"{role}_icl")
        if fits.empty:
            continue
        printed, without = fits[f"{role}_icl"], fits[f"{role}_icl_without_proportions"]
        bins = np.linspace(printed.min(), without.max(), 20).tolist()
        ax.hist(printed, bins, color=colour(0), alpha=0.75, label="formula as printed")
        ax.hist(without, bins, color=colour(3), alpha=0.75, label="without the proportion terms")
        ax.set_title(f"{label(MODELS[role == 'traditional'])} {fits[f'{role}_size'].iloc[0]}")
        ax.locator_params(nbins=4, steps=[1, 2, 3, 5, 10])
        ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / 1000:g}".replace("-", "\u2212")))
    figure.axes[0].set_ylabel("samples")
    figure.supxlabel("ICL-BIC, thousands", fontsize="medium")
    _legend_above(figure)


@figure_step
def optima(figure: Figure, optima: str, audit: str) -> None:
    figure.set_size_inches(WIDTH, 2.4)
    ax, fits = figure.subplots(), pd.read_csv(optima, dtype={"sample": str})
    places, names = pd.factorize(fits["sample"])
    seeds = fits.groupby("sample")["repeat"]
    nudges = (fits["repeat"] - seeds.transform("mean")) * np.where(fits["sample"] == "ours", 0.04, 0.15)
    ax.plot(places + nudges, fits["mean_ari"], "o", ms=3, color=colour(0), label="one seed")
    ax.axhline(_published(audit, "crosstable.mean_ari"), color="black", linewidth=0.8, label="published Table 7")
    ax.set_xticks(range(len(names)), list(names))
    ax.set(xlabel="sample of users", ylabel="ARI")
    _legend_above(figure)


@figure_step
def stops(figure: Figure, resamples: str, audit: str) -> None:
    """A line is as thick as the number of searches that took its step, and a disc as large as of those that end."""
    figure.set_size_inches(WIDTH, 2.3)
    ax, samples = figure.subplots(), pd.read_csv(resamples)
    paths = traditional_paths(samples[samples["protocol"] == REPLICATION])
    for (start, end), count in Counter(step for path in paths for step in pairwise(path)).items():
        width = 0.3 + 4.5 * count / len(paths)
        ax.plot(*zip(start, end, strict=True), color=colour(5), linewidth=width, solid_capstyle="round")
    ends = Counter(path[-1] for path in paths)
    areas = [14 * count for count in ends.values()]
    ax.plot([], [], color=colour(5), linewidth=2.5, label="steps of our searches")
    ax.scatter([g for g, _ in ends], [k for _, k in ends], areas, color=colour(0), zorder=3, label="where they stop")
    published = (_published(audit, f"stop.traditional_{name}") for name in ("rows", "columns"))
    ax.plot(*published, "*", color=colour(1), markersize=12, zorder=4, label="published stop")
    ax.set(xlabel="row clusters, G", ylabel="column clusters, L")
    ax.xaxis.set_major_locator(MultipleLocator(1))
    ax.yaxis.set_major_locator(MultipleLocator(1))
    ax.margins(x=0.03, y=0.08)
    _legend_above(figure)
