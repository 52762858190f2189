"""An edit reruns every job that could run the edited code, and leaves the other families' studies alone."""

import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from conftest import ROOT

from pwcoclust.studies.design import Study
from pwcoclust.studies.digests import function_digests
from pwcoclust.studies.settings import load_setting
from pwcoclust.workflow import fingerprint
from pwcoclust.workflow.config_files import read_yaml
from pwcoclust.workflow.fingerprint import PACKAGE, code_digest, dependencies

SCRIPTS, SCHEMAS = ROOT / "workflow/scripts", ROOT / "workflow/schemas"
PROTOCOLS = read_yaml(ROOT / "config/config.yaml")["protocols"]
NEGATIVE_BINOMIAL = PACKAGE / "families/negative_binomial/scores.py"
TINY = {"study": "greedy", "search": [2, 2], "replicates": 1, "n": 30, "p": 12, "protocols": ["default"]}
GAUSSIAN = TINY | {"means": [[0, 2], [5, 3]], "variances": [[1, 4], [3, 1]], "sweep": {"standardize": [False, True]}}
GAUSSIAN |= {"methods": ["parameter_wise", "traditional", "paper", "kmeans"], "fit": {"criterion": "marginal"}}
COUNTS = TINY | {"family": "negative_binomial"}
COUNTS |= {"parameters": {"rates": [[2, 8], [8, 2]], "dispersions": [[1.2, 7], [1.2, 7]]}}
JOB = """
import ast, sys
from pathlib import Path
from pwcoclust.studies.store import fit_batch
fit_batch({}, {"records": Path("records.json")}, "mine", 1, *ast.literal_eval(sys.argv[1]), "fits", 0, 1)
print(*(module.__file__ for name, module in sys.modules.items() if name.split(".")[0] == "pwcoclust"), sep="\\n")
"""


@pytest.fixture
def edit(monkeypatch):
    """Makes the digests read one file, and no other, as if it had been edited."""
    read_source = fingerprint.read_source

    def pretend(edited):
        def read(path):
            source = read_source(path)
            return source._replace(code=source.code + "\nedited = True") if path == edited else source

        monkeypatch.setattr(fingerprint, "read_source", read)
        code_digest.cache_clear()

    yield pretend
    code_digest.cache_clear()


@pytest.mark.parametrize("written", [GAUSSIAN, COUNTS], ids=["gaussian", "counts"])
def test_an_edit_to_any_module_that_a_study_loads_is_noticed(tmp_path, edit, written):
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(written))
    study = Study(load_setting(tmp_path / "mine.yaml", SCHEMAS, PROTOCOLS))
    before = function_digests(study)
    command = [sys.executable, "-c", JOB, repr((study.setting, before))]
    loaded = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.splitlines()
    assert '"error"' not in (tmp_path / "records.json").read_text() and str(PACKAGE / "search.py") in loaded
    for path in loaded:
        edit(Path(path))
        assert function_digests(study) != before, path


def test_an_edit_to_the_negative_binomial_leaves_the_other_studies_alone(edit):
    paths = sorted((ROOT / "config/simulations").glob("*.yaml"))
    studies = [Study(load_setting(path, SCHEMAS, PROTOCOLS)) for path in paths]
    jester = ["fit_dataset", "search_grid", "search_greedily", "fit_resamples", "search_twins", "fit_optima"]
    scripts = [f"replication/{name}" for name in jester] + ["datasets/prepare_dataset", "studies/fit_replicates"]
    scripts += [f"comparisons/{name}" for name in ("predict_holdout", "compare_families", "compare_centring")]
    collection = SCRIPTS / "comparisons/compare_on_collection.py"
    jobs = [(SCRIPTS / f"{name}.py",) for name in scripts] + [(collection, PACKAGE / "comparisons/expression.py")]

    def digests():
        others = [*map(function_digests, studies), *(code_digest(roots, ("gaussian",)) for roots in jobs)]
        return others, code_digest((collection, PACKAGE / "comparisons/counts.py"), ("gaussian",))

    others, counts = digests()
    edit(NEGATIVE_BINOMIAL)
    assert digests()[0] == others and digests()[1] != counts


def test_fits_do_not_depend_on_what_shows_them():
    reached = dependencies([SCRIPTS / "studies/fit_replicates.py"])
    assert [path for path in reached if {"plotting", "cli", "replication", "exhibits"} & set(path.parts)] == []
    assert PACKAGE / "plotting/heatmaps.py" in dependencies([SCRIPTS / "replication/figure_coclusters.py"])


def test_a_digest_ignores_words_but_not_code_or_versions(tmp_path, monkeypatch):
    def digest(name, text):
        (tmp_path / name).write_text(text)
        return code_digest((tmp_path / name,))

    plain = digest("a.py", "import scipy\ndef f():\n    return 1\n")
    assert digest("b.py", '"""Why."""\nimport scipy\ndef f():\n    """What."""\n    return (1)  # how\n') == plain
    assert digest("c.py", "import scipy\ndef f():\n    return 2\n") != plain
    monkeypatch.setattr(fingerprint, "installed", lambda name: "0.1")
    assert digest("d.py", "import scipy\ndef f():\n    return 1\n") != plain
    used = code_digest.__wrapped__((SCRIPTS / "studies/fit_replicates.py",))
    assert all(f" {name}=0.1" in used for name in ("numpy", "scipy", "numba", "pandas", "scikit-learn"))
