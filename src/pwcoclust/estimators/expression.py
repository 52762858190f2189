"""`normalize="expression"`: logs where the data call for them, then no gene levels and no sample effects.

Rows are samples and columns are genes. The log is the generalised one, log2(x/2 + sqrt(x^2/4 + c^2)), which is log2 x
well above c and exists at zero and below.
"""

import math
from typing import NamedTuple

import numpy as np

from ..fitting.matrix import find_moments
from ..fitting.resolution import even_sample

_LARGEST_LOG = 50  # no measurement on a log scale reaches it
_LONG_TAIL = 4  # the 99.9th percentile over the 90th: about 2 for logs, and over 10 for expression itself


def _row_means(values: np.ndarray) -> np.ndarray:
    return np.nansum(values, axis=1, keepdims=True) / np.maximum((values == values).sum(axis=1, keepdims=True), 1)


class SampleEffects(NamedTuple):
    """What was taken out of each row, as columns."""

    depths: np.ndarray | float
    centres: np.ndarray | float
    spreads: np.ndarray | float


class Expression(NamedTuple):
    """What a fit learns of the normalisation. A model stores each field as an attribute."""

    log_offset: float  # c, or 0 for no logs
    mean_counts: np.ndarray  # of each gene, against which a sample's depth is measured; empty unless counts
    gene_levels: np.ndarray
    typical_spread: float
    non_negative: bool

    def _depths(self, values: np.ndarray) -> np.ndarray | float:
        if len(self.mean_counts) == 0:
            return 1.0
        found, expected = _row_means(values), _row_means(values * 0 + self.mean_counts)
        return np.divide(found, expected, out=np.ones_like(found), where=(found > 0) & (expected > 0))

    def logs(self, values: np.ndarray) -> np.ndarray:
        if not self.log_offset:
            return values.copy()
        return np.arcsinh(values / (2 * self.log_offset * self._depths(values))) / math.log(2) + math.log2(
            self.log_offset
        )

    def apply(self, values: np.ndarray) -> tuple[np.ndarray, SampleEffects]:
        result = self.logs(values)
        result -= self.gene_levels
        result -= (centres := _row_means(result))
        spreads = np.sqrt(_row_means(result**2))
        spreads[spreads <= 1e-9 * self.typical_spread] = self.typical_spread
        result /= spreads
        return result, SampleEffects(self._depths(values), centres, spreads)

    def undo(self, normalised: np.ndarray, effects: SampleEffects) -> np.ndarray:
        logs = normalised * effects.spreads + effects.centres + self.gene_levels
        if not self.log_offset:
            return logs
        values = 2 * self.log_offset * effects.depths * np.sinh(logs * math.log(2) - math.log(self.log_offset))
        return values.clip(0) if self.non_negative else values

    def log_slopes(self, values: np.ndarray, effects: SampleEffects) -> np.ndarray:
        """log d(normalised) / d(value) of each cell, with the sample's effects held fixed."""
        widths = np.hypot(values, 2 * self.log_offset * effects.depths) * math.log(2) if self.log_offset else 1.0
        return np.broadcast_to(-np.log(widths * effects.spreads), values.shape)


def _kind(values: np.ndarray) -> tuple[str, float]:
    """What the values look like, and the offset of their log."""
    least, sample = np.nanmin(values), even_sample(values, 512, 2048)
    sample = sample[sample == sample] if np.nan_to_num(sample).any() else values[values == values]
    if 0 <= least <= 1 and (sample == sample.round()).all():
        return "counts", 1.0
    low, middle, high = np.quantile(sample, [0.01, 0.5, 0.99])
    small, tall, tallest = np.quantile(np.abs(sample[sample != 0]), [0.1, 0.9, 0.999])
    if least >= 0 < low and middle < 2 and abs(math.log(high * low / middle**2)) < math.log(high / low) / 3:
        return "ratios" if middle > 0.5 else "intensities", least / 4 if least > 0 else low / 4
    large_and_skewed = np.nanmax(values) > _LARGEST_LOG and high - middle > 2 * (middle - low)
    if large_and_skewed or (least >= 0 and tallest > _LONG_TAIL * tall):
        return "intensities", least / 4 if least > 0 else float(small)
    return "", 0.0


def learn(values: np.ndarray) -> tuple[Expression, str]:
    """The normalisation for a matrix, and a sentence on what it does."""
    means = find_moments(values).means
    kind, offset = _kind(values)
    recipe = Expression(
        float(offset), means if kind == "counts" else means[:0], means, 1.0, bool(np.nanmin(values) >= 0)
    )
    logs = recipe.logs(values)
    levels = find_moments(logs).means
    logs -= levels
    spreads = np.sqrt(_row_means((logs - _row_means(logs)) ** 2))
    spread = float(np.median(spreads[spreads > 0])) if spreads.any() else 1.0
    first = (
        f"took logs, as the values look like {kind}" if kind else "took no logs, as the values look like logs already"
    )
    depth = "evened out the samples' depths, " if kind == "counts" else ""
    said = f"{depth}{first}; centred each gene; gave each sample mean 0 and variance 1"
    return recipe._replace(gene_levels=levels, typical_spread=spread), said
