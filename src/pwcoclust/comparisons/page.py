"""The site's page of comparisons with other tools, from its template and the results."""

import math
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from ..workflow.csv_files import read_text_table
from ..workflow.exhibits.facts import gather_facts, read_results
from ..workflow.exhibits.markdown import markdown_table, plain
from ..workflow.exhibits.wording import label, with_interval
from ..workflow.job import Inputs, Outputs
from .facts import BY_TABLE

UNSUPPORTED = "**[Not supported by this run.]**"


def _rising(*values: float) -> bool:
    """Whether the numbers strictly rise. One that the results lack is NaN, and fails."""
    return all(low < high for low, high in pairwise(values))


def _checked(holds: bool, conclusion: str) -> str:
    return conclusion if holds else f"{conclusion} {UNSUPPORTED}"


def _fixed(value: float, digits: int = 2) -> str:
    return "?" if math.isnan(value) else f"{round(value, digits) + 0:,.{digits}f}"


def _losses(comparison: pd.DataFrame, ours: str) -> list[dict[str, Any]]:
    """Each data set on which rivals are ahead by the printed digits, with those rivals, the largest gap first."""
    aris = comparison.pivot_table("ari", "dataset", "method", sort=False).round(2)
    gaps = (aris.max(axis=1) - aris[ours]).round(2).sort_values(ascending=False, kind="stable")
    losses = []
    for dataset, own in aris.loc[gaps[gaps > 0].index].iterrows():
        ahead = own[own > own[ours]].sort_values(ascending=False, kind="stable")
        rivals = "; ".join(f"{label(method)} ({ari:.2f})" for method, ari in ahead.items())
        losses.append({"dataset": dataset, "ours": own[ours], "rivals": rivals})
    return losses


def render(inputs: Inputs, outline: dict[str, Any]) -> str:
    results = read_results(inputs["results"])
    facts, files = gather_facts(results, BY_TABLE), {Path(path).name: path for path in inputs["exhibits"]}

    def fact(name: str) -> float:
        return facts.get(name, math.nan)

    def lead(name: str, digits: int = 2) -> str:
        return with_interval(fact(f"{name}.mean"), fact(f"{name}.low"), fact(f"{name}.high"), digits)

    def table(name: str) -> str:
        caption = plain(outline["exhibits"][name]["caption"])
        return f"*{caption}*\n\n{markdown_table(read_text_table(files[f'{name}.csv']))}"

    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True
    )
    environment.filters |= {"fixed": _fixed, "whole": partial(_fixed, digits=0), "plain": plain}
    return environment.from_string(Path(inputs["template"]).read_text(encoding="utf-8")).render(
        **outline,
        fact=fact,
        lead=lead,
        losses=lambda study, ours: _losses(results[f"{study}/comparison"], ours),
        table=table,
        rising=_rising,
        checked=_checked,
    )


def write_comparisons(inputs: Inputs, outputs: Outputs, outline: dict[str, Any]) -> None:
    outputs["page"].write_text(render(inputs, outline), encoding="utf-8")
