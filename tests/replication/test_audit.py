"""The audit on the committed results, and that it can fail."""

import copy

import pandas as pd
import pytest
import yaml
from configured import SETTINGS
from conftest import ROOT

from pwcoclust.fitting.chain import Chain
from pwcoclust.replication.audit import audit
from pwcoclust.replication.audit.claims import judge_claims
from pwcoclust.replication.config import SIMULATIONS
from pwcoclust.studies.running import run_replicate
from pwcoclust.workflow import csv_files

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
    published["qualitative"]["right_size_greedy"]["at_least"] = 0.99
    changed = ["table3.variance_error", "parameters.4_5", "icl.traditional_without_proportions", "larger_combined"]
    changed += ["crosstable.mean_ari", "right_size_greedy", "table1.mean_error_sd"]
    assert set(before[changed]) == {"reproduced"}
    assert set(verdicts(published)[changed]) == {"differs"}


@pytest.mark.parametrize(
    "source, spoil, claims",
    [
        ("simulation2", "variance_error = variance_error * 2", ["table3.variance_error"]),
        ("simulation3", "chosen_means = chosen_means + (replicate % 2 == 0)", ["table5.means"]),
        ("simulation1", "row_ari = row_ari - 0.1", ["table2.row_ari", "example_ari"]),
        ("shape", "complete_rows = complete_rows - 1", ["complete_users"]),
        (
            "resamples",
            "row_ari = row_ari / 3\nvariance_ari = variance_ari + 0.4",
            ["row_ari", "crosstable.variance_ari"],
        ),
        ("resamples", "larger_combined = larger_combined + 8", ["larger_combined"]),
        ("resamples", "parameter_wise_icl = traditional_icl - 100", ["icl_gain.parameter_wise"]),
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
    assert results["where"].value_counts()[["Table 5", "Table 6", "Table 7", "Table 8"]].tolist() == [4, 4, 2, 1]
    assert not results.index.str.contains("without|parameters|combined").any()
    assert results.query("restart_verdict != 'not checkable'")["restart_unnoticed"].notna().all()
    for column in ("interval", "single_chain_interval", "restart_interval"):
        assert table[column].filter(regex="_ari$").str.extract(r" to (.*)")[0].astype(float).max() <= 1


def test_each_claim_rests_on_results_of_its_own(published):
    table, claims = pd.read_csv("results/audit.csv", index_col="id"), pd.read_csv("results/claims.csv")
    used = claims["audit_ids"].str.split().explode()
    assert used.is_unique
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
def test_a_claims_verdict_follows_one_rule_under_both_protocols(verdicts, expected):
    table = pd.DataFrame(
        {"id": ["a.x", "a.y"], "kind": "result", "restart_verdict": verdicts, "default_verdict": verdicts}
    ).assign(stored=False)
    (claim,) = judge_claims({"a": {"where": "", "claim": "", "rests_on": ["a.*"]}}, table)
    assert claim["verdict"] == claim["default_verdict"] == expected
    table.loc[0, "default_verdict"] = "not checkable"
    (claim,) = judge_claims({"a": {"where": "", "claim": "", "rests_on": ["a.*"]}}, table)
    assert (claim["verdict"], claim["default_verdict"]) == (expected, "not checked")


def test_the_older_names_of_the_defaults_columns_remain_and_come_last():
    table = pd.read_csv(ROOT / "results/audit.csv")
    parts, older = ("", "_interval", "_unnoticed", "_verdict"), ["replicated", "interval", "unnoticed", "verdict"]
    assert set(table) == {
        *("id", "where", "claim", "kind", "published", "rule", "cause", "source", "stored", *older),
        *(protocol + part for protocol in ("restart", "default", "single_chain") for part in parts),
    }
    assert list(table)[-4:] == older
    assert table[older].equals(table[[f"default{part}" for part in parts]].set_axis(older, axis=1))


def test_a_protocol_is_better_only_if_the_replication_is_not_on_the_same_data_sets(published, tmp_path):
    fits = pd.read_csv(PATHS["simulation1"])

    def verdict():
        fits.to_csv(tmp_path / "fits.csv")
        found = audit(published, SIMULATED | {"simulation1": str(tmp_path / "fits.csv")})
        return found.set_index("id").at["table1.mean_error_sd", "default_verdict"]

    assert verdict() == "not checkable"
    fits.loc[(fits["protocol"] == "restart") & (fits["replicate"] == 3), "mean_error"] = 5.0
    assert verdict() == "better"


@pytest.mark.parametrize("release, claim_id", [("config_v2", "Table 5"), ("config_v3", "exhaustive_search")])
def test_earlier_releases_published_values_still_give_claims(published, release, claim_id):
    old = yaml.safe_load((ROOT / f"tests/data/{release}/published.yaml").read_bytes())
    claims = {claim["id"]: claim["verdict"] for claim in judge_claims(old.get("claims"), audit(old, PATHS))}
    assert claims[claim_id] == "replicated"


def test_a_broken_fit_differs(published, monkeypatch, tmp_path):
    setting = copy.deepcopy(SETTINGS["simulation1"])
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
