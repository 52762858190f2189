"""Separate groups against slices of a continuum."""

import numpy as np
import pytest
from scipy.stats import norm

from pwcoclust import ParameterWiseCoclustering, PoissonCoclustering, assess_stability
from pwcoclust.describing.reproducibility import describe_gaps
from pwcoclust.fitting.separation import gap_between

NORMAL = norm.ppf((np.arange(2000) + 0.5) / 2000)


def summary_of(x, **options):
    return ParameterWiseCoclustering("auto", "auto", "auto", random_state=0, **options).fit(x).summary()


@pytest.mark.parametrize("distance", [1, 3, 4, 6])
def test_the_gap_between_two_normals_is_that_of_their_smoothed_mixture(distance):
    places, width = np.linspace(0, distance, 500), np.hypot(1, 0.4)
    density = norm.pdf(places, 0, width) + norm.pdf(places, distance, width)
    expected = 1 - density[250] / density.max()
    assert gap_between(NORMAL, NORMAL + distance, 2000) == pytest.approx(expected, abs=0.01)


def test_a_tight_sample_has_its_gap_to_a_wide_one_and_two_halves_of_one_have_none():
    assert gap_between(np.exp(0.5 * NORMAL), np.exp(0.5 * (NORMAL + 6)), 2000) > 0.9
    assert gap_between(NORMAL[:1000], NORMAL[1000:], 1000) == 0


@pytest.mark.parametrize("shape", [(300, 40), (100, 1000)])
def test_a_cloud_along_the_overall_level_is_a_continuum_that_centring_would_take_out(shape):
    rng = np.random.default_rng(0)
    summary = summary_of(rng.normal(size=shape) + rng.normal(0, 0.5, (shape[0], 1)))
    assert "slices of a continuum" in summary and "--center" in summary


@pytest.mark.parametrize("kind", ["pattern", "spread"])
def test_a_continuum_of_another_kind_gets_no_advice_to_centre(kind):
    rng = np.random.default_rng(0)
    noise, factor = rng.normal(size=(300, 40)), rng.normal(0, 0.5, (300, 1))
    summary = summary_of(noise + factor * (-1) ** np.arange(40) if kind == "pattern" else noise * np.exp(factor))
    assert "slices of a continuum" in summary and "--center" not in summary


@pytest.mark.parametrize("shift, stretch", [(1, 1), (0, 2)])
def test_groups_that_differ_in_level_or_only_in_spread_are_separate(shift, stretch):
    rows = (np.arange(200) % 2)[:, None]
    summary = summary_of(np.random.default_rng(0).normal(shift * rows, stretch**rows, (200, 40)))
    assert "The row clusters are separate" in summary and "continuum" not in summary


def test_only_the_halves_of_a_divided_group_are_slices_and_a_tiny_cluster_is_not_judged():
    rng, levels = np.random.default_rng(0), np.repeat([0, 8, 30], [200, 100, 2])
    x = rng.normal(rng.normal(levels, np.where(levels == 0, 0.7, 0))[:, None], size=(302, 20))
    start = np.where(levels == 0, x.mean(axis=1) > 0, 2 + (levels == 30))
    model = ParameterWiseCoclustering(4, 1, 1, init=start, refine=False, random_state=0).fit(x)
    stability = assess_stability(model, x)
    assert stability.cluster_gap[2] > 0.9 and np.isnan(stability.cluster_gap[3])
    assert describe_gaps(model, stability)[0].startswith("Clusters 0 and 1 are slices of a continuum")


def test_rows_with_few_counts_or_none_do_not_fill_the_gap():
    rng, rates = np.random.default_rng(0), np.kron(1 + 3 * np.eye(2), np.ones((150, 20)))
    x = rng.poisson(rng.lognormal(0, 1.5, (300, 1)) * rates) * (np.arange(300) % 50 > 0)[:, None]
    with pytest.warns(match="no counts"):
        model = PoissonCoclustering(2, 2, random_state=0).fit(x)
    assert assess_stability(model, x).cluster_gap.min() > 0.8
