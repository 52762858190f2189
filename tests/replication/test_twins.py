import numpy as np
import pytest

from pwcoclust import ParameterWiseCoclustering
from pwcoclust.replication.experiments.twins import correlation_within_blocks, gaussian_twin


def test_a_twin_keeps_the_means_and_covariances_but_not_the_groups():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(5000, 3)) + 8 * (rng.random((5000, 1)) < 0.5) * [1, 1, 0]
    twin = gaussian_twin(x, 1)
    assert twin.mean(axis=0) == pytest.approx(x.mean(axis=0), abs=0.2)
    assert np.cov(twin.T) == pytest.approx(np.cov(x.T), abs=1)
    between_groups = [np.mean(np.abs(each[:, 0] - 4) < 1) for each in (x, twin)]
    assert between_groups[0] < 0.01 and between_groups[1] > 0.15


@pytest.mark.parametrize("correlation", [0, 0.2])
def test_the_correlation_within_blocks_leaves_out_the_clusters_and_pairs_across_blocks(correlation):
    rng, z, a = np.random.default_rng(0), np.arange(2000) % 2, np.arange(12) % 2
    noise = (
        np.sqrt(1 - correlation) * rng.normal(size=(2000, 12)) + np.sqrt(correlation) * rng.normal(size=(2000, 2))[:, a]
    )
    x = np.array([[0, 10], [20, 5]])[z][:, a] + noise
    model = ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(x)
    assert correlation_within_blocks(model, x) == pytest.approx(correlation, abs=0.03)
