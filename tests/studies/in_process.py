"""A study from its setting to its tables, as the workflow's jobs run it, but without Snakemake."""

import pandas as pd
import yaml
from conftest import ROOT

from pwcoclust.studies import figures, tables
from pwcoclust.studies.design import Study
from pwcoclust.studies.digests import function_digests, without_words
from pwcoclust.studies.exhibits import subjects_of_setting
from pwcoclust.studies.settings import load_setting
from pwcoclust.studies.store import fit_batch
from pwcoclust.studies.summaries import summarise
from pwcoclust.workflow.config_files import read_yaml

SCHEMAS = ROOT / "workflow/schemas"
PROTOCOLS = read_yaml(ROOT / "config/config.yaml")["protocols"]
RESULTS = ("replicates", "summary", "differences")
SMALL = {
    "study": "recovery",
    "replicates": 2,
    "n": 40,
    "p": 12,
    "means": [[0, 2], [5, 3]],
    "variances": [[1, 4], [3, 1]],
    "protocols": ["single_chain"],
}
IMPORTS = "import numpy as np\nfrom pwcoclust.studies import Estimate, Truth\n"


class Project:
    def __init__(self, folder, name="mine"):
        self.folder, self.name = folder, name
        self.settings = folder / "config/simulations"
        self.settings.mkdir(parents=True)

    def load(self, code=None, **changes):
        """The small setting with these changes. None takes a key out."""
        written = {key: value for key, value in (SMALL | changes).items() if value is not None}
        if code:
            (self.settings / "own.py").write_text(IMPORTS + code, encoding="utf-8")
            written["code"] = "own.py"
        return self.load_text(yaml.safe_dump(written, sort_keys=False))

    def load_text(self, text):
        (path := self.settings / f"{self.name}.yaml").write_text(text, encoding="utf-8")
        self.setting = load_setting(path, SCHEMAS, PROTOCOLS)
        self.study = Study(self.setting)
        return self.setting

    def run(self, code=None, n_batches=1, seed=1, **changes):
        self.load(code, **changes)
        return self.fit(n_batches, seed)

    def fit(self, n_batches=1, seed=1):
        """Returns the replicates."""
        batches = [self.folder / f"batch{k}.json" for k in range(n_batches)]
        shared = self.name, seed, without_words(self.setting), function_digests(self.study), self.folder / "fits"
        for k, path in enumerate(batches):
            fit_batch({}, {"records": path}, *shared, k, n_batches)
        outputs = {name: self.path(name) for name in (*RESULTS, "digest")}
        measures = [measure.name for measure in self.study.measures]
        summarise({"batches": batches}, outputs, self.study.sweep, measures, self.study.scales(), "")
        return self.read("replicates")

    def path(self, name):
        return self.folder / f"{name}.csv"

    def read(self, name):
        return pd.read_csv(self.path(name))

    def n_fits(self):
        """All that were ever run here."""
        return sum(path.read_text().count("\n") for path in (self.folder / "fits").iterdir())

    def table(self, subject="recovery"):
        caption = next(caption for own, _, caption in subjects_of_setting(self.setting) if own == subject)
        outputs = {"csv": self.path(subject), "tex": self.folder / f"{subject}.tex"}
        inputs = {name: self.path(name) for name in RESULTS}
        getattr(tables, subject)(inputs, outputs, subject, caption, self.study.layout())
        return pd.read_csv(outputs["csv"], dtype=str, keep_default_na=False)

    def figure(self):
        outputs = {kind: self.folder / f"curves.{kind}" for kind in ("pdf", "png")}
        figures.curves({"summary": self.path("summary")}, outputs, "", layout=self.study.layout())
        return outputs["png"]
