"""The short way to a Gaussian fit gives what the estimators give."""

import numpy as np
import pytest
from conftest import MEANS, VARIANCES
from in_process import PROTOCOLS

from pwcoclust import ParameterWiseCoclustering, TraditionalCoclustering, simulate
from pwcoclust.studies import chains, estimators


def assert_same(direct, through_estimator):
    """A protocol that restarts may give no fit at all."""
    assert (direct is None) == (through_estimator is None)
    for name, value in direct._asdict().items() if direct else ():
        if name != "model":
            np.testing.assert_equal(value, getattr(through_estimator, name), err_msg=name)


@pytest.mark.parametrize("kind", [ParameterWiseCoclustering, TraditionalCoclustering])
def test_the_defaults_are_the_estimators(kind):
    own = kind().get_params()
    shared = {name: value for name, value in chains.DEFAULTS.items() if name in own}
    assert shared == {name: own[name] for name in shared} and set(chains.DEFAULTS) - set(shared) <= {"mean_update"}


@pytest.mark.parametrize("size", [(3, 2, 3), (3, 4)])
@pytest.mark.parametrize("protocol", ["default", "restart", "single_chain", "kmeans_start", "weighted_means"])
@pytest.mark.parametrize("missing, decimals", [(0, 15), (0.1, 0)])
def test_a_fit_is_the_estimators(size, protocol, missing, decimals):
    x = (100 + simulate(45, 18, MEANS, VARIANCES, missing=missing, random_state=0).X).round(decimals)
    options = PROTOCOLS[protocol] | {"family": "gaussian"}
    assert chains.can_fit(options)
    assert_same(chains.fitted(x, size, options, 3), estimators.fitted(x, size, options, 3))


@pytest.mark.parametrize("strategy", ["greedy", "lookahead", "exhaustive"])
@pytest.mark.parametrize("n_axes", [2, 3])
def test_a_search_is_the_estimators(drawn, strategy, n_axes):
    arguments = drawn.X, [range(1, 4)] * n_axes, PROTOCOLS["restart"] | {"family": "gaussian", "strategy": strategy}, 3
    direct, through_estimator = chains.searched(*arguments), estimators.searched(*arguments)
    assert_same(direct.best, through_estimator.best)
    np.testing.assert_equal(sorted(direct.tried), sorted(through_estimator.tried))


@pytest.mark.parametrize("options", [{"standardize": True}, {"criterion": "marginal"}, {"family": "student_t"}])
def test_anything_else_goes_through_the_estimators(options):
    assert not chains.can_fit({"family": "gaussian"} | options)
