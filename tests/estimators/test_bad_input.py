"""Matrices and options that are refused, with the cause."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from pwcoclust import ParameterWiseCoclustering


@pytest.mark.parametrize(
    "x, message",
    [
        ([[1, 2], [3, np.inf]], "infinity at row 1, column 1"),
        ([[-np.inf, 2], [3, 4]], "infinity at row 0, column 0"),
        ([[np.nan, 2], [np.inf, 4]], "infinity at row 1, column 0"),
        ([[1e200, 2], [3, 4]], "too large"),
        ([[1, 2, 3]], "n_row_clusters=2 asks for more"),
        ([[1], [2], [3]], "n_mean_clusters=2 asks for more"),
        (np.full((5, 5), 0.1), "equal"),
        (sparse.coo_array((10**5, 10**5)), "limit"),
        (np.broadcast_to(np.float32(0), (10**5, 10**5)), "limit"),
    ],
)
def test_bad_matrices(x, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ParameterWiseCoclustering().fit(x)


@pytest.mark.parametrize(
    "field, value",
    [
        *[("n_row_clusters", value) for value in (0, 2.5, True, "3")],
        *[("init", value) for value in ("best", None, [0, 1], (), np.arange(90))],
        *[("n_iter", value) for value in (0, 10**12)],
        ("n_variance_clusters", 43),
        ("burn_in", -1),
        ("n_init", "many"),
        ("refine", "yes"),
        ("mean_update", "exact"),
        ("n_jobs", 0),
        ("random_state", -1),
    ],
)
def test_bad_options_name_the_field(drawn, field, value):
    with pytest.raises(ValueError, match=field):
        ParameterWiseCoclustering(**{field: value}).fit(drawn.X)


def test_a_text_cell_is_placed(model):
    with pytest.raises(ValueError, match="row 'y', column 'b' holds 'oops'"):
        model.fit(pd.DataFrame({"a": [1, 2, 3], "b": [4, "oops", None]}, index=list("xyz")))


def test_a_reordered_frame_is_refused_even_with_numeric_names(model, drawn):
    frame = pd.DataFrame(drawn.X).rename(columns=lambda j: 1900 + j)
    model.fit(frame)
    with pytest.raises(ValueError, match="where the fitted matrix had '1900'"):
        model.predict(frame.iloc[:, ::-1])
    with pytest.raises(ValueError, match="has the row"):
        model.get_submatrix(0, frame[::-1])
    assert (model.predict(pd.DataFrame(drawn.X)) == model.predict(frame)).all()
