"""The method of "Parameter-Wise Co-Clustering for High-Dimensional Data", in plain NumPy and in the paper's order.

Row i of the n x p matrix x is in row cluster z[i]. Column j is in mean cluster w_mu[j], and in variance cluster
w_sigma[j]. Given these labels the cells are independent, and

    x[i, j] ~ Normal(mean = mu[z[i], w_mu[j]], variance = sigma2[z[i], w_sigma[j]]).

A size (G, L_mu, L_sigma) gives the numbers of clusters. A size (G, L) is the traditional model of Section 2.3, in which
w_mu and w_sigma are one partition. The paper writes labels as indicator vectors; here they are numbers from 0.

What the paper leaves open is marked "Ours". The library's compiled engine runs the same chain from the same seed, far
faster, unless a block gets so small that its floor under the variances binds. This file imports nothing of it.
"""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import softmax

from pwcoclust.utils.random_stream import RandomStream

BURN_IN, N_AVERAGED, N_VOTES = 20, 100, 20  # iterations, from Section 4.1
MAX_RESTARTS = 20  # Ours

Size = tuple[int, ...]


class Labels(NamedTuple):
    z: np.ndarray
    w_mu: np.ndarray
    w_sigma: np.ndarray


class Parameters(NamedTuple):
    pi: np.ndarray  # the mixing proportions of the rows,
    rho_mu: np.ndarray  # of the mean clusters,
    rho_sigma: np.ndarray  # and of the variance clusters
    mu: np.ndarray  # G x L_mu
    sigma2: np.ndarray  # G x L_sigma


class Fit(NamedTuple):
    """The labels and the parameters, under the names that the rest of the library uses."""

    size: Size
    row_labels: np.ndarray  # z
    mean_labels: np.ndarray  # w_mu
    variance_labels: np.ndarray  # w_sigma
    row_proportions: np.ndarray  # pi
    mean_proportions: np.ndarray  # rho_mu
    variance_proportions: np.ndarray  # rho_sigma
    means: np.ndarray  # mu
    variances: np.ndarray  # sigma2
    icl_bic: float


class DegenerateChainError(ValueError):
    """A cluster has no members, or a block has no spread, so the parameters cannot be estimated."""


def numbers_of_clusters(size: Size) -> tuple[int, int, int]:
    """G, L_mu and L_sigma. In the traditional model the last two are both L."""
    return size[0], size[1], size[-1]


def log_density(x: np.ndarray, mu: np.ndarray, sigma2: np.ndarray) -> np.ndarray:
    """Section 3.1: the Gaussian log density of each cell."""
    return -0.5 * np.log(2 * np.pi * sigma2) - (x - mu) ** 2 / (2 * sigma2)


def draw(proportions: np.ndarray, log_f: np.ndarray, stream: RandomStream) -> np.ndarray:
    """Section 3.2: put each member m in cluster k with a probability proportional to proportions[k] * f[m, k]."""
    probabilities = softmax(np.log(proportions) + log_f, axis=1)
    uniform = stream.uniform(len(log_f))
    return (probabilities.cumsum(axis=1)[:, :-1] < uniform[:, None]).sum(axis=1)


def draw_rows(x: np.ndarray, labels: Labels, theta: Parameters, stream: RandomStream) -> np.ndarray:
    """Section 3.2, the first draw of the SE step: z, given both partitions of the columns."""
    log_f = np.zeros((len(x), len(theta.pi)))
    for g in range(len(theta.pi)):
        log_f[:, g] = log_density(x, theta.mu[g, labels.w_mu], theta.sigma2[g, labels.w_sigma]).sum(axis=1)
    return draw(theta.pi, log_f, stream)


def column_log_densities(x: np.ndarray, z: np.ndarray, mu: np.ndarray, sigma2: np.ndarray) -> np.ndarray:
    """Section 3.2: log f of each column, if its cells in row cluster g have the parameters mu[g] and sigma2[g]."""
    return np.sum([log_density(x[z == g], mu[g], sigma2[g]).sum(axis=0) for g in range(len(mu))], axis=0)


def draw_mean_clusters(x: np.ndarray, labels: Labels, theta: Parameters, stream: RandomStream) -> np.ndarray:
    """Section 3.2, the second draw: w_mu, given the new z and the old w_sigma."""
    sigma2 = theta.sigma2[:, labels.w_sigma]
    log_f = [column_log_densities(x, labels.z, mu, sigma2) for mu in theta.mu.T]
    return draw(theta.rho_mu, np.column_stack(log_f), stream)


def draw_variance_clusters(x: np.ndarray, labels: Labels, theta: Parameters, stream: RandomStream) -> np.ndarray:
    """Section 3.2, the third draw: w_sigma, given the new z and the new w_mu."""
    mu = theta.mu[:, labels.w_mu]
    log_f = [column_log_densities(x, labels.z, mu, sigma2) for sigma2 in theta.sigma2.T]
    return draw(theta.rho_sigma, np.column_stack(log_f), stream)


def draw_column_clusters(x: np.ndarray, labels: Labels, theta: Parameters, stream: RandomStream) -> np.ndarray:
    """Ours, by analogy: in the traditional model of Section 2.3, one draw sets a column's mean and its variance."""
    pairs = zip(theta.mu.T, theta.sigma2.T, strict=True)
    log_f = [column_log_densities(x, labels.z, mu, sigma2) for mu, sigma2 in pairs]
    return draw(theta.rho_mu, np.column_stack(log_f), stream)


def se_step(x: np.ndarray, labels: Labels, theta: Parameters, size: Size, stream: RandomStream) -> Labels:
    """Section 3.2: each draw sees the labels that were drawn before it."""
    labels = labels._replace(z=draw_rows(x, labels, theta, stream))
    if len(size) == 2:
        w = draw_column_clusters(x, labels, theta, stream)
        return Labels(labels.z, w, w)
    labels = labels._replace(w_mu=draw_mean_clusters(x, labels, theta, stream))
    return labels._replace(w_sigma=draw_variance_clusters(x, labels, theta, stream))


def check_no_cluster_is_empty(labels: Labels, size: Size) -> None:
    for own, count in zip(labels, numbers_of_clusters(size), strict=True):
        if len(np.unique(own)) < count:
            raise DegenerateChainError("a cluster is empty")


def m_step(x: np.ndarray, labels: Labels, size: Size) -> Parameters:
    """Section 3.2: the shares of the clusters, the average of each block, and the mean square about the new means."""
    check_no_cluster_is_empty(labels, size)
    # As in the paper, each partition is here a matrix of ones and zeros, with a column for each cluster.
    z, w_mu, w_sigma = (np.eye(count)[own] for own, count in zip(labels, numbers_of_clusters(size), strict=True))
    mu = z.T @ x @ w_mu / np.outer(z.sum(axis=0), w_mu.sum(axis=0))
    squares = (x - z @ mu @ w_mu.T) ** 2
    sigma2 = z.T @ squares @ w_sigma / np.outer(z.sum(axis=0), w_sigma.sum(axis=0))
    if not (sigma2 > 0).all():
        raise DegenerateChainError("a block has no spread")
    return Parameters(z.mean(axis=0), w_mu.mean(axis=0), w_sigma.mean(axis=0), mu, sigma2)


def undo_switches(labels: np.ndarray, anchor: np.ndarray) -> np.ndarray:
    """Ours: swap two clusters' numbers while that brings the labels nearer the anchor, lest an average mix clusters."""
    for a in range(labels.max() + 1):
        for b in range(a):
            swapped = np.select([labels == a, labels == b], [b, a], labels)
            if (swapped == anchor).sum() > (labels == anchor).sum():
                return undo_switches(swapped, anchor)
    return labels


def vote(history: Sequence[np.ndarray]) -> np.ndarray:
    """Section 3.2: each member's most frequent label. Ours: a tie goes to the label that reached that count first."""
    members = np.arange(len(history[0]))
    counts = np.zeros((len(members), np.max(history) + 1), int)
    winners = history[0]
    for labels in history:
        counts[members, labels] += 1
        winners = np.where(counts[members, labels] > counts[members, winners], labels, winners)
    return winners


def random_start(x: np.ndarray, size: Size, stream: RandomStream) -> Labels:
    """Ours: clusters of equal size, with random members."""
    (n, p), (G, L_mu, L_sigma) = x.shape, numbers_of_clusters(size)
    z, w_mu = stream.permutation(n) % G, stream.permutation(p) % L_mu
    w_sigma = stream.permutation(p) % L_sigma if len(size) == 3 else w_mu
    return Labels(z, w_mu, w_sigma)


def sem_gibbs(x: np.ndarray, size: Size, stream: RandomStream) -> tuple[Labels, Parameters]:
    """Section 3.2: burn in, average the parameters, then fix them and vote on the labels."""
    labels = random_start(x, size, stream)
    theta = m_step(x, labels, size)

    for _ in range(BURN_IN):
        labels = se_step(x, labels, theta, size, stream)
        theta = m_step(x, labels, size)

    anchor, thetas = labels, []
    for _ in range(N_AVERAGED):
        labels = se_step(x, labels, theta, size, stream)
        labels = Labels(*map(undo_switches, labels, anchor))
        theta = m_step(x, labels, size)
        thetas.append(theta)
    theta = Parameters(*(np.mean(values, axis=0) for values in zip(*thetas, strict=True)))

    history = []
    for _ in range(N_VOTES):
        labels = se_step(x, labels, theta, size, stream)
        history.append(labels)
    labels = Labels(*map(vote, zip(*history, strict=True)))
    check_no_cluster_is_empty(labels, size)
    return labels, theta


def icl_bic(x: np.ndarray, labels: Labels, theta: Parameters, size: Size) -> float:
    """Section 3.3: the complete-data log-likelihood of Section 3.1, less a penalty. Higher is better.

    Ours: the paper gives no formula for the traditional model, so its one partition of the columns is counted once.
    """
    (n, p), (z, w_mu, w_sigma) = x.shape, labels
    G, L_mu, L_sigma = numbers_of_clusters(size)
    loglik = log_density(x, theta.mu[z][:, w_mu], theta.sigma2[z][:, w_sigma]).sum()
    loglik += np.log(theta.pi[z]).sum() + np.log(theta.rho_mu[w_mu]).sum()
    penalty = (G - 1) / 2 * np.log(n) + (L_mu - 1) / 2 * np.log(p) + G * (L_mu + L_sigma) / 2 * np.log(n * p)
    if len(size) == 3:
        loglik += np.log(theta.rho_sigma[w_sigma]).sum()
        penalty += (L_sigma - 1) / 2 * np.log(p)
    return float(loglik - penalty)


def in_rising_order(labels: Labels, theta: Parameters, size: Size) -> tuple[Labels, Parameters]:
    """Ours: number the clusters by their average mean or variance, so that the numbers do not depend on the start."""
    g = np.argsort(theta.mu @ theta.rho_mu)
    l_mu = np.argsort(theta.pi @ theta.mu)
    l_sigma = np.argsort(theta.pi @ theta.sigma2) if len(size) == 3 else l_mu
    labels = Labels(np.argsort(g)[labels.z], np.argsort(l_mu)[labels.w_mu], np.argsort(l_sigma)[labels.w_sigma])
    mu, sigma2 = theta.mu[g][:, l_mu], theta.sigma2[g][:, l_sigma]
    return labels, Parameters(theta.pi[g], theta.rho_mu[l_mu], theta.rho_sigma[l_sigma], mu, sigma2)


def fit(x: ArrayLike, size: Sequence[int], seed: int) -> Fit:
    """Fit one size. Ours: a chain that degenerates is abandoned, and another begins from new random labels."""
    x, size = np.asarray(x, float), tuple(size)
    if x.ndim != 2 or not np.isfinite(x).all():
        raise ValueError("x must be a matrix of finite numbers; the paper's method allows no missing cells")
    if len(size) not in (2, 3) or min(size) < 1 or size[0] > x.shape[0] or max(size[1:]) > x.shape[1]:
        raise ValueError(f"size must be (G, L_mu, L_sigma) or (G, L) within the shape {x.shape}, not {size}")
    for n_restarts in range(1 + MAX_RESTARTS):
        try:
            labels, theta = sem_gibbs(x, size, RandomStream(seed, size, n_restarts))
        except DegenerateChainError:
            continue
        labels, theta = in_rising_order(labels, theta, size)
        return Fit(size, *labels, *theta, icl_bic(x, labels, theta, size))
    raise DegenerateChainError(f"all {1 + MAX_RESTARTS} tries at {size} left a cluster empty or a block without spread")


def best_fit(x: ArrayLike, sizes: Iterable[Size], seed: int) -> Fit | None:
    """Section 3.3: the fit with the highest ICL-BIC. Ours: a size at which every try degenerates is passed over."""
    best = None
    for size in sizes:
        try:
            candidate = fit(x, size, seed)
        except DegenerateChainError:
            continue
        if best is None or candidate.icl_bic > best.icl_bic:
            best = candidate
    return best


def exhaustive_search(x: ArrayLike, lowest: Sequence[int], highest: Sequence[int], seed: int) -> Fit:
    """Sections 3.3 and 4.2: fit every size from the lowest to the highest."""
    ranges = [range(low, high + 1) for low, high in zip(lowest, highest, strict=True)]
    best = best_fit(x, product(*ranges), seed)
    if best is None:
        raise DegenerateChainError(f"no size from {tuple(lowest)} to {tuple(highest)} could be fitted")
    return best


def greedy_search(x: ArrayLike, lowest: Sequence[int], highest: Sequence[int], seed: int) -> Fit:
    """Section 3.3: from the lowest size, add the one cluster that raises ICL-BIC most, until none raises it.

    Ours: when one number of clusters has reached its highest, the search goes on in the others.
    """
    if len(lowest) != len(highest):
        raise ValueError(f"lowest and highest must be sizes of one model, not {tuple(lowest)} and {tuple(highest)}")
    present = fit(x, lowest, seed)
    while True:
        size = present.size
        steps = [(*size[:k], size[k] + 1, *size[k + 1 :]) for k in range(len(size)) if size[k] < highest[k]]
        best = best_fit(x, steps, seed)
        if best is None or best.icl_bic <= present.icl_bic:
            return present
        present = best
