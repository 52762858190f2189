import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy.optimize import linear_sum_assignment
from sklearn.metrics import adjusted_rand_score

from pwcoclust.utils.agreement import ari, best_pairs


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 3)), min_size=1, max_size=40))
def test_the_index_is_scikit_learns(pairs):
    first, second = np.array(pairs).T
    assert ari(first, second) == adjusted_rand_score(first, second)


def test_many_members_do_not_overflow():
    first = np.random.default_rng(0).integers(2, size=500_000)
    second = np.where(np.arange(len(first)) % 10 == 0, 2, first)
    assert ari(first, second) == pytest.approx(adjusted_rand_score(first, second))


@given(arrays(int, array_shapes(min_dims=2, max_dims=2, max_side=3), elements=st.integers(0, 5), fill=st.nothing()))
def test_the_best_pairs_are_scipys_even_among_ties(table):
    np.testing.assert_array_equal(best_pairs(table), linear_sum_assignment(table, maximize=True))
