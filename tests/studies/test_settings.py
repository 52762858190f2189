"""What a setting may say, the mistakes that stop the run, and the doubts that get a warning."""

import shutil

import numpy as np
import pytest
import yaml
from conftest import ROOT
from in_process import PROTOCOLS, SCHEMAS, SMALL, Project

from pwcoclust.catalogue import FAMILIES, make_model
from pwcoclust.replication.config import SIMULATIONS, load_studies
from pwcoclust.studies.running import Replicate, run_replicate
from pwcoclust.studies.settings import load_setting
from pwcoclust.workflow.config_files import ConfigWarning, read_yaml, read_yaml_value

pytestmark = pytest.mark.filterwarnings("error::pwcoclust.workflow.config_files.ConfigWarning")

CODE = """
def halves(x, cut=0):
    return Estimate(x[:, 0] > cut)
def needy(x, width):
    return Estimate(x[:, 0] > width)
def bias(truth, estimate):
    return {f"bias_{k}": k for k in (1, 2)}
def mean_error(truth, estimate):
    return 0
"""
NOISY = """
title: Heavy tails with gaps
study: greedy
search: [1, 4]
replicates: 3
n: 100
p: 40
means: [[0, 2], [3, 4]]
variances: [[1, 4], [3, 1]]
noise: student_t
degrees_of_freedom: 10
missing: 0.1
sweep: {mean_separation: [0.5, 1]}
methods: [parameter_wise, traditional, kmeans]
protocols: [default]
fit: {mean_update: weighted}
"""


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"row_proportions": [0.5, 0.6]}, "row_proportions"),
        ({"means": [[1, 2], [3]]}, "means"),
        ({"variances": [[1], [-1]]}, "variances"),
        ({"replicats": 3}, "replicats.*did you mean 'replicates'"),
        ({"n": 60.0}, "n: "),
        ({"n": None}, "'n' is a required"),
        ({"fit": {"burnin": 3}}, "burnin.*did you mean 'burn_in'"),
        ({"study": "greedy"}, "search"),
        ({"study": "greedy", "search": {"n_row_clusters": [1, 3]}}, "needs a range for n_mean_clusters"),
        ({"study": "greedy", "search": [3, 2]}, "search.n_row_clusters"),
        ({"study": "exhaustive", "search": [1, 25]}, "search.n_mean_clusters"),
        ({"sweep": {"missing": [0, 1.5]}}, "missing"),
        ({"sweep": {"n": [20, 20]}}, "sweep.n: two levels"),
        ({"sweep": {"signal": ["1:3"]}}, "sweep.signal"),
        ({"sweep": {"sginal": [1]}}, "sweep.sginal: nothing uses.*did you mean 'signal'"),
        ({"sweep": {"ninit": [1]}}, "did you mean 'n_init'"),
        ({"sweep": {"init": ["kmean"]}}, "sweep.init.*did you mean 'kmeans'"),
        ({"sweep": {"title": ["a"]}}, "sweep.title: this key cannot be a factor"),
        ({"sweep": {"seed": [1]}}, "sweep.seed"),
        ({"arguments": {"noise": "cauchy"}}, "arguments.noise"),
        ({"skewness": 2}, "skewness"),
        ({"methods": ["kmean"]}, "methods.*did you mean 'kmeans'"),
        ({"methods": ["halfs"]}, "methods.*did you mean 'halves'"),
        ({"methods": ["needy"], "arguments": {"widht": 1}}, "needy asks for 'width'"),
        ({"measures": ["bais"]}, "measures.*did you mean 'bias'"),
        ({"measures": ["mean_error"]}, "measures: .*mean_error; rename"),
        ({"table": {"measures": ["row_arj"]}}, "table.measures.*did you mean 'row_ari'"),
        ({"methods": ["halves"], "table": {"labels": {"halfs": "H"}}}, "table.labels.*did you mean 'halves'"),
        ({"protocols": ["defualt"]}, "protocols.*did you mean 'default'"),
        ({"family": "student_t"}, "parameters"),
        ({"methods": ["ordinal"]}, "methods"),
    ],
)
def test_a_mistake_names_the_file_and_the_field(project, changes, message):
    with pytest.raises(ValueError, match=rf"mine\.yaml: .*{message}"):
        project.load(CODE, **changes)


def test_code_that_cannot_run_names_its_line(project):
    with pytest.raises(ValueError, match=r"mine\.yaml: code: own\.py failed on line 3 with ZeroDivisionError"):
        project.load("1 / 0")


@pytest.mark.parametrize(
    "name, extra, message", [("a b;c", "", "goes into paths"), ("mine", "n: 5\n", "n is given twice")]
)
def test_names_and_repeated_keys(tmp_path, name, extra, message):
    with pytest.raises(ValueError, match=message):
        Project(tmp_path, name).load_text(yaml.safe_dump(SMALL) + extra)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"study": "greedy", "search": [3, 4]}, r"_clusters: the range \[3, 4\] excludes the true number, 2"),
        ({"fit": {"criterion": "marginal"}}, "fit.criterion has no effect, since the study has no search"),
        ({"study": "greedy", "search": [1, 3], "methods": ["kmeans"]}, "none of the methods searches"),
        ({"fit": {"n_init": 5}}, "fit.n_init has no effect, since every protocol"),
        ({"methods": ["kmeans"], "fit": {"burn_in": 5}}, "none of the methods is one of our models"),
        ({"methods": ["halves"], "arguments": {"cutt": 1}}, "arguments.cutt has no effect.*did you mean 'cut'"),
        ({"methods": ["halves"], "sweep": {"cut": ["1:3"]}}, "sweep.cut: 1:3 is one word"),
    ],
)
def test_a_doubt_gets_a_warning(project, changes, message):
    with pytest.warns(ConfigWarning, match=rf"mine\.yaml: .*{message}"):
        project.load(CODE, **changes)


def test_a_column_that_only_a_run_can_show_may_be_chosen(project):
    project.run(CODE, measures=["bias"], table={"measures": ["bias_2"], "labels": {"bias_2": "Second"}})
    assert project.table()["Second"].tolist() == ["2 (0)"]


def test_a_name_that_only_own_functions_read_is_theirs(project):
    code = """
def drawn(rng, noise, family):
    return Truth(getattr(rng, noise)(size=(8, len(family))), np.arange(8) % 2)
def started(x, init):
    return Estimate(x[:, 0] > 0, numbers={"length": len(init) + x.shape[1]})
"""
    sweep = {"noise": ["laplace"], "family": ["ab", "abc"], "init": ["k-means++"]}
    unused = dict.fromkeys(("n", "p", "means", "variances"))
    rows = project.run(code, **unused, generator="drawn", methods=["started"], sweep=sweep)
    assert rows["length"].tolist() == [11, 11, 12, 12]


def test_a_librarys_function_does_not_hide_a_built_in_method(project):
    assert project.run("from scipy.cluster.hierarchy import ward", methods=["ward"])["row_ari"].tolist() == [1, 1]


def test_separation_and_contrast(project):
    project.load(means=[[9, 0], [0, 3]], variances=[[9], [1]], mean_separation=2, sweep={"variance_contrast": [0]})
    truth, _ = Replicate("mine", 1, project.study, project.study.points[0], 0).drawn
    assert truth.means.tolist() == [[15, -3], [-3, 3]]
    assert np.allclose(truth.variances, 3)


def test_a_slow_protocol_runs_on_fewer_replicates(project):
    rows = project.run(protocols=None, fewer_replicates={"default": 1})
    assert rows.groupby("replicate")["protocol"].agg(list).tolist() == [["default", "single_chain"], ["single_chain"]]


@pytest.mark.parametrize("path", sorted((ROOT / "config/simulations").glob("*_recovery.yaml")), ids=lambda p: p.stem)
def test_a_setting_draws_from_and_fits_each_family(path):
    own, _ = run_replicate(path.stem, 1, load_setting(path, SCHEMAS, PROTOCOLS), {"n": 240}, 0)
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
def test_a_setting_searches_counts_and_categories(project, family, keys):
    written = {"study": "lookahead", "search": [1, 3], "replicates": 1, "n": 150, "p": 24, "family": family}
    setting = project.load_text(yaml.safe_dump(written | keys | {"protocols": ["default"]}))
    (record,) = run_replicate("mine", 1, setting, {}, 0)
    assert record["right_size"] == record["row_ari"] == record["mean_ari"] == 1


@pytest.mark.parametrize("family", [name for name, entry in FAMILIES.items() if entry.reads])
def test_the_catalogue_knows_what_each_estimator_reads(family):
    assert FAMILIES[family].reads == make_model(family).READS


def test_the_setting_of_the_earlier_manual_finds_its_own_truth(project):
    record = run_replicate("noisy", 1, project.load_text(NOISY), {"mean_separation": 1}, 0)[0]
    assert record["right_size"] == 1


def test_the_shipped_configuration_loads_without_a_warning(monkeypatch):
    monkeypatch.chdir(ROOT)
    settings = load_studies(read_yaml("config/config.yaml"), SCHEMAS).settings
    assert set(settings) == {path.stem for path in (ROOT / "config/simulations").glob("*.yaml")}


@pytest.mark.parametrize("version, n_collections", [(1, 0), (2, 1), (3, 3), (4, 4), (5, 4)])
def test_each_releases_files_load_without_a_warning(tmp_path, version, n_collections):
    old = ROOT / f"tests/data/config_v{version}"
    for name in SIMULATIONS:  # of the first two releases only some settings are kept
        shutil.copy(ROOT / f"tests/data/config_v3/simulations/{name}.yaml", tmp_path)
    shutil.copytree(old / "simulations", tmp_path, dirs_exist_ok=True)
    text = (old / "config.yaml").read_text().replace("config/collections/", f"{old}/collections/")
    settings, datasets, collections = load_studies(read_yaml_value(text), SCHEMAS, tmp_path)
    assert set(settings) >= {path.stem for path in (old / "simulations").glob("*.yaml")}
    assert datasets["jester"]["protocols"][0] == "restart" and len(collections) == n_collections
    records = {record["protocol"]: record for record in run_replicate("x", 1, settings["simulation1"], {}, 0)}
    assert "restart" in records and records["default"]["mean_ari"] == 1


def test_a_setting_cannot_have_a_data_sets_name(tmp_path):
    old = ROOT / "tests/data/config_v4"
    for name in (*SIMULATIONS, "bfi"):
        (tmp_path / f"{name}.yaml").write_text(yaml.safe_dump(SMALL))
    with pytest.raises(ValueError, match=r"bfi\.yaml: a data set"):
        load_studies(read_yaml(old / "config.yaml"), SCHEMAS, tmp_path)
