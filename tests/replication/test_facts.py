import pandas as pd

from pwcoclust.replication.report.facts import gather_facts


def test_a_halted_search_ends_where_either_number_first_reaches_the_cap():
    paths = ["1x1 2x1 2x2 3x2 4x2", "1x1 2x1 3x1 3x2 4x2", "1x1 1x2 1x3 2x3", "1x1 2x1 2x2 3x2"]
    samples = pd.DataFrame({"protocol": "restart", "traditional_path": paths, "traditional_size": "(3, 2)"})
    for name in ("row_ari", "mean_ari", "traditional_icl", "parameter_wise_icl"):
        samples[name] = 1.0
    facts = gather_facts({"jester/resamples": samples.assign(traditional_stop_rows=4, parameter_wise_stop_rows=4)})
    assert [facts[f"jester.resamples.at_published_stop.{name}"] for name in ("halted", "unhalted")] == [2, 1]


def test_a_lead_with_equal_numbers_of_fits_sees_only_its_slice():
    sizes = [("traditional", 1, 1, 10), ("traditional", 2, 2, 20)]
    sizes += [("parameter_wise", 1, 1, 10), ("parameter_wise", 2, 1, 50), ("parameter_wise", 1, 2, 23)]
    sizes += [("parameter_wise", 2, 2, 19)]
    grid = pd.DataFrame(sizes, columns=["model", "n_mean_clusters", "n_variance_clusters", "icl_bic"])
    facts = gather_facts({"jester/grid": grid.assign(protocol="restart", n_row_clusters=2, filled=True, failed=False)})
    names = "lead", "lead_with_variances.2", "lead_with_equal_partitions"
    assert [facts[f"jester.grid.{name}.median"] for name in names] == [30, 3, -1]


def test_held_out_gains_are_not_pooled_over_sizes():
    fits = [("traditional", "(5, 2)", 0), ("parameter_wise", "(5, 2, 2)", 1), ("additive", None, -1)]
    fits += [("traditional", "(10, 4)", 5), ("parameter_wise", "(10, 4, 4)", 8)]
    facts = gather_facts({"jester/holdout": pd.DataFrame(fits, columns=["method", "size", "loglik"]).assign(repeat=0)})
    gains = [facts[f"jester.holdout.{size}.loglik.parameter_wise.over.traditional.mean"] for size in ("5_2", "10_4")]
    assert gains == [1, 3]
