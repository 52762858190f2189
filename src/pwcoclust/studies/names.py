"""How a study's tables and figures print its names: built-in ones in words, and the user's as they were written."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..workflow.exhibits.wording import label, method_label, protocol_label
from .factors import Sweep, in_order, is_numeric, level_text
from .measures import BOUNDS

SERIES = "(series)"  # a column's name that no factor can have, since no function could ask for it
_HEADINGS = {  # where a measure's label needs the table of searches around it, or where it has none
    "chosen_row_ari": "ARI rows, size chosen",
    "chosen_n_parameters": "Parameters, size chosen",
    "icl_bic": "ICL-BIC",
    "chosen_icl_bic": "ICL-BIC, size chosen",
    "chosen_marginal_bic": "Marginal BIC, size chosen",
    "n_combined": "Combined clusters",
}


class Layout(NamedTuple):
    """What the tables and the figure take from a setting."""

    sweep: Sweep
    replicates: int
    labels: dict[str, str]  # how to print a name, or a level, where that is not the built-in way
    measures: list[str]  # those chosen for the table, if any were

    def label(self, name: str) -> str:
        return self.labels.get(name, label(name))

    def heading(self, metric: str) -> str:
        is_chosen_by_user = metric in self.measures and metric in _HEADINGS
        built_in = _HEADINGS[metric] if is_chosen_by_user else label(metric)
        return self.labels.get(metric, built_in if metric in BOUNDS else metric)

    def levels(self, factor: str) -> list[str]:
        """As the results write them."""
        return list(map(level_text, in_order(self.sweep[factor])))

    def level(self, factor: str, text: str) -> str:
        if is_numeric(self.sweep[factor]):
            return f"{int(text):,}" if text.removeprefix("-").isdigit() else text
        return self.labels.get(text, text)

    def series(self, method: str, protocol: str, methods: Iterable[str]) -> str:
        name = self.labels.get(method, method_label(method, set(methods) - set(self.labels)))
        return name if protocol == "default" else f"{name}, {self.labels.get(protocol, protocol_label(protocol))}"

    def read(self, path: str | Path) -> pd.DataFrame:
        """A summary or the differences, with the column `SERIES`. A name such as NA or 007 stays text."""
        names = [*self.sweep, "method", "protocol", "metric"]
        table = pd.read_csv(path, dtype=dict.fromkeys(names, str), keep_default_na=False, na_values=[""])
        table[names] = table[names].fillna("")
        methods, pairs = table["method"].unique(), zip(table["method"], table["protocol"], strict=True)
        return table.assign(**{SERIES: [self.series(method, protocol, methods) for method, protocol in pairs]})
