"""Answers as positions among their levels."""

import numpy as np
import pandas as pd
import pytest
from matrices import BOS, draw_blocks
from numpy.testing import assert_array_equal
from sklearn.base import clone

from pwcoclust import (
    CategoricalCoclustering,
    OrdinalCoclustering,
)
from pwcoclust.families.ordinal import Ordinal


def test_levels_of_every_kind_give_the_same_fit():
    x, words = draw_blocks(Ordinal(5), BOS, 60, 12, 0.1)[0], ["never", "seldom", "at times", "often", "always"]
    reference = OrdinalCoclustering(3, 2, 2, random_state=0).fit(x)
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
        OrdinalCoclustering(levels=levels).fit(change(draw_blocks(Ordinal(5), BOS, 30, 8)[0]))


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
