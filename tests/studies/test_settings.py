import numpy as np
import pytest
import yaml
from conftest import ROOT, code_blocks
from pwcoclust.studies.sweeps import design_at

from pwcoclust.datasets.config import load_data
from pwcoclust.studies.batches import simulation_batches
from pwcoclust.studies.running import run_replicate
from pwcoclust.studies.settings import load_settings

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
        ({"family": "student_t"}, "parameters"),
        ({"methods": ["ordinal"]}, "methods"),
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
        load_data(CONFIG | changes, SCHEMAS)


@pytest.mark.parametrize(
    "entry, message",
    [
        ({"loader": "cluto"}, "a loader reads counts"),
        ({"class_file": {"file": "y", "sha256": "0" * 64}}, "public file"),
    ],
)
def test_a_mistake_in_a_collection(entry, message):
    collections = {"mine": {"files": {"a": {"file": __file__} | entry}}}
    with pytest.raises(ValueError, match=rf"collections\.mine: files\.a: .*{message}"):
        load_data(CONFIG | {"collections": collections}, SCHEMAS)


def test_separation_and_contrast(load):
    design = design_at(load({"mean_separation": 2}), {"variance_contrast": 0})
    assert design.means.tolist() == [[15, -3], [-3, 3]]
    assert np.allclose(design.variances, 3)


def test_batches_hold_each_task_once(load):
    batches = simulation_batches(load({"replicates": 4000, "sweep": {"p": [24, 2400]}}))
    assert len(batches) > 1
    assert sorted((point["p"], k) for batch in batches for point, k in batch) == [
        (p, k) for p in (24, 2400) for k in range(4000)
    ]


def test_errors_are_taken_after_matching_and_ignore_the_rest_of_the_setting(load):
    (record, _) = run_replicate("mine", 1, load({}), {}, 0)
    assert record["row_ari"] == 1
    assert record["mean_error"] < 1  # the fit numbers these clusters in the opposite order
    wider = load({"replicates": 9, "methods": ["kmeans", "parameter_wise"], "protocols": ["default"]})
    assert run_replicate("mine", 1, wider, {}, 0)[1] == record
    assert run_replicate("mine", 1, wider, {}, 1)[1]["mean_error"] != record["mean_error"]


@pytest.mark.parametrize("path", sorted((ROOT / "config/simulations").glob("*_recovery.yaml")), ids=lambda p: p.stem)
def test_a_setting_draws_from_and_fits_each_family(path, tmp_path):
    (tmp_path / path.name).write_bytes(path.read_bytes())
    setting = load_settings(tmp_path, SCHEMAS, CONFIG["protocols"])[path.stem]
    own, _ = run_replicate(path.stem, 1, setting, {"n": 240}, 0)
    assert min(own["row_ari"], own["mean_ari"], own["variance_ari"]) > 0.85


@pytest.mark.parametrize(
    "family, keys",
    [
        ("poisson", {"parameters": {"rates": [[1, 4], [4, 1]]}}),
        ("negative_binomial", {"parameters": {"rates": [[2, 8], [8, 2]], "dispersions": [[1.2, 7], [1.2, 7]]}}),
        (
            "categorical",
            {"levels": 2, "parameters": {"level_probabilities": [[[0.9, 0.1], [0.2, 0.8]], [[0.3, 0.7], [0.8, 0.2]]]}},
        ),
    ],
)
def test_a_setting_searches_counts_and_categories(family, keys, tmp_path):
    written = {"study": "lookahead", "search": [1, 3], "replicates": 1, "n": 150, "p": 24, "family": family}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(written | keys))
    record = run_replicate("mine", 1, load_settings(tmp_path, SCHEMAS, CONFIG["protocols"])["mine"], {}, 0)[0]
    assert record["right_size"] == record["row_ari"] == record["mean_ari"] == 1


def test_the_documented_setting_finds_its_own_truth(tmp_path):
    (tmp_path / "noisy.yaml").write_text(code_blocks("docs/extending.md", "yaml")[0])
    setting = load_settings(tmp_path, SCHEMAS, CONFIG["protocols"])["noisy"]
    records = [run_replicate("noisy", 1, setting, {"mean_separation": 1}, k)[0] for k in range(3)]
    assert [record["right_size"] for record in records] == [1, 1, 1]


def test_a_slow_protocol_runs_on_fewer_replicates(load):
    setting = load({"fewer_replicates": {"default": 1}})
    found = [[record["protocol"] for record in run_replicate("mine", 1, setting, {}, k)] for k in (0, 1)]
    assert found == [["default", "single_chain"], ["single_chain"]]


def test_the_third_releases_files_still_load():
    old = ROOT / "tests/data/config_v3"
    config = yaml.safe_load((old / "config.yaml").read_bytes())
    datasets, collections = load_data(config, SCHEMAS)
    assert list(datasets) == ["jester", "lymphoma", "bfi"] and list(collections) == ["cancer", "counts", "categories"]
    settings = load_settings(old / "simulations", SCHEMAS, config["protocols"])
    assert len(settings) == 21 and run_replicate("x", 1, settings["simulation1"], {}, 0)[0]["mean_ari"] == 1


def test_the_second_releases_files_load_and_gain_the_replications_protocol():
    old = ROOT / "tests/data/config_v2"
    config = yaml.safe_load((old / "config.yaml").read_bytes())
    datasets, collections = load_data(config, SCHEMAS)
    assert datasets["jester"]["protocols"][0] == "restart" and len(collections["cancer"]["files"]) == 18
    settings = load_settings(old / "simulations", SCHEMAS, config["protocols"])
    assert {record["protocol"] for record in run_replicate("x", 1, settings["simulation1"], {}, 0)} >= {
        "restart",
        "default",
    }


def test_the_first_releases_files_still_load():
    old = ROOT / "tests/data/config_v1"
    config = yaml.safe_load((old / "config.yaml").read_bytes())
    assert list(load_data(config, SCHEMAS)[0]) == ["jester", "lymphoma"]
    settings = load_settings(old / "simulations", SCHEMAS, config["protocols"])
    assert run_replicate("x", 1, settings["robustness_tails"], {"degrees_of_freedom": 30}, 0)[0]["right_size"] == 1
