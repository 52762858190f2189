"""The numbers that the article and the supplement quote. Those of simulations are mostly in their summaries."""

from ast import literal_eval

import pandas as pd

from ...datasets.grid_facts import grid_facts
from ...studies.measures import POOR_ARI
from ...studies.protocols import REPLICATION
from ...workflow.exhibits.facts import Facts, value_range
from ...workflow.exhibits.wording import MODELS
from ..experiments.failures import has_failed
from ..experiments.paths import traditional_paths


def _halted(samples: pd.DataFrame) -> Facts:
    """How many traditional searches end at the published size, and would if they halted once a number reached it."""
    paths = traditional_paths(samples)
    for published in map(literal_eval, samples["traditional_size"].dropna().unique()):  # it is the size that we fit
        halts = [next((size for size in path if max(size) >= max(published)), path[-1]) for path in paths]
        yield "at_published_stop.unhalted", [path[-1] for path in paths].count(published)
        yield "at_published_stop.halted", halts.count(published)


def _resamples(samples: pd.DataFrame) -> Facts:
    ours = samples[samples["protocol"] == REPLICATION]
    yield "count", len(ours)
    for name, values in ours.select_dtypes("number").items():
        yield str(name), value_range(values) | {"mean": values.mean(), "sd": values.std()}
    for part in ("row", "mean"):
        yield f"{part}_ari.share_close", (ours[f"{part}_ari"].dropna() >= 0.8).mean()
    yield "ahead", (ours["parameter_wise_icl"] > ours["traditional_icl"]).sum()
    yield from _halted(ours)
    for protocol, own in samples.groupby("protocol"):
        for model in MODELS:
            yield f"stop.{protocol}.{model}", value_range(own[f"{model}_stop_rows"])


def _replicates(fits: pd.DataFrame) -> Facts:
    """In which partition the replication's failed fits went wrong."""
    if "poor" in fits and REPLICATION in set(fits["protocol"]):
        yield from _shared(fits)
        ours = fits[fits["protocol"] == REPLICATION]
        if "right_size" in ours:
            yield "first_fifty.right", ours.loc[ours["replicate"] < 50, "right_size"].sum()
        failed = ours[ours["poor"] != 0]  # with those in which every try emptied a cluster
        yield "failed", {"in_rows": (failed["row_ari"] < POOR_ARI).sum(), "count": len(failed), "of": len(ours)}
        in_means = failed[(failed["row_ari"] >= POOR_ARI) & (failed["mean_ari"] < POOR_ARI)]
        yield "failed.in_means", {"count": len(in_means), **in_means.filter(regex="_(error|ari)$").median()}
        unrescued = fits[(fits["protocol"] == "single_chain") & (fits["rescued"] == 0)]
        yield "unrescued", {"poor": unrescued["poor"].sum(), "count": len(unrescued)}


def _shared(fits: pd.DataFrame) -> Facts:
    """How often the replication fails on just the data sets that each other protocol gets."""
    failed = has_failed(fits).groupby([fits["replicate"], fits["protocol"]]).any().unstack()
    for protocol in failed.columns.drop(REPLICATION):
        yield f"beside.{protocol}", {"failed": failed.loc[failed[protocol].notna(), REPLICATION].sum()}


def _mended(refits: pd.DataFrame) -> Facts:
    """Of the default's fits at the true size, where the replication had failed."""
    for name, own in refits.groupby("setting"):
        counts = {"count": len(own), "mended": (own["poor"] == 0).sum(), "was_poor": own["was_poor"].sum()}
        yield str(name), counts | {"beats_choice": (own["icl_bic"] > own["chosen_icl_bic"]).sum()}


def _plain(checks: pd.DataFrame) -> Facts:
    yield "all", {"count": len(checks), "agree": checks["agrees"].sum()}


def _twins(twins: pd.DataFrame) -> Facts:
    for name, values in twins.select_dtypes("number").items():
        yield str(name), value_range(values)


def reaching_published(samples: pd.DataFrame, audit: pd.DataFrame) -> dict[str, float]:
    """How many samples of users show at least the agreement of the paper's Tables 7 and 8."""
    ours, published = samples[samples["protocol"] == REPLICATION], audit.set_index("id")["published"]
    rows, means = (
        ours["row_ari"] >= float(published["row_ari"]),
        ours["mean_ari"] >= float(published["crosstable.mean_ari"]),
    )
    counts = {"rows": rows.sum(), "means": means.sum(), "both": (rows & means).sum()}
    return {f"jester.resamples.reach.{name}": float(count) for name, count in counts.items()}


def beside_twins(samples: pd.DataFrame, twins: pd.DataFrame) -> dict[str, float]:
    """Where the search stops on the very samples that have a twin."""
    stops = samples[samples["protocol"] == REPLICATION].set_index("resample")["parameter_wise_stop_rows"]
    paired = twins.join(stops, on="resample").filter(["parameter_wise_stop_rows", "twin_stop_rows"]).dropna()
    if paired.empty or paired.shape[1] < 2:
        return {}
    real, twin = paired["parameter_wise_stop_rows"], paired["twin_stop_rows"]
    found = value_range(real) | {"higher": (real > twin).sum()}
    return {f"jester.twins.real.{name}": float(value) for name, value in found.items()}


def _fits(fits: pd.DataFrame) -> Facts:
    for _, own in fits.set_index("protocol").select_dtypes("number").iterrows():
        yield str(own.name), own


def _optima(optima: pd.DataFrame) -> Facts:
    yield "ours", value_range(optima.loc[optima["sample"] == "ours", "mean_ari"])
    yield "samples", value_range(optima[optima["sample"] != "ours"].groupby("sample")["mean_ari"].mean())


BY_TABLE = {
    "replicates": _replicates,
    "mended": _mended,
    "plain": _plain,
    "resamples": _resamples,
    "twins": _twins,
    "grid": grid_facts,
    "fits": _fits,
    "optima": _optima,
}
