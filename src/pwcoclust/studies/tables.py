"""The tables that any simulation setting gets."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ..workflow.exhibits.tables import table_step
from ..workflow.exhibits.wording import has_other_family, label, mean_and_sd, number, series_label, with_interval

_SHARES = ["right_size", "on_edge", "search_fell_short", "preferred"]
_CHOSEN = [f"chosen_{name}" for name in ("rows", "means", "variances", "tails", "skews", "columns", "n_parameters")]


def _wide(summary: pd.DataFrame, axes: list[str], metrics: list[str], show: Callable[[Any], str]) -> pd.DataFrame:
    """Results call the first two column partitions by the Gaussian's names, which suit no other family."""
    rows = []
    for (*point, method, protocol), group in summary.groupby([*axes, "method", "protocol"], sort=False):
        cells = {row.metric: show(row) for row in group.itertuples() if row.metric in metrics}
        if cells:
            place = {axis: number(value) for axis, value in zip(axes, point, strict=True)}
            rows.append(place | {"method": series_label(method, protocol, summary["method"].unique())} | cells)
    table = pd.DataFrame(rows)
    table = table[[name for name in (*axes, "method", *metrics) if name in table]]
    if has_other_family(summary["method"]):
        neutral = {"chosen_means": "first_partition", "chosen_variances": "second_partition"}
        table = table.rename(columns=neutral | {"mean_error": "error_first", "variance_error": "error_second"})
    return table.rename(columns=label)


@table_step
def recovery(summary: pd.DataFrame, differences: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    def show(row: Any) -> str:
        if row.metric == "lead":
            return with_interval(row.mean, row.low, row.high)
        return number(row.mean) if row.metric == "n_parameters" else mean_and_sd(row.mean, row.sd, row.metric)

    leads = differences.query("metric == 'row_ari'").assign(metric="lead")
    metrics = ["row_ari", "lead", "column_ari", "mean_error", "variance_error", "n_parameters"]
    return _wide(pd.concat([summary, leads]) if len(leads) else summary, axes, metrics, show)


@table_step
def selection(summary: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    def show(row: Any) -> str:
        return f"{row.mean:.0%}" if row.metric in _SHARES else f"{row.mean:.{1 if row.mean >= 10 else 2}f}"

    varied = [
        name
        for name in _CHOSEN
        if not name.endswith(("tails", "skews")) or summary["mean"][summary["metric"] == name].max() > 1
    ]
    return _wide(summary, axes, [*varied, "chosen_row_ari", "models_tried", *_SHARES], show)


@table_step
def joined(titles: dict[str, str], axes: dict[str, list[str]], **summaries: pd.DataFrame) -> pd.DataFrame:
    """The searches of several settings, one below the other."""
    rows = []
    for name, summary in summaries.items():
        means = summary.pivot_table("mean", [*axes[name], "protocol"], "metric", sort=False).reset_index()
        for _, own in means.iterrows():
            place = "".join(f", {label(axis).lower()} {number(own[axis])}" for axis in axes[name])
            rows.append(
                {
                    "Setting": titles[name] + place,
                    "Search": label(own["protocol"]),
                    "True size": f"{own['right_size']:.0%}",
                    "ICL-BIC": f"{own['chosen_icl_bic']:,.1f}",
                    "ARI rows": f"{own['chosen_row_ari']:.2f}",
                    "Models fitted": f"{own['models_tried']:.0f}",
                }
            )
    return pd.DataFrame(rows)
