"""Effects and levels of rows and columns with missing cells."""

import literal
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.special import softmax

from pwcoclust.core.sweeps import MODAL_LOGLIK, SWEEPS_LEFT
from pwcoclust.families.family import Observations
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.families.negative_binomial import NegativeBinomial
from pwcoclust.families.poisson import Poisson
from pwcoclust.families.skew_t import SkewT, StudentT
from pwcoclust.fitting import gaps
from pwcoclust.fitting.chain import Chain, by_member
from pwcoclust.fitting.gaps import find_effects, find_levels, renewed
from pwcoclust.fitting.matrix import Matrix

ROWS, COLUMNS = np.arange(40) % 2, np.arange(36) % 3
TABLE = np.array([[4.0, 1, 2], [1, 3, 2]])


def hidden(x, rng):
    return np.where(rng.random(x.shape) < 0.3, np.nan, x)


def observe(x, counts):
    free = {"free_rows": True, "free_columns": True}
    if not counts:
        return Observations(x, int((x == x).sum()), **free)
    cells = sparse.csr_array(x)
    return Observations(cells, int((x == x).sum()), 0, 1, *find_effects(cells), **free)


@pytest.mark.parametrize(
    "family, size",
    [
        (Poisson(), (3, 4)),
        (NegativeBinomial(), (3, 4, 2)),
        (Gaussian(), (3, 4, 2)),
        (Gaussian(), (3, 4)),
        (StudentT(), (3, 3, 2, 2)),
        (SkewT(), (2, 3, 2, 1, 2)),
    ],
)
def test_each_line_is_scored_with_its_own_effect_under_each_cluster(family, size):
    rng, counts = np.random.default_rng(0), family.parameters[0].name == "rates"
    means = TABLE[np.ix_(ROWS, COLUMNS)]
    x = hidden(rng.poisson(means) if counts else rng.gamma(means) / 4, rng)
    x[0] = np.nan_to_num(x[0])  # a complete row keeps its level
    observations = observe(x, counts)
    matrix = Matrix([family.prepare(observations)], [len(size) - 1])
    chain = Chain(matrix, matrix.size(size))
    chain.seed(rng)
    chain.assign([rng.permutation(x.shape[min(axis, 1)]) % count for axis, count in enumerate(size)])
    chain.run(2)
    fitted = chain.labels, literal.tables_of(chain), chain.estimates.proportions
    for axis in chain.size.axes:
        others = observations.column_effects if axis == 0 else observations.row_effects
        expected = literal.conditional_with_own_margins(
            family.log_density, family.mean, x, others, *fitted, axis, counts
        )
        first = int(counts and axis == 0)  # the complete row's effect is its total
        assert_allclose(softmax(chain.log_posterior(axis), axis=1)[first:], expected[first:], atol=1e-7)


def test_given_the_labels_the_effects_are_the_margins_of_the_complete_matrix():
    rng = np.random.default_rng(1)
    means = np.outer(rng.uniform(1, 5, 40), rng.uniform(1, 5, 36)) * TABLE[np.ix_(ROWS, COLUMNS)]
    rows, columns = find_effects(sparse.csr_array(hidden(means, rng)), (ROWS, COLUMNS))
    assert_allclose(rows, means.sum(axis=1), rtol=1e-5)
    assert_allclose(columns, means.sum(axis=0) / means.sum(), rtol=1e-5)


def test_given_the_labels_the_levels_are_the_margins_of_the_complete_matrix():
    rng = np.random.default_rng(2)
    means = np.add.outer(rng.normal(size=40), rng.normal(size=36)) + TABLE[np.ix_(ROWS, COLUMNS)]
    found = renewed(Gaussian().prepare(observe(hidden(means, rng), False)), ROWS, COLUMNS).observations.adjustment
    assert_allclose(found.row_levels, means.mean(axis=1), atol=1e-5)
    assert_allclose(found.column_levels, means.mean(axis=0) - means.mean(), atol=1e-5)


def test_a_columns_level_does_not_depend_on_which_rows_it_has():
    rows, columns = np.arange(40.0), np.linspace(-1, 1, 36)
    x = np.add.outer(rows, columns)
    x[:20, :10] = np.nan  # the plain means of these columns are 10 too high
    assert_allclose(np.concatenate(find_levels(x, of_rows=True, of_columns=True)), [*rows, *columns], atol=1e-4)


def test_a_paused_row_step_keeps_the_score_of_the_rows_own_effects():
    rng = np.random.default_rng(3)
    x = hidden(rng.poisson(100 * TABLE[np.ix_(ROWS, COLUMNS)]), rng)
    matrix = Matrix([Poisson().prepare(observe(x, True))], [1])
    chain = Chain(matrix, matrix.size((2, 3)))
    chain.assign([ROWS, COLUMNS])
    scores = chain.run(3).diagnostics[:, MODAL_LOGLIK]
    assert chain.sampler.pause[SWEEPS_LEFT] > 0
    assert_allclose(scores, scores[0])


def test_a_centred_column_is_scored_with_its_own_level_under_each_pair_of_clusters():
    rng = np.random.default_rng(0)
    x = hidden(rng.gamma(TABLE[np.ix_(ROWS, COLUMNS)]) / 4, rng)
    matrix = Matrix([Gaussian().prepare(observe(x, counts=False))], [2])
    chain = Chain(matrix, matrix.size((2, 3, 4)), soft_labels=True)
    chain.assign([ROWS, COLUMNS, np.arange(36) % 4])
    (state,) = chain.groups
    state.run(state.steps.score_combined)

    (means, variances), expected = state.tables, []
    for a, b in state.blocks.clusters:
        shifted = means[ROWS, a, None] + np.nanmean(x - means[ROWS, a, None], axis=0)
        expected.append(np.nansum(Gaussian().log_density(x, shifted, variances[ROWS, b, None]), axis=0))
    constants = (x == x).sum(axis=0) * -np.log(2 * np.pi) / 2
    assert_allclose(by_member(state.combined_scores, 36).T + constants, expected, rtol=1e-10)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_levels_that_are_already_gone_settle_in_a_few_rounds(unit, monkeypatch):
    """With one column cluster nothing is left but rounding errors, which never fall by a share of themselves."""
    rng = np.random.default_rng(0)
    x = unit * hidden(rng.normal(size=(40, 36)), rng)
    prepared, labels = Gaussian().prepare(observe(x, False)), (ROWS, np.zeros(36, int))
    for _ in range(2):
        prepared = renewed(prepared, *labels)
    rounds, quotients = [], gaps._Blocks.quotients
    monkeypatch.setattr(
        gaps._Blocks, "quotients", lambda *given, **named: rounds.append(1) or quotients(*given, **named)
    )
    assert_allclose(renewed(prepared, *labels).observations.values, prepared.observations.values, atol=1e-12 * unit)
    assert len(rounds) <= 10
