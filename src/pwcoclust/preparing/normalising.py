"""The argument `normalize`: logs where the data call for them, and then no gene levels and no sample effects.

Rows are samples and columns are genes. The log is the generalised one, log2(x/2 + sqrt(x^2/4 + c^2)), which is log2 x
well above the offset c, and exists at zero and below.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from ..families.moments import find_moments

KINDS = ("counts", "intensities", "ratios", "logs")

_LARGEST_LOG = 50  # no measurement on a log scale reaches it
_LONG_TAIL = 4  # the 99.9th percentile over the 90th is about 2 for logs, and over 10 for expression itself
_ESTIMATED_WHOLE = 0.25  # of the estimated counts that Salmon and RSEM write, at least this share are still whole
_MANY_FOLD = 4  # the 99th percentile over the median, which positive logs do not reach


def row_means(values: np.ndarray) -> np.ndarray:
    """Of the observed cells, as a column. A row without any gets 0."""
    return np.nansum(values, axis=1, keepdims=True) / np.maximum((values == values).sum(axis=1, keepdims=True), 1)


def column_means(values: np.ndarray) -> np.ndarray:
    return row_means(values.T)[:, 0]


class SampleEffects(NamedTuple):
    """What was taken out of each row, as columns."""

    depths: np.ndarray
    centres: np.ndarray
    spreads: np.ndarray


class Normaliser(NamedTuple):
    log_offset: float  # c, or 0 for no logs
    mean_counts: np.ndarray  # of each gene, against which a sample's depth is measured; empty unless they are counts
    gene_levels: np.ndarray
    typical_spread: float
    non_negative: bool
    sentence: str = ""  # on what it does
    sample_effects: np.ndarray | None = None  # those of the fitted rows, side by side
    smearing: np.ndarray | None = None  # see `with_smearing`

    @classmethod
    def fit(cls, values: np.ndarray, normalize: str = "expression") -> tuple[Self, np.ndarray]:
        """For a matrix of one of `KINDS`, which "expression" guesses. Returns the normalised matrix too."""
        means, non_negative = find_moments(values).means, bool(np.nanmin(values) >= 0)
        kind = guess_kind(values) if normalize == "expression" else normalize
        if normalize in ("counts", "ratios") and not non_negative:
            row, column = np.unravel_index(np.nanargmin(values), values.shape)
            raise ValueError(
                f"normalize={normalize!r} needs values of at least 0, but row {row}, column {column} (from 0) holds "
                f"{values[row, column]:g}; they may be 'intensities' or 'logs'"
            )
        recipe = cls(
            _log_offset(kind, _bulk(values)), means if kind == "counts" else means[:0], means, 1.0, non_negative
        )
        logs = recipe.logs(values, recipe.depths(values))
        levels = find_moments(logs).means
        logs -= levels
        spreads = np.sqrt(row_means((logs - row_means(logs)) ** 2))
        spread = float(np.median(spreads[spreads > 0])) if spreads.any() else 1.0

        action = {"counts": "evened out the samples' depths, took logs", "logs": "took no logs"}.get(kind, "took logs")
        reason = f"look like {kind}" if normalize == "expression" else f"are declared to be {kind}"
        said = f"{action}, as the values {reason}; centred each gene; gave each sample mean 0 and variance 1"
        recipe = recipe._replace(gene_levels=levels, typical_spread=spread, sentence=said)
        normalised, effects = recipe.transform(values)
        return recipe._replace(sample_effects=np.hstack(effects)), normalised

    def _fitted_effects(self) -> SampleEffects:
        if self.sample_effects is None:
            raise ValueError("an earlier release saved this model without its samples' effects; fit it again")
        return SampleEffects(*self.sample_effects.T[:, :, None])

    def typical_sample(self) -> SampleEffects:
        return SampleEffects(*np.array([[[1.0]], [[0.0]], [[self.typical_spread]]]))

    def depths(self, values: np.ndarray) -> np.ndarray:
        if len(self.mean_counts) == 0:
            return np.ones((len(values), 1))
        found, expected = row_means(values), row_means(values * 0 + self.mean_counts)
        return np.divide(found, expected, out=np.ones_like(found), where=(found > 0) & (expected > 0))

    def logs(self, values: np.ndarray, depths: np.ndarray) -> np.ndarray:
        if not self.log_offset:
            return values.copy()
        return np.arcsinh(values / (2 * self.log_offset * depths)) / math.log(2) + math.log2(self.log_offset)

    def transform(self, values: np.ndarray) -> tuple[np.ndarray, SampleEffects]:
        depths = self.depths(values)
        result = self.logs(values, depths)
        result -= self.gene_levels
        centres = row_means(result)
        result -= centres
        spreads = np.sqrt(row_means(result**2))
        spreads[spreads <= 1e-9 * self.typical_spread] = self.typical_spread
        result /= spreads
        return result, SampleEffects(depths, centres, spreads)

    def transform_new_genes(self, values: np.ndarray) -> np.ndarray:
        effects = self._fitted_effects()
        logs = self.logs(values, effects.depths)
        return (logs - column_means(logs) - effects.centres) / effects.spreads

    def halves(self, normalised: np.ndarray, effects: SampleEffects) -> tuple[np.ndarray, np.ndarray]:
        """A value is a sinh of its log: the first of these two exponentials less the second."""
        logs = normalised * effects.spreads + effects.centres + self.gene_levels
        rising = np.exp2(logs - math.log2(self.log_offset))
        return self.log_offset * effects.depths * rising, self.log_offset * effects.depths / rising

    def with_smearing(self, normalised: np.ndarray, fitted: np.ndarray) -> Self:
        """For each half and gene, its total over that of the fitted logs taken back (Duan's smearing estimate).

        The mean of a log, taken back, is too small by a factor that depends on how the gene's residuals are spread.
        """
        effects = self._fitted_effects()
        pairs = zip(self.halves(normalised, effects), self.halves(normalised * 0 + fitted, effects), strict=True)
        totals = [(np.nansum(actual, axis=0), np.nansum(expected, axis=0)) for actual, expected in pairs]
        ratios = [np.divide(*pair, out=np.ones_like(pair[0]), where=pair[1] > 0) for pair in totals]
        return self._replace(smearing=np.array(ratios))

    def inverse_transform(self, normalised: np.ndarray, effects: SampleEffects, of_means: bool = False) -> np.ndarray:
        """Back to the data's units. With `of_means`, from the means of logs to the means of the values."""
        if not self.log_offset:
            return normalised * effects.spreads + effects.centres + self.gene_levels
        rising, falling = self.halves(normalised, effects)
        smearing = self.smearing if of_means else None
        values = rising - falling if smearing is None else smearing[0] * rising - smearing[1] * falling
        return values.clip(0) if self.non_negative else values

    def log_slopes(self, values: np.ndarray) -> np.ndarray:
        """log d(normalised) / d(value) of each cell, with the sample's effects held fixed."""
        effects = self.transform(values)[1]
        widths = np.hypot(values, 2 * self.log_offset * effects.depths) * math.log(2) if self.log_offset else 1.0
        return np.broadcast_to(-np.log(widths * effects.spreads), values.shape)


def _bulk(values: np.ndarray) -> np.ndarray:
    """The observed values in order, less the few at each end, so that no single cell decides anything."""
    ordered = np.sort(values[values == values])
    trimmed = max(1, len(ordered) // 10_000) if len(ordered) > 10 else 0
    return ordered[trimmed : len(ordered) - trimmed]


def _non_zero_sizes(bulk: np.ndarray) -> np.ndarray:
    return np.abs(bulk[bulk != 0]) if bulk.any() else np.ones(1)


def guess_kind(values: np.ndarray) -> str:
    """Which of `KINDS` the values look like, from the quantiles and the shares of all cells."""
    bulk = _bulk(values)
    sizes, (low, middle, high) = _non_zero_sizes(bulk), np.quantile(bulk, [0.01, 0.5, 0.99])
    tall, tallest = np.quantile(sizes, [0.9, 0.999])
    large_and_skewed = bulk[-1] > _LARGEST_LOG and high - middle > 2 * (middle - low)
    long_tailed = bulk[0] >= 0 and tallest > _LONG_TAIL * tall
    whole_share = np.mean(sizes == sizes.round())
    if 0 <= bulk[0] <= 1 and (
        whole_share > 0.99 or (whole_share > _ESTIMATED_WHOLE and (large_and_skewed or long_tailed))
    ):
        return "counts"
    if bulk[0] >= 0 < low and middle < 2 and abs(math.log(high * low / middle**2)) < math.log(high / low) / 3:
        # Small positive logs can pass for ratios, but span less, and most of their variance lies between the genes.
        clipped = values.clip(low, high)
        if high > _MANY_FOLD * middle or column_means(clipped).var() < np.nanvar(clipped) / 2:
            return "ratios" if middle > 0.5 else "intensities"
    return "intensities" if large_and_skewed or long_tailed else "logs"


def _log_offset(kind: str, bulk: np.ndarray) -> float:
    """One for counts. Otherwise well below the values if all are positive, and else among the smallest of them."""
    if kind in ("counts", "logs"):
        return float(kind == "counts")
    return float(bulk[0] / 4 if bulk[0] > 0 else np.quantile(_non_zero_sizes(bulk), 0.1))
