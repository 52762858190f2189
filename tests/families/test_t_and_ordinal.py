"""The skew-t and ordinal kernels against their literal twins, and their estimators."""

from functools import cache

import literal
import numpy as np
import pytest
from conftest import SINGLE_CHAIN
from matrices import BOS, draw_blocks
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, optimize, stats
from scipy.special import softmax
from sklearn.metrics import adjusted_rand_score

from pwcoclust import OrdinalCoclustering, ParameterWiseCoclustering, SkewTCoclustering, StudentTCoclustering, simulate
from pwcoclust.core.structs import IN_RUN
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.families.ordinal import Ordinal
from pwcoclust.families.skew_t import SkewT, StudentT
from pwcoclust.fitting.marginal import em_step

SKEW_T = [[[0, 2], [2, 0], [1, 3]], [[1, 2], [2, 1], [1, 3]], [[2, 30]] * 3, [[0, 0.6], [-0.5, 0.4], [0.5, -0.3]]]
_paths = cache(lambda mode, precision: literal.bos_probabilities(range(5), mode, precision))
bos_log_density = np.vectorize(lambda x, mode, precision: np.log(_paths(mode, precision)[x]))
TWINS = {
    "gaussian": (Gaussian(), np.vectorize(literal.log_density), SKEW_T[:2]),
    "student_t": (StudentT(), literal.skew_t_log_density, SKEW_T[:3]),
    "skew_t": (SkewT(), literal.skew_t_log_density, SKEW_T),
    "ordinal": (Ordinal(5), bos_log_density, BOS),
}
ESTIMATORS = {"student_t": StudentTCoclustering, "skew_t": SkewTCoclustering, "ordinal": OrdinalCoclustering}
new_families = pytest.mark.parametrize("name", ESTIMATORS)


def draw(name, n, p, missing=0.0):
    family, _, values = TWINS[name]
    return draw_blocks(family, values, n, p, missing)


def estimator(name, **options):
    return ESTIMATORS[name](3, *[2] * len(TWINS[name][2]), random_state=0, **options)


def test_bos_probabilities():
    assert_allclose(Ordinal(5).probabilities(1, 0.4), [0.149245, 0.461792, 0.167893, 0.125597, 0.095472], atol=1e-6)
    assert_allclose(Ordinal(2).probabilities(1, 0.4), [0.3, 0.7])
    for m, mode, precision in ((3, 0, 0.9), (6, 4, 0.15), (7, 3, 0.5)):
        paths = literal.bos_probabilities(range(m), mode, precision)
        assert_allclose(Ordinal(m).probabilities(mode, precision), [paths[level] for level in range(m)])
    many = Ordinal(50).probabilities(np.arange(50)[:, None], np.linspace(0, 0.999, 9))
    assert many.min() > 0 and np.allclose(many.sum(axis=-1), 1)


def test_skew_t_density_mean_and_draws_agree():
    family, values = SkewT(), (1.0, 2.0, 5.0, 0.4)
    mass, mean = (
        integrate.quad(lambda x, k=k: x**k * np.exp(family.log_density(x, *values)), -500, 500, points=[1])[0]
        for k in (0, 1)
    )
    assert (mass, mean) == pytest.approx((1, family.mean(*values)), abs=1e-5)
    drawn = family.draw(np.random.default_rng(0), np.ones(100_000), *values[1:])
    assert drawn.mean() == pytest.approx(mean, abs=0.04)
    assert_allclose(StudentT().log_density(drawn[:99], *values[:3]), stats.t.logpdf(drawn[:99], 5, 1, 2))


@new_families
@pytest.mark.parametrize("tied, missing", [(False, 0), (False, 0.2), (True, 0.2)])
def test_conditionals(name, tied, missing):
    (family, density, values), x = TWINS[name], draw(name, 37, 35, missing)[0]
    chain = literal.chain_at_random(
        x, family, (3, 2, 3, 2, 2)[: 2 if tied else 1 + len(values)], np.random.default_rng(0)
    )
    chain.run(3)
    for axis in chain.size.axes:
        expected = literal.conditional(
            density, x, chain.labels, literal.tables_of(chain), chain.estimates.proportions, axis
        )
        assert_allclose(softmax(chain.log_posterior(axis), axis=1), expected, atol=1e-9)


@new_families
@pytest.mark.parametrize("shared", [False, True])
def test_likelihood_criterion_and_prediction_follow_the_formulas(name, shared):
    x, density = draw(name, 45, 24, 0.1)[0] * (1 if name == "ordinal" else 7), TWINS[name][1]
    model = estimator(name, shared_partition=shared, **SINGLE_CHAIN).fit(x)
    labels, shares, fitted = model.blocks_.labels, model.blocks_.proportions, model.blocks_.tables
    prior = sum(np.log(own[each]).sum() for own, each in zip(shares, labels, strict=True))
    assert model.complete_loglik_ == pytest.approx(
        prior + literal.cell_logs(density, x, labels, fitted).sum(), rel=1e-9
    )
    n_blocks, n_columns = sum(table.size for table in fitted), len(shares) - 1
    penalty = 2 * np.log(45) + n_columns * np.log(24) + n_blocks * np.log((x == x).sum())
    assert model.icl_bic_ == pytest.approx(model.complete_loglik_ - penalty / 2)
    assert_allclose(model.predict_proba(x), literal.conditional(density, x, labels, fitted, shares, 0), atol=1e-8)
    by_cluster = [literal.cell_logs(density, x, [np.full(45, g), *labels[1:]], fitted).sum(axis=1) for g in range(3)]
    assert_allclose(model.score_samples(x), np.logaddexp.reduce(by_cluster + np.log(shares[0])[:, None]))


def test_the_skew_t_m_step_never_falls_and_ends_where_an_optimiser_does():
    x, labels = draw("skew_t", 450, 48)
    x, labels = np.tile(x[labels[0] == 1], (3, 1)), [np.zeros(450, int), *labels[1:]]
    chain = literal.chain_at_random(x, SkewT(), (1, 2, 2, 2, 2), np.random.default_rng(0))
    chain.assign(labels)

    def loglik(flat):
        return literal.cell_logs(literal.skew_t_log_density, x, labels, list(flat.reshape(4, 1, 2))).sum()

    values = []
    for _ in range(15):
        chain.groups[0].run(chain.groups[0].steps.maximize, IN_RUN)
        values.append(loglik(ours := np.ravel(literal.tables_of(chain))))
    bounds = np.repeat([(-9, 9), (0.1, 9), (1, 200), (-3, 3)], 2, axis=0)
    best = optimize.minimize(lambda flat: -loglik(flat), ours * 1.05, bounds=bounds)
    assert np.diff(values).min() > -1e-8 and values[-1] > -best.fun - 1e-3


def test_the_ordinal_m_step_beats_every_mode_at_a_fine_grid_of_precisions():
    (x, labels), family = draw("ordinal", 60, 24, 0.1), Ordinal(5)
    chain = literal.chain_at_random(x, family, (3, 2, 2), np.random.default_rng(0))
    chain.assign(labels)
    logs = np.log(family.probabilities(np.arange(5)[:, None], np.linspace(0, 0.999, 1000)))
    best = 0
    for g in range(3):
        cells = [[x[labels[0] == g][:, (labels[1] == a) & (labels[2] == b)] for b in (0, 1)] for a in (0, 1)]
        curves = np.array([[logs @ (own[..., None] == range(5)).sum(axis=(0, 1)) for own in row] for row in cells])
        best += max(
            (curves[0, :, first] + curves[1, :, second]).max(axis=-1).sum() for first, second in np.ndindex(5, 5)
        )
    assert best - 1e-9 <= literal.cell_logs(bos_log_density, x, labels, literal.tables_of(chain)).sum() < best + 0.01


@pytest.mark.parametrize(
    "name, counts", [("gaussian", (2, 2, 2)), ("gaussian", (2, 3)), ("student_t", (2, 2, 2, 1)), ("ordinal", (2, 2, 2))]
)
def test_summing_out_equals_enumeration_and_em_never_falls(name, counts):
    (family, density, _), x = TWINS[name], draw(name, 24, 4, 0.1)[0]
    chain = literal.chain_at_random(x, family, counts, np.random.default_rng(0), soft_labels=True)
    found = []
    for _ in range(2):
        proportions = chain.estimates.proportions[1:]
        expected = literal.summed_out_loglik(density, x, chain.labels[0], literal.tables_of(chain), proportions)
        found.append(em_step(chain.groups[0]))
        assert found[-1] + chain.matrix.log_constants[0] == pytest.approx(expected, rel=1e-8)
    assert np.diff(found + [em_step(chain.groups[0]) for _ in range(20)]).min() > -1e-7


def test_marginal_bic_is_the_maximum_of_the_enumerated_likelihood():
    x = simulate(40, 4, [[0, 0.6], [5, 5.3]], [[1], [2]], random_state=0).X
    model = ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(x)

    def loss(v):
        shares, z = [softmax([0, v[6]]), np.ones(1)], model.row_labels_
        return -literal.summed_out_loglik(
            Gaussian().log_density, x, z, [v[:4].reshape(2, 2), np.exp(v[4:6, None])], shares
        )

    best = -optimize.minimize(loss, [*model.means_.ravel(), *np.log(model.variances_.ravel()), 0]).fun
    penalty = model.complete_loglik_ - model.icl_bic_
    assert model.marginal_bic_ == pytest.approx(
        best + np.log(model.row_proportions_[model.row_labels_]).sum() - penalty, abs=0.02
    )


@new_families
def test_every_partition_is_recovered_on_any_number_of_threads(name):
    x, labels = draw(name, 600, 64, 0.05)
    one, two = (estimator(name, n_jobs=n_jobs).fit(x) for n_jobs in (1, 2))
    assert min(map(adjusted_rand_score, labels, one.blocks_.labels)) > 0.98
    assert one.icl_bic_ == two.icl_bic_
    rows, clusters = one.sample(300)
    assert adjusted_rand_score(clusters, one.predict(rows)) > 0.95


@pytest.mark.parametrize("shift, scale", [(1e9, 1), (0, 1e9), (0, 1e-9)])
def test_shifts_and_scales_change_nothing(shift, scale):
    x = draw("skew_t", 300, 32)[0]
    plain, changed = (estimator("skew_t").fit(each) for each in (x, x * scale + shift))
    for one, other in zip(plain.blocks_.labels, changed.blocks_.labels, strict=True):
        assert_array_equal(one, other)
    assert_allclose(changed.scales_, plain.scales_ * scale, rtol=1e-2)


@pytest.mark.parametrize("kind", [StudentTCoclustering, SkewTCoclustering])
@pytest.mark.parametrize("case", range(4))
def test_wild_and_tied_values_give_no_nan(kind, case):
    rng = np.random.default_rng(case)
    wild = rng.standard_cauchy((50, 12))
    x = [wild, wild**5, rng.integers(2, size=(50, 12)), wild * (rng.random((50, 12)) < 0.02)][case]
    model = kind(3, 2, 2, 2, random_state=0).fit(x)
    assert all(np.isfinite(each).all() for each in (model.marginal_bic_, model.score(x), *model.trace_.values()))
    assert model.degrees_of_freedom_.min() >= 1 - 1e-9 and model.degrees_of_freedom_.max() <= 200 + 1e-9


def test_the_student_t_loses_little_on_gaussian_data():
    losses = []
    for seed in range(5):
        x, rows, *_ = simulate(
            150, 60, [[0, 0.5], [0.5, 0], [0.4, 0.4]], [[1, 0.5], [1, 1], [0.5, 1]], random_state=seed
        )
        gaussian, student = (
            kind(3, 2, 2, random_state=0).fit_predict(x) for kind in (ParameterWiseCoclustering, StudentTCoclustering)
        )
        losses.append(adjusted_rand_score(rows, gaussian) - adjusted_rand_score(rows, student))
    assert np.mean(losses) <= 0.02
