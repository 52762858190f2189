"""The code of the study of correlated columns, against the multivariate normal written out."""

import numpy as np
import pytest
from conftest import ROOT
from scipy import special, stats

from pwcoclust.studies.functions import own_functions

CODE = own_functions(str(ROOT / "config/simulations/dependence.py"))
MEANS, VARIANCES = np.array([[0.0, 1], [2, -1], [1, 3]]), np.array([[1, 0.5], [2, 1.5], [0.7, 3]])


def test_the_density_with_random_levels_is_a_multivariate_normal():
    a, b, omega = np.array([0, 1, 1, 0, 1]), np.array([1, 0, 1, 0, 0]), np.array([[0.8, -0.3], [-0.3, 0.5]])
    model = CODE["Model"](np.array([0.2, 0.5, 0.3]), MEANS, VARIANCES, omega, a, b)
    x = np.random.default_rng(0).normal(1, 2, size=(7, 5))
    posterior, log_joint = CODE["e_step"](x, x**2, model), []
    for g, proportion in enumerate(model.proportions):
        covariance = omega[np.ix_(a, a)] + np.diag(VARIANCES[g, b])
        log_joint.append(np.log(proportion) + stats.multivariate_normal(MEANS[g, a], covariance).logpdf(x))
        regression = np.linalg.solve(covariance, omega[a])
        assert pytest.approx((x - MEANS[g, a]) @ regression) == posterior.levels[g].T
        assert posterior.covariances[g] == pytest.approx(omega - omega[:, a] @ regression)
    assert posterior.loglik == pytest.approx(special.logsumexp(log_joint, axis=0).sum())
    assert posterior.weights == pytest.approx(special.softmax(log_joint, axis=0))


def test_the_generator_correlates_each_mean_cluster_and_keeps_the_variances():
    shares = [0.3, 0.3, 0.4], [0.5, 0.5], [0.5, 0.5]
    truth = CODE["correlated"](np.random.default_rng(0), 20_000, 6, MEANS, VARIANCES, *shares, correlation=0.3)
    z, a, b = truth.row_labels, truth.mean_labels, truth.variance_labels
    residuals = (truth.x - MEANS[z][:, a]) / np.sqrt(VARIANCES[z][:, b])
    assert np.cov(residuals.T) == pytest.approx(0.3 * (a[:, None] == a) + 0.7 * np.eye(6), abs=0.04)
