"""The audit on the committed results, and that it can fail."""

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from scipy import stats

from pwcoclust.fitting.chain import Chain
from pwcoclust.replication import csv_files, verify
from pwcoclust.replication.audit import audit, rules
from pwcoclust.replication.audit.claims import judge_claims
from pwcoclust.replication.experiments.simulations import run_replicate
from pwcoclust.replication.inputs.settings import SIMULATIONS, load_settings

SIMULATED = {name: f"results/simulations/{name}/replicates.csv" for name in SIMULATIONS}
PATHS = SIMULATED | {name: f"results/datasets/jester/{name}.csv" for name in ("shape", "grid", "greedy", "resamples")}


@pytest.fixture
def published(monkeypatch):
    monkeypatch.chdir(ROOT)
    return yaml.safe_load((ROOT / "config/published.yaml").read_bytes())


def verdicts(published, paths=PATHS):
    return audit(published, paths).set_index("id")["restart_verdict"]


def test_wrong_published_values_differ(published):
    before = verdicts(published)
    published["means"][2]["values"]["variance_error"] = "0.010 (0.005)"
    published["means"][0]["values"]["mean_error"] = "0.14 (0.001)"
    published["parameter_counts"][0]["value"] = "48"
    published["icl_bic"]["traditional"]["value"] = "-550000.0"
    published["sampled"]["larger_combined"]["value"] = "24"
    published["crosstables"]["mean"]["cells"] = [[15, 14, 15], [10, 11, 11], [8, 8, 8]]
    published["qualitative"]["variances_disagree"]["at_most"] = 0.001
    changed = ["table3.variance_error", "parameters.4_5", "icl.traditional_without_proportions", "larger_combined"]
    changed += ["crosstable.mean_ari", "variances_disagree", "table1.mean_error_sd"]
    assert set(before[changed]) == {"reproduced"}
    assert set(verdicts(published)[changed]) == {"differs"}


@pytest.mark.parametrize(
    "source, spoil, claims",
    [
        ("simulation2", "variance_error = variance_error * 2", ["table3.variance_error"]),
        ("simulation3", "chosen_means = chosen_means + (replicate % 2 == 0)", ["table5.means"]),
        ("simulation1", "row_ari = row_ari - 0.1", ["table2.row_ari", "example_ari"]),
        ("shape", "complete_rows = complete_rows - 1", ["complete_users"]),
        ("resamples", "row_ari = row_ari / 3\nvariance_ari = mean_ari", ["row_ari", "variances_disagree"]),
        ("resamples", "larger_combined = larger_combined + 8", ["larger_combined"]),
        ("grid", "icl_bic = icl_bic - 500 * (model == 'parameter_wise')", ["often_ahead"]),
    ],
)
def test_a_plausible_wrong_replication_differs(published, tmp_path, source, spoil, claims):
    pd.read_csv(PATHS[source]).eval(spoil, engine="python").to_csv(tmp_path / "wrong.csv")
    assert set(pd.read_csv("results/audit.csv", index_col="id")["restart_verdict"][claims]) == {"reproduced"}
    assert set(verdicts(published, PATHS | {source: str(tmp_path / "wrong.csv")})[claims]) == {"differs"}


def test_each_result_counts_once_and_has_its_verdicts_and_possible_intervals():
    table = pd.read_csv(ROOT / "results/audit.csv", index_col="id")
    results = table.query("kind == 'result'")
    assert results.index.is_unique and results[["verdict", "single_chain_verdict", "restart_verdict"]].notna().all(
        axis=None
    )
    assert results["where"].value_counts()[["Table 5", "Table 6", "Table 7", "Table 8"]].tolist() == [3, 3, 4, 2]
    assert not results.index.str.contains("without|parameters|gain").any()
    assert results.query("restart_verdict != 'not checkable'")["restart_unnoticed"].notna().all()
    for column in ("interval", "single_chain_interval", "restart_interval"):
        assert table[column].filter(regex="_ari$").str.extract(r" to (.*)")[0].astype(float).max() <= 1


def test_each_claim_rests_on_results_of_its_own(published):
    table, claims = pd.read_csv("results/audit.csv", index_col="id"), pd.read_csv("results/claims.csv")
    used = claims["audit_ids"].str.split().explode()
    assert 8 <= len(claims) <= 10 and used.is_unique
    assert set(used) == set(table.query("kind == 'result' and restart_verdict != 'not checkable'").index)


@pytest.mark.parametrize(
    "verdicts, expected",
    [
        (["reproduced", "reproduced"], "replicated"),
        (["reproduced", "better"], "partly replicated"),
        (["differs", "better"], "not replicated"),
        (["not checkable", "not run"], "not checked"),
    ],
)
def test_a_claims_verdict(verdicts, expected):
    table = pd.DataFrame(
        {"id": ["a.x", "a.y"], "kind": "result", "restart_verdict": verdicts, "verdict": verdicts, "stored": False}
    )
    assert judge_claims({"a": {"where": "", "claim": "", "rests_on": ["a.*"]}}, table)[0]["verdict"] == expected


def test_the_limits_of_a_batch_hold_jointly():
    rng = np.random.default_rng(0)
    ours = rng.exponential(size=(2000, 8))
    low, high = rules.batch_limits(ours, 50)
    batches = ours[rng.integers(2000, size=(50, 5000))]
    statistics = np.stack([batches.mean(axis=0), batches.std(axis=0, ddof=1)], axis=1)
    assert 1 - ((low <= statistics) & (statistics <= high)).all(axis=(1, 2)).mean() == pytest.approx(0.01, abs=0.005)


def test_the_second_releases_published_values_still_give_claims(published):
    old = yaml.safe_load((ROOT / "tests/data/config_v2/published.yaml").read_bytes())
    claims = {claim["id"]: claim["verdict"] for claim in judge_claims(old.get("claims"), audit(old, PATHS))}
    assert claims["Table 5"] == "replicated"


def test_the_exact_test_is_fishers_for_two_sizes():
    found = rules.distribution({3: 48, 4: 2}, [3] * 42 + [4] * 8, 3).interval
    assert found == f"p = {stats.fisher_exact([[48, 2], [42, 8]]).pvalue:.2g}"


def test_a_search_on_its_edge_is_at_least_that():
    assert rules.stop(17, [25] * 20, (1, 25)).value == "at least 25"


def test_a_broken_fit_differs(published, monkeypatch, tmp_path):
    protocols = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())["protocols"]
    setting = load_settings(ROOT / "config/simulations", ROOT / "workflow/schemas", protocols)["simulation1"]
    setting["protocols"] = ["restart", "default"]
    setting["options"]["restart"] = setting["options"]["single_chain"]  # or the broken fits would all be given up

    def judge():
        csv_files.write(
            [row for k in range(5) for row in run_replicate("simulation1", 1, setting, {}, k)], tmp_path / "x.csv"
        )
        found = verdicts(published, PATHS | {"simulation1": str(tmp_path / "x.csv")})
        return set(found[["table1.mean_error", "table2.row_ari"]])

    def fix_with_equal_rows(chain, estimates):
        for values in estimates.parameters[0]:
            values[:] = values.mean(axis=0)
        fix(chain, estimates)

    assert judge() <= {"reproduced", "better"}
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
        (rules.typical_of_batch("0.70", 0.014, 0.01, 0.02, rules.LOWER), "better"),
        (rules.typical_of_batch("1.00", 0.935, 0.88, 0.98, rules.HIGHER), "differs"),
        (rules.typical_of_batch("1.00", 0.99, 0.98, 0.996, rules.HIGHER), "reproduced"),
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
