"""Run one replicate of a study in the foreground, with the whole traceback of any failure. Nothing is stored.

Run it in the project's folder. The status is 0 if all went well, 1 if anything failed, and 2 if it could not begin.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ..utils.atomic import atomic_file
from ..workflow.config_files import read_yaml
from ..workflow.spelling import suggestion
from .design import Study
from .factors import Point, level_text
from .interface import TABLES, Truth
from .running import MEASURED_BY, Replicate
from .settings import load_setting

_SETTINGS, _SCHEMAS = Path("config/simulations"), Path("workflow/schemas")
_ABOUT = "replicate.txt"
_SAVED = ("x.csv", "row_labels.csv", "column_labels.csv", *(f"{name}.csv" for name in TABLES.values()))


def _is_level(text: str, level: object) -> bool:
    try:
        return text == level_text(level) or (type(level) in (int, float) and float(text) == level)
    except ValueError:
        return False


def _point(study: Study, choices: list[str]) -> Point:
    """A factor that is not named stays at its first level."""
    point = {factor: levels[0] for factor, levels in study.sweep.items()}
    for factor, _, text in (choice.partition("=") for choice in choices):
        if factor not in study.sweep:
            raise ValueError(f"--at: {factor!r} is not a factor{suggestion(factor, study.sweep)}")
        if not (levels := [level for level in study.sweep[factor] if _is_level(text, level)]):
            known = ", ".join(map(level_text, study.sweep[factor]))
            raise ValueError(f"--at: {text!r} is not a level of {factor}, which has {known}")
        point[factor] = levels[0]
    return point


def _tables_of(truth: Truth) -> dict[str, pd.DataFrame]:
    rows = pd.Index([f"row{k}" for k in range(1, truth.x.shape[0] + 1)], name="row")
    columns = pd.Index([f"column{k}" for k in range(1, truth.x.shape[1] + 1)], name="column")
    tables = {
        "x": pd.DataFrame(truth.x, rows, columns),
        "row_labels": pd.DataFrame({"cluster": truth.row_labels}, rows),
    }
    if labels := {f"{name}_cluster": own for name in TABLES if (own := truth.labels_of(name)) is not None}:
        tables["column_labels"] = pd.DataFrame(labels, columns)
    for partition, name in TABLES.items():
        if np.ndim(truth.table_of(partition)) == 2:
            tables[name] = pd.DataFrame(truth.table_of(partition)).rename_axis("row_cluster")
    return tables


def _save(truth: Truth, about: str, folder: Path) -> None:
    """Only the files of an earlier replay are replaced."""
    present = [name for name in _SAVED if (folder / name).exists()]
    if present and not (folder / _ABOUT).is_file():
        raise ValueError(f"--save: {folder / present[0]} is not from a replay, so it stays; name another folder")
    tables = {f"{name}.csv": table for name, table in _tables_of(truth).items()}
    with atomic_file(folder / _ABOUT) as partial:
        partial.write_text(about + "\n", encoding="utf-8")
    for name, table in tables.items():
        with atomic_file(folder / name) as partial:
            table.to_csv(partial, na_rep="NA", lineterminator="\n")
    for name in set(present) - set(tables):
        (folder / name).unlink()
    print(f"Saved in {folder}: {', '.join(tables)}")


def _replay(arguments: argparse.Namespace) -> int:
    name, number, config = arguments.name, arguments.replicate, read_yaml("config/config.yaml")
    if not (path := _SETTINGS / f"{name}.yaml").is_file():
        raise ValueError(f"there is no {path}{suggestion(name, (each.stem for each in _SETTINGS.glob('*.yaml')))}")
    study = Study(load_setting(path, _SCHEMAS, config["protocols"]))
    if not 0 <= number < study.setting["replicates"]:
        raise ValueError(f"--replicate: {name} has the replicates 0 to {study.setting['replicates'] - 1}")
    if arguments.method not in (None, *study.setting["methods"]):
        raise ValueError(
            f"--method: {name} has no {arguments.method!r}{suggestion(arguments.method, study.setting['methods'])}"
        )
    point = _point(study, arguments.at)
    replicate = Replicate(name, config["seed"], study, point, number)
    about = ", ".join([name, f"replicate {number}", *(f"{key}={level_text(level)}" for key, level in point.items())])
    about += f", data_seed {replicate.data_seed}, fit_seed {replicate.fit_seed}"
    print(about, flush=True)
    if replicate.drawn is None:
        return 1
    if arguments.save:
        _save(replicate.drawn[0], about, arguments.save)
    has_failed = False
    for method, protocol in study.runs(number):
        if arguments.method in (None, method.name):
            print(f"\n{method.name}, protocol {protocol}", flush=True)
            record = replicate.run(method, point, protocol)
            record.pop(MEASURED_BY, None)
            print(*(f"  {key}: {level_text(value)}" for key, value in record.items() if value is not None), sep="\n")
            has_failed |= "error" in record
    return int(has_failed)


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m pwcoclust.studies.replay", description=__doc__)
    parser.add_argument("name", metavar="NAME", help="of a setting in config/simulations")
    parser.add_argument("--replicate", metavar="K", type=int, required=True, help="from 0, as in replicates.csv")
    parser.add_argument("--at", metavar="FACTOR=VALUE", nargs="+", action="extend", default=[])
    parser.add_argument("--method", metavar="M", help="run only this one")
    parser.add_argument("--save", metavar="FOLDER", type=Path, help="write x.csv and the true labels there")
    try:
        return _replay(parser.parse_args(words))
    except (OSError, ValueError) as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    raise SystemExit(main())
