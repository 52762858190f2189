"""Draw matrices from the parameter-wise model, or from departures from it."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .utils.limits import check_cells
from .validation import check_choice, check_integer, seed_entropy


class Simulated(NamedTuple):
    X: np.ndarray
    row_labels: np.ndarray
    mean_labels: np.ndarray
    variance_labels: np.ndarray


def as_numbers(name: str, values: Any, ndim: int) -> np.ndarray:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is ragged or holds something other than numbers") from None
    if array.ndim != ndim or array.size == 0 or not np.isfinite(array).all():
        raise ValueError(f"{name} must be a {('list', 'matrix', 'matrix of lists')[ndim - 1]} of finite numbers")
    return array


def _proportions(name: str, values: Any, n_clusters: int, length: int) -> np.ndarray:
    shares = np.full(n_clusters, 1 / n_clusters) if values is None else as_numbers(name, values, 1)
    if len(shares) != n_clusters:
        raise ValueError(f"{name} has {len(shares)} entries, but the means and variances have {n_clusters} clusters")
    if shares.min() <= 0 or abs(shares.sum() - 1) > 1e-6:
        raise ValueError(f"{name} must be positive and sum to one, but they sum to {shares.sum():.6g}")
    if _exact_sizes(shares, length).min() == 0:
        raise ValueError(f"{name} leaves a cluster empty: there are only {length} to share out")
    return shares / shares.sum()


def _exact_sizes(shares: np.ndarray, length: int) -> np.ndarray:
    """length * shares, rounded by largest remainder."""
    ideal = (shares / shares.sum() * length).round(9)
    sizes = ideal.astype(int)
    sizes[np.argsort(sizes - ideal, kind="stable")[: length - sizes.sum()]] += 1
    return sizes


def _check_between(name: str, value: Any, low: float, high: float, needs: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        raise ValueError(f"{name} must be {needs}, not {value!r}")


class Design:
    """The checked arguments of `simulate`."""

    def __init__(
        self,
        n: int,
        p: int,
        means: ArrayLike,
        variances: ArrayLike,
        row_proportions: ArrayLike | None,
        mean_proportions: ArrayLike | None,
        variance_proportions: ArrayLike | None,
        cluster_sizes: str,
        column_partitions: str,
        noise: str,
        degrees_of_freedom: float,
        skewness: float,
        missing: float,
    ) -> None:
        self.n, self.p = check_integer("n", n), check_integer("p", p)
        check_cells(self.n * self.p, "n x p")
        self.means, self.variances = as_numbers("means", means, 2), as_numbers("variances", variances, 2)
        if len(self.means) != len(self.variances):
            raise ValueError(f"variances has {len(self.variances)} rows, but means has {len(self.means)}")
        if self.variances.min() <= 0:
            raise ValueError(f"variances must be positive, but one is {self.variances.min():g}")
        self.row_proportions = _proportions("row_proportions", row_proportions, len(self.means), n)
        self.mean_proportions = _proportions("mean_proportions", mean_proportions, self.means.shape[1], p)
        partitions = check_choice("column_partitions", column_partitions, ("independent", "coinciding"))
        self.coinciding = partitions == "coinciding"
        if self.coinciding and self.means.shape != self.variances.shape:
            raise ValueError("column_partitions: coinciding needs means and variances of the same shape")
        shares = mean_proportions if self.coinciding and variance_proportions is None else variance_proportions
        self.variance_proportions = _proportions("variance_proportions", shares, self.variances.shape[1], p)
        if self.coinciding and not np.allclose(self.variance_proportions, self.mean_proportions):
            raise ValueError("variance_proportions must equal mean_proportions when column_partitions is coinciding")
        self.exact = check_choice("cluster_sizes", cluster_sizes, ("exact", "multinomial")) == "exact"
        self.noise = check_choice("noise", noise, ("gaussian", "student_t", "skewed"))
        _check_between("degrees_of_freedom", degrees_of_freedom, 2, np.inf, "a number above 2")
        _check_between("skewness", skewness, -100, 100, "a number between -100 and 100")
        _check_between("missing", missing, -1e-300, 1, "a share from 0 up to, but not, 1")
        self.degrees_of_freedom, self.skewness, self.missing = degrees_of_freedom, skewness, missing

    def _labels(self, shares: np.ndarray, length: int, rng: np.random.Generator) -> np.ndarray:
        sizes = _exact_sizes(shares, length) if self.exact else rng.multinomial(length, shares)
        return rng.permutation(np.repeat(np.arange(len(shares)), sizes))

    def _noise(self, rng: np.random.Generator) -> np.ndarray:
        """Mean 0 and variance 1 whatever the shape."""
        shape = self.n, self.p
        if self.noise == "student_t":
            return rng.standard_t(self.degrees_of_freedom, shape) * np.sqrt(1 - 2 / self.degrees_of_freedom)
        if self.noise == "skewed" and abs(self.skewness) > 1e-6:
            k = 4 / self.skewness**2
            return (rng.standard_gamma(k, shape) - k) * (self.skewness / 2)
        return rng.standard_normal(shape)

    def draw(self, rng: np.random.Generator) -> Simulated:
        rows = self._labels(self.row_proportions, self.n, rng)
        means = self._labels(self.mean_proportions, self.p, rng)
        variances = means.copy() if self.coinciding else self._labels(self.variance_proportions, self.p, rng)
        values = self._noise(rng)
        values *= np.sqrt(self.variances)[:, variances][rows]
        values += self.means[:, means][rows]
        if self.missing > 0:
            values[rng.random(values.shape) < self.missing] = np.nan
        return Simulated(values, rows, means, variances)


def simulate(
    n: int,
    p: int,
    means: ArrayLike,
    variances: ArrayLike,
    row_proportions: ArrayLike | None = None,
    mean_proportions: ArrayLike | None = None,
    variance_proportions: ArrayLike | None = None,
    *,
    cluster_sizes: str = "exact",
    column_partitions: str = "independent",
    noise: str = "gaussian",
    degrees_of_freedom: float = 5,
    skewness: float = 1,
    missing: float = 0,
    random_state: Any = None,
) -> Simulated:
    """Draw a matrix from the parameter-wise Gaussian model, or from a departure from it.

    For another family, fit a model and use its `sample`, or write a setting file for the workflow.

    Parameters
    ----------
    n : int
        The number of rows.
    p : int
        The number of columns.
    means : array of shape (n_row_clusters, n_mean_clusters)
        The mean of each block.
    variances : array of shape (n_row_clusters, n_variance_clusters)
        The variance of each block.
    row_proportions : sequence, optional
        The share of each row cluster. By default the shares are equal.
    mean_proportions : sequence, optional
        The same for the mean clusters.
    variance_proportions : sequence, optional
        The same for the variance clusters.
    cluster_sizes : {"exact", "multinomial"}, default="exact"
        Whether the clusters' sizes are their shares, rounded, or are drawn.
    column_partitions : {"independent", "coinciding"}, default="independent"
        "coinciding" gives the traditional model, with one column partition.
    noise : {"gaussian", "student_t", "skewed"}, default="gaussian"
        The shape of the noise, which is always scaled to the block's variance. "skewed" is a gamma distribution.
    degrees_of_freedom : float, default=5
        Of "student_t" noise. It must exceed 2.
    skewness : float, default=1
        Of "skewed" noise.
    missing : float, default=0
        The probability that a cell is NaN.
    random_state : int, NumPy generator or None, default=None
        The seed.

    Returns
    -------
    named tuple of ndarray
        `(X, row_labels, mean_labels, variance_labels)`.

    Examples
    --------
    >>> from pwcoclust import simulate
    >>> drawn = simulate(6, 4, means=[[0, 1], [5, 3]], variances=[[1], [2]], random_state=0)
    >>> drawn.X.shape, sorted(drawn.row_labels.tolist())
    ((6, 4), [0, 0, 0, 1, 1, 1])
    """
    proportions = row_proportions, mean_proportions, variance_proportions
    shape = noise, degrees_of_freedom, skewness
    design = Design(n, p, means, variances, *proportions, cluster_sizes, column_partitions, *shape, missing)
    return design.draw(np.random.default_rng(seed_entropy(random_state)))
