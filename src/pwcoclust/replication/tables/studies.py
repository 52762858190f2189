"""The tables that any simulation setting gets."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ..wording import label, mean_and_sd, number, series_label
from .writing import table_step

_SHARES = ["right_size", "search_fell_short", "preferred"]
_CHOSEN = ["chosen_rows", "chosen_means", "chosen_variances", "chosen_columns", "chosen_n_parameters"]


def _wide(summary: pd.DataFrame, axes: list[str], metrics: list[str], show: Callable[[Any], str]) -> pd.DataFrame:
    rows = []
    for (*point, method, protocol), group in summary.groupby([*axes, "method", "protocol"], sort=False):
        cells = {row.metric: show(row) for row in group.itertuples() if row.metric in metrics}
        if cells:
            place = {axis: number(value) for axis, value in zip(axes, point, strict=True)}
            rows.append(place | {"method": series_label(method, protocol)} | cells)
    table = pd.DataFrame(rows)
    return table[[name for name in (*axes, "method", *metrics) if name in table]].rename(columns=label)


@table_step
def recovery(summary: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    def show(row: Any) -> str:
        return number(row.mean) if row.metric == "n_parameters" else mean_and_sd(row.mean, row.sd, row.metric)

    return _wide(summary, axes, ["row_ari", "column_ari", "mean_error", "variance_error", "n_parameters"], show)


@table_step
def selection(summary: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    def show(row: Any) -> str:
        return f"{row.mean:.0%}" if row.metric in _SHARES else f"{row.mean:.2f}"

    return _wide(summary, axes, [*_CHOSEN, "chosen_row_ari", *_SHARES], show)
