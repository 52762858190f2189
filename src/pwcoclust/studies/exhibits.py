"""The tables and the figure that a setting gets, with their captions."""

from collections.abc import Iterator

from ..workflow.exhibits.listing import Subject
from .design import Setting


def subjects_of_setting(setting: Setting) -> Iterator[Subject]:
    title, count = setting["title"], setting["replicates"]
    over = "over one data set" if count == 1 else f"over {count} data sets"
    yield "curves", "figure", f"{title}: means {over}, with 95% intervals."
    if "measures" in setting["table"]:
        caption = f"{title}: mean (Monte Carlo standard error) {over}."
    else:
        caption = f"{title}: fits with the true numbers of clusters given, mean (standard deviation) {over}."
        if len(setting["methods"]) * len(setting["protocols"]) > 1:
            caption += " The lead is the first method's row ARI less this one's, paired, with its 95% interval."
    yield "recovery", "table", caption
    if setting["search"]:
        caption = (
            f"{title}: what the search chose, as means and shares {over}. On edge: the choice was the largest that a "
            "range allows. Fell short: the true size, fitted directly, scored higher."
        )
        yield "selection", "table", caption
