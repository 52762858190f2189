"""Groups follow the types in a frame's codebook, as long as those still fit its columns."""

import numpy as np
import pandas as pd
import pytest

from pwcoclust import read_matrix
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
