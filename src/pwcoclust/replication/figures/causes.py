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
    figure.set_size_inches(WIDTH, 2.5)
    samples = pd.read_csv(resamples).query("protocol == 'default'")
    for ax, role in zip(figure.subplots(1, 3, sharey=True), ("traditional", "parameter_wise", "larger"), strict=True):
        printed, without = samples[f"{role}_icl"], samples[f"{role}_icl_without_proportions"]
        bins = np.linspace(printed.min(), without.max(), 24)
        ax.hist(printed, bins, color=colour(0), alpha=0.75, label="formula as printed")
        ax.hist(without, bins, color=colour(3), alpha=0.75, label="without proportion terms")
        ax.axvline(_published(audit, f"icl.{role}"), color="black", label="published")
        model = "traditional" if role == "traditional" else "parameter_wise"
        ax.set(title=f"{label(model)} {samples[f'{role}_size'].iloc[0]}", xlabel="ICL-BIC, thousands")
        ax.locator_params(nbins=4, steps=[1, 2, 3, 5, 10])
        ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value / 1000:g}".replace("-", "\u2212")))
    figure.axes[0].set_ylabel("samples of users")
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
        ax.set(title=label(model), xlabel="row clusters at the stop")
        ax.locator_params(integer=True)
    figure.axes[0].set_ylabel("seeds")
    _legend_above(figure)
