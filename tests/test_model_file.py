import json

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from numpy.testing import assert_allclose, assert_equal
from sklearn.base import clone

from pwcoclust import OrdinalCoclustering, load_model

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
        ({"header": header_with(version=5)}, "upgrade"),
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
