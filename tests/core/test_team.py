"""Sweeps and products that are spread over threads."""

import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from pwcoclust import ParameterWiseCoclustering, PoissonCoclustering, simulate
from pwcoclust.core import team
from pwcoclust.core.products import as_lines, multiply
from pwcoclust.core.tasks import Workers, share_out
from pwcoclust.fitting import chain


def counts():
    rng = np.random.default_rng(0)
    return sparse.csr_array(rng.poisson(0.6 * np.kron(rng.uniform(0.5, 2, (3, 4)), np.ones((400, 300)))))


@pytest.mark.parametrize(
    "make, x",
    [
        (lambda: PoissonCoclustering(4, 6), counts),
        (lambda: ParameterWiseCoclustering(3, 2, 2), lambda: simulate(1100, 1100, [[0, 0.1], [0.1, 0]], [[1], [1]]).X),
    ],
)
def test_a_lone_chain_gives_the_same_bits_on_any_number_of_threads(make, x, monkeypatch):
    boards, x = [], x()
    monkeypatch.setattr(chain, "new_board", lambda: boards.append(team.new_board()) or boards[-1])
    options = {"random_state": 0, "n_init": 1, "refine": False, "n_iter": 10}
    one, *others = (make().set_params(n_jobs=n_jobs, **options).fit(x) for n_jobs in (1, 2, 5))
    assert boards[0][team.DONE] == 0 < boards[-1][team.DONE]
    for other in others:
        assert_array_equal(other.trace_["complete_loglik"], one.trace_["complete_loglik"])
        assert_array_equal(other.row_probabilities_, one.row_probabilities_)


def test_shared_work_covers_each_item_once_even_when_every_thread_shares_out_its_own():
    barrier = threading.Barrier(3)

    def task(_):
        done = np.zeros(101)
        barrier.wait()
        share_out(lambda first, last: done.__setitem__(slice(first, last), done[first:last] + 1), 101, work=10**9)
        return done

    with Workers(3) as workers:
        assert_array_equal(list(workers.map(task, range(3))), 1)


def test_the_sparse_product_is_scipys():
    x, dense = counts().astype(float), np.random.default_rng(1).normal(size=(1200, 40))
    with Workers(2):
        assert_allclose(multiply(as_lines(x), dense), x @ dense, atol=1e-10)
