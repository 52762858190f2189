"""Answers as positions among their levels."""

from functools import cache

import literal
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn.base import clone

from pwcoclust import (
    CategoricalCoclustering,
    OrdinalCoclustering,
    SkewTCoclustering,
    StudentTCoclustering,
)
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.families.ordinal import Ordinal
from pwcoclust.families.skew_t import SkewT, StudentT

SKEW_T = [[[0, 2], [2, 0], [1, 3]], [[1, 2], [2, 1], [1, 3]], [[2, 30]] * 3, [[0, 0.6], [-0.5, 0.4], [0.5, -0.3]]]


BOS = [[[0, 3], [2, 4], [4, 1]], [[0.2, 0.6], [0.7, 0.3], [0.5, 0.1]]]


_paths = cache(lambda mode, precision: literal.bos_probabilities(range(5), mode, precision))


bos_log_density = np.vectorize(lambda x, mode, precision: np.log(_paths(mode, precision)[x]))


TWINS = {
    "gaussian": (Gaussian(), np.vectorize(literal.log_density), SKEW_T[:2]),
    "student_t": (StudentT(), literal.skew_t_log_density, SKEW_T[:3]),
    "skew_t": (SkewT(), literal.skew_t_log_density, SKEW_T),
    "ordinal": (Ordinal(5), bos_log_density, BOS),
}


ESTIMATORS = {"student_t": StudentTCoclustering, "skew_t": SkewTCoclustering, "ordinal": OrdinalCoclustering}


def draw(name, n, p, missing=0.0):
    (family, _, values), rng = TWINS[name], np.random.default_rng(0)
    labels = [rng.permutation(n) % 3, *(rng.permutation(p) % 2 for _ in values)]
    x = family.draw(
        rng, *(np.array(t, float)[np.ix_(labels[0], own)] for t, own in zip(values, labels[1:], strict=True))
    )
    return np.where(rng.random(x.shape) < missing, np.nan, x), labels


def estimator(name, **options):
    return ESTIMATORS[name](3, *[2] * len(TWINS[name][2]), random_state=0, **options)


def test_levels_of_every_kind_give_the_same_fit():
    x, words = draw("ordinal", 60, 12, 0.1)[0], ["never", "seldom", "at times", "often", "always"]
    reference = estimator("ordinal").fit(x)
    frame = pd.DataFrame(
        {j: pd.Categorical.from_codes(np.nan_to_num(c, nan=-1).astype(int), words, True) for j, c in enumerate(x.T)}
    )
    for given, levels in ((x * 10 - 20, range(-20, 21, 10)), ((x / 3).round(4), np.arange(5) / 3), (frame, words)):
        model = clone(reference).fit(given)
        assert model.icl_bic_ == reference.icl_bic_
        assert list(model.levels_) == pytest.approx(list(levels), abs=1e-4)
        assert_array_equal(model.modes_, model.levels_[reference.modes_])
        assert set(np.ravel(model.impute(given))) <= set(model.levels_)
    assert list(OrdinalCoclustering().fit(x > 2).levels_) == [0, 1]
    assert list(OrdinalCoclustering().fit(np.where(x == 2, 1, x)).levels_) == [0, 1, 2, 3, 4]
    assert OrdinalCoclustering(levels=range(-3, 20)).fit(x).icl_bic_ < reference.icl_bic_


@pytest.mark.parametrize(
    "change, levels, message",
    [
        (np.sqrt, None, "continuous"),
        (np.abs, [1, 2, 3, 4], "holds 0.0, which is not among"),
        (np.abs, [1, 1], "distinct"),
    ],
)
def test_values_that_are_not_levels(change, levels, message):
    with pytest.raises(ValueError, match=message):
        OrdinalCoclustering(levels=levels).fit(change(draw("ordinal", 30, 8)[0]))


AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


@pytest.mark.parametrize(
    "words",
    [
        AGREEMENT,
        [word.upper() for word in AGREEMENT],
        ["never", "rarely", "sometimes", "often", "always"],
        ["No", "Yes"],
    ],
)
def test_well_known_scales_are_ordered_and_reported(words):
    x = np.random.default_rng(0).choice(words, (40, 5))
    model = OrdinalCoclustering(random_state=0).fit(x)
    assert list(model.levels_) == words and " < ".join(words) in model.summary()


def test_other_words_are_never_ordered_by_the_alphabet():
    with pytest.raises(ValueError, match=r"order of these answers is not known.*'tepid'"):
        OrdinalCoclustering().fit(np.random.default_rng(0).choice(["icy", "tepid", "boiling"], (40, 5)))


def test_yes_is_one_answer_in_any_case_but_genotypes_are_not():
    rng = np.random.default_rng(0)
    for words, n_levels in ((["Yes", "yes", "No", "Unsure"], 3), (["AA", "Aa", "aa"], 3)):
        assert len(CategoricalCoclustering(random_state=0).fit(rng.choice(words, (40, 5))).levels_) == n_levels
