import numpy as np
import pytest
import yaml
from conftest import ROOT

from pwcoclust.replication.experiments.simulations import run_replicate
from pwcoclust.replication.fingerprint import PACKAGE, dependencies
from pwcoclust.replication.inputs.batches import simulation_batches
from pwcoclust.replication.inputs.settings import load_datasets, load_settings
from pwcoclust.replication.inputs.sweeps import design_at

SCHEMAS = ROOT / "workflow/schemas"
CONFIG = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
BASE = {"study": "recovery", "replicates": 2, "n": 60, "p": 24, "means": [[9, 0], [0, 3]], "variances": [[9], [1]]}


@pytest.fixture
def load(tmp_path):
    def run(changes, name="mine", extra=""):
        (tmp_path / f"{name}.yaml").write_text(yaml.safe_dump(BASE | changes) + extra)
        return load_settings(tmp_path, SCHEMAS, CONFIG["protocols"])[name]

    return run


@pytest.mark.parametrize(
    "changes, field",
    [
        ({"row_proportions": [0.5, 0.6]}, "row_proportions"),
        ({"means": [[1, 2], [3]]}, "means"),
        ({"variances": [[1], [-1]]}, "variances"),
        ({"replicats": 3}, "replicats"),
        ({"n": 60.0}, "n"),
        ({"fit": {"burnin": 3}}, "burnin"),
        ({"study": "greedy"}, "search"),
        ({"study": "greedy", "search": [3, 2]}, "search.n_row_clusters"),
        ({"study": "exhaustive", "search": [1, 25]}, "search.n_mean_clusters"),
        ({"sweep": {"n": [10], "p": [10], "missing": [0]}}, "sweep"),
        ({"sweep": {"missing": [0, 1.5]}}, "missing"),
        ({"skewness": 2}, "skewness"),
        ({"methods": ["pca"]}, "methods"),
        ({"protocols": ["mine"]}, "protocols"),
    ],
)
def test_a_mistake_names_the_file_and_the_field(load, changes, field):
    with pytest.raises(ValueError, match=rf"mine\.yaml: .*{field}"):
        load(changes)


@pytest.mark.parametrize(
    "name, extra, message", [("a b;c", "", "goes into paths"), ("mine", "n: 5\n", "n is given twice")]
)
def test_names_and_repeated_keys(load, name, extra, message):
    with pytest.raises(ValueError, match=message):
        load({}, name, extra)


@pytest.mark.parametrize(
    "changes, message",
    [({"sead": 1}, "sead"), ({"datasets": {"mine": {"file": "absent.csv"}}}, "datasets.mine: file: absent.csv")],
)
def test_a_mistake_in_the_main_config(changes, message):
    with pytest.raises(ValueError, match=rf"config\.yaml: .*{message}"):
        load_datasets(CONFIG | changes, SCHEMAS)


def test_separation_and_contrast(load):
    design = design_at(load({"mean_separation": 2}), {"variance_contrast": 0})
    assert design.means.tolist() == [[15, -3], [-3, 3]]
    assert np.allclose(design.variances, 3)


def test_batches_hold_each_task_once(load):
    batches = simulation_batches(load({"replicates": 400, "sweep": {"p": [24, 2400]}}))
    assert len(batches) > 1
    assert sorted((point["p"], k) for batch in batches for point, k in batch) == [
        (p, k) for p in (24, 2400) for k in range(400)
    ]


def test_errors_are_taken_after_matching_and_ignore_the_rest_of_the_setting(load):
    (record, _) = run_replicate("mine", 1, load({}), {}, 0)
    assert record["row_ari"] == 1
    assert record["mean_error"] < 1  # the fit numbers these clusters in the opposite order
    wider = load({"replicates": 9, "methods": ["kmeans", "parameter_wise"], "protocols": ["default"]})
    assert run_replicate("mine", 1, wider, {}, 0)[1] == record
    assert run_replicate("mine", 1, wider, {}, 1)[1]["mean_error"] != record["mean_error"]


def test_steps_depend_on_just_the_code_that_they_import():
    for module in ("experiments.simulations", "experiments.analyses", "experiments.comparison"):
        reached = {path.relative_to(PACKAGE).as_posix() for path in dependencies(module)}
        assert {"core/draws.py", "fitting/moves.py", "search.py"} <= reached
        assert not any(part in name for name in reached for part in ("plotting", "cli", "audit", "tables", "reading"))
    assert PACKAGE / "plotting/heatmaps.py" in dependencies("figures.fits")
