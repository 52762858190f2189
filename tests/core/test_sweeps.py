"""Each kernel against its literal twin."""

import re
from collections import Counter

import literal
import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.special import softmax

from pwcoclust.core import draws
from pwcoclust.core.lanes import WIDTH
from pwcoclust.core.structs import ROWS
from pwcoclust.core.sweeps import FIXED_PARAMETERS, SWEEPS_LEFT
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.fitting.matrix import Matrix
from pwcoclust.fitting.model import Estimates

MEANS, VARIANCES = 1, 2
cases = pytest.mark.parametrize("counts, missing", [((3, 2, 4), 0), ((3, 2, 4), 0.2), ((2, 3), 0), ((2, 3), 0.2)])


def random_chain(counts, missing, weighted=False, seed=0, shape=(37, 35)):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=shape) * rng.uniform(0.5, 2, shape[1]) + rng.normal(size=(shape[0], 1))
    x[rng.random(shape) < missing] = np.nan
    return x, literal.chain_at_random(x, Gaussian(weighted), counts, rng)


def three(labels):
    return labels[0], labels[1], labels[-1]


@cases
def test_conditionals(counts, missing):
    x, chain = random_chain(counts, missing)
    (z, a, b), (mu, s2) = three(chain.labels), literal.tables_of(chain)
    pi, rho_mu, rho_sigma = three(chain.estimates.proportions)
    expected = {ROWS: literal.row_conditional(x, a, b, mu, s2, pi)}
    if len(counts) == 2:
        expected[MEANS] = literal.column_conditional(x, z, mu, s2, rho_mu)
    else:
        expected[MEANS] = literal.column_conditional(x, z, mu, s2, rho_mu, b=b)
        expected[VARIANCES] = literal.column_conditional(x, z, mu, s2, rho_sigma, a=a)
    for axis, probabilities in expected.items():
        assert_allclose(softmax(chain.log_posterior(axis), axis=1), probabilities, rtol=1e-9)


@cases
def test_m_step(counts, missing):
    x, chain = random_chain(counts, missing)
    (z, a, b), (mu, s2) = three(chain.labels), literal.tables_of(chain)
    assert_allclose(mu, literal.means(x, z, a))
    assert_allclose(s2, literal.variances(x, z, a, b, mu))
    for labels, proportions in zip(chain.labels, chain.estimates.proportions, strict=True):
        assert_allclose(proportions, np.bincount(labels) / len(labels))


@pytest.mark.parametrize("missing", [0, 0.2])
def test_weighted_means_solve_the_likelihood_equations(missing):
    (x, chain), (_, paper) = (random_chain((3, 2, 4), missing, weighted) for weighted in (True, False))
    (z, a, b), (mu, s2) = chain.labels, literal.tables_of(chain)
    assert_allclose(mu, literal.means(x, z, a, weights=1 / s2[z][:, b]), rtol=1e-8)
    assert_allclose(s2, literal.variances(x, z, a, b, mu))
    weighted_loglik, paper_loglik = (
        literal.complete_loglik(x, c.labels, c.estimates.proportions, *literal.tables_of(c)) for c in (chain, paper)
    )
    assert weighted_loglik > paper_loglik


@given(st.integers(0, 999), st.integers(4, 70), st.integers(4, 70), st.booleans(), st.sampled_from([0, 0.3]))
def test_incremental_statistics_equal_recomputed_ones(seed, n, p, tied, missing):
    x, chain = random_chain((4, 3) if tied else (4, 3, 2), missing, seed=seed, shape=(n, p))
    chain.run(30)
    (z, a, b), state = three(chain.labels), chain.groups[0]
    cells = np.stack([~np.isnan(x), np.nan_to_num(x), np.nan_to_num(x) ** 2])
    in_combined = np.eye(3 if tied else 6)[a if tied else a + 3 * b]
    by_column = np.eye(4)[z].T @ cells
    assert_allclose(state.column_sums(), by_column, atol=1e-9)
    assert_allclose(state.blocks.sums, (by_column @ in_combined).transpose(2, 0, 1), atol=1e-9)
    expected = np.zeros_like(state.row_sums())
    for statistic, values in enumerate([np.isnan(x), *cells[1:]]):
        np.add.at(expected, state.sums.slots[:, statistic], (values @ in_combined).T)
    assert_allclose(state.row_sums(), expected, atol=1e-9)


@pytest.mark.parametrize("tied", [False, True])
def test_sampler_visits_labellings_as_often_as_the_exact_posterior_says(tied):
    x = np.array([[0.3, -0.8], [1.1, 0.2], [-0.4, np.nan]])
    mu, s2 = np.array([[0.5, -0.5], [0.0, 0.8]]), np.array([[0.6, 1.5], [2.0, 0.7]])
    shares = np.array([[0.4, 0.6], [0.7, 0.3], [0.45, 0.55]])
    chain = literal.chain_at_random(x, Gaussian(), (2, 2, 2)[: 3 - tied], np.random.default_rng(0))
    chain.fix(Estimates([(mu, s2)], shares[: 3 - tied]))
    history = chain.run(200_000, FIXED_PARAMETERS).labels[::5, [0, 1, 2, 32, 33] + ([] if tied else [64, 65])]
    seen, exact = Counter(map(tuple, history)), literal.exact_posterior(x, shares[: 3 - tied], mu, s2)
    assert stats.chisquare([seen[key] for key in exact], np.array([*exact.values()]) * len(history)).pvalue > 1e-3


def test_a_paused_row_step_changes_no_draw(drawn):
    """The rows begin nearly right, so they must be drawn before they can be paused."""
    x, start = np.tile(drawn.X, 12), drawn.row_labels.copy()
    start[:9] = (start[:9] + 1) % 3
    paused, eager = (literal.chain_at_random(x, Gaussian(), (3, 2, 4), np.random.default_rng(0)) for _ in range(2))
    for chain in (paused, eager):
        chain.assign([start, *chain.labels[1:]])
    paused.run(25)
    for _ in range(25):
        eager.sampler.pause[SWEEPS_LEFT] = 0
        eager.run(1)
    assert eager.sampler.pause[SWEEPS_LEFT] >= 1
    assert_array_equal(paused.labels[ROWS], drawn.row_labels)
    for one, other in zip(paused.labels, eager.labels, strict=True):
        assert_array_equal(one, other)


def test_uncertain_rows_are_drawn_in_every_sweep():
    chain = random_chain((3, 2, 2), 0, shape=(200, 4))[1]
    rows = chain.run(30, FIXED_PARAMETERS).labels[:, :200]
    assert (rows[1:] != rows[:-1]).any(axis=1).all()


def test_what_is_left_in_the_padding_cannot_make_an_uncertain_member_look_certain():
    chain = random_chain((3, 2, 2), 0, shape=(WIDTH - 1, 4))[1]
    rows = chain.partitions[ROWS]
    rows.scores[0] = np.array([[0.0], [-100], [-100]])
    rows.scores[0, :, 0], rows.scores[0, :, -1] = (-100, 0, 0), draws.IMPOSSIBLE
    numba.njit(draws.draw_chunk.py_func)(rows, 0, chain.sampler.stream, np.log(np.full(3, 1 / 3)))
    assert rows.drawn[0] in (1, 2)


def test_a_draw_compiles_to_vector_instructions():
    chain = random_chain((2, 2, 2), 0)[1]
    fresh = numba.njit(draws.draw_chunk.py_func)  # cached code cannot be inspected
    fresh(chain.partitions[ROWS], 0, chain.sampler.stream, chain.sampler.scratch_reals)
    packed_double = r"(fmadd\d+|mul)pd\b|fmla(\.2d|\s+v\d+\.2d)"  # x86-64 and ARM
    assert re.search(packed_double, fresh.inspect_asm(fresh.signatures[0]))


def test_a_switch_during_averaging_leaves_the_parameters_aligned(drawn):
    chain = literal.chain_at_random(drawn.X, Gaussian(), (3, 2, 3), np.random.default_rng(0))
    chain.assign(drawn[1:])
    anchor, before = chain.sampler.drawn.copy(), literal.tables_of(chain)[0].copy()
    chain.assign(((drawn.row_labels + 1) % 3, 1 - drawn.mean_labels, drawn.variance_labels))
    chain.run(1, anchor=anchor)
    assert_allclose(literal.tables_of(chain)[0], before, atol=0.05)


@pytest.mark.parametrize("counts", [(3, 2, 4), (3, 6, 5), (2, 3), (1, 2, 2)])  # the second has empty combined clusters
@pytest.mark.parametrize("missing, weighted", [(0, False), (0, True), (0.2, False)])
def test_a_chain_that_sums_its_columns_after_the_first_draw_runs_like_any_other(counts, missing, weighted, monkeypatch):
    monkeypatch.setattr(Matrix, "is_large", True)
    (_, early), (_, late) = (random_chain(counts, missing, weighted) for _ in range(2))
    late.clear()
    late.assign_for_run(early.labels)
    assert late.groups[0].column_sums().any() == bool(missing)
    assert_allclose(late.sampler.estimates, early.sampler.estimates, atol=1e-12)
    for found, expected in zip(late.run(5), early.run(5), strict=True):
        assert_allclose(found, expected, atol=1e-9)
    assert_allclose(late.groups[0].column_sums(), early.groups[0].column_sums(), atol=1e-9)


def test_sums_that_were_put_off_are_made_when_the_same_labels_are_assigned_again(monkeypatch):
    monkeypatch.setattr(Matrix, "is_large", True)
    (_, early), (_, late) = (random_chain((3, 2, 4), 0, False) for _ in range(2))
    late.clear()
    late.assign_for_run(early.labels)
    late.assign(early.labels)
    assert_allclose(late.groups[0].column_sums(), early.groups[0].column_sums(), atol=1e-9)
    assert_allclose(late.sampler.estimates, early.sampler.estimates, atol=1e-12)
