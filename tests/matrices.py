"""Small made-up matrices of kinds that users bring, each with the true row labels."""

import numpy as np
import pandas as pd

Case = tuple[np.ndarray, np.ndarray]

AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
RATES = np.array([[3, 0.5, 1], [0.5, 3, 1], [1, 0.4, 3]])
BOS = [[[0, 3], [2, 4], [4, 1]], [[0.2, 0.6], [0.7, 0.3], [0.5, 0.1]]]
CHANCES = np.array([[[0.8, 0.1, 0.1], [0.1, 0.8, 0.1]], [[0.1, 0.1, 0.8], [0.8, 0.1, 0.1]], [[0.1, 0.8, 0.1]] * 2])
DISPERSIONS = np.array([[1.3, 6], [1.2, 8], [1.5, 5]])


def blocks(values: list[list[float]], n: int, p: int, rng: np.random.Generator) -> Case:
    table = np.array(values, float)
    rows, columns = rng.permutation(n) % table.shape[0], rng.permutation(p) % table.shape[1]
    return table[rows][:, columns], rows


def likert(rng: np.random.Generator) -> Case:
    """Answers from 1 to 5, with blocks near the ends of the scale."""
    means, rows = blocks([[1.2, 4.6, 3], [4.7, 1.4, 3], [3, 3, 4.8]], 300, 24, rng)
    return np.clip(np.rint(rng.normal(means, 0.7)), 1, 5), rows


def sparse_binary(rng: np.random.Generator) -> Case:
    chances, rows = blocks([[0.25, 0.01, 0.01], [0.01, 0.25, 0.01], [0.01, 0.01, 0.25]], 240, 90, rng)
    return (rng.random(chances.shape) < chances).astype(float), rows


def low_counts(rng: np.random.Generator) -> Case:
    rates, rows = blocks([[0.6, 0.02, 0.02], [0.02, 0.6, 0.02], [0.02, 0.02, 0.6]], 240, 60, rng)
    return rng.poisson(rates).astype(float), rows


def gene_baselines(rng: np.random.Generator) -> Case:
    """Sequencing counts: each gene has its own level and each sample its own depth."""
    effects, rows = blocks([[0.8, 0, 0, 0, 0, 0], [0, 0.8, 0, 0, 0, 0], [0, 0, 0.8, 0, 0, 0]], 60, 600, rng)
    levels = effects + rng.normal(3, 1.5, 600) + rng.normal(0, 0.5, (60, 1))
    return rng.poisson(np.exp(levels) * rng.gamma(5, 0.2, levels.shape)).astype(float), rows


def gaussian(rng: np.random.Generator) -> Case:
    means, rows = blocks([[0, 2], [2, 0], [2, 2]], 120, 40, rng)
    return rng.normal(means + 5), rows


def zero_rows(rng: np.random.Generator) -> Case:
    """The first six rows are all zero, as from failed samples. Their label is -1."""
    x, rows = gaussian(rng)
    x[:6], rows[:6] = 0, -1
    return x, rows


def sentinel(rng: np.random.Generator) -> Case:
    """One cell holds an undeclared missing code."""
    x, rows = gaussian(rng)
    x[17, 5] = -9999
    return x, rows


def repeated_rows(rng: np.random.Generator) -> Case:
    """Twenty rows, each stored eight times, as after a bad join."""
    x, rows = gaussian(rng)
    return np.repeat(x[:20], 8, axis=0), np.repeat(rows[:20], 8)


def sequencing(n: int, p: int, seed: int = 0, depth: float = 0.3, level: float = 4, dispersion: float = 0.15) -> Case:
    """Counts in three groups of samples, which differ in a third of the genes."""
    rng, rows = np.random.default_rng(seed), np.arange(n) % 3
    effects = rng.normal(0, 0.8, (3, p)) * (rng.random(p) < 1 / 3)
    means = np.exp(rng.normal(level, 1.8, p) + effects[rows] + rng.normal(0, depth, (n, 1)))
    return rng.poisson(rng.gamma(1 / dispersion, means * dispersion)), rows


def case(name):
    return globals()[name](np.random.default_rng(0))


def survey(n=240, seed=0):
    """Each kind of column tells apart only some of the four classes."""
    rng, z = np.random.default_rng(seed), np.arange(n) % 4
    agreement = np.clip(np.rint(rng.normal(1 + 2 * (z[:, None] % 2), 0.8, (n, 6))), 0, 4).astype(int)
    parts = {
        "agree": np.array(AGREEMENT)[agreement],
        "owns": np.where(rng.random((n, 8)) < np.where(z[:, None] < 2, 0.9, 0.1), "Yes", "No"),
        "size": rng.normal(2 * (z[:, None] == 3), 1, (n, 4)),
        "colour": rng.choice(["red", "green", "blue"], (n, 2)),
    }
    frame = pd.concat([pd.DataFrame(values).add_prefix(name) for name, values in parts.items()], axis=1)
    return frame.mask(rng.random(frame.shape) < 0.03), z


def planted_counts(overdispersed, n=90, p=60, missing=0.0, seed=0):
    rng = np.random.default_rng(seed)
    labels = [rng.permutation(n) % 3, rng.permutation(p) % 3, rng.permutation(p) % 2]
    means = np.outer(rng.uniform(0.6, 1.6, n), rng.uniform(0.5, 2, p)) * RATES[np.ix_(labels[0], labels[1])]
    dispersions = DISPERSIONS[np.ix_(labels[0], labels[2])]
    x = rng.negative_binomial(means / (dispersions - 1), 1 / dispersions) if overdispersed else rng.poisson(means)
    return np.where(rng.random(x.shape) < missing, np.nan, x), labels[: 2 + overdispersed]


def categories(n=120, p=24, missing=0.0):
    rng = np.random.default_rng(0)
    labels = [rng.permutation(n) % 3, rng.permutation(p) % 2]
    x = (rng.random((n, p, 1)) > CHANCES[np.ix_(*labels)].cumsum(axis=-1)).sum(axis=-1)
    return np.where(rng.random(x.shape) < missing, np.nan, x), labels


def draw_blocks(family, tables, n, p, missing=0.0):
    """Three row clusters, and two column clusters for each of the family's parameters."""
    rng = np.random.default_rng(0)
    labels = [rng.permutation(n) % 3, *(rng.permutation(p) % 2 for _ in tables)]
    by_cell = (np.array(table, float)[np.ix_(labels[0], own)] for table, own in zip(tables, labels[1:], strict=True))
    x = family.draw(rng, *by_cell)
    return np.where(rng.random(x.shape) < missing, np.nan, x), labels
