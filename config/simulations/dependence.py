"""Columns that are correlated within their mean cluster, and a model that allows for it.

In the model with random levels, row i has a level u[i, l] in each mean cluster l, with u[i] ~ Normal(0, omega):

    x[i, j] = means[z[i], a[j]] + u[i, a[j]] + e[i, j],    e[i, j] ~ Normal(0, variances[z[i], b[j]]).
"""

from typing import NamedTuple

import numpy as np

from pwcoclust.studies import Estimate, Truth

MOST_ITERATIONS, TOLERANCE = 100, 0.01  # EM stops when the log-likelihood gains less than this


def correlated(
    rng: np.random.Generator,
    n: int,
    p: int,
    means: np.ndarray,
    variances: np.ndarray,
    row_proportions: np.ndarray,
    mean_proportions: np.ndarray,
    variance_proportions: np.ndarray,
    correlation: float,
) -> Truth:
    """Within a row cluster, two columns of one mean cluster have this correlation."""
    z = rng.choice(len(means), n, p=row_proportions)
    a = rng.choice(means.shape[1], p, p=mean_proportions)
    b = rng.choice(variances.shape[1], p, p=variance_proportions)
    own, shared = rng.normal(size=(n, p)), rng.normal(size=(n, means.shape[1]))
    noise = np.sqrt(1 - correlation) * own + np.sqrt(correlation) * shared[:, a]
    x = means[z][:, a] + np.sqrt(variances[z][:, b]) * noise
    return Truth(x, row_labels=z, mean_labels=a, variance_labels=b, means=means, variances=variances)


class Model(NamedTuple):
    proportions: np.ndarray  # of the row clusters
    means: np.ndarray
    variances: np.ndarray
    omega: np.ndarray
    a: np.ndarray  # each column's mean cluster
    b: np.ndarray  # and its variance cluster


class Posterior(NamedTuple):
    loglik: float
    weights: np.ndarray  # (row cluster, row)
    levels: np.ndarray  # (row cluster, mean cluster, row): the expectation of u
    covariances: np.ndarray  # (row cluster, mean cluster, mean cluster): of u, and the same for all rows


def weighted_sums(weights: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """`weights @ matrix` for a stack of weights, as one product. NumPy would read the matrix anew for each layer."""
    return np.tensordot(weights, matrix, 1)


def e_step(x: np.ndarray, squares: np.ndarray, model: Model) -> Posterior:
    """The rows' clusters and levels are summed out."""
    identity = np.eye(len(model.omega))
    members = identity[model.a]
    mu, w = model.means[:, model.a], 1 / model.variances[:, model.b]  # (row cluster, column)
    inflations = identity + model.omega * (w @ members)[:, None, :]
    covariances = np.linalg.solve(inflations, model.omega)
    s = weighted_sums(w[:, None, :] * members.T, x.T) - ((w * mu) @ members)[..., None]
    levels = covariances @ s
    deviances = w @ squares.T - 2 * (w * mu) @ x.T - (levels * s).sum(axis=1)
    deviances += ((np.log(2 * np.pi / w) + w * mu**2).sum(axis=1) + np.linalg.slogdet(inflations)[1])[:, None]
    log_joint = np.log(model.proportions)[:, None] - deviances / 2
    log_densities = np.logaddexp.reduce(log_joint)
    return Posterior(log_densities.sum(), np.exp(log_joint - log_densities), levels, covariances)


def m_step(x: np.ndarray, squares: np.ndarray, model: Model, posterior: Posterior) -> Model:
    """Each column moves to its best pair of clusters, unless that would empty one. Then the parameters follow."""
    t = posterior.weights + 1e-12  # so that a row cluster without rows divides by no zero
    sizes, centres = t.sum(axis=1), model.means[..., None] + posterior.levels
    weighted = t[:, None, :] * centres
    # errors[g, l, j] is the expected sum of squares of column j in row cluster g, if j were in mean cluster l.
    squared_centres = (weighted * centres).sum(axis=2) + sizes[:, None] * np.diagonal(posterior.covariances, 0, 1, 2)
    errors = (t @ squares)[:, None, :] - 2 * weighted_sums(weighted, x) + squared_centres[..., None]
    deviances = np.einsum("glj,gk->jlk", errors, 1 / model.variances) + sizes @ np.log(model.variances)
    deviances -= 2 * (np.log(np.bincount(model.a))[:, None] + np.log(np.bincount(model.b)))
    a, b = np.unravel_index(deviances.reshape(len(model.a), -1).argmin(axis=1), deviances.shape[1:])
    if (len(set(a)), len(set(b))) != deviances.shape[1:]:
        a, b = model.a, model.b

    in_mean, in_variance = np.eye(a.max() + 1)[a], np.eye(b.max() + 1)[b]
    variances = errors[:, a, np.arange(len(a))] @ in_variance / np.outer(sizes, in_variance.sum(axis=0))
    w = 1 / variances[:, b]
    means = (t @ x / sizes[:, None] * w) @ in_mean / (w @ in_mean)
    second_moments = (t[:, None, :] * posterior.levels) @ posterior.levels.transpose(0, 2, 1)
    omega = (second_moments + sizes[:, None, None] * posterior.covariances).sum(axis=0)
    return Model(sizes / sizes.sum(), means, variances, omega / len(x), a, b)


def fit_with_levels(x: np.ndarray, size: tuple[int, int, int], seed: int) -> tuple[float, Estimate]:
    """EM from our default fit of the paper's model. Returns BIC, of which more is better, and the estimate."""
    from pwcoclust import ParameterWiseCoclustering  # here, or every run of Snakemake would wait for it

    start, squares = ParameterWiseCoclustering(*size, random_state=seed).fit(x), x**2
    a, b = (np.unique(labels, return_inverse=True)[1] for labels in (start.mean_labels_, start.variance_labels_))
    means, variances = (
        start.means_[:, np.unique(start.mean_labels_)],
        start.variances_[:, np.unique(start.variance_labels_)],
    )
    model = Model(start.row_proportions_, means, variances, 0.1 * variances.mean() * np.eye(a.max() + 1), a, b)
    posterior = e_step(x, squares, model)
    for _ in range(MOST_ITERATIONS):
        model, before = m_step(x, squares, model, posterior), posterior.loglik
        posterior = e_step(x, squares, model)
        if abs(posterior.loglik - before) < TOLERANCE:
            break

    (n, p), (G, n_means), n_variances = x.shape, model.means.shape, model.variances.shape[1]
    column_terms = sum(np.log(np.bincount(labels)[labels] / p).sum() for labels in (model.a, model.b))
    penalty = (G - 1 + n_means * (n_means + 1) / 2) * np.log(n) + (n_means + n_variances - 2) * np.log(p)
    penalty += G * (n_means + n_variances) * np.log(n * p)
    return posterior.loglik + column_terms - penalty / 2, Estimate(posterior.weights.argmax(axis=0), model.a, model.b)


def random_levels(x: np.ndarray, size: tuple[int, int, int], seed: int, search: dict[str, range]) -> Estimate:
    """It is given the numbers of column clusters, and adds row clusters for as long as BIC rises."""
    best_bic, best = -np.inf, None
    for n_row_clusters in search["n_row_clusters"]:
        bic, estimate = fit_with_levels(x, (n_row_clusters, *size[1:]), seed)
        if bic <= best_bic:
            break
        best_bic, best = bic, estimate
    return best
