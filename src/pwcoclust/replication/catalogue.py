"""Which tables and figures there are, what each is made from, and its caption."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .inputs.sweeps import Setting
from .steps import call

SIMULATIONS = ("simulation1", "simulation2", "simulation3", "simulation4")
PAPER_SETTINGS = (*SIMULATIONS, "simulation1_multinomial", "simulation2_multinomial")
_PANELS = "as given, by combined clusters, by mean clusters and by variance clusters"


class Exhibit(NamedTuple):
    name: str
    maker: str  # a function of `replication.tables` or `replication.figures`
    caption: str
    inputs: dict[str, str]
    arguments: dict[str, Any] = {}  # noqa: RUF012
    dataset: str | None = None  # the real data set behind it
    section: str | None = None  # its section beyond the paper

    @property
    def kind(self) -> str:
        return self.maker.partition("s.")[0]

    @property
    def files(self) -> list[str]:
        endings = ("tex", "csv") if self.kind == "table" else ("pdf", "png")
        return [f"manuscript/{self.kind}s/{self.name}.{ending}" for ending in endings]

    @property
    def call(self) -> str:
        labels = {"name": self.name, "caption": self.caption} if self.kind == "table" else {}
        return call(self.maker, **labels, **self.arguments)


def replicates(*settings: str) -> dict[str, str]:
    return {name: f"results/simulations/{name}/replicates.csv" for name in settings}


def summary(setting: str) -> dict[str, str]:
    return {"summary": f"results/simulations/{setting}/summary.csv"}


def results(dataset: str, *names: str) -> dict[str, str]:
    return {name: f"results/datasets/{dataset}/{name}.csv" for name in names}


def _fit(dataset: str, role: str) -> dict[str, str]:
    return {
        "matrix": f"results/bulk/datasets/{dataset}/matrix.npy",
        "model": f"results/bulk/datasets/{dataset}/{role}.npz",
    }


def paper_simulations() -> Iterator[Exhibit]:
    for k in (1, 2):
        name, first, second = f"simulation{k}", 2 * k - 1, 2 * k
        example, spread = f"results/bulk/simulations/{name}/example", "mean (standard deviation) over the data sets"
        caption = f"Simulation {k}: summed absolute errors of the estimates, {spread}."
        yield Exhibit(f"table{first}", "tables.paper.means", caption, summary(name), {"suffix": "error"})
        caption = f"Simulation {k}: ARI of each partition against the truth, {spread}."
        yield Exhibit(f"table{second}", "tables.paper.means", caption, summary(name), {"suffix": "ari"})
        caption = f"Simulation {k}, first data set: each parameter over the best of ten chains from random starts."
        yield Exhibit(f"figure{first}", "figures.fits.trace", caption, {"model": f"{example}_ten_random_starts.npz"})
        inputs = {"matrix": f"{example}.npy", "model": f"{example}_default.npz"}
        yield Exhibit(
            f"figure{second}", "figures.fits.coclusters", f"Simulation {k}, first data set: {_PANELS}.", inputs
        )
    for k, search in ((3, "exhaustive"), (4, "greedy")):
        caption = f"Simulation {k}: how often the {search} search chose each number of clusters."
        yield Exhibit(f"table{k + 2}", "tables.paper.choices", caption, replicates(f"simulation{k}"))
    caption = "Errors of the mixing proportions under exact and under multinomial cluster sizes: median over data sets."
    yield Exhibit("cause_sizes", "tables.causes.sizes", caption, replicates(*SIMULATIONS[:2], *PAPER_SETTINGS[4:]))
    caption = "Failures by kind of start: an ARI under 0.85 in Simulations 1 and 2, a wrong size in 3 and 4."
    yield Exhibit("cause_starts", "tables.causes.starts", caption, replicates(*SIMULATIONS))
    caption = "The paper's mean update against the weighted one, on the same data sets, with 95% intervals."
    yield Exhibit("cause_mean_update", "tables.causes.mean_update", caption, replicates(*SIMULATIONS[:2]))


def _dataset_core(name: str, dataset: dict[str, Any]) -> Iterator[Exhibit]:
    """What every data set gets."""
    title, tables = dataset["title"], results(name, "crosstables")
    caption = f"{title}: columns in each traditional column cluster (rows) and each mean or variance cluster."
    yield Exhibit(f"{name}_columns", "tables.paper.crosstable", caption, tables, {"parts": ["mean", "variance"]})
    caption = f"{title}: rows in each parameter-wise (rows) and each traditional (columns) row cluster."
    yield Exhibit(f"{name}_rows", "tables.paper.crosstable", caption, tables, {"parts": ["row"]})
    fits = dataset["fits"] or {}
    for role in ["traditional", "parameter_wise", *(["larger"] if "larger" in fits else [])]:
        size = f"at {tuple(fits[role])}" if fits else "at its best size"
        view = "the traditional model" if role == "traditional" else "the parameter-wise model"
        caption = f"{title} under {view} {size}" + ("." if role == "traditional" else f": {_PANELS}.")
        yield Exhibit(f"{name}_{role}", "figures.fits.coclusters", caption, _fit(name, role))
    caption = f"{title}: the best ICL-BIC over all numbers of column clusters, at each number of row clusters."
    yield Exhibit(f"{name}_icl", "figures.fits.icl_curves", caption, results(name, "grid"))
    caption = f"{title}: the models fitted, and those that the searches chose (greedy: first seed)."
    yield Exhibit(f"{name}_models", "tables.datasets.models", caption, results(name, "fits", "greedy", "grid"))


def _jester_causes() -> Iterator[Exhibit]:
    audit = {"audit": "results/audit.csv"}
    caption = "Published ICL-BIC against other samples of users, with and without the mixing-proportion terms."
    yield Exhibit("cause_icl", "figures.causes.icl", caption, results("jester", "resamples") | audit)
    caption = "The model with the highest criterion, with and without the mixing-proportion terms."
    inputs = results("jester", "grid") | replicates("simulation3")
    yield Exhibit("cause_choice", "tables.causes.choice", caption, inputs)
    caption = "Row clusters at which the greedy search stops on our Jester sample, over seeds."
    yield Exhibit("cause_stops", "figures.causes.stops", caption, results("jester", "greedy") | audit)
    caption = "Chains on the exhaustive Jester grids that needed a rule on which the paper is silent."
    yield Exhibit("cause_empty", "tables.causes.empty_clusters", caption, results("jester", "grid"))


def dataset_exhibits(name: str, dataset: dict[str, Any]) -> Iterator[Exhibit]:
    numbers = {"columns": "table7", "rows": "table8", "traditional": "figure5", "parameter_wise": "figure6"}
    numbers |= {"larger": "figure7", "icl": "figure8"}
    section, title = f"dataset {name}", dataset["title"]
    if dataset["class_seeds"]:
        caption = f"{title}: ARI of the row clusters against the known classes, over seeds."
        yield Exhibit(
            f"{name}_classes", "tables.datasets.classes", caption, results(name, "classes"), {}, name, section
        )
    if dataset["holdout"]:
        caption = (
            f"{title}, all rows, with {dataset['holdout']['share']:.0%} of the cells held out: mean (sd) over splits."
        )
        yield Exhibit(
            f"{name}_holdout", "tables.datasets.holdout", caption, results(name, "holdout"), {}, name, section
        )
    for exhibit in _dataset_core(name, dataset):
        if name == "jester":
            yield exhibit._replace(name=numbers.get(exhibit.name.removeprefix("jester_"), exhibit.name), dataset=name)
        else:
            yield exhibit._replace(dataset=name, section=section)
    if name == "jester":
        yield from (exhibit._replace(dataset=name) for exhibit in _jester_causes())


def setting_exhibits(name: str, setting: Setting) -> Iterator[Exhibit]:
    title, inputs = setting["title"], summary(name)
    shared = inputs, {"axes": list(setting["sweep"])}, None, f"setting {name}"
    over = f"over {setting['replicates']} data sets"
    yield Exhibit(f"{name}_curves", "figures.studies.curves", f"{title}: means {over}, with 95% intervals.", *shared)
    caption = f"{title}: recovery with the true numbers of clusters given, mean (standard deviation) {over}."
    yield Exhibit(f"{name}_recovery", "tables.studies.recovery", caption, *shared)
    if setting["search"] and {"parameter_wise", "traditional"} & set(setting["methods"]):
        caption = f"{title}: what the {setting['study']} search chose, as means and shares {over}."
        caption += " Fell short: the true size, fitted directly, had a higher ICL-BIC than the size chosen."
        yield Exhibit(f"{name}_selection", "tables.studies.selection", caption, *shared)
