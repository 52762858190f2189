"""Evidence on why numbers differ from the paper's."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ...plotting.style import colour
from ..wording import MODELS, label
from .saving import WIDTH, figure_step


def _published(audit: str, claim: str) -> float:
    return float(pd.read_csv(audit, index_col="id").at[claim, "published"].replace(",", ""))


def _legend_above(figure: Figure) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)


@figure_step
def icl(figure: Figure, resamples: str, audit: str) -> None:
    figure.set_size_inches(WIDTH, 3.4)
    grid = figure.subplots(2, 3, sharey=True, sharex="col")
    for axes, (protocol, samples) in zip(grid, pd.read_csv(resamples).groupby("protocol"), strict=True):
        for ax, role in zip(axes, ("traditional", "parameter_wise", "larger"), strict=True):
            printed, without = samples[f"{role}_icl"], samples[f"{role}_icl_without_proportions"]
            bins = np.linspace(printed.min(), without.max(), 24).tolist()
            ax.hist(printed, bins, color=colour(0), alpha=0.75, label="formula as printed")
            ax.hist(without, bins, color=colour(3), alpha=0.75, label="without proportion terms")
            ax.axvline(_published(audit, f"icl.{role}"), color="black", label="published")
            if protocol == "default":
                ax.set_title(
                    f"{label('traditional' if role == 'traditional' else 'parameter_wise')} "
                    f"{samples[f'{role}_size'].iloc[0]}"
                )
            ax.locator_params(nbins=4, steps=[1, 2, 3, 5, 10])
            ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / 1000:g}".replace("-", "\u2212")))
        axes[0].set_ylabel(f"{label(protocol)}: samples")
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
def stops(figure: Figure, greedy: str, audit: str) -> None:
    figure.set_size_inches(WIDTH, 2.3)
    chosen = pd.read_csv(greedy).query("chosen")
    bins = np.arange(0.5, chosen["n_row_clusters"].max() + 1)
    for ax, model in zip(figure.subplots(1, 2, sharex=True, sharey=True), MODELS[::-1], strict=True):
        groups = dict(list(chosen[chosen["model"] == model].groupby("protocol")["n_row_clusters"]))
        ax.hist(list(groups.values()), bins, color=[colour(0), colour(3)], label=list(map(label, groups)), rwidth=0.9)
        ax.axvline(_published(audit, f"stop.{model}_rows"), color="black", linewidth=0.8, label="Published")
        ax.set(title=label(model), xlabel="row clusters at the stop (the last is the most allowed)")
        ax.locator_params(integer=True)
    figure.axes[0].set_ylabel("seeds")
    _legend_above(figure)
