import numpy as np
from matrices import case
from numpy.testing import assert_array_equal
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    load_model,
)
from pwcoclust.cli import main


def test_the_preset_goes_from_counts_to_samples_and_its_model_remembers(tmp_path):
    x, rows = case("gene_baselines")
    np.save(tmp_path / "x.npy", x.T)
    assert main(f"select {tmp_path}/x.npy --transpose --preset expression --out {tmp_path}".split()) == 0
    model = load_model(tmp_path / "model.npz")
    assert model.n_row_clusters == 3 and adjusted_rand_score(rows, model.row_labels_) > 0.9
    assert_array_equal(model.predict(x[:7] * 3), model.row_labels_[:7])  # depth is a sample effect
    held = np.random.default_rng(0).random(x.shape) < 0.1
    assert np.corrcoef(np.log1p(model.impute(np.where(held, np.nan, x))[held]), np.log1p(x[held]))[0, 1] > 0.9
