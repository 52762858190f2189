"""The tables and figures: their names, their captions and who shows them. `workflow/rules/` says what makes each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..studies.settings import SIMULATIONS

OTHER_PROTOCOLS = ("simulation1_multinomial", "simulation2_multinomial")
PAPER_SETTINGS = (*SIMULATIONS, *OTHER_PROTOCOLS)  # all that have the paper's designs
PAPER_NUMBERS = {
    "jester_columns": "table7",
    "jester_rows": "table8",
    "jester_traditional": "figure5",
    "jester_parameter_wise": "figure6",
    "jester_larger": "figure7",
    "jester_icl": "figure8",
}

# The settings that each section of the supplement discusses. Any other setting gets a section without prose.
SECTIONS = {
    "protocols": OTHER_PROTOCOLS,
    "partitions": ("comparison_independent", "comparison_coinciding"),
    "wide": ("high_dimension", "high_dimension_selection"),
    "robustness": ("robustness_tails", "robustness_skew", "robustness_missing"),
    "searches": ("search_checkerboard", "search_strategies"),
    "families": ("student_t_recovery", "skew_t_recovery", "ordinal_recovery"),
    "family_sizes": ("student_t_selection", "skew_t_selection", "ordinal_selection"),
}
DISCUSSED_DATA = ("jester", "lymphoma", "bfi", "cancer", "counts", "unaided", "categories")

# Which of the discussed studies' own exhibits a document shows. The others are built only on request.
_DOCUMENT_OF = {
    "high_dimension_curves": "supplement",
    "jester_families": "supplement",
    "bfi_families": "supplement",
    "counts_dispersions": "supplement",
    "cancer_methods": "comparisons",
    "unaided_sets": "comparisons",
    "unaided_agreement": "comparisons",
    "counts_sets": "comparisons",
    "categories_sets": "comparisons",
    "jester_centring": "comparisons",
    "bfi_centring": "comparisons",
}
_PANELS = "as given, by combined clusters, and by each partition of the columns"
Spec = dict[str, Any]


class Exhibit(NamedTuple):
    name: str
    kind: str  # "table" or "figure"
    caption: str
    data: str | None = None  # the data set or collection behind it
    subject: str | None = None  # what it shows of one study, such as "columns"
    study: str | None = None  # that setting, data set or collection
    document: str | None = None  # "article", "supplement" or the site's page of "comparisons", if one shows it

    def files_in(self, folder: str) -> list[str]:
        endings = ("tex", "csv") if self.kind == "table" else ("pdf", "png")
        return [f"manuscript/{folder}/{self.name}.{ending}" for ending in endings]

    @property
    def own_files(self) -> list[str]:
        """In manuscript/tables or manuscript/figures, where every exhibit can be asked for."""
        return self.files_in(f"{self.kind}s")

    @property
    def files(self) -> list[str]:
        """Where its document takes it from."""
        return self.files_in("supplement") if self.document in ("supplement", "comparisons") else self.own_files


def _paper_simulations() -> Iterator[Exhibit]:
    captions = {}
    for k in (1, 2):
        odd, even, spread = 2 * k - 1, 2 * k, "mean (standard deviation) over the data sets"
        captions[f"table{odd}"] = f"Simulation {k}: summed absolute errors of the estimates, {spread}."
        captions[f"table{even}"] = f"Simulation {k}: ARI of each partition against the truth, {spread}."
        captions[f"figure{odd}"] = f"Simulation {k}, first data set: the parameters over the chain."
        captions[f"figure{even}"] = f"Simulation {k}, first data set: {_PANELS}."
    for k, search in ((3, "exhaustive"), (4, "greedy")):
        captions[f"table{k + 2}"] = f"Simulation {k}: how often the {search} search chose each number of clusters."
    for name, caption in captions.items():
        yield Exhibit(name, name[:-1], caption, document="article")
    caption = "Errors of the mixing proportions against the realised and the nominal shares: median over data sets."
    yield Exhibit("cause_sizes", "table", caption)


def _sections(settings: Spec) -> Iterator[Exhibit]:
    """The exhibits that join several settings."""
    complete = discussed_sections(settings)
    caption = (
        "Failures under each protocol. In Simulations 1 and 2 a fit fails if the ARI of one of its partitions is "
        "below 0.85 or every try empties a cluster, and in Simulations 3 and 4 if the search chooses a wrong size."
    )
    yield Exhibit("cause_starts", "table", caption, document="supplement")
    caption = "The paper's mean update against the weighted one, on the same data sets, with 95% intervals."
    yield Exhibit("cause_mean_update", "table", caption)
    intervals = "Points are means over data sets, with 95% intervals."
    joined = {
        "partitions": ("figure", f"Both models and five baselines, given the true numbers of clusters. {intervals}"),
        "robustness": ("figure", f"Departures from the Gaussian model. {intervals}"),
        "families": ("figure", f"Each family on its own data, beside the Gaussian model. {intervals}"),
        "searches": ("table", "Three search strategies: means and shares over the data sets."),
    }
    for name, (kind, caption) in joined.items():
        if name in complete:
            yield Exhibit(name, kind, caption, subject=f"joined_{kind}", document="supplement")


def _jester_causes(dataset: Spec) -> Iterator[Exhibit]:
    caption = "The published ICL-BIC values among those of other samples of users."
    yield Exhibit("cause_icl", "figure", caption, "jester", document="article")
    caption = (
        "The traditional greedy search on each sample of users. Thicker lines and larger discs stand for more samples."
    )
    yield Exhibit("cause_stops", "figure", caption, "jester", document="article")
    caption = "The best model with and without the mixing-proportion terms; + marks the upper edge of a range."
    yield Exhibit("cause_choice", "table", caption, "jester")
    caption = "Fits on the exhaustive Jester grids that needed a rule on which the paper is silent."
    yield Exhibit("cause_empty", "table", caption, "jester")
    if dataset["optima"]:
        caption = "Our default's agreement of mean clusters with traditional column clusters, by sample and seed."
        yield Exhibit("cause_optima", "figure", caption, "jester", document="supplement")


def _further_analyses(dataset: Spec) -> Iterator[tuple[str, str, str]]:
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
    edge = "A size marked + lies on the upper edge of its range, so the best may be larger."
    yield "models", "table", f"{title}: the models fitted, and those that the searches chose. {edge}"


def _of_collection(collection: Spec) -> Iterator[tuple[str, str, str]]:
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


def _of_setting(setting: Spec) -> Iterator[tuple[str, str, str]]:
    title, over = setting["title"], f"over {setting['replicates']} data sets"
    yield "curves", "figure", f"{title}: means {over}, with 95% intervals."
    caption = f"{title}: fits with the true numbers of clusters given, mean (standard deviation) {over}."
    if len(setting["methods"]) * len(setting["protocols"]) > 1:
        caption += " The lead is the first method's row ARI less this one's, paired, with its 95% interval."
    yield "recovery", "table", caption
    if setting["search"]:
        yield (
            "selection",
            "table",
            f"{title}: what the search chose, as means and shares {over}. On edge: the choice was the largest that a "
            "range allows. Fell short: the true size, fitted directly, scored higher.",
        )


def discussed_sections(settings: Spec) -> list[str]:
    return [section for section, names in SECTIONS.items() if all(name in settings for name in names)]


def users_studies(settings: Spec, data: Spec) -> list[str]:
    """The settings, data sets and collections that the documents' prose does not discuss."""
    discussed = {*SIMULATIONS, *(name for section in discussed_sections(settings) for name in SECTIONS[section])}
    public = {name for name in DISCUSSED_DATA if name in data and (data[name]["url"] or name == "jester")}
    return [name for name in settings if name not in discussed] + [name for name in data if name not in public]


def list_exhibits(settings: Spec, datasets: Spec, collections: Spec) -> dict[str, Exhibit]:
    found = [*_paper_simulations(), *_sections(settings)]
    found += _jester_causes(datasets["jester"]) if "jester" in datasets else ()
    users = users_studies(settings, datasets | collections)
    studies = [
        *((name, None, _of_setting(spec)) for name, spec in settings.items() if name not in SIMULATIONS),
        *((name, name, [*_further_analyses(spec), *_core_analyses(spec)]) for name, spec in datasets.items()),
        *((name, name, _of_collection(spec)) for name, spec in collections.items()),
    ]
    for study, data, own in studies:
        for subject, kind, caption in own:
            name = f"{study}_{subject}"
            document = "supplement" if study in users else _DOCUMENT_OF.get(name)
            if name in PAPER_NUMBERS:
                name, document = PAPER_NUMBERS[name], "article"
            found.append(Exhibit(name, kind, caption, data, subject, study, document))
    return {exhibit.name: exhibit for exhibit in found}
