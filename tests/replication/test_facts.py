import pandas as pd

from pwcoclust.replication.report.facts import BY_TABLE, reaching_published
from pwcoclust.workflow.exhibits.facts import gather_facts


def test_a_halted_search_ends_where_either_number_first_reaches_the_cap():
    paths = ["1x1 2x1 2x2 3x2 4x2", "1x1 2x1 3x1 3x2 4x2", "1x1 1x2 1x3 2x3", "1x1 2x1 2x2 3x2"]
    samples = pd.DataFrame({"protocol": "restart", "traditional_path": paths, "traditional_size": "(3, 2)"})
    for name in ("row_ari", "mean_ari", "traditional_icl", "parameter_wise_icl"):
        samples[name] = 1.0
    facts = gather_facts(
        {"jester/resamples": samples.assign(traditional_stop_rows=4, parameter_wise_stop_rows=4)}, BY_TABLE
    )
    assert [facts[f"jester.resamples.at_published_stop.{name}"] for name in ("halted", "unhalted")] == [2, 1]


def test_a_lead_with_equal_numbers_of_fits_sees_only_its_slice():
    sizes = [("traditional", 1, 1, 10), ("traditional", 2, 2, 20)]
    sizes += [("parameter_wise", 1, 1, 10), ("parameter_wise", 2, 1, 50), ("parameter_wise", 1, 2, 23)]
    sizes += [("parameter_wise", 2, 2, 19)]
    grid = pd.DataFrame(sizes, columns=["model", "n_mean_clusters", "n_variance_clusters", "icl_bic"])
    grid["proportion_terms"] = [0, -40, 0, 0, 0, 0]
    facts = gather_facts(
        {"jester/grid": grid.assign(protocol="restart", n_row_clusters=2, filled=True, failed=False)}, BY_TABLE
    )
    names = "lead", "lead_with_variances.2", "lead_with_equal_partitions", "lead_without_proportions"
    assert [facts[f"jester.grid.{name}.median"] for name in names] == [30, 3, -1, -10]


def test_the_replications_failures_are_counted_on_another_protocols_data_sets():
    fits = [(0, "restart", 1), (1, "restart", 0), (2, "restart", 1), (0, "single_chain", 0), (1, "single_chain", 1)]
    table = pd.DataFrame(fits, columns=["replicate", "protocol", "poor"]).assign(row_ari=1.0, mean_ari=1.0, rescued=0)
    facts = gather_facts({"simulation1/replicates": table}, BY_TABLE)
    assert facts["simulation1.replicates.failed.count"] == 2
    assert facts["simulation1.replicates.beside.single_chain.failed"] == 1


def test_a_sample_reaches_the_published_agreement_in_each_table_and_in_both():
    samples = pd.DataFrame({"protocol": "restart", "row_ari": [0.9, 0.9, 0.1], "mean_ari": [0.8, 0.1, 0.1]})
    audit = pd.DataFrame({"id": ["row_ari", "crosstable.mean_ari"], "published": ["0.86", "0.8"]})
    assert list(reaching_published(samples, audit).values()) == [2, 1, 1]
