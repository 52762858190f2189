"""The audit on the committed results, and that it can fail."""

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from scipy import stats

from pwcoclust.fitting.chain import Chain
from pwcoclust.replication import csv_files, verify
from pwcoclust.replication.audit import audit, rules
from pwcoclust.replication.exhibits import SIMULATIONS
from pwcoclust.replication.experiments.simulations import run_replicate
from pwcoclust.replication.inputs.settings import load_settings

SIMULATED = {name: f"results/simulations/{name}/replicates.csv" for name in SIMULATIONS}
PATHS = SIMULATED | {name: f"results/datasets/jester/{name}.csv" for name in ("shape", "grid", "greedy", "resamples")}


@pytest.fixture
def published(monkeypatch):
    monkeypatch.chdir(ROOT)
    return yaml.safe_load((ROOT / "config/published.yaml").read_bytes())


def verdicts(published, paths=PATHS):
    return audit(published, paths).set_index("id")["verdict"]


def test_wrong_published_values_differ(published):
    before = verdicts(published)
    published["means"][2]["values"]["variance_error"] = "0.010 (0.005)"
    published["parameter_counts"][0]["value"] = "48"
    published["icl_bic"]["traditional"]["value"] = "-550000.0"
    published["sampled"]["larger_combined"]["value"] = "24"
    published["crosstables"]["mean"]["cells"] = [[15, 14, 15], [10, 11, 11], [8, 8, 8]]
    published["qualitative"]["variances_disagree"]["at_most"] = 0.001
    changed = ["table3.variance_error", "parameters.4_5", "icl.traditional_without_proportions", "larger_combined"]
    changed += ["crosstable.mean_ari", "variances_disagree"]
    assert set(before[changed]) == {"reproduced"}
    assert set(verdicts(published)[changed]) == {"differs"}


@pytest.mark.parametrize(
    "source, spoil, claims",
    [
        ("simulation2", "variance_error = variance_error * 1.5", ["table3.variance_error"]),
        ("simulation3", "chosen_means = chosen_means + (replicate % 3 == 0)", ["table5.means"]),
        ("simulation1", "row_ari = row_ari - 0.1", ["table2.row_ari", "example_ari"]),
        ("shape", "complete_rows = complete_rows - 1", ["complete_users"]),
        ("resamples", "row_ari = row_ari / 2\nvariance_ari = mean_ari", ["row_ari", "variances_disagree"]),
        ("resamples", "larger_combined = larger_combined + 8", ["larger_combined"]),
        ("grid", "icl_bic = icl_bic - 500 * (model == 'parameter_wise')", ["often_ahead"]),
    ],
)
def test_a_plausible_wrong_replication_differs(published, tmp_path, source, spoil, claims):
    pd.read_csv(PATHS[source]).eval(spoil, engine="python").to_csv(tmp_path / "wrong.csv")
    assert set(pd.read_csv("results/audit.csv", index_col="id")["verdict"][claims]) == {"reproduced"}
    assert set(verdicts(published, PATHS | {source: str(tmp_path / "wrong.csv")})[claims]) == {"differs"}


def test_each_result_counts_once_and_has_both_verdicts_and_possible_intervals():
    table = pd.read_csv(ROOT / "results/audit.csv", index_col="id")
    results = table.query("kind == 'result'")
    assert results.index.is_unique and results[["verdict", "single_chain_verdict"]].notna().all(axis=None)
    assert results["where"].value_counts()[["Table 5", "Table 6", "Table 7", "Table 8"]].tolist() == [3, 3, 2, 1]
    assert not results.index.str.contains("without|parameters|gain").any()
    assert results.query("verdict != 'not checkable'")["unnoticed"].notna().all()
    for column in ("interval", "single_chain_interval"):
        assert table[column].filter(regex="_ari$").str.extract(r" to (.*)")[0].astype(float).max() <= 1


def test_the_exact_test_is_fishers_for_two_sizes():
    found = rules.distribution({3: 48, 4: 2}, [3] * 42 + [4] * 8, 3).interval
    assert found == f"p = {stats.fisher_exact([[48, 2], [42, 8]]).pvalue:.2g}"


def test_a_search_on_its_edge_is_at_least_that():
    assert rules.stop(17, [25] * 20, (1, 25)).value == "at least 25"


def test_a_broken_fit_differs(published, monkeypatch, tmp_path):
    protocols = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())["protocols"]
    setting = load_settings(ROOT / "config/simulations", ROOT / "workflow/schemas", protocols)["simulation1"]
    setting["protocols"] = ["default", "single_chain"]

    def judge():
        csv_files.write(
            [row for k in range(5) for row in run_replicate("simulation1", 1, setting, {}, k)], tmp_path / "x.csv"
        )
        found = verdicts(published, PATHS | {"simulation1": str(tmp_path / "x.csv")})
        return set(found[["table1.mean_error", "table2.row_ari"]])

    def fix_with_equal_rows(chain, estimates):
        for values in estimates.parameters:
            values[:] = values.mean(axis=0)
        fix(chain, estimates)

    assert judge() == {"reproduced"}
    fix = Chain.fix
    monkeypatch.setattr(Chain, "fix", fix_with_equal_rows)
    assert judge() == {"differs"}


def test_without_jester_its_claims_are_not_checkable(published):
    found = verdicts(published, SIMULATED)
    assert (found["icl.larger"], found["table8_ari"]) == ("not checkable", "reproduced")


@pytest.mark.parametrize(
    "judgement, verdict",
    [
        (rules.exact("0.86", 0.857), "reproduced"),
        (rules.exact("0.860", 0.857), "differs"),
        (rules.monte_carlo("0.50", 0.01, 50, [0.1, 0.11, 0.12], rules.LOWER), "better"),
        (rules.monte_carlo("0.50", 0.01, 50, [0.1, 0.11, 0.12], rules.HIGHER), "differs"),
        (rules.distribution({2: 0, 3: 48, 4: 2}, [3] * 50, 3), "reproduced"),
        (rules.distribution({2: 0, 3: 48, 4: 2}, [3] * 36 + [5] * 14, 3), "differs"),
        (rules.distribution({2: 0, 3: 30, 4: 20}, [3] * 50, 3), "better"),
        (rules.stop(17, [25] * 19 + [24], (1, 25)), "differs"),
        (rules.stop(17, range(12, 20), (1, 25)), "reproduced"),
    ],
)
def test_rules(judgement, verdict):
    assert judgement.verdict == verdict


@pytest.mark.parametrize(
    "setting, bounds",
    [
        ("simulation1", {"row_ari": 0.995, "mean_ari": 0.995, "variance_ari": 0.995}),
        ("simulation2", {"row_ari": 0.995, "mean_ari": 0.985, "variance_ari": 0.945}),
        ("simulation3", {"right_size": 49 / 50}),
        ("simulation4", {"right_size": 24 / 25}),
    ],
)
def test_committed_simulations_meet_the_projects_targets(setting, bounds):
    means = pd.read_csv(ROOT / PATHS[setting]).query("protocol == 'default'")[list(bounds)].mean()
    assert (means >= pd.Series(bounds)).all()


def test_verify_names_each_difference(tmp_path):
    for side, text in (("old", "a,b\n1.00000001,2\n3,4\n"), ("new", "a,b\n1.00000002,2.1\n")):
        (tmp_path / side / "results").mkdir(parents=True)
        (tmp_path / side / "results/x.csv").write_text(text)
    (tmp_path / "old/results/stale.csv").write_text("a\n")
    assert list(verify.differences(tmp_path / "old", tmp_path / "new")) == [
        "results/stale.csv: stored, but not recomputed",
        "results/x.csv, line 2, b: stored 2, recomputed 2.1",
        "results/x.csv, line 3, a: stored 3, recomputed (nothing)",
        "results/x.csv, line 3, b: stored 4, recomputed (nothing)",
    ]
