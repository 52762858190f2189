"""The project's configuration, with what the audit and the article demand of it."""

from pathlib import Path
from typing import Any, NamedTuple

from ..datasets.config import PROTOCOL_KEYS, load_data
from ..studies.design import Setting
from ..studies.protocols import REPLICATION
from ..studies.settings import load_settings

SIMULATIONS = ("simulation1", "simulation2", "simulation3", "simulation4")  # the paper's
SETTINGS_FOLDER = Path("config/simulations")

_JESTER_PROTOCOLS = {  # for a configuration that names none
    "protocols": [REPLICATION, "default", "single_chain"],
    "grid_protocols": [REPLICATION],
    "stop_protocols": [REPLICATION],
}


class Studies(NamedTuple):
    settings: dict[str, Setting]
    datasets: dict[str, Any]
    collections: dict[str, Any]


def _check_jester(jester: dict[str, Any]) -> None:
    for key in PROTOCOL_KEYS:
        if jester[key][0] != REPLICATION:
            raise ValueError(f"config/config.yaml: datasets.jester.{key}: the audit needs {REPLICATION} to come first")
    if not (jester["resamples"] and "larger" in jester["fits"] and jester["family"] == "gaussian"):
        needs = "resamples, fits.larger and the Gaussian family"
        raise ValueError(f"config/config.yaml: datasets.jester: the audit needs {needs}")


def _with_jesters_protocols(config: dict[str, Any]) -> dict[str, Any]:
    datasets = config.get("datasets")
    if not (isinstance(datasets, dict) and isinstance(datasets.get("jester"), dict)):
        return config
    return config | {"datasets": datasets | {"jester": _JESTER_PROTOCOLS | datasets["jester"]}}


def load_studies(config: dict[str, Any], schemas: Path, folder: Path = SETTINGS_FOLDER) -> Studies:
    datasets, collections = load_data(_with_jesters_protocols(config), schemas)
    if "jester" in datasets:
        _check_jester(datasets["jester"])
    settings = load_settings(folder, schemas, config["protocols"], dict.fromkeys(SIMULATIONS, (REPLICATION, "default")))
    for name in (name for name in SIMULATIONS if name not in settings):
        raise ValueError(f"{folder}/{name}.yaml is missing; the paper's tables need it")
    for kind, data in (("data set", datasets), ("collection", collections)):
        for name in (name for name in settings if name in data):
            raise ValueError(f"{folder}/{name}.yaml: a {kind} of config/config.yaml has this name too; rename one")
    return Studies(settings, datasets, collections)
