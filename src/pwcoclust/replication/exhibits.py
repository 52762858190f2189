"""The names and captions of the tables and figures. `workflow/rules/` says what makes each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

SIMULATIONS = ("simulation1", "simulation2", "simulation3", "simulation4")
PAPER_SETTINGS = (*SIMULATIONS, "simulation1_multinomial", "simulation2_multinomial")
PAPER_NUMBERS = {
    "jester_columns": "table7",
    "jester_rows": "table8",
    "jester_traditional": "figure5",
    "jester_parameter_wise": "figure6",
    "jester_larger": "figure7",
    "jester_icl": "figure8",
}
_PANELS = "as given, by combined clusters, and by each partition of the columns"
Spec = dict[str, Any]


class Exhibit(NamedTuple):
    name: str
    kind: str  # "table" or "figure"
    caption: str
    data: str | None = None  # the data set or collection behind it
    subject: str | None = None  # what it shows of that, such as "columns"
    section: str | None = None  # of the report, if it is not part of the replication

    @property
    def files(self) -> list[str]:
        endings = ("tex", "csv") if self.kind == "table" else ("pdf", "png")
        return [f"manuscript/{self.kind}s/{self.name}.{ending}" for ending in endings]


def _paper_simulations() -> Iterator[Exhibit]:
    for k in (1, 2):
        odd, even, spread = 2 * k - 1, 2 * k, "mean (standard deviation) over the data sets"
        yield Exhibit(f"table{odd}", "table", f"Simulation {k}: summed absolute errors of the estimates, {spread}.")
        yield Exhibit(f"table{even}", "table", f"Simulation {k}: ARI of each partition against the truth, {spread}.")
        caption = f"Simulation {k}, first data set: each parameter over the best of ten chains from random starts."
        yield Exhibit(f"figure{odd}", "figure", caption)
        yield Exhibit(f"figure{even}", "figure", f"Simulation {k}, first data set: {_PANELS}.")
    for k, search in ((3, "exhaustive"), (4, "greedy")):
        caption = f"Simulation {k}: how often the {search} search chose each number of clusters."
        yield Exhibit(f"table{k + 2}", "table", caption)
    caption = "Errors of the mixing proportions under exact and under multinomial cluster sizes: median over data sets."
    yield Exhibit("cause_sizes", "table", caption)
    caption = "Failures by kind of start: an ARI under 0.85 in Simulations 1 and 2, a wrong size in 3 and 4."
    yield Exhibit("cause_starts", "table", caption)
    caption = "The paper's mean update against the weighted one, on the same data sets, with 95% intervals."
    yield Exhibit("cause_mean_update", "table", caption)


def _jester_causes(dataset: Spec) -> Iterator[Exhibit]:
    caption = "Published ICL-BIC against other samples of users, with and without the mixing-proportion terms."
    yield Exhibit("cause_icl", "figure", caption, "jester")
    caption = "The best model with and without the mixing-proportion terms; + marks the upper edge of a range."
    yield Exhibit("cause_choice", "table", caption, "jester")
    caption = "Row clusters at which the greedy search stops on our Jester sample, over seeds."
    yield Exhibit("cause_stops", "figure", caption, "jester")
    caption = "Fits on the exhaustive Jester grids that needed a rule on which the paper is silent."
    yield Exhibit("cause_empty", "table", caption, "jester")
    if dataset["optima"]:
        caption = "Agreement of mean clusters with traditional column clusters: a point for each seed, by sample."
        yield Exhibit("cause_optima", "figure", caption, "jester", section="causes")


def _further_analyses(dataset: Spec) -> Iterator[tuple[str, str, str]]:
    title = dataset["title"]
    if dataset["class_seeds"]:
        yield "classes", "table", f"{title}: ARI of the row clusters against the known classes, over seeds."
    if holdout := dataset["holdout"]:
        held = f"{title}, all rows, with {holdout['share']:.0%} of the cells held out"
        yield "holdout", "table", f"{held}: mean (standard deviation) over splits."
    if families := dataset["families"]:
        held = f"{families['share']:.0%} of the cells held out, mean over {families['repeats']} splits"
        held += ". ARI compares the first column partition with known classes" * ("column_classes" in families)
        yield "families", "table", f"{title}: ICL-BIC of the whole fit, and prediction with {held}."
    if holdout or families:
        yield "prediction", "figure", f"{title}: held-out log-likelihood per cell, a point for each split."


def _core_analyses(dataset: Spec) -> Iterator[tuple[str, str, str]]:
    title, fits = dataset["title"], dataset["fits"] or {}
    yield "columns", "table", f"{title}: columns in each traditional column cluster and each parameter-wise cluster."
    yield "rows", "table", f"{title}: rows in each parameter-wise and each traditional row cluster."
    for role in ["traditional", "parameter_wise", *(["larger"] if "larger" in fits else [])]:
        size = f"at {tuple(fits[role])}" if fits else "at its best size"
        view = f"traditional model {size}" if role == "traditional" else f"parameter-wise model {size}: {_PANELS}"
        yield role, "figure", f"{title} under the {view}."
    caption = f"{title}: the best ICL-BIC over all numbers of column clusters, at each number of row clusters."
    yield "icl", "figure", caption
    caption = f"{title}: the models fitted, and those that the searches chose (greedy: first seed)."
    yield (
        "models",
        "table",
        f"{caption} A size marked + lies on the upper edge of its range, so the best may be larger.",
    )


def _of_dataset(name: str, dataset: Spec) -> Iterator[Exhibit]:
    for subject, kind, caption in _further_analyses(dataset):
        yield Exhibit(f"{name}_{subject}", kind, caption, name, subject, f"dataset {name}")
    for subject, kind, caption in _core_analyses(dataset):
        own, section = f"{name}_{subject}", None if name == "jester" else f"dataset {name}"
        yield Exhibit(PAPER_NUMBERS.get(own, own), kind, caption, name, subject, section)
    yield from _jester_causes(dataset) if name == "jester" else ()


def _of_collection(name: str, collection: Spec) -> Iterator[Exhibit]:
    captions = {
        ("paired", "figure"): "the recipe's ARI less each other method's, a point for each data set, with the mean "
        "and its 95% interval from resampling studies",
        (
            "methods",
            "table",
        ): "means over the data sets, and paired differences with 95% intervals from resampling studies",
        ("sets", "table"): "ARI on each data set, which has n samples in G classes, and the G chosen unaided",
        (
            "example",
            "figure",
        ): f"{next(iter(collection['files']))} under the recipe, with the known classes beside it; the table shows how "
        "typical it is",
    }
    for (subject, kind), caption in captions.items():
        yield Exhibit(
            f"{name}_{subject}", kind, f"{collection['title']}: {caption}.", name, subject, f"collection {name}"
        )


def _of_setting(name: str, setting: Spec) -> Iterator[Exhibit]:
    over, several = f"over {setting['replicates']} data sets", len(setting["methods"]) * len(setting["protocols"]) > 1
    captions = {
        ("curves", "figure"): f"means {over}, with 95% intervals",
        ("recovery", "table"): f"fits with the true numbers of clusters given, mean (standard deviation) {over}"
        + ". Behind is the first method's row ARI less this one's, paired, with its 95% interval" * several,
    }
    if setting["search"]:
        captions["selection", "table"] = (
            f"what the search chose, as means and shares {over}. "
            "On edge: the choice was the largest that a range allows. Fell short: the true size, fitted directly, "
            "scored higher"
        )
    for (subject, kind), caption in captions.items():
        yield Exhibit(f"{name}_{subject}", kind, f"{setting['title']}: {caption}.", None, subject, f"setting {name}")


def list_exhibits(settings: Spec, datasets: Spec, collections: Spec) -> dict[str, Exhibit]:
    found = list(_paper_simulations())
    further = {name: setting for name, setting in settings.items() if name not in PAPER_SETTINGS}
    for specs, describe in ((further, _of_setting), (collections, _of_collection), (datasets, _of_dataset)):
        found += [exhibit for name, spec in specs.items() for exhibit in describe(name, spec)]
    return {exhibit.name: exhibit for exhibit in found}
