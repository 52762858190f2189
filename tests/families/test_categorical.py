import literal
import numpy as np
import pandas as pd
import pytest
from matrices import categories
from numpy.testing import assert_allclose
from scipy.special import softmax
from sklearn.metrics import adjusted_rand_score

from pwcoclust import (
    CategoricalCoclustering,
    ICLSearch,
    OrdinalCoclustering,
)
from pwcoclust.families.categorical import Categorical


def categorical_density(x, probabilities):
    return np.log(np.take_along_axis(probabilities, x[..., None].astype(int), -1)[..., 0])


@pytest.mark.parametrize("missing", [0, 0.2])
def test_categorical_conditionals_and_m_step(missing):
    x = categories(37, 35, missing)[0]
    chain = literal.chain_at_random(x, Categorical(3), (3, 4), np.random.default_rng(0))
    chain.run(3)
    (z, w), tables = chain.labels, literal.tables_of(chain)
    for g, k in np.ndindex(3, 4):
        counts = np.array([(x[z == g][:, w == k] == level).sum() for level in range(3)])
        assert_allclose(tables[0][g, k], (counts + 1 / 3) / (counts.sum() + 1))
    for axis in chain.size.axes:
        expected = literal.conditional(categorical_density, x, chain.labels, tables, chain.estimates.proportions, axis)
        assert_allclose(softmax(chain.log_posterior(axis), axis=1), expected, atol=1e-9)


def test_categorical_criterion_and_recovery():
    x, labels = categories(missing=0.1)
    search = ICLSearch(
        CategoricalCoclustering(random_state=0), {"n_row_clusters": range(1, 6), "n_column_clusters": range(1, 5)}
    )
    model = search.fit(x).best_estimator_
    assert model.level_probabilities_.shape == (3, 2, 3) and model.n_parameters_ == 2 + 1 + 6 * 2
    found, shares = model.blocks_.labels, model.blocks_.proportions
    assert min(map(adjusted_rand_score, labels, found)) > 0.97
    prior = sum(np.log(own[each]).sum() for own, each in zip(shares, found, strict=True))
    cells = literal.cell_logs(categorical_density, x, found, [model.level_probabilities_]).sum()
    assert model.complete_loglik_ == pytest.approx(prior + cells)


def test_text_booleans_codes_and_categoricals_give_the_same_fit():
    x = categories()[0] > 0
    words = pd.DataFrame(np.where(x, "Yes", "No"))
    fits = [CategoricalCoclustering(3, 2, random_state=0).fit(X) for X in (x, 5 * x, words, words.astype("category"))]
    assert len({fit.icl_bic_ for fit in fits}) == 1
    assert set(fits[2].sample(5)[0].ravel()) == {"Yes", "No"}


def test_a_level_that_a_block_never_saw_is_still_possible():
    model = CategoricalCoclustering(2, 1, random_state=0).fit([["a"] * 4] * 10 + [["b", "c", "b", "c"]] * 10)
    assert np.isfinite(model.score_samples([["a", "b", "c", "a"]])).all() and model.level_probabilities_.min() > 0
    with pytest.raises(ValueError, match="'d', which is not among the levels"):
        model.predict([["d"] * 4])


def test_two_ordered_levels_have_one_parameter_a_block():
    x = np.random.default_rng(0).random((200, 40)) < np.where(np.add.outer(range(200), range(40)) % 2, 0.7, 0.3)
    assert OrdinalCoclustering(2, 2, shared_partition=True, random_state=0).fit(x).n_parameters_ == 6
