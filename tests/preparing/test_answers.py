"""Each question keeps to its own answers."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pwcoclust import CategoricalCoclustering, CoclusteringWarning, OrdinalCoclustering
from pwcoclust.families.ordinal import Ordinal


def test_a_question_is_filled_and_sampled_with_its_own_answers():
    rng, second = np.random.default_rng(0), np.arange(200) % 2 == 1
    pairs = {"drink": ("tea", "milk"), "pet": ("cat", "dog"), "side": ("north", "south"), "job": ("clerk", "cook")}
    frame = pd.DataFrame({name: np.where(second ^ (rng.random(200) < 0.1), *pair) for name, pair in pairs.items()})
    with pytest.warns(CoclusteringWarning, match="do not share their answers.*MixedCoclustering"):
        model = CategoricalCoclustering(2, random_state=0).fit(frame)
    filled = model.impute(frame.mask(rng.random(frame.shape) < 0.2))
    for table in (filled, pd.DataFrame(model.sample(300)[0], columns=frame.columns)):
        assert all(set(table[name]) == set(pair) for name, pair in pairs.items())


def test_a_short_scale_is_not_sampled_with_the_levels_of_a_long_one():
    rng = np.random.default_rng(0)
    x = np.hstack([rng.integers(1, 4, (200, 3)), rng.integers(1, 8, (200, 3))])
    assert OrdinalCoclustering(2, 1, 1, random_state=0).fit(x).sample(300)[0].max(axis=0).tolist() == [3, 3, 3, 7, 7, 7]


def test_an_ordinal_fit_says_so_only_if_the_categorical_model_beats_it_by_far():
    rng, camps = np.random.default_rng(0), np.arange(200) % 2
    with pytest.warns(CoclusteringWarning, match="categorical model fits these answers far better"):
        model = OrdinalCoclustering(2, 1, 1, random_state=0).fit(rng.integers(3, size=(200, 6)) + 2 * camps[:, None])
    assert "far better" in model.summary()
    with warnings.catch_warnings(action="error"):
        model.fit(Ordinal(5).draw(rng, np.tile(1.0 + 2 * camps[:, None], 6), np.full((200, 6), 0.4)))
