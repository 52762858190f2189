"""The tables and figures of the comparisons, with their captions."""

from collections.abc import Iterator
from typing import Any

from ..workflow.exhibits.listing import Subject

Spec = dict[str, Any]

DISCUSSED_DATA = ("jester", "lymphoma", "bfi", "cancer", "counts", "unaided", "categories")
SHOWN = (  # on the page of comparisons. The other exhibits of these data are built only on request
    *("cancer_methods", "unaided_sets", "unaided_agreement", "counts_sets", "counts_dispersions", "categories_sets"),
    *("jester_centring", "bfi_centring", "jester_families", "bfi_families"),
)


def _of_dataset(dataset: Spec) -> Iterator[Subject]:
    title = dataset["title"]
    if dataset["class_seeds"]:
        yield "classes", "table", f"{title}: ARI of the row clusters against the known classes, over seeds."
    if holdout := dataset["holdout"]:
        held = f"{title}, all rows, with {holdout['share']:.0%} of the cells held out"
        yield "holdout", "table", f"{held}: mean (standard deviation) over splits."
    if families := dataset["families"]:
        held = f"{families['share']:.0%} of the cells held out, mean over {families['repeats']} splits"
        if "column_classes" in families:
            held += ". ARI compares the first column partition with known classes"
        yield "families", "table", f"{title}: ICL-BIC of the whole fit, and prediction with {held}."
    if centring := dataset["centring"]:
        rows = f"{centring['rows']:,} random rows" if "rows" in centring else "all rows"
        held = f"{title}, {rows}, with {centring['share']:.0%} of the cells held out"
        models = f"The Gaussian model has the size {tuple(centring['size'])}, and the low rank is {centring['rank']}"
        yield "centring", "table", f"{held}: mean over {centring['repeats']} splits. {models}."
    if holdout or families:
        yield "prediction", "figure", f"{title}: held-out log-likelihood per cell, a point for each split."


def _of_collection(collection: Spec) -> Iterator[Subject]:
    title = collection["title"]
    caption = f"{title}: ARI of the row clusters on each data set, which has n rows in G classes."
    if collection["kind"] == "unaided_counts":
        yield "sets", "table", f"{caption} Brackets hold the number of clusters that the method found."
        yield "agreement", "figure", f"{title}: each method's ARI against the classes of each data set."
        return
    yield "sets", "table", caption
    if any(entry["dispersions"] for entry in collection["files"].values()):
        caption = "what a separate partition for the dispersions gains over a shared one, and over the Poisson model"
        yield "dispersions", "table", f"{title}: {caption}. Held-out gains are in log-likelihood per 1,000 cells."
    if collection["kind"] == "expression":
        intervals = "with 95% intervals from resampling studies"
        yield "methods", "table", f"{title}: mean ARI against the classes, and the recipe's paired lead {intervals}."
        yield "paired", "figure", f"{title}: the recipe's ARI less each other method's, {intervals}."
        first = next(iter(collection["files"]))
        yield "example", "figure", f"{title}: {first} under the recipe, with the known classes beside it."


def subjects_of_data(study: Spec) -> list[Subject]:
    return list(_of_collection(study) if "files" in study else _of_dataset(study))
