import json
import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from numpy.testing import assert_allclose, assert_equal
from sklearn.base import clone

from pwcoclust import CoclusteringWarning, OrdinalCoclustering, ParameterWiseCoclustering, load_model
from pwcoclust.families.gaussian import Gaussian

SAMPLE = ROOT / "tests/data/model_v1.npz"  # written by format version 1; never regenerate it


def test_round_trip(model, drawn, tmp_path):
    frame = pd.DataFrame(drawn.X).rename(columns="é{}".format)
    model.set_params(standardize=True, init=drawn.row_labels, n_init=np.int64(2)).fit(frame).save(tmp_path / "model")
    loaded = load_model(tmp_path / "model")
    assert type(loaded) is type(model)
    assert_equal(vars(loaded), vars(model))
    assert_equal(loaded.predict_proba(frame), model.predict_proba(frame))


def test_version_1_still_opens_whole():
    model = load_model(SAMPLE)
    expected = json.loads(SAMPLE.with_suffix(".json").read_text())
    assert set(expected["attributes"]) <= set(vars(model))
    assert model.icl_bic_ == expected["icl_bic"]
    rows = pd.DataFrame(expected["rows"], columns=model.feature_names_in_)
    assert_allclose(model.predict_proba(rows), expected["probabilities"], atol=1e-9)


def header_with(**changes):
    with np.load(SAMPLE) as members:
        return np.frombuffer(json.dumps(json.loads(members["header"].tobytes()) | changes).encode(), np.uint8)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"header": header_with(version=6)}, "upgrade"),
        ({"header": header_with(model="Other")}, "damaged"),
        ({"means_": np.array([print], object)}, "not a pwcoclust model"),
        ({"mean_labels_": np.full(6, 10**6)}, "mean labels"),
        ({"variances_": np.zeros((2, 2))}, "must be positive"),
    ],
)
def test_foreign_content_is_refused(tmp_path, change, message):
    with np.load(SAMPLE) as members:
        np.savez(tmp_path / "bad.npz", **dict(members) | change)
    with pytest.raises(ValueError, match=message):
        load_model(tmp_path / "bad.npz")


def test_a_cut_file_is_refused(tmp_path):
    (tmp_path / "cut.npz").write_bytes(SAMPLE.read_bytes()[:900])
    with pytest.raises(ValueError, match="damaged"):
        load_model(tmp_path / "cut.npz")


@pytest.mark.parametrize("name", ["gaussian", "student_t", "skew_t", "ordinal"])
def test_version_2_still_opens_whole(name):
    path = SAMPLE.with_name(f"model_v2_{name}.npz")  # never regenerate these either
    model, expected = load_model(path), json.loads(path.with_suffix(".json").read_text())
    assert set(expected["attributes"]) <= set(vars(model))
    assert_allclose(model.predict_proba(expected["rows"]), expected["probabilities"], atol=1e-9)
    assert_allclose(model.score_samples(expected["rows"]), expected["scores"], rtol=1e-9)


@pytest.mark.parametrize("name", ["centred", "negative_binomial", "mixed"])
def test_version_3_still_opens_whole(name):
    path = SAMPLE.with_name(f"model_v3_{name}.npz")  # nor these
    model, expected = load_model(path), json.loads(path.with_suffix(".json").read_text())
    assert set(expected["attributes"]) <= set(vars(model))
    assert_allclose(model.score_samples(pd.DataFrame(expected["rows"])), expected["scores"], rtol=1e-9)
    assert model.merge_rows(2).tolist() == expected["merged"]


def test_binned_values_can_be_saved(drawn, tmp_path):
    frame = pd.DataFrame(drawn.X).apply(pd.cut, bins=[-99, -1, 2, 99])
    OrdinalCoclustering(3, 2, 1, random_state=0).fit(frame).save(tmp_path / "model")
    assert_equal(
        load_model(tmp_path / "model").predict(frame),
        OrdinalCoclustering(3, 2, 1, random_state=0).fit(frame).predict(frame),
    )


def test_levels_in_words_and_named_clusters_survive(tmp_path):
    frame = pd.DataFrame(np.random.default_rng(0).choice(["low", "mid", "top"], (30, 6)))
    model = OrdinalCoclustering(levels=["low", "mid", "top"], random_state=0).fit(frame, known_rows={0: "a", 1: "b"})
    model.save(tmp_path / "model")
    assert_equal(vars(load_model(tmp_path / "model")), vars(model))


def test_a_pickle_without_the_newer_options_still_works(model, drawn):
    del model.fit(drawn.X).normalize, model.marginal_bic_
    assert (clone(model).fit(drawn.X).predict(drawn.X) == model.predict(drawn.X)).all()
    assert "ICL-BIC" in model.summary()


def test_version_4_still_opens_whole():
    path = SAMPLE.with_name("model_v4_mixed.npz")  # nor this
    model, expected = load_model(path), json.loads(path.with_suffix(".json").read_text())
    assert set(expected["attributes"]) <= set(vars(model))
    assert_allclose(model.score_samples(pd.DataFrame(expected["rows"])), expected["scores"], rtol=1e-9)
    assert model.stability_.agreement.tolist() == expected["agreement"] and model.missing_codes_.tolist() == ["-9"]


def test_version_5_keeps_the_gaps_and_the_warnings_that_version_4_lacks():
    earlier, model = (load_model(SAMPLE.with_name(f"model_{name}.npz")) for name in ("v4_mixed", "v5_gaussian"))
    assert "reproducible" in earlier.summary() and "gap" not in earlier.summary()
    assert "The row clusters are separate" in model.summary() and "duplicate" in model.warnings_[0]


@pytest.mark.parametrize("name", ["v1", "v2_gaussian", "v2_ordinal", "v3_centred", "v3_negative_binomial", "v3_mixed"])
def test_an_earlier_file_can_be_saved_again(name, tmp_path):
    model = load_model(SAMPLE.with_name(f"model_{name}.npz"))
    model.save(tmp_path / "again.npz")
    again = load_model(tmp_path / "again.npz")
    assert again.summary() == model.summary() and again.n_row_clusters_ == len(model.row_proportions_)
    assert_equal(again.sample(5, 0), model.sample(5, 0))


def test_a_pickle_of_the_third_release_predicts_as_it_did():
    model, rows, probabilities = pickle.loads(SAMPLE.with_name("model_v3.pickle").read_bytes())
    assert_allclose(model.predict_proba(rows), probabilities, atol=1e-9)


def test_a_subclass_opens_as_its_base_and_an_unknown_family_is_named(drawn, tmp_path):
    class Mine(ParameterWiseCoclustering):
        pass

    class Other(ParameterWiseCoclustering):
        FAMILY = type("OtherFamily", (Gaussian,), {})

    for kind in (Mine, Other):
        kind(random_state=0).fit(drawn.X).save(tmp_path / kind.__name__)
    with pytest.warns(CoclusteringWarning, match="opens as a ParameterWiseCoclustering"):
        assert load_model(tmp_path / "Mine").means_.shape == (2, 2)
    with pytest.raises(ValueError, match="holds a model of the class Other, whose family pwcoclust does not know"):
        load_model(tmp_path / "Other")
