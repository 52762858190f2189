"""The tables that any simulation setting gets."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from ..workflow.exhibits.latex import latex
from ..workflow.exhibits.tables import write_table
from ..workflow.exhibits.wording import has_other_family, label, mean_and_sd, number, with_interval
from ..workflow.job import Inputs, Outputs
from .measures import BOUNDS, SHARES
from .names import SERIES, Layout

_LEAD = "(lead)"  # which no measure can be called
_RECOVERY = ["row_ari", _LEAD, "column_ari", "mean_error", "variance_error", "n_parameters"]
_CHOSEN = [f"chosen_{name}" for name in ("rows", "means", "variances", "tails", "skews", "columns", "n_parameters")]
_SELECTION = [*_CHOSEN, "chosen_row_ari", "models_tried", "right_size", "on_edge", "search_fell_short", "preferred"]
_NEUTRAL = {  # results call the first two column partitions by the Gaussian's names, which suit no other family
    "chosen_means": "first_partition",
    "chosen_variances": "second_partition",
    "mean_error": "error_first",
    "variance_error": "error_second",
}


def _cells(lines: list[Any], n_used: int, show: Callable[[Any], str]) -> dict[str, str]:
    """A cell that rests on other data sets than the rest of its row says so."""
    cells = {}
    for each in lines:
        cells[each.metric] = show(each) if each.replicates else "failed"
        if each.replicates and each.replicates != n_used:
            failed = f", {each.n_failed} failed" if each.n_failed else ""
            cells[each.metric] += f" [{each.replicates} used{failed}]"
    return cells


def _wide(summary: pd.DataFrame, layout: Layout, metrics: list[str], show: Callable[[Any], str]) -> pd.DataFrame:
    """A row for each point and method. The numbers used and failed are shown if they are not the caption's."""
    rows, counts = [], []
    for (*point, _, _), group in summary.groupby([*layout.sweep, "method", "protocol"], sort=False):
        by_metric = {each.metric: each for each in group.itertuples()}
        lines = [by_metric[metric] for metric in metrics if metric in by_metric]
        fits = by_metric["row_ari"]
        if lines or fits.n_failed or metrics == layout.measures:
            counted = lines[0] if lines else fits
            counts.append((counted.replicates, counted.n_failed))
            levels = [layout.level(*pair) for pair in zip(layout.sweep, point, strict=True)]
            cells = _cells(lines, counts[-1][0], show)
            rows.append([*levels, group[SERIES].iloc[0], *(cells.get(metric, "") for metric in metrics)])
    names = _NEUTRAL if has_other_family(set(summary["method"]) - set(layout.labels)) else {}
    names = names | {_LEAD: "lead"}
    headings = [
        label(names[name]) if name in names and name not in layout.labels else layout.heading(name) for name in metrics
    ]
    keys = [*map(layout.label, layout.sweep), layout.label("method")]
    table = pd.DataFrame(rows, columns=[*keys, *headings])
    shown = {*summary["metric"], *layout.measures}
    table = table.loc[:, [True] * len(keys) + [name in shown for name in metrics]]
    if any(pair != (layout.replicates, 0) for pair in counts):
        table = pd.concat([table, pd.DataFrame(counts, columns=["Used", "Failed"]).map(number)], axis=1)
    return table


def _write(table: pd.DataFrame, layout: Layout, outputs: Outputs, name: str, caption: str) -> None:
    write_table(table, outputs, name, caption, partial(latex, n_keys=len(layout.sweep) + 1))


def mean_and_se(mean: float, se: float) -> str:
    """To the second digit of the standard error, beyond which the mean is noise."""
    if not se > 1e-6 * abs(mean) or not 1e-6 < se < 1e9:
        return f"{mean + 0:.4g}" + ("" if math.isnan(se) else f" ({se:.2g})")
    digits = max(0, 1 - math.floor(math.log10(se)))
    return f"{round(mean, digits) + 0:,.{digits}f} ({se:,.{digits}f})"


def _show_recovery(line: Any) -> str:
    if line.metric == _LEAD:
        return with_interval(line.mean, line.low, line.high)
    if line.metric == "n_parameters":
        return number(line.mean)
    return mean_and_sd(line.mean, line.sd, line.metric if line.metric in BOUNDS else "")


def recovery(inputs: Inputs, outputs: Outputs, name: str, caption: str, layout: dict[str, Any]) -> None:
    """With the measures that the setting chose, or else the usual ones and all of its own."""
    own = Layout(**layout)
    summary = own.read(inputs["summary"])
    if own.measures:
        table = _wide(summary, own, own.measures, lambda line: mean_and_se(line.mean, line.se))
    else:
        metrics = [*_RECOVERY, *(metric for metric in summary["metric"].unique() if metric not in BOUNDS)]
        leads = own.read(inputs["differences"]).query("metric == 'row_ari'").assign(metric=_LEAD)
        table = _wide(pd.concat([summary, leads]) if len(leads) else summary, own, metrics, _show_recovery)
    _write(table, own, outputs, name, caption)


def _show_selection(line: Any) -> str:
    return f"{line.mean:.0%}" if line.metric in SHARES else f"{line.mean:.{1 if line.mean >= 10 else 2}f}"


def selection(inputs: Inputs, outputs: Outputs, name: str, caption: str, layout: dict[str, Any]) -> None:
    own = Layout(**layout)
    summary = own.read(inputs["summary"])
    most = summary.groupby("metric")["mean"].max()
    metrics = [each for each in _SELECTION if not each.endswith(("tails", "skews")) or most.get(each, 0) > 1]
    _write(_wide(summary, own, metrics, _show_selection), own, outputs, name, caption)


def joined(
    inputs: Inputs, outputs: Outputs, name: str, caption: str, titles: dict[str, str], layouts: dict[str, Any]
) -> None:
    """The searches of several settings, one below the other."""
    rows = []
    for setting, path in inputs.items():
        layout = Layout(**layouts[setting])
        for (*point, protocol), group in layout.read(path).groupby([*layout.sweep, "protocol"], sort=False):
            lines = group.drop_duplicates("metric").set_index("metric")
            means = lines["mean"].reindex(["right_size", "chosen_icl_bic", "chosen_row_ari", "models_tried"])
            levels = zip(layout.sweep, point, strict=True)
            place = "".join(f", {layout.label(factor).lower()} {layout.level(factor, text)}" for factor, text in levels)
            n_used = lines["replicates"].get("chosen_icl_bic", 0)
            rows.append(
                {
                    "Setting": titles[setting] + place,
                    "Search": label(protocol),
                    "True size": f"{means['right_size']:.0%}",
                    "ICL-BIC": f"{means['chosen_icl_bic']:,.1f}",
                    "ARI rows": f"{means['chosen_row_ari']:.2f}",
                    "Models fitted": f"{means['models_tried']:.0f}",
                    "Used": f"{n_used} of {layout.replicates}",
                }
            )
    write_table(pd.DataFrame(rows), outputs, name, caption, partial(latex, n_keys=2))
