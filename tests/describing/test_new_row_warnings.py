import warnings

import numpy as np
import pytest
from matrices import sequencing

from pwcoclust import CoclusteringWarning, ParameterWiseCoclustering, simulate


@pytest.mark.parametrize("change", [np.exp, lambda x: x * 100, lambda x: x / 100, lambda x: x + 30])
def test_rows_in_other_units_are_noticed(change):
    x = simulate(200, 30, [[4, 6], [6, 4]], [[1], [2]], random_state=0).X
    model = ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(x[:100])
    with warnings.catch_warnings(action="error"):
        model.predict(x[100:])
    with pytest.warns(CoclusteringWarning, match="far from anything"):
        model.predict(change(x[100:]))


def test_logs_given_to_a_normalised_model_are_noticed():
    x = sequencing(90, 400)[0]
    model = ParameterWiseCoclustering(3, 8, 1, normalize="expression", random_state=0).fit(x[:45])
    with warnings.catch_warnings(action="error"):
        model.predict(x[45:])
    with pytest.warns(CoclusteringWarning, match="far from anything"):
        model.predict(np.log2(x[45:] + 1))
