"""The numbers that the page of comparisons quotes."""

import pandas as pd

from ..datasets.grid_facts import grid_facts
from ..studies.intervals import describe
from ..workflow.exhibits.facts import Facts
from .collection_tables import dispersion_gains
from .leads import lead_over_studies

_FEW_CLASSES = 5


def _paired(table: pd.DataFrame, by: str, metric: str) -> Facts:
    """Each method's mean, and its lead over each other one with a 95% interval over the repeats."""
    wide = table.pivot_table(metric, "repeat", by, sort=False)
    for first in wide:
        yield f"{metric}.{first}", wide[first].mean()
        for second in wide.columns.drop(first):
            yield f"{metric}.{first}.over.{second}", describe(wide[first] - wide[second])


def _holdout(holdout: pd.DataFrame) -> Facts:
    """The two models at each size, which goes by its first two numbers, as in `5_2`."""
    sizes = holdout["size"].str.findall(r"\d+").str[:2].str.join("_")
    for size, fits in holdout.groupby(sizes):
        yield from ((f"{size}.{name}", value) for name, value in _paired(fits, "method", "loglik"))


def _families(families: pd.DataFrame) -> Facts:
    """Each family at the first size that it is listed with."""
    first = families[families["size"] == families.groupby("family")["size"].transform("first")]
    for metric in ("loglik", "rmse"):
        yield from _paired(first, "family", metric)


def _classes(classes: pd.DataFrame) -> Facts:
    yield from _paired(classes[classes["protocol"] == "default"], "method", "ari")


def _centring(centring: pd.DataFrame) -> Facts:
    for metric in centring.filter(["rmse", "level_share", "column_ari"]):
        yield from _paired(centring, "method", metric)


def _comparison(comparison: pd.DataFrame) -> Facts:
    aris = comparison.pivot_table("ari", "dataset", "method")
    yield "ari", aris.mean()
    yield "count", len(aris)
    for first in aris:
        for second in aris.columns.drop(first):
            leads = (aris[first] - aris[second]).round(2)
            yield (
                f"{first}.over.{second}",
                {"mean": leads.mean(), "wins": (leads > 0).sum(), "losses": (leads < 0).sum()},
            )
    if "automatic" in aris:
        many = comparison[comparison["classes"] > _FEW_CLASSES].pivot_table("ari", "dataset", "method")
        yield "many_classes.ari", many.mean()
        yield "many_classes.count", len(many)
    if "recipe" in aris:
        for held_out, own in comparison.groupby("held_out"):
            part = "held_out" if held_out else "chosen"
            yield f"{part}.ari", own.groupby("method")["ari"].mean()
            yield f"{part}.count", own["dataset"].nunique()
            yield f"{part}.lead.kmeans", lead_over_studies(own, "ari", "kmeans")
            yield f"{part}.lead.paper_raw", lead_over_studies(own, "ari", "paper_raw")
        for metric, rival in (("ari", "kmeans"), ("rmse", "gene_means"), ("rmse", "neighbours")):
            yield f"lead.{rival}", lead_over_studies(comparison, metric, rival)
    if "rate_clusters" in comparison:
        for metric in ("icl_bic", "loglik"):
            for rival in ("shared_dispersion", "no_dispersion"):
                gains = dispersion_gains(comparison, metric, rival)
                yield f"{metric}.{rival}", {"wins": (gains > 0).sum(), "count": len(gains)}


BY_TABLE = {
    "grid": grid_facts,
    "holdout": _holdout,
    "families": _families,
    "classes": _classes,
    "centring": _centring,
    "comparison": _comparison,
}
