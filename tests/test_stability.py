import tracemalloc

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn.metrics import adjusted_rand_score, roc_auc_score

from pwcoclust import (
    MixedCoclustering,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    assess_stability,
    load_model,
    simulate,
)
from pwcoclust.catalogue import FAMILIES, make_model
from pwcoclust.describing.reproducibility import describe_stability
from pwcoclust.fitting import protocol
from pwcoclust.fitting.linkage import cut_linkage
from pwcoclust.fitting.resampling import Refit, agreement_by_cut, summarise
from pwcoclust.fitting.separation import Unseen


def test_the_measures_follow_their_definitions():
    rng, tree = np.random.default_rng(0), np.array([[0, 1, 1, 2], [2, 3, 2, 2], [4, 5, 3, 4]], float)
    rows, columns = np.arange(60) % 4, np.array([0, 0, 1, 1, 1, -1])
    noisy = [np.where(rng.random(60) < 0.3, rng.integers(4, size=60), (rows + k) % 4) for k in range(5)]
    unseen = Unseen(np.arange(30), np.zeros((30, 4)))
    refits = [Refit(own, tree, [rng.integers(2, size=5)], unseen) for own in noisy]
    found = summarise(refits, agreement_by_cut(rows, tree, refits), rows, 4, columns, [np.arange(5)])
    for k in (2, 3, 4):
        cut = cut_linkage(tree, k)
        assert found.agreement[k] == pytest.approx(np.mean([adjusted_rand_score(cut[rows], cut[own]) for own in noisy]))
    for g in range(4):
        jaccards = [
            [((rows == g) & (own == k)).sum() / ((rows == g) | (own == k)).sum() for k in range(4)] for own in noisy
        ]
        assert found.cluster_jaccard[g] == pytest.approx(np.max(jaccards, axis=1).mean())
        matched = [own[rows == g] == best for own, best in zip(noisy, np.argmax(jaccards, axis=1), strict=True)]
        assert_allclose(found.row_support[rows == g], np.mean(matched, axis=0))
    assert np.isnan(found.column_support).tolist() == [False] * 5 + [True]


@pytest.mark.parametrize("family", FAMILIES)
def test_real_clusters_are_stable_and_those_of_noise_are_not(family):
    rng = np.random.default_rng(0)
    noise = rng.integers(5, size=(120, 24))
    clear = np.where(rng.random(noise.shape) < 0.8, 4 * np.kron(np.eye(3), np.ones((40, 8))), noise)
    real, spurious = (make_model(family, n_row_clusters=3, random_state=0) for _ in range(2))
    if family != "mixed":
        real.set_params(**dict(zip(real.sizes, [3, 3, 1, 1, 1], strict=False)))
    found = assess_stability(real.fit(clear), clear, n_resamples=4)
    assert found.cluster_jaccard.min() > 0.9 and found.row_support.mean() > 0.95 and found.column_support.mean() > 0.8
    assert list(found.agreement.index) == [2, 3] and found.cluster_gap.min() > 0.6
    found = assess_stability(spurious.fit(noise), noise, n_resamples=4)
    assert found.cluster_jaccard.min() < 0.75 and not (found.cluster_gap >= 0.3).any()
    assert not describe_stability(spurious, found)[0].startswith("The row clusters are reproducible")


def test_support_marks_the_misplaced_rows_whatever_the_threads():
    x, rows, _, _ = simulate(300, 20, [[0, 0.6], [0.6, 0], [0.6, 0.6]], [[1]] * 3, random_state=0)
    model = ParameterWiseCoclustering(3, 2, 1, random_state=0).fit(x)
    one, several, other = (assess_stability(model, x, 10, seed, n_jobs) for seed, n_jobs in ((1, 1), (1, 3), (2, 1)))
    assert_array_equal(one.row_support, several.row_support)
    assert (one.row_support != other.row_support).any()
    is_right = pd.Series(rows).groupby(model.row_labels_).transform(lambda own: own == own.mode()[0])
    assert roc_auc_score(is_right, one.row_support) > 0.6


def test_known_rows_have_full_support_even_against_the_data(drawn):
    known = np.where(np.arange(90) < 12, np.arange(90) % 3, -1)
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(drawn.X, known_rows=known)
    assert (known != drawn.row_labels)[:12].sum() > 3
    assert assess_stability(model, drawn.X).row_support[:12].min() == 1


def test_a_half_that_lacks_a_level_or_a_columns_counts_does_not_stop_it():
    rng, rows = np.random.default_rng(0), np.arange(60) % 2
    frame = pd.DataFrame({"x": rng.normal(6 * rows), "pet": np.where(rows, "cat", "dog"), "note": "same"})
    frame.loc[0, "pet"] = "eel"
    found = assess_stability(MixedCoclustering(2, random_state=0).fit(frame), frame)
    assert found.cluster_jaccard.min() > 0.95 and np.isnan(found.column_support[2])
    counts = np.column_stack([rng.poisson(np.kron(1 + 9 * np.eye(2), np.ones((30, 5)))), np.eye(60)[0]])
    assert assess_stability(PoissonCoclustering(random_state=0).fit(counts), counts).agreement[2] == 1


def test_a_sparse_matrix_stays_sparse():
    x = sparse.random_array((4000, 20_000), density=5e-4, rng=0, format="csr").ceil()
    model = PoissonCoclustering(random_state=0, n_init=1, n_iter=5).fit(x)
    tracemalloc.start()
    assess_stability(model, x, n_resamples=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4000 * 20_000


def test_a_model_without_a_tree_can_be_assessed():
    model = load_model(ROOT / "tests/data/model_v1.npz")
    x = pd.DataFrame(model.sample(len(model.row_labels_), 0)[0], model.row_names_, model.feature_names_in_)
    assert len(assess_stability(model, x, n_resamples=2).agreement) == model.n_row_clusters_ - 1


def test_too_few_rows_and_another_matrix_are_refused(drawn):
    model = ParameterWiseCoclustering(4, 1, 1, random_state=0).fit(drawn.X[:6])
    with pytest.raises(ValueError, match="too few rows to assess stability"):
        assess_stability(model, drawn.X[:6])
    with pytest.raises(ValueError, match="was fitted to"):
        assess_stability(model, drawn.X)


def test_refits_of_large_counts_take_the_kinds_of_start_in_turn(monkeypatch):
    x = sparse.csr_array(np.random.default_rng(0).poisson(0.1, (40, 4100)))
    model, kinds, start = PoissonCoclustering(2, 2, random_state=0).fit(x), [], protocol.start

    def noting(chain, kind, *arguments, **options):
        kinds.append(kind)
        return start(chain, kind, *arguments, **options)

    monkeypatch.setattr(protocol, "start", noting)
    assess_stability(model, x, n_resamples=3)
    assert kinds == ["spectral", "merged", "spectral"]
