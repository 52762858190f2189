"""How names and numbers are printed in tables, figures, the audit and the report."""

import math
from collections.abc import Collection, Iterable

from ...catalogue import FAMILIES

MODELS = ("parameter_wise", "traditional")
_LABELS = {
    "parameter_wise": "Parameter-wise",
    "traditional": "Traditional",
    "kmeans": "k-means",
    "kmeans_moments": "k-means on mean and sd",
    "student_t": "Student-t",
    "skew_t": "Skew-t",
    "student_t_shared": "Student-t, shared",
    "skew_t_shared": "Skew-t, shared",
    "ordinal_shared": "Ordinal, shared",
    "recipe_unaided": "Recipe, G unaided",
    "paper_raw": "Paper's, raw",
    "paper_prepared": "Paper's, prepared",
    "spectral_clustering": "Spectral",
    "icl": "ICL-BIC",
    "tail_ari": "ARI tails",
    "skewness_ari": "ARI skewness",
    "chosen_tails": "Tail clusters",
    "chosen_skews": "Skewness clusters",
    "additive": "Row + column means",
    "kmeans_start": "One k-means start",
    "restart": "Random start with restarts",
    "ten_restarts": "Random start, at most ten restarts",
    "one_try": "Random start, one try",
    "single_chain": "Single chain",
    "ten_random_starts": "Ten random starts",
    "paper": "paper.py",
    "default": "Our default",
    "weighted_means": "Our default, weighted means",
    "lsa": "LSA and k-means",
    "kmeans_tf_idf": "k-means on tf-idf",
    "kmeans_indicators": "k-means on indicators",
    "automatic": "Our automatic choice",
    "five_clusters": "Always five",
    "leiden": "Leiden at 1",
    "leiden_coarse": "Leiden at 0.5",
    "kmeans_silhouette": "k-means, silhouette",
    "uncentred": "Gaussian model",
    "centred": "Gaussian model, centred",
    "low_rank": "Low-rank factorisation",
    "negative_binomial_shared": "Negative binomial, shared",
    "lead": "First method's lead",
    "n": "Rows, n",
    "p": "Columns, p",
    "missing": "Share missing",
    "mean_error": "Δμ",
    "variance_error": "ΔΣ",
    "row_proportion_error": "Δπ",
    "mean_proportion_error": "Δρ means",
    "variance_proportion_error": "Δρ variances",
    "row_ari": "ARI rows",
    "mean_ari": "ARI means",
    "variance_ari": "ARI variances",
    "column_ari": "ARI combined",
    "n_parameters": "Parameters",
    "chosen_n_parameters": "Parameters",
    "chosen_row_ari": "ARI rows",
    "chosen_rows": "Row clusters",
    "chosen_means": "Mean clusters",
    "chosen_variances": "Variance clusters",
    "chosen_columns": "Column clusters",
    "right_size": "True size",
    "search_fell_short": "Fell short",
    "preferred": "Best criterion",
}


def label(name: str) -> str:
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def simulation_title(setting: str) -> str:
    """Of one of the paper's designs, under any protocol."""
    return f"Simulation {setting.removeprefix('simulation')[0]}"


def has_other_family(methods: Iterable[str]) -> bool:
    """Whether any of the methods is a co-clustering model that is not Gaussian."""
    return any(method.removesuffix("_shared") in FAMILIES for method in methods)


def method_label(method: str, others: Iterable[str] = ()) -> str:
    """Beside another family, the parameter-wise model goes by its own."""
    return label("gaussian" if method == "parameter_wise" and has_other_family(others) else method)


def protocol_label(protocol: str) -> str:
    """After a method's name. A user's own protocol is printed as it was written."""
    if protocol not in _LABELS:
        return protocol
    return label(protocol) if protocol == "icl" else label(protocol).lower()


def series_label(method: str, protocol: str) -> str:
    return label(method) + ("" if protocol == "default" else f", {protocol_label(protocol)}")


def number(value: float) -> str:
    """Whole numbers in full, large ones to a tenth, the rest to three significant digits."""
    if math.isnan(value):
        return ""
    if value == round(value):
        return f"{value + 0:,.0f}"
    return f"{value:,.1f}" if abs(value) >= 100 else f"{value:.3g}"


def with_interval(mean: float, low: float, high: float, digits: int = 2) -> str:
    mean, low, high = (round(value, digits) + 0.0 for value in (mean, low, high))
    return f"{mean:.{digits}f}" + ("" if math.isnan(low) else f" ({low:.{digits}f} to {high:.{digits}f})")


def out_of(happened: Collection[bool]) -> str:
    return f"{int(sum(happened)):,} of {len(happened):,}"


def mean_and_sd(mean: float, sd: float, metric: str = "") -> str:
    if metric.endswith("ari") and not math.isnan(mean):
        return f"{round(mean, 3) + 0:.3f}" + ("" if math.isnan(sd) else f" ({sd:.3f})")
    return number(mean) + ("" if math.isnan(sd) else f" ({number(sd) if sd >= 100 else f'{sd:.2g}'})")
