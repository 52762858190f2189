"""The paper's method in plain NumPy and the compiled engine run the same chain from the same seed."""

import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pwcoclust import ICLSearch, ParameterWiseCoclustering, TraditionalCoclustering, paper, simulate
from pwcoclust.fitting.run import EmptyClusterError

PROTOCOL = {"n_init": 1, "init": "random", "refine": False, "empty_clusters": "restart"}
CLEAR = simulate(60, 36, [[0, 2], [2, 0], [4, 3]], [[1, 4], [3, 0.5], [1, 1]], random_state=0).X
VAGUE = simulate(70, 45, [[0, 0.3], [0.3, 0]], [[1, 1.4], [1.3, 1]], random_state=1).X  # labels wander, and switch


def engine(size, seed):
    kind = ParameterWiseCoclustering if len(size) == 3 else TraditionalCoclustering
    return kind(*size, random_state=seed, **PROTOCOL)


def assert_same(fit, model):
    blocks = model.blocks_
    for name, axis in (("row", 0), ("mean", 1), ("variance", -1)):
        assert_array_equal(getattr(fit, f"{name}_labels"), blocks.labels[axis])
        assert_allclose(getattr(fit, f"{name}_proportions"), blocks.proportions[axis], rtol=1e-9)
    for name in ("means", "variances", "icl_bic"):
        assert_allclose(getattr(fit, name), getattr(model, f"{name}_"), rtol=1e-9, atol=1e-12)


def fewest_cells(model):
    """In any block of the variances, over the chain."""
    rows, columns = (model.trace_[f"{name}_proportions"].min(axis=1) for name in ("row", model.partitions[-1]))
    return round((rows * columns).min() * len(model.row_labels_) * model.n_features_in_)


def fitted(search, x):
    """Nothing if every try emptied a cluster."""
    with suppress(EmptyClusterError):
        yield search.fit(x)


@pytest.mark.parametrize("x, size", [(CLEAR, (3, 2, 2)), (CLEAR, (3, 4)), (VAGUE, (2, 2, 2)), (VAGUE, (2, 2))])
def test_whole_chains_agree_through_restarts(x, size):
    models = [engine(size, seed).fit(x) for seed in range(12)]
    models = [model for model in models if fewest_cells(model) >= 8]
    assert len(models) >= 6 and any(model.n_restarts_ for model in models)
    for model in models:
        assert_same(paper.fit(x, size, model.random_state), model)


def test_only_the_engine_puts_a_floor_under_the_variance_of_a_tiny_block():
    model, fit = engine((2, 2), 10).fit(VAGUE), paper.fit(VAGUE, (2, 2), 10)
    assert fewest_cells(model) < 8
    assert (model.variances_ - fit.variances).max() > 1e-6 > (fit.variances - model.variances_).max()


@pytest.mark.parametrize("size", [(2, 2, 2), (3, 2)])
def test_chains_whose_labels_switched_agree(size):
    searches = (search for seed in range(40) for search in fitted(ICLSearch(engine(size, seed), {}), VAGUE))
    switched = [search.best_estimator_ for search in searches if search.results_["n_switches"].item() > 0][:3]
    assert switched
    for model in switched:
        assert_same(paper.fit(VAGUE, size, model.random_state), model)


@pytest.mark.parametrize(
    "strategy, lowest, highest",
    [
        ("greedy", (1, 1, 1), (4, 3, 3)),
        ("greedy", (1, 1), (2, 5)),  # the rows reach the end of their range
        ("exhaustive", (2, 1, 2), (4, 2, 2)),
        ("exhaustive", (2, 3), (3, 5)),
    ],
)
def test_the_searches_agree(strategy, lowest, highest):
    model = engine(lowest, 3)
    grid = {name: range(low, high + 1) for name, low, high in zip(model.sizes, lowest, highest, strict=True)}
    fit = getattr(paper, f"{strategy}_search")(CLEAR, lowest, highest, 3)
    assert fit.size != lowest
    assert_same(fit, ICLSearch(model, grid, strategy).fit(CLEAR).best_estimator_)


def test_both_give_up_on_the_same_size():
    with pytest.raises(ValueError, match="became empty"):
        engine((12, 2, 2), 0).fit(CLEAR)
    with pytest.raises(paper.DegenerateChainError, match="all 21 tries"):
        paper.fit(CLEAR, (12, 2, 2), 0)


def test_the_vote_counts_every_sweep_and_a_tie_goes_to_the_first():
    history = np.array([[0, 1, 2], [0, 0, 1], [0, 0, 2], [1, 1, 1]])
    assert paper.vote(history).tolist() == [0, 0, 2]


@pytest.mark.parametrize("x, size", [([[1, np.nan], [2, 3]], (1, 1)), (CLEAR, (2,)), (CLEAR, (2, 37, 1))])
def test_bad_input_is_refused(x, size):
    with pytest.raises(ValueError, match="must be"):
        paper.fit(x, size, 0)


def test_it_imports_nothing_of_the_engine():
    code = "import sys, pwcoclust.paper; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    ours = {name for name in loaded if name.startswith("pwcoclust.")}
    assert "numba" not in loaded
    assert ours == {f"pwcoclust.{name}" for name in ("paper", "released_names", "utils", "utils.random_stream")}
