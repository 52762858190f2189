"""The tables and figures: their names, their captions and who shows them. `workflow/rules/` says what makes each."""

from collections.abc import Collection, Iterator
from typing import Any

from ..studies.exhibits import subjects_of_setting
from ..workflow.exhibits.listing import Exhibit, Subject
from .config import SIMULATIONS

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
LIMITS = {"dependence": {"n", "correlation"}, "weak_signal": {"signal"}}  # the article's, each with its factors

# The discussed settings' own exhibits that the supplement shows. The others are built only on request.
_IN_SUPPLEMENT = ("high_dimension_curves", "dependence_selection")
_PANELS = "as given, by combined clusters, and by each partition of the columns"
Spec = dict[str, Any]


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
        "Failures under each protocol, on the same data sets within a column. In Simulations 1 and 2 a fit fails if "
        "the ARI of one of its partitions is below 0.85 or every try empties a cluster, and in Simulations 3 and 4 if "
        "the search chooses a wrong size."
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


def _core_analyses(dataset: Spec) -> Iterator[Subject]:
    title, fits = dataset["title"], dataset["fits"] or {}
    yield "columns", "table", f"{title}: columns in each traditional column cluster and each parameter-wise cluster."
    yield "rows", "table", f"{title}: rows in each parameter-wise and each traditional row cluster."
    for role in ["traditional", "parameter_wise", *(["larger"] if "larger" in fits else [])]:
        size = f"at {tuple(fits[role])}" if fits else "at its best size"
        view = f"traditional model {size}" if role == "traditional" else f"parameter-wise model {size}: {_PANELS}"
        yield role, "figure", f"{title} under the {view}."
    caption = f"{title}: the best ICL-BIC over all numbers of column clusters, at each number of row clusters."
    if (protocol := dataset["grid_protocols"][0]) != dataset["protocols"][0]:
        caption += f" Unlike the other fits, these use the protocol {protocol}."
    yield "icl", "figure", caption
    edge = "A size marked + lies on the upper edge of its range, so the best may be larger."
    yield "models", "table", f"{title}: the models fitted, and those that the searches chose. {edge}"


def discussed_sections(settings: Spec) -> list[str]:
    return [section for section, names in SECTIONS.items() if all(name in settings for name in names)]


def limit_settings(settings: Spec) -> list[str]:
    """Those of the article's section on limits. It needs them all, and a user's own of the same name will not do."""
    is_complete = all(name in settings and set(settings[name]["sweep"]) == own for name, own in LIMITS.items())
    return list(LIMITS) if is_complete else []


def users_studies(settings: Spec, data: Spec, discussed_data: Collection[str]) -> list[str]:
    """The settings, data sets and collections that the documents' prose does not discuss."""
    discussed = {*SIMULATIONS, *limit_settings(settings)}
    discussed |= {name for section in discussed_sections(settings) for name in SECTIONS[section]}
    public = {name for name in discussed_data if name in data and (data[name]["url"] or name == "jester")}
    return [name for name in settings if name not in discussed] + [name for name in data if name not in public]


def _limits(settings: Spec) -> Iterator[Exhibit]:
    if limit_settings(settings):
        caption = (
            "Simulation 4 with a correlation between the columns of each mean cluster. There are three row clusters. "
            f"Points are means over {settings['dependence']['replicates']} data sets, with 95% intervals."
        )
        yield Exhibit("limits", "figure", caption, document="article")


def list_exhibits(
    settings: Spec, data: Spec, users: Collection[str], compared: dict[str, list[Subject]], on_page: Collection[str]
) -> dict[str, Exhibit]:
    """`compared` has the comparisons' subjects for each of the `data`, and `on_page` what their page shows."""
    found = [*_paper_simulations(), *_sections(settings), *_limits(settings)]
    found += _jester_causes(data["jester"]) if "jester" in data else ()
    subjects = {name: list(subjects_of_setting(spec)) for name, spec in settings.items() if name not in SIMULATIONS}
    subjects |= {
        name: [*compared[name], *(() if "files" in spec else _core_analyses(spec))] for name, spec in data.items()
    }
    for study, own in subjects.items():
        for subject, kind, caption in own:
            name, document = f"{study}_{subject}", None
            if study in users or name in _IN_SUPPLEMENT:
                document = "supplement"
            elif name in on_page:
                document = "comparisons"
            if name in PAPER_NUMBERS:
                name, document = PAPER_NUMBERS[name], "article"
            found.append(Exhibit(name, kind, caption, study if study in data else None, subject, study, document))
    return {exhibit.name: exhibit for exhibit in found}
