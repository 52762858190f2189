import numpy as np
import pytest
from scipy import stats

from pwcoclust.replication.audit import rules


def test_the_limits_of_a_batch_hold_jointly():
    rng = np.random.default_rng(0)
    ours = rng.exponential(size=(2000, 8))
    low, high = rules.batch_limits(ours, 50)
    batches = ours[rng.integers(2000, size=(50, 5000))]
    statistics = np.stack([batches.mean(axis=0), batches.std(axis=0, ddof=1)], axis=1)
    assert 1 - ((low <= statistics) & (statistics <= high)).all(axis=(1, 2)).mean() == pytest.approx(0.01, abs=0.005)


def test_the_exact_test_is_fishers_for_two_sizes():
    found = rules.distribution({3: 48, 4: 2}, [3] * 42 + [4] * 8, 3).interval
    assert found == f"p = {stats.fisher_exact([[48, 2], [42, 8]]).pvalue:.2g}"


@pytest.mark.parametrize(
    "stops, shown", [([25] * 4, "25 (capped)"), ([25, 20, 15, 20], "20 (1 of 4 capped)"), ([24, 20], "22")]
)
def test_searches_that_reach_the_end_of_their_range_are_counted(stops, shown):
    assert rules.stop(17, stops, (1, 25)).value == shown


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
