"""The paper's formulas, cell by cell, with no regard for speed. NaN cells are skipped."""

import itertools
import math

import numpy as np


def log_density(x, mean, variance):
    if math.isnan(x):
        return 0.0
    return math.log(1 / math.sqrt(2 * math.pi * variance)) - (x - mean) ** 2 / (2 * variance)


def _normalised(log_weights):
    weights = np.exp(np.array(log_weights) - np.max(log_weights, axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)


def row_log_weights(x, a, b, mu, s2, pi):
    cells = range(x.shape[1])
    return [
        [math.log(pi[g]) + sum(log_density(row[j], mu[g, a[j]], s2[g, b[j]]) for j in cells) for g in range(len(pi))]
        for row in x
    ]


def row_conditional(x, a, b, mu, s2, pi):
    return _normalised(row_log_weights(x, a, b, mu, s2, pi))


def column_conditional(x, z, mu, s2, rho, a=None, b=None):
    """Of the mean cluster given b, of the variance cluster given a, or with neither, of the traditional model."""

    def log_weight(j, k):
        m, v = k if a is None else a[j], k if b is None else b[j]
        return math.log(rho[k]) + sum(log_density(x[i, j], mu[z[i], m], s2[z[i], v]) for i in range(len(x)))

    return _normalised([[log_weight(j, k) for k in range(len(rho))] for j in range(x.shape[1])])


def observed_cells(x):
    return [(i, j) for i, j in np.ndindex(x.shape) if not math.isnan(x[i, j])]


def means(x, z, a, weights=None):
    weights = np.ones_like(x) if weights is None else weights
    top, bottom = np.zeros((2, max(z) + 1, max(a) + 1))
    for i, j in observed_cells(x):
        top[z[i], a[j]] += weights[i, j] * x[i, j]
        bottom[z[i], a[j]] += weights[i, j]
    return top / bottom


def variances(x, z, a, b, mu):
    top, bottom = np.zeros((2, max(z) + 1, max(b) + 1))
    for i, j in observed_cells(x):
        top[z[i], b[j]] += (x[i, j] - mu[z[i], a[j]]) ** 2
        bottom[z[i], b[j]] += 1
    return top / bottom


def complete_loglik(x, labels, proportions, mu, s2):
    """`labels` and `proportions` have two entries for the traditional model, else three."""
    z, a, b = labels[0], labels[1], labels[-1]
    prior = sum(math.log(shares[k]) for own, shares in zip(labels, proportions, strict=True) for k in own)
    return prior + sum(log_density(x[i, j], mu[z[i], a[j]], s2[z[i], b[j]]) for i, j in observed_cells(x))


def icl_bic(x, labels, proportions, mu, s2):
    (n, p), g, cells = x.shape, len(mu), len(observed_cells(x))
    if len(labels) == 2:
        width = mu.shape[1]
        penalty = (g - 1) / 2 * math.log(n) + (width - 1) / 2 * math.log(p) + g * width * math.log(cells)
    else:
        both = mu.shape[1] + s2.shape[1]
        penalty = (g - 1) / 2 * math.log(n) + (both - 2) / 2 * math.log(p) + g * both / 2 * math.log(cells)
    return complete_loglik(x, labels, proportions, mu, s2) - penalty


def exact_posterior(x, proportions, mu, s2):
    """The probability of every joint labelling, keyed by the labels end to end."""
    lengths = (len(x), x.shape[1], x.shape[1])
    spaces = [itertools.product(range(len(s)), repeat=m) for s, m in zip(proportions, lengths, strict=False)]
    weights = {sum(ls, ()): math.exp(complete_loglik(x, ls, proportions, mu, s2)) for ls in itertools.product(*spaces)}
    total = sum(weights.values())
    return {labels: weight / total for labels, weight in weights.items()}
