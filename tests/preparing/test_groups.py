"""Groups follow the types in a frame's codebook, as long as those still fit its columns."""

import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN

from pwcoclust import (
    CoclusteringWarning,
    MixedCoclustering,
    OrdinalCoclustering,
    read_matrix,
)
from pwcoclust.preparing.groups import propose_groups


@pytest.fixture
def frame(tmp_path):
    pd.DataFrame(np.arange(90).reshape(30, 3) % 4 + 1, columns=list("abc")).to_csv(tmp_path / "x.csv", index=False)
    lines = pd.DataFrame({"column": ["a", "b"], "type": ["count", "ordinal"], "levels": ["", "4 | 3 | 2 | 1 | 0"]})
    return read_matrix(tmp_path / "x.csv", answers=True, codebook=lines).frame


def kinds(frame):
    return [(proposal.kind, proposal.columns, proposal.levels) for proposal in propose_groups(frame)[0]]


def test_stated_types_are_believed_in_any_subset(frame):
    assert kinds(frame) == [("counts", [0], None), ("ordered", [1], [4, 3, 2, 1, 0]), ("ordered", [2], None)]
    assert kinds(frame[["c", "a"]][:20]) == [("ordered", [0], None), ("counts", [1], None)]


def test_a_column_that_was_changed_is_guessed_again(frame):
    changed = frame.assign(a=frame["a"].map("kind {}".format), b=frame["c"] / 7, c=frame["c"] * 100)
    assert kinds(changed) == [("unordered", [0], None), ("measurements", [1, 2], None)]


AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def sizes_of_groups(frame):
    model = MixedCoclustering(random_state=0, **SINGLE_CHAIN).fit(frame)
    return [(len(model.group_columns_[name]), len(own.levels_)) for name, own in model.groups_.items()]


def test_word_scales_of_other_lengths_and_wordings_stay_apart():
    rng, seven = np.random.default_rng(0), [*AGREEMENT, "Somewhat disagree", "Somewhat agree"]
    reworded = [word.replace("Neutral", "Neither agree nor disagree") for word in AGREEMENT]
    scales = {5: AGREEMENT, 4: seven, 3: ["Disagree", "Agree"], 2: reworded}
    frame = pd.DataFrame(np.hstack([rng.choice(words, (120, width)) for width, words in scales.items()]))
    assert sizes_of_groups(frame) == [(5, 5), (4, 7), (3, 2), (2, 5)]
    with pytest.warns(CoclusteringWarning, match="different scales"):
        OrdinalCoclustering(random_state=0).fit(frame.iloc[:, :9])


@pytest.mark.parametrize("kind", [bool, int])
def test_a_rare_yes_does_not_join_a_seven_point_scale(kind):
    rng = np.random.default_rng(0)
    frame = (
        pd.DataFrame(rng.integers(0, 7, (300, 6))).add_prefix("q").assign(smoker=(rng.random(300) < 0.1).astype(kind))
    )
    assert sizes_of_groups(frame) == [(6, 7), (1, 2)]
