"""Today's code against the last release. They take turns, so that a busy machine slows both alike."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from measure import DEFAULT, SINGLE, anneal, real_counts, real_matrix, simulation3
from reading import SHAPES, write_measurements
from versions import RELEASE, Version, both_versions, stored

from pwcoclust.datasets.data_files import data_file

_GAUSSIAN, _POISSON = "ParameterWiseCoclustering", "PoissonCoclustering"
_FITS = {  # the matrix, the estimator, its size, its options and the number of seeds
    "one chain, Jester (7, 3, 3)": ("jester", _GAUSSIAN, (7, 3, 3), SINGLE, 61),
    "one chain, Jester (17, 6, 4)": ("jester", _GAUSSIAN, (17, 6, 4), SINGLE, 61),
    "one chain, Simulation 3": ("simulation3", _GAUSSIAN, (3, 3, 3), SINGLE, 61),
    "one Student-t chain, Jester": ("jester", "StudentTCoclustering", (7, 3, 3, 3), SINGLE, 9),
    "one skew-t chain, Jester": ("jester", "SkewTCoclustering", (7, 3, 3, 3, 3), SINGLE, 9),
    "default ordinal fit, bfi": ("bfi", "OrdinalCoclustering", (5, 5, 3), DEFAULT, 21),
    "default fit, Jester (7, 3, 3)": ("jester", _GAUSSIAN, (7, 3, 3), DEFAULT, 21),
    "default fit, Jester (17, 6, 4)": ("jester", _GAUSSIAN, (17, 6, 4), DEFAULT, 21),
    "default fit, lymphoma": ("lymphoma", _GAUSSIAN, (3, 6, 4), DEFAULT, 21),
    "Poisson, pbmc_facs (24, 72)": ("pbmc_facs", _POISSON, (24, 72), DEFAULT, 3),
    "automatic Poisson, pbmc_facs": ("pbmc_facs", _POISSON, ("auto", "auto"), DEFAULT, 3),
    "automatic Gaussian, Jester": ("jester", _GAUSSIAN, ("auto", "auto", "auto"), DEFAULT, 5),
    "mixed, anneal (5)": ("anneal", "MixedCoclustering", (5,), DEFAULT, 3),
}
_FITS_WITH_GAPS = {
    "centred Gaussian, Jester": ("jester", _GAUSSIAN, (7, 3, 3), DEFAULT | {"center": "both"}, 9),
    "centred Student-t, Jester": ("jester", "StudentTCoclustering", (7, 3, 3, 2), SINGLE | {"center": "both"}, 5),
    "Poisson, Zeisel": ("zeisel", _POISSON, (7, 30), DEFAULT, 5),
    "negative binomial, Zeisel": ("zeisel", "NegativeBinomialCoclustering", (7, 30, 4), SINGLE, 3),
}
_HIDDEN = 0.3


def _matrices() -> dict[str, Any]:
    matrices: dict[str, Any] = {name: real_matrix(name) for name in ("jester", "bfi", "lymphoma")}
    matrices |= {"pbmc_facs": real_counts("pbmc_facs")[0], "zeisel": real_counts("zeisel")[0].toarray()}
    return matrices | {"simulation3": simulation3(), "anneal": anneal()}


def _in_turns(old: Version, new: Version, old_case: tuple, new_case: tuple, n_seeds: int) -> tuple[float, ...]:
    """The median of today's seconds, that of their ratio to the release's, and the change in the median ICL-BIC."""
    found = []
    for seed in [0, *range(n_seeds)]:  # the first may compile
        fits = old.ask("fit", *old_case, seed), new.ask("fit", *new_case, seed)
        found.append([(fit["seconds"], fit["icl"]) for fit in fits])
    (old_times, times), (old_scores, scores) = np.array(found[1:]).T
    return np.median(times), np.median(times / old_times), np.median(scores) - np.median(old_scores)


def _fits(old: Version, new: Version, folder: Path, matrices: dict[str, Any]) -> None:
    print(f"Against {RELEASE}: our seconds, their ratio to its, and the change in the median ICL-BIC")
    for name, (matrix, *settings, n_seeds) in _FITS.items():
        case = stored(matrices[matrix], folder), *settings
        print("  {:34}{:7.3f} s {:5.2f} {:+9.1f}".format(name, *_in_turns(old, new, case, case, n_seeds)))


def _gaps(old: Version, new: Version, folder: Path, matrices: dict[str, Any]) -> None:
    print(f"Our time, complete and with {_HIDDEN:.0%} of the cells hidden, over that of {RELEASE} without gaps")
    for name, (matrix, *settings, n_seeds) in _FITS_WITH_GAPS.items():
        x = matrices[matrix]
        gappy = np.where(np.random.default_rng(0).random(x.shape) < _HIDDEN, np.nan, x)
        whole_case, gappy_case = (stored(x, folder), *settings), (stored(gappy, folder, "gappy"), *settings)
        ratios = (_in_turns(old, new, whole_case, case, n_seeds)[1] for case in (whole_case, gappy_case))
        print("  {:34}{:5.2f} {:5.2f}".format(name, *ratios))


def _reading(old: Version, new: Version, folder: Path) -> None:
    path = folder / "matrix.csv"

    def report(name: str, options: dict[str, Any]) -> None:
        times = [[version.ask("read", str(path), options)["seconds"] for version in (old, new)] for _ in range(5)]
        before, now = np.min(times, axis=0)
        print(f"  {name:34}{now:7.3f} s {now / before:5.2f}")

    print(f"Reading: our seconds, and their ratio to those of {RELEASE}")
    for n, p in SHAPES:
        write_measurements(path, n, p, "with NA")
        report(f"{n:,} x {p:,} measurements", {})
    codes = np.random.default_rng(0).integers(1, 6, (5000, 100))
    words = np.array(["Never", "Rarely", "Sometimes", "Often", "Always"])[codes - 1]
    for name, answers in (("numbers", codes), ("words", words)):
        pd.DataFrame(answers).add_prefix("q").to_csv(path, index=False)
        report(f"5,000 x 100 answers as {name}", {"answers": True})


def release(_: object) -> None:
    matrices = _matrices()
    with both_versions() as (old, new, folder):
        _fits(old, new, folder, matrices)
        _gaps(old, new, folder, matrices)
        _reading(old, new, folder)


def command(_: object) -> None:
    print(f"`pwcoclust fit` on the README's file: our CPU seconds, and their ratio to those of {RELEASE}")
    with both_versions() as (old, new, _folder):
        for version in (old, new):  # this compiles the bytecode, and no kernel
            version.command_seconds("simulate", "--out", "data.csv")
        fit = "fit", "data.csv", "--out"
        runs = [(old.command_seconds(*fit, "old"), new.command_seconds(*fit, "new")) for _ in range(12)]
    before, now = np.transpose(runs)
    print(f"  the first run, which compiles {now[0]:5.1f} s {now[0] / before[0]:5.2f}")
    print(f"  the median of the later ones  {np.median(now[1:]):5.1f} s {np.median(now[1:] / before[1:]):5.2f}")


def select(_: object) -> None:
    """The release takes several minutes here."""
    command = "select", data_file("pbmc_facs"), "--sheet", "pbmc_facs$counts", "--family", "poisson", "--out", "chosen"
    print("`pwcoclust select --family poisson` on pbmc_facs")
    with both_versions() as (old, new, folder):
        times, path = [], stored(real_counts("cstr")[0], folder)
        for name, version in ((RELEASE, old), ("today", new)):
            version.ask("fit", path, _POISSON, (3, 3), DEFAULT, 0)  # compile before timing
            times.append(version.command_seconds(*command))
            best = json.loads((folder / "chosen/summary.json").read_text())
            size = best["n_row_clusters"], best["n_column_clusters"]
            print(f"  {name:9}{times[-1]:5.0f} s, ICL-BIC {best['icl_bic']:,.0f} at {size}")
    print(f"  ratio {times[1] / times[0]:.2f}")
