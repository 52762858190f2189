"""The paper's formulas, cell by cell, with no regard for speed. NaN cells are skipped."""

import itertools
import math
from collections import Counter

import numpy as np
from scipy import stats

from pwcoclust.families.family import Observations
from pwcoclust.fitting.chain import Chain
from pwcoclust.fitting.gaps import find_effects
from pwcoclust.fitting.matrix import Matrix
from pwcoclust.preparing import containers


def chain_at_random(x, family, counts, rng, soft_labels=False):
    """The chain to hold against the formulas: on x as it is, with no standardising."""
    observations = Observations(x, int((x == x).sum()))
    if family.parameters[0].name == "rates":
        cells = containers.to_sparse(x)
        observations = Observations(cells, observations.n_observed, 0.0, 1.0, *find_effects(cells))
    matrix = Matrix([family.prepare(observations)], [len(counts) - 1])
    chain = Chain(matrix, matrix.size(counts), soft_labels)
    chain.seed(rng)
    chain.assign([rng.permutation(x.shape[min(axis, 1)]) % count for axis, count in enumerate(counts)])
    return chain


def tables_of(chain):
    return chain.estimates.parameters[0]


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


def skew_t_log_density(x, location, scale, freedom, skewness=0.0):
    u = (x - location) / scale
    return stats.t.logpdf(u * np.exp(-skewness * np.sign(u)), freedom) - np.log(scale * np.cosh(skewness))


def bos_probabilities(levels, mode, precision):
    """By walking every path of the search. `levels` is the interval that is left."""
    if len(levels) == 1:
        return Counter({levels[0]: 1.0})
    found = Counter()
    for cut in range(len(levels)):
        parts = [part for part in (levels[:cut], levels[cut : cut + 1], levels[cut + 1 :]) if part]
        nearest = min(parts, key=lambda part: min(abs(level - mode) for level in part))
        for part in parts:
            chance = precision * (part == nearest) + (1 - precision) * len(part) / len(levels)
            for level, later in bos_probabilities(part, mode, precision).items():
                found[level] += chance * later / len(levels)
    return found


def cell_logs(density, x, labels, tables):
    """Each cell's log density in any family. One column partition may serve all the tables."""
    columns = labels[1:] * (len(tables) // (len(labels) - 1))
    own = [table[np.ix_(labels[0], each)] for table, each in zip(tables, columns, strict=True)]
    return np.where(np.isnan(x), 0, density(np.nan_to_num(x), *own))


def conditional(density, x, labels, tables, proportions, axis):
    weights = []
    for k, share in enumerate(proportions[axis]):
        moved = [np.full_like(own, k) if other == axis else own for other, own in enumerate(labels)]
        weights.append(math.log(share) + cell_logs(density, x, moved, tables).sum(axis=int(axis == 0)))
    return _normalised(np.transpose(weights))


def summed_out_loglik(density, x, z, tables, proportions):
    """log of the sum, over every labelling of all the columns, of the complete likelihood without the rows' term."""
    spaces = [itertools.product(range(len(shares)), repeat=x.shape[1]) for shares in proportions]
    terms = []
    for labels in itertools.product(*spaces):
        prior = sum(np.log(shares[list(own)]).sum() for shares, own in zip(proportions, labels, strict=True))
        terms.append(prior + cell_logs(density, x, [z, *map(np.array, labels)], tables).sum())
    return np.logaddexp.reduce(terms)


def conditional_with_own_margins(density, mean, x, others, labels, tables, proportions, axis, counts):
    """Each line with gaps gets its own effect or level under each cluster, given those of the `others`."""
    weights = np.zeros((x.shape[min(axis, 1)], len(proportions[axis])))
    for k, share in enumerate(proportions[axis]):
        moved = [np.full_like(own, k) if other == axis else own for other, own in enumerate(labels)]
        columns = moved[1:] * (len(tables) // (len(labels) - 1))
        cells = [x, *(table[np.ix_(moved[0], each)] for table, each in zip(tables, columns, strict=True))]
        for member, (line, first, *rest) in enumerate(
            zip(*(own if axis == 0 else own.T for own in cells), strict=True)
        ):
            seen = ~np.isnan(line)
            if counts:
                effect = line[seen].sum() / (others * first)[seen].sum()
                first = effect * others * first
            elif not seen.all():
                first = first + (line - mean(first, *rest))[seen].mean()
            weights[member, k] = math.log(share) + density(line, first, *rest)[seen].sum()
    return _normalised(weights)
