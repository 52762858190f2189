"""A new family is checked when it is first used."""

from dataclasses import dataclass

import numpy as np
import pytest
from exponential import Exponential, ExponentialCoclustering

from pwcoclust import ParameterWiseCoclustering, catalogue
from pwcoclust.core.jit import inlined
from pwcoclust.families.family import Parameter

X = np.random.default_rng(0).exponential(np.kron([[1, 9], [9, 1]], np.ones((30, 6))))
GAPPY = np.where(np.eye(60, 12), np.nan, X)


def estimator_with(**changes):
    @dataclass(repr=False, eq=False)
    class Changed(ExponentialCoclustering):
        FAMILY = type("Changed", (Exponential,), changes)

    return Changed(random_state=0)


def test_the_family_of_the_earlier_guide_still_fits_and_imputes():
    assert ExponentialCoclustering(random_state=0).fit(X).impute(GAPPY)[[0, 6], [0, 6]] == pytest.approx(
        [1, 9], rel=0.25
    )


@pytest.mark.parametrize(
    "changes, message",
    [
        (
            {"statistics": staticmethod(inlined(lambda x: (x, x * x)))},
            "n_statistics is 1, but its statistics returns 2",
        ),
        ({"n_statistics": 2}, "n_statistics is 2, but its statistics returns 1"),
        ({"statistics": staticmethod(inlined(lambda x: x))}, "must return a tuple"),
        ({"statistics": staticmethod(inlined(lambda x: (x > 0,)))}, r"cannot be compiled .* write `if_less"),
        ({"pooled_statistics": {3: 0}}, "pooled_statistics names"),
        ({"parameters": (Parameter("means", "other"),)}, "needs a field n_other_clusters"),
        ({"parameters": (Parameter("means", "row"),)}, "a partition of its own"),
    ],
)
def test_a_mistake_gets_one_plain_line(changes, message):
    with pytest.raises(ValueError, match=message) as raised:
        estimator_with(**changes).fit(X)
    assert "\n" not in str(raised.value)


def test_a_first_parameter_that_is_not_the_mean_is_not_imputed():
    model = estimator_with(draw=lambda self, rng, means: rng.exponential(2 * means)).fit(X)
    with pytest.raises(ValueError, match="needs a method `mean`"):
        model.impute(GAPPY)


def test_a_family_without_a_shared_partition_has_no_traditional_model(monkeypatch):
    entry = catalogue.Entry(f".gaussian:{ParameterWiseCoclustering.__name__}", ("mean", "variance"))
    monkeypatch.setitem(catalogue.FAMILIES, "mine", entry)
    with pytest.raises(ValueError, match="lacks the field `shared_partition"):
        catalogue.make_model("mine", shared=True)
