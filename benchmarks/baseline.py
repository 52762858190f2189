"""One SEM-Gibbs chain in plain NumPy: the unit that speed is measured in.

Each sweep reads the matrix twice, through BLAS: once to score the rows, once to total the columns.
"""

import numpy as np


def _sample(log_density: np.ndarray, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    shares = np.bincount(labels, minlength=log_density.shape[1]).clip(1e-9)
    weights = shares * np.exp(log_density - log_density.max(axis=1)[:, None])
    bounds = np.cumsum(weights, axis=1)
    return np.argmax(bounds >= bounds[:, [-1]] * rng.uniform(size=(len(bounds), 1)), axis=1)


def _pool(totals: np.ndarray, heights: np.ndarray, labels: np.ndarray, k: int) -> np.ndarray:
    """Average per-column totals over each block."""
    inside = labels[:, None] == np.arange(k)
    return (totals @ inside) / np.outer(heights, inside.sum(axis=0)).clip(1)


def chain(x: np.ndarray, sizes: tuple[int, int, int], seed: int = 0, sweeps: int = 140) -> np.ndarray:
    rng, powers = np.random.default_rng(seed), np.stack([x, x**2])
    rows = rng.integers(sizes[0], size=len(x))
    by_mean, by_variance = (rng.integers(k, size=x.shape[1]) for k in sizes[1:])

    def column_totals() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        inside = (np.arange(sizes[0])[:, None] == rows).astype(float)
        first, second = inside @ powers
        return inside.sum(axis=1), first, second

    def errors(mu: np.ndarray) -> np.ndarray:
        return second + mu * (heights[:, None] * mu - 2 * first)

    heights, first, second = column_totals()
    for _ in range(sweeps):
        means = _pool(first, heights, by_mean, sizes[1])
        mu = means[:, by_mean]
        variances = _pool(errors(mu), heights, by_variance, sizes[2]).clip(1e-8)
        tau = 1 / variances[:, by_variance]
        offsets = (np.log(tau) - tau * mu**2).sum(axis=1) / 2
        rows = _sample(powers[0] @ (tau * mu).T - powers[1] @ (tau / 2).T + offsets, rows, rng)
        heights, first, second = column_totals()
        by_mean = _sample((tau * first).T @ means - (tau.T * heights) @ means**2 / 2, by_mean, rng)
        deviance = errors(means[:, by_mean]).T @ variances**-1 + heights @ np.log(variances)
        by_variance = _sample(-deviance / 2, by_variance, rng)
    return rows
