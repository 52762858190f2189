import pandas as pd

from pwcoclust.comparisons.facts import BY_TABLE
from pwcoclust.workflow.exhibits.facts import gather_facts


def test_held_out_gains_are_not_pooled_over_sizes():
    fits = [("traditional", "(5, 2)", 0), ("parameter_wise", "(5, 2, 2)", 1), ("additive", None, -1)]
    fits += [("traditional", "(10, 4)", 5), ("parameter_wise", "(10, 4, 4)", 8)]
    facts = gather_facts(
        {"jester/holdout": pd.DataFrame(fits, columns=["method", "size", "loglik"]).assign(repeat=0)}, BY_TABLE
    )
    gains = [facts[f"jester.holdout.{size}.loglik.parameter_wise.over.traditional.mean"] for size in ("5_2", "10_4")]
    assert gains == [1, 3]
