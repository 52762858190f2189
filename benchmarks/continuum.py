"""How often an automatic fit rightly says that its clusters are slices of a continuum, or that they are separate."""

import time
from collections.abc import Callable, Iterator
from itertools import product
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.special import ndtri
from sklearn.metrics import adjusted_rand_score

from pwcoclust.catalogue import make_model
from pwcoclust.describing.reproducibility import has_no_gap
from pwcoclust.fitting import resampling

_SHAPES = (100, 10), (100, 1000), (300, 40), (500, 200), (2000, 10), (2000, 1000)
_OTHER_FAMILIES = "student_t", "skew_t", "poisson", "negative_binomial", "ordinal", "categorical", "mixed"
_OTHER_SHAPES = (100, 40), (500, 100)
_SEEDS = range(100, 103)  # the measure's constants were chosen on the seeds 0 and 1
_APART = 6  # standard deviations between the nearest two groups, along the line that joins them

Drawn = tuple[np.ndarray, np.ndarray | None]  # the cells, and each row's group if there are groups
Design = Callable[[np.random.Generator, int, int], Drawn]


def _cloud(correlation: float, n_factors: int = 1, skewed: bool = False) -> Design:
    """Each column follows one of the factors."""

    def draw(rng: np.random.Generator, n: int, p: int) -> Drawn:
        factors = rng.exponential(size=(n, n_factors)) - 1 if skewed else rng.normal(size=(n, n_factors))
        shared = factors[:, np.arange(p) % n_factors]
        return np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * rng.normal(size=(n, p)), None

    return draw


def _gradient(rng: np.random.Generator, n: int, p: int) -> Drawn:
    """The rows lie evenly along a line, on which half of the columns rise and half fall."""
    return np.outer(rng.uniform(-1.5, 1.5, n), (-1) ** np.arange(p)) + rng.normal(size=(n, p)), None


def _graded_spread(rng: np.random.Generator, n: int, p: int) -> Drawn:
    return rng.lognormal(0, 0.4, (n, 1)) * rng.normal(size=(n, p)), None


def _levels(rng: np.random.Generator, n: int, p: int) -> Drawn:
    rows = rng.integers(3, size=n)
    return max(_APART / np.sqrt(p), 0.5) * (rows[:, None] - 1) + rng.normal(size=(n, p)), rows


def _patterns(shares: list[float], correlation: float = 0.0, apart: float = _APART) -> Design:
    """Each group is high in its own columns. The noise may have a factor that all columns share."""

    def draw(rng: np.random.Generator, n: int, p: int) -> Drawn:
        rows, k = rng.choice(len(shares), n, p=shares), len(shares)
        step = max(apart / np.sqrt(2 * (p // k)), 0.7)
        return step * (rows[:, None] == np.arange(p) % k) + _cloud(correlation)(rng, n, p)[0], rows

    return draw


def _spreads(rng: np.random.Generator, n: int, p: int) -> Drawn:
    """The log of a row's standard deviation has a standard error of about 1 / sqrt(2 p)."""
    rows, ratio = rng.integers(2, size=n), max(np.exp(_APART / np.sqrt(2 * p)), 1.5)
    return ratio ** rows[:, None] * rng.normal(size=(n, p)), rows


_DESIGNS: dict[str, Design] = {
    "cloud, correlation 0.1": _cloud(0.1),
    "cloud, correlation 0.5": _cloud(0.5),
    "cloud, three factors": _cloud(0.4, n_factors=3),
    "cloud, skewed factor": _cloud(0.4, skewed=True),
    "gradient": _gradient,
    "graded spread": _graded_spread,
    "groups by level": _levels,
    "groups by pattern": _patterns([0.25] * 4),
    "unequal groups": _patterns([0.7, 0.2, 0.1]),
    "groups by spread": _spreads,
}
# Answers and counts lose some of the signal, so their groups begin further apart.
_OTHER_DESIGNS = {name: _DESIGNS[name] for name in ("cloud, three factors", "gradient")} | {
    "groups by pattern": _patterns([0.5, 0.3, 0.2], apart=1.5 * _APART)
}


def _for_family(family: str, x: np.ndarray, rng: np.random.Generator) -> np.ndarray | pd.DataFrame:
    """Counts in rows of unequal depth, answers on a scale, or for the mixed model answers beside measurements."""
    if family in ("poisson", "negative_binomial"):
        return rng.poisson(3 * rng.lognormal(0, 0.5, (len(x), 1)) * np.exp(0.5 * x))
    answers = np.digitize((x - x.mean()) / x.std(), ndtri([0.2, 0.4, 0.6, 0.8]))
    if family == "mixed":
        return pd.DataFrame(np.where(np.arange(x.shape[1]) < x.shape[1] // 2, answers, x))
    return answers if family in ("ordinal", "categorical") else x


def _cases() -> Iterator[tuple[str, str, Design, tuple[int, int], int]]:
    for (name, design), shape, seed in product(_DESIGNS.items(), _SHAPES, _SEEDS):
        yield "gaussian", name, design, shape, seed
    for family, (name, design), shape, seed in product(_OTHER_FAMILIES, _OTHER_DESIGNS.items(), _OTHER_SHAPES, _SEEDS):
        yield family, name, design, shape, seed


def _judge(family: str, design: Design, shape: tuple[int, int], seed: int) -> dict[str, object]:
    rng = np.random.default_rng(seed)
    x, groups = design(rng, *shape)
    model = make_model(family, random_state=seed, verbose=False)
    model.set_params(**dict.fromkeys(getattr(model, "sizes", ["n_row_clusters"]), "auto"))
    x, measure, spent = _for_family(family, x, rng), resampling.cluster_gaps, []

    def timed(*arguments: object) -> np.ndarray:
        start = time.process_time()
        gaps = measure(*arguments)
        spent.append(time.process_time() - start)
        return gaps

    start = time.process_time()
    with patch.object(resampling, "cluster_gaps", timed):
        model.fit(x)
    slices, is_divided = has_no_gap(model.stability_), model.n_row_clusters_ > 1
    return {
        "kind": "continuum" if groups is None else "groups",
        "right": (slices.any() or not is_divided) if groups is None else (is_divided and not slices.any()),
        "one cluster": not is_divided,
        "clusters without a gap": slices.mean() if is_divided else np.nan,
        "ARI": np.nan if groups is None else adjusted_rand_score(groups, model.row_labels_),
        "share of time": sum(spent) / (time.process_time() - start),
    }


def continuum(_: object) -> None:
    """A continuum is right if it is left whole or named, and groups are right if none is called a slice."""
    table = pd.DataFrame(
        {"family": family, "design": name, "shape": shape} | _judge(family, design, shape, seed)
        for family, name, design, shape, seed in _cases()
    )
    measures = ["right", "one cluster", "clusters without a gap", "ARI", "share of time"]
    for factors in (["kind"], ["kind", "design"], ["kind", "family"], ["kind", "shape"]):
        groups = table.groupby(factors, sort=False)
        print(groups[measures].mean().assign(fits=groups.size()).round(3).to_string(), end="\n\n")
