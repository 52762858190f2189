"""What a correlation between columns does to the choice of the row clusters."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from ...plotting.style import MARKERS, colour
from ...workflow.exhibits.figures import WIDTH, figure_step

_CHOICE, _TRUE_SIZE, _MENDED = "Paper's model, size chosen", "Paper's model, true size given", "Random levels, G chosen"
_PANELS = {  # each line's method and metric
    "Row clusters chosen": {_CHOICE: ("parameter_wise", "chosen_rows"), _MENDED: ("random_levels", "chosen_rows")},
    "ARI of rows": {
        _CHOICE: ("parameter_wise", "chosen_row_ari"),
        _TRUE_SIZE: ("parameter_wise", "row_ari"),
        _MENDED: ("random_levels", "chosen_row_ari"),
    },
}


def _panel(ax: Axes, rows: pd.DataFrame, lines: dict[str, tuple[str, str]]) -> None:
    steps = sorted(rows["correlation"].unique())
    for name, (method, metric) in lines.items():
        own, k = rows[(rows["method"] == method) & (rows["metric"] == metric)], list(_PANELS["ARI of rows"]).index(name)
        reach = (own["mean"] - own["low"]).clip(lower=0), (own["high"] - own["mean"]).clip(lower=0)
        x = own["correlation"].map(steps.index)
        ax.errorbar(x, own["mean"], reach, color=colour(k), marker=MARKERS[k], mfc="none", ms=4.5, lw=0.9, label=name)
    ax.set_xticks(range(len(steps)), [f"{step:g}" for step in steps])
    ax.set_xlabel("Correlation")
    ax.margins(x=0.1)


@figure_step
def limits(figure: Figure, summary: str) -> None:
    table = pd.read_csv(summary)
    figure.set_size_inches(WIDTH, 2.2)
    grid = figure.subplots(1, len(_PANELS) * table["n"].nunique()).reshape(len(_PANELS), -1)
    for axes, (title, lines) in zip(grid, _PANELS.items(), strict=True):
        for ax, (n, rows) in zip(axes, table.groupby("n"), strict=True):
            _panel(ax, rows, lines)
            ax.set_title(f"{n:,} rows")
        for ax in axes[1:]:
            ax.sharey(axes[0])
            ax.tick_params(labelleft=False)
        axes[0].set_ylabel(title)
    grid[0, 0].set_ylim(0, table.loc[table["metric"] == "chosen_rows", ["mean", "high"]].max(axis=None) + 1)
    grid[0, 0].yaxis.set_major_locator(MultipleLocator(3))  # so that the true number has a tick
    grid[1, 0].set_ylim(0, 1.05)
    figure.legend(*grid[1, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
