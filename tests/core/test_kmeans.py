import numpy as np
import pytest

from pwcoclust.core.kmeans import as_points
from pwcoclust.fitting.geometry import cluster


@pytest.mark.parametrize("p", [3, 70])
def test_kmeans_separates_distant_groups_despite_gaps(p):
    rng, truth = np.random.default_rng(0), np.arange(300) % 3
    x = rng.normal(size=(300, p)) + 100 * truth[:, None]
    x[::7, 0] = np.nan
    assert len(set(zip(truth, cluster(as_points(x), 3, rng), strict=True))) == 3
