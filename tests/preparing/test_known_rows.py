import numpy as np
import pandas as pd
import pytest
from conftest import SINGLE_CHAIN
from matrices import case
from numpy.testing import assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    CoclusteringWarning,
    ICLSearch,
    ParameterWiseCoclustering,
    StudentTCoclustering,
)


@pytest.mark.parametrize("unknown", ["nan", "", "-1"])
def test_unknown_labels_as_text(drawn, unknown):
    known = np.array(["ab"[g] if i < 12 and g < 2 else unknown for i, g in enumerate(drawn.row_labels)])
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(drawn.X, known_rows=known)
    assert adjusted_rand_score(drawn.row_labels, model.row_labels_) == 1


@pytest.mark.parametrize("kind", [ParameterWiseCoclustering, StudentTCoclustering])
@pytest.mark.parametrize("options", [{}, SINGLE_CHAIN])
def test_known_rows_stay_put_even_against_the_data(kind, options):
    x, rows = case("gaussian")
    known = np.where(np.arange(120) < 30, (rows + 1) % 3, -1)
    known[0] = (known[0] + 1) % 3
    model = kind(3, 2, 1, random_state=0, **options).fit(x, known_rows=known)
    assert_array_equal(model.row_labels_[:30], known[:30])
    assert options or (model.row_labels_[30:] == (rows[30:] + 1) % 3).all()


def test_known_rows_by_name_in_a_search():
    x, rows = case("gaussian")
    frame = pd.DataFrame(x).rename(index="r{}".format)
    known = {f"r{i}": ["B", "A"][rows[i]] for i in range(20) if rows[i] < 2}
    search = ICLSearch(ParameterWiseCoclustering(2, 2, 1, random_state=0), {"n_row_clusters": range(1, 6)})
    model = search.fit(frame, known_rows=known).best_estimator_
    assert search.results_["n_row_clusters"].min() == 2
    assert list(model.row_cluster_names_[model.row_labels_]) == [["B", "A", 0][k] for k in rows]


@pytest.mark.parametrize(
    "known, message",
    [(np.arange(120) % 4, "4 distinct labels"), ({"Ann": 1}, "'Ann'"), ([0, 1], "shape"), (np.zeros(120), "at most 1")],
)
def test_bad_known_rows(known, message):
    with pytest.raises(ValueError, match=message):
        ParameterWiseCoclustering(3).fit(case("gaussian")[0], known_rows=known)


def test_known_rows_may_be_masked_or_shuffled():
    x, rows = case("gaussian")
    masked = np.ma.array(np.where(np.arange(120) < 9, rows, 0), mask=np.arange(120) >= 9)
    model, shuffled = ParameterWiseCoclustering(3, 2, 1, random_state=0), pd.Series(masked.filled(-1))[::-1]
    assert_array_equal(model.fit_predict(x, known_rows=masked), rows)
    assert_array_equal(model.fit_predict(pd.DataFrame(x), known_rows=shuffled), rows)
    with pytest.raises(ValueError, match="known_rows is a Series whose index is out of order"):
        model.fit(x, known_rows=shuffled)


def test_a_class_called_na_is_named_and_can_be_kept(drawn):
    model, known = ParameterWiseCoclustering(3, 2, 3, random_state=0), np.array(["EU", "NA", "AS"])[drawn.row_labels]
    with pytest.warns(CoclusteringWarning, match="'NA' is taken as unknown"):
        model.fit(drawn.X, known_rows=known)
    assert model.fit(drawn.X, known_rows=pd.Categorical(known)).row_cluster_names_.tolist() == ["AS", "EU", "NA"]
