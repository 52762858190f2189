"""What the workflow has to make, given the configuration and the data that can be had."""

from pathlib import Path
from typing import Any

from . import catalogue
from .catalogue import PAPER_SETTINGS, Exhibit
from .inputs import sources
from .inputs.batches import analysis_batches, simulation_batches
from .inputs.settings import load_datasets, load_settings

_PAPER_ANALYSES = ("shape", "fits", "crosstables", "grid", "greedy", "resamples")
_DIGESTED = ("summary", "classes", "holdout")  # results that a section of the report puts into words
_NEEDS = {  # the keys of a data set that each analysis reads, so that editing another reruns nothing
    "grid": ("sample", "search"),
    "greedy": ("sample", "search"),
    "resamples": ("sample", "search", "fits"),
    "classes": ("sample", "fits"),
    "holdout": ("holdout",),
}


class Plan:
    def __init__(self, config: dict[str, Any], settings_folder: Path, schemas: Path) -> None:
        self.config = config
        self.datasets = load_datasets(config, schemas)
        self.settings = load_settings(settings_folder, schemas, config["protocols"])
        self._check_paper(settings_folder)
        self._simulation_batches = {name: simulation_batches(setting) for name, setting in self.settings.items()}
        self._analysis_batches = {name: analysis_batches(dataset) for name, dataset in self.datasets.items()}

        exhibits = list(catalogue.paper_simulations())
        for name, setting in self.settings.items():
            exhibits += [] if name in PAPER_SETTINGS else catalogue.setting_exhibits(name, setting)
        # Live data sets are rerun. Of the others, the stored ones have committed results to fall back on.
        self.live, self.stored = [name for name in self.datasets if self._obtainable(name)], []
        for name, dataset in self.datasets.items():
            own = list(catalogue.dataset_exhibits(name, dataset))
            files = [*self._dataset_results(name, False).values(), *(file for each in own for file in each.files)]
            if name not in self.live and all(Path(file).exists() for file in files):
                self.stored.append(name)
            exhibits += own if name in self.live + self.stored else []
        self.exhibits: dict[str, Exhibit] = {exhibit.name: exhibit for exhibit in exhibits}

    def _check_paper(self, folder: Path) -> None:
        if absent := [name for name in PAPER_SETTINGS if name not in self.settings]:
            raise ValueError(f"{folder / absent[0]}.yaml is missing; the paper's tables need it")
        jester = self.datasets.get("jester")
        if jester and not (jester["resamples"] and "larger" in jester["fits"]):
            raise ValueError("config/config.yaml: datasets.jester: the audit needs resamples and fits.larger")

    def _obtainable(self, name: str) -> bool:
        file, url, sha256 = (self.datasets[name][key] for key in ("file", "url", "sha256"))
        return bool(sources.locate(file, url, sha256) if url else not sha256 or sources.check(Path(file), sha256))

    @property
    def notice(self) -> str:
        lines = []
        for name, dataset in self.datasets.items():
            if name not in self.live:
                fate = "are the stored ones, untouched" if name in self.stored else "are left out"
                lines += [
                    f"\nNOT RERUN: {dataset['title']}. {dataset['file']} was not found and could not be downloaded,",
                    f"so its results, tables and figures {fate}. Everything else is recomputed.",
                    f"Get it from {dataset['url']}",
                    f"and put it in {sources.cache_folder()}, or in a folder that PWCOCLUST_DATA names.",
                ]
        return "\n".join(lines)

    def simulation(self, name: str) -> dict[str, Any]:
        """The arguments of a simulation step. Words are left out, so rewording refits nothing."""
        setting = {key: value for key, value in self.settings[name].items() if key not in ("title", "description")}
        return {"name": name, "seed": self.config["seed"], "setting": setting}

    def simulation_batch(self, name: str, batch: int) -> dict[str, Any]:
        return self.simulation(name) | {"tasks": self._simulation_batches[name][batch]}

    def simulation_batch_files(self, name: str) -> list[str]:
        return [f"results/bulk/simulations/{name}/batch{k}.csv" for k in range(len(self._simulation_batches[name]))]

    def source(self, name: str) -> dict[str, Any]:
        return {key: self.datasets[name][key] for key in ("file", "url", "sha256", "read", "sample")}

    def local_file(self, name: str) -> dict[str, str]:
        """A user's file is an input. A public one is pinned by its checksum, wherever it lies."""
        return {} if self.datasets[name]["url"] else {"file": self.datasets[name]["file"]}

    def size_source(self, name: str) -> dict[str, str]:
        return {} if self.datasets[name]["fits"] else catalogue.results(name, "grid")

    def dataset(self, name: str, *keys: str) -> dict[str, Any]:
        dataset, protocols = self.datasets[name], self.config["protocols"]
        options = {protocol: dataset["fit"] | protocols[protocol] for protocol in ("default", "single_chain")}
        return {"spec": {"name": name, "seed": self.config["seed"], "options": options} | {k: dataset[k] for k in keys}}

    def analysis_batch(self, name: str, analysis: str, batch: int) -> dict[str, Any]:
        tasks = self._analysis_batches[name][analysis][batch]
        return self.dataset(name, *_NEEDS[analysis]) | {"analysis": analysis, "tasks": tasks}

    def analysis_batch_files(self, name: str, analysis: str) -> list[str]:
        count = len(self._analysis_batches[name].get(analysis, []))
        return [f"results/bulk/datasets/{name}/{analysis}/batch{k}.csv" for k in range(count)]

    def _dataset_results(self, name: str, paper_only: bool) -> dict[str, str]:
        tables = [*_PAPER_ANALYSES[:3], *self._analysis_batches[name]]
        return catalogue.results(name, *(_PAPER_ANALYSES if paper_only else tables))

    def paper_results(self) -> dict[str, str]:
        jester = self._dataset_results("jester", True) if "jester" in self.live + self.stored else {}
        return catalogue.replicates(*PAPER_SETTINGS) | jester

    def tidy_results(self, paper_only: bool) -> list[str]:
        if paper_only:
            return list(self.paper_results().values())
        real = [file for name in self.live + self.stored for file in self._dataset_results(name, False).values()]
        return [*catalogue.replicates(*self.settings).values(), *real]

    def to_render(self, kind: str) -> list[str]:
        return [name for name, each in self.exhibits.items() if each.kind == kind and each.dataset not in self.stored]

    def _shown(self, paper_only: bool) -> list[Exhibit]:
        return [exhibit for exhibit in self.exhibits.values() if not (paper_only and exhibit.section)]

    def report_inputs(self, paper_only: bool) -> dict[str, Any]:
        audit = {"audit": "results/audit.csv", "published_crosstables": "results/published_crosstables.csv"}
        shown = self._shown(paper_only)
        studies = {path for each in shown for key, path in each.inputs.items() if each.section and key in _DIGESTED}
        files = {"exhibits": [file for each in shown for file in each.files], "studies": sorted(studies)}
        return audit | self.paper_results() | files

    def outline(self, paper_only: bool) -> dict[str, Any]:
        """The words that the report takes from the configuration."""
        described = {f"setting {name}": setting for name, setting in self.settings.items()}
        described |= {f"dataset {name}": dataset for name, dataset in self.datasets.items()}
        shown = self._shown(paper_only)
        return {
            "exhibits": {
                each.name: {"kind": each.kind, "caption": each.caption, "section": each.section} for each in shown
            },
            "sections": {
                each.section: {key: described[each.section][key] for key in ("title", "description")}
                for each in shown
                if each.section
            },
            "credits": {dataset["title"]: dataset["credit"] for dataset in self.datasets.values() if dataset["credit"]},
            "stored": [self.datasets[name]["title"] for name in self.stored],
            "seed": self.config["seed"],
        }

    def provenance(self) -> dict[str, Any]:
        not_rerun = [name for name in self.datasets if name not in self.live]
        return {"config": self.config | {"datasets": self.datasets}, "settings": self.settings, "not_rerun": not_rerun}

    def targets(self, paper_only: bool) -> list[str]:
        shown = self._shown(paper_only)
        settings = PAPER_SETTINGS if paper_only else self.settings
        files = [file for name in settings for file in self.simulation_batch_files(name)]
        files += [file for each in shown if each.dataset not in self.stored for file in each.inputs.values()]
        for name in (name for name in self.live if name == "jester" or not paper_only):
            for analysis in self._dataset_results(name, paper_only):
                files += self.analysis_batch_files(name, analysis)
        files += self.tidy_results(paper_only) + [file for each in shown for file in each.files]
        if paper_only:
            return [*files, "manuscript/replication_only.pdf"]
        return [*files, "manuscript/replication.pdf", "manuscript/README.md", "results/provenance.json"]
