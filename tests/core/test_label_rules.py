"""The empty-cluster rule, the label-switching rule and the vote."""

import numba
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import stats

from pwcoclust.core.labels import keep_filled, undo_switches, vote
from pwcoclust.core.structs import Partition

compiled_keep_filled, compiled_undo_switches = numba.njit(keep_filled.py_func), numba.njit(undo_switches.py_func)


def partition(labels, drawn):
    k = max(labels) + 1
    return Partition(len(labels), np.int32(labels), np.int32(drawn), np.zeros(k), np.zeros(k), np.zeros((1, k, 32)))


@given(st.lists(st.integers(0, 4), min_size=8, max_size=8), st.permutations([0, 1, 2, 3, 4, 0, 0, 1]))
def test_no_draw_empties_a_cluster(drawn, labels):
    part = partition(labels, drawn)
    n_kept = compiled_keep_filled(part, np.empty(5, int))
    changed = part.drawn != drawn
    assert set(part.drawn) == set(range(5))
    assert_array_equal(part.drawn[changed], part.labels[changed])
    assert n_kept == changed.sum()
    assert (n_kept == 0) == (len(set(drawn)) == 5)


@given(st.permutations(range(5)))
def test_switched_labels_get_their_names_back(names):
    anchor = np.arange(20, dtype=np.int32) % 5
    part = partition(anchor, np.array(names)[anchor])
    assert compiled_undo_switches(part, anchor, 0, np.empty(25, int)) == (list(names) != sorted(names))
    assert_array_equal(part.drawn, anchor)


def test_vote_takes_the_majority():
    history = np.random.default_rng(0).integers(0, 4, (20, 200), dtype=np.int32)
    history[:, ::3] = history[0, ::3]  # members that never move
    history[0, ::6] = (history[0, ::6] + 1) % 4  # and some that move only once
    vote(history, np.empty(4, int), winners := np.empty(200, np.int32))
    assert_array_equal((history == winners).sum(axis=0), stats.mode(history).count)
