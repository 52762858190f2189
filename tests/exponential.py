"""The family that the guide of release 0.3 showed. It must keep working."""

import math
from dataclasses import dataclass

import numpy as np

from pwcoclust.core.jit import inlined
from pwcoclust.core.structs import EXPOSURE
from pwcoclust.estimators.single import FamilyCoclustering
from pwcoclust.families.family import Parameter
from pwcoclust.families.summing import SummingFamily

TOTAL = 1  # a block's sums are its exposure, which here counts its cells, and then the statistics


class Exponential(SummingFamily):
    parameters = (Parameter("means", partition="column"),)
    n_statistics = 1

    @staticmethod
    @inlined
    def statistics(x):
        return (x,)

    @staticmethod
    @inlined
    def maximize(blocks, reason):
        means, sums = blocks.parameters[0], blocks.sums
        for g in range(len(means)):
            for k in range(len(sums)):
                n_cells = sums[k, EXPOSURE, g]
                means[g, k] = max(sums[k, TOTAL, g] / n_cells, 1e-12) if n_cells > 0 else 1.0

    @staticmethod
    @inlined
    def natural_parameters(blocks):
        means = blocks.parameters[0]
        for g in range(len(means)):
            for k in range(len(blocks.natural)):
                blocks.natural[k, EXPOSURE, g] = -math.log(means[g, k])
                blocks.natural[k, TOTAL, g] = -1 / means[g, k]

    def prepare(self, observations):
        if (observations.values < 0).any():
            raise ValueError("waiting times cannot be negative")
        return super().prepare(observations)

    def log_density(self, x, means):
        return -x / means - np.log(means)

    def draw(self, rng, means):
        return rng.exponential(means)

    def check(self, means):
        if not means.min() > 0:
            raise ValueError("means must be positive")


@dataclass(repr=False, eq=False)
class ExponentialCoclustering(FamilyCoclustering):
    n_column_clusters: int = 2

    FAMILY = Exponential
    TITLE = "Exponential"
