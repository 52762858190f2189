import re

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import sparse

from pwcoclust import (
    CategoricalCoclustering,
    ICLSearch,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    assess_stability,
    load_model,
    write_report,
)
from pwcoclust.report import pictures
from pwcoclust.utils.sparse_frame import SparseFrame


def page_of(folder, *arguments, **options):
    write_report(*arguments, folder / "report.html", **options)
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_page_explains_two_columns_that_share_a_mean_cluster_but_not_a_variance_cluster(drawn, tmp_path):
    frame = pd.DataFrame(drawn.X).add_prefix("c").assign(age=np.arange(90.0))
    search = ICLSearch(ParameterWiseCoclustering(3, 2, 3, random_state=0), {"n_row_clusters": [3, 4]})
    model = search.fit(frame.drop(columns="age")).best_estimator_
    page = " ".join(page_of(tmp_path, search, frame, describe="age").split())
    first, second = (int(part.split("”")[0]) for part in page.split("“c")[1:3])
    assert model.mean_labels_[first] == model.mean_labels_[second]
    assert model.variance_labels_[first] != model.variance_labels_[second]
    assert (
        "It was not checked whether" in page and "A search fitted 2 sizes" in page and "weakens the differences" in page
    )


def test_one_cluster_and_a_foreign_stability(drawn, tmp_path):
    model, other = (ParameterWiseCoclustering(k, 1, 1, random_state=0).fit(drawn.X) for k in (1, 2))
    assert "one cluster" in page_of(tmp_path, model, drawn.X, stability=assess_stability(model, drawn.X, 1))
    with pytest.raises(ValueError, match="assessed for another model"):
        page_of(tmp_path, model, drawn.X, stability=assess_stability(other, drawn.X, 1))


def test_the_page_of_a_huge_matrix_stays_small(tmp_path):
    n, p = 200_000, 50_000
    counts = sparse.random_array((n, p), density=1e-4, rng=0, format="csr").ceil()
    frame = SparseFrame(counts, pd.Index([f"cell{i}" for i in range(n)]), pd.Index([f"gene{j}" for j in range(p)]))
    quick = {"init": "random", "n_init": 1, "refine": False, "burn_in": 1, "n_iter": 1, "n_final": 1}
    model = PoissonCoclustering(24, 72, random_state=0, **quick).fit(frame)
    page = page_of(tmp_path, model, frame, describe=pd.Series(frame.index, frame.index, name="barcode"))
    assert len(page.encode()) < 5_000_000 and page.count("<") < 30_000


def test_a_model_from_a_release_without_trees_gets_its_page(tmp_path):
    model = load_model(ROOT / "tests/data/model_v1.npz")
    x = np.random.default_rng(0).normal(size=(len(model.row_labels_), model.n_features_in_))
    page = page_of(tmp_path, model, pd.DataFrame(x, columns=model.feature_names_in_))
    assert "The matrix, sorted by its clusters" in page and "How the row clusters merge" not in page


@pytest.mark.filterwarnings("ignore")
def test_the_page_carries_the_warnings_of_the_fit_even_from_a_saved_model(drawn, tmp_path):
    x, model = np.tile(drawn.X[:20], (5, 1)), ParameterWiseCoclustering(2, 2, 1, random_state=0)
    ICLSearch(model, {"n_row_clusters": [1, 2]}).fit(x).best_estimator_.save(tmp_path / "model.npz")
    page = page_of(tmp_path, load_model(tmp_path / "model.npz"), x)
    assert "duplicate" in page and "is the largest that was tried" in page
    assert len(model.fit(x).warnings_) == 1 and len(model.fit(drawn.X).warnings_) == 0


def test_the_page_names_all_of_a_small_cluster_and_the_typical_rows_of_a_large_one(tmp_path):
    noise = np.random.default_rng(0).normal(size=(105, 12))
    noise[60:68] *= 0.1
    noise[:10, 1:] = np.nan  # a row with few cells has a high density, but is not typical for that
    names = [f"{'small' if i >= 100 else 'central' if 60 <= i < 68 else 'other'}{i}" for i in range(105)]
    frame = pd.DataFrame(noise + 9 * (np.arange(105) >= 100)[:, None], names)
    model = ParameterWiseCoclustering(2, 1, 1, standardize=True, random_state=0).fit(frame)
    page = page_of(tmp_path, model, frame)
    assert re.findall(r"<span>([a-z]+)\d", page) == ["central"] * 8 + ["small"] * 5
    assert "the same mean (in standardised values)" in page


def test_the_page_shows_no_index_above_its_verdict_and_names_a_continuum(drawn, tmp_path):
    model = ParameterWiseCoclustering(2, 1, 1, random_state=0).fit(drawn.X)
    found = assess_stability(model, drawn.X, 1)._replace(cluster_jaccard=np.array([0.748, 1]), cluster_gap=np.zeros(2))
    page = " ".join(page_of(tmp_path, model, drawn.X, stability=found).split())
    assert "uncertain</span> Jaccard index 0.74, gap 0.00" in page
    assert "slices of a continuum" in page.split('<section id="rows">')[0]


def test_a_common_no_stands_beside_no_direction(tmp_path):
    is_yes = np.random.default_rng(0).random((60, 6)) < np.where(np.arange(60) % 2, 0.95, 0.05)[:, None]
    frame = pd.DataFrame(np.where(is_yes, "Yes", "No"))
    page = page_of(tmp_path, CategoricalCoclustering(2, 1, random_state=0).fit(frame), frame)
    assert "No&#34; for" in page and "more often" not in page


def test_the_pictures_are_the_same_as_with_every_name_in_the_layout(drawn, model, monkeypatch):
    frame = pd.DataFrame(drawn.X[:40]).add_prefix("i" * 8, axis=0).add_prefix("i" * 8)
    frame = frame.rename(index={frame.index[17]: "W" * 8}, columns={frame.columns[23]: "W" * 8})  # short, but wide
    arguments = model.fit(frame), frame, model.profiles(frame), None, None
    quick = pictures.draw_pictures(*arguments)
    monkeypatch.setattr(pictures, "_MANY_TICKS", 1000)
    assert pictures.draw_pictures(*arguments) == quick
