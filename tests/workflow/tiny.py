"""The project's own configuration, shrunk to run in seconds. A synthetic matrix stands in for Jester.

`python tests/workflow/tiny.py FOLDER` writes it, for trying an executor: `snakemake --directory FOLDER`.
"""

import hashlib
import sys
from pathlib import Path

import pandas as pd
import yaml

from pwcoclust import simulate
from pwcoclust.replication.exhibits import PAPER_SETTINGS

CONFIG = Path(__file__).parents[2] / "config"


def write_project(folder, url=None):
    """With a `url`, the stand-in is fetched from there like public data; without, it is a local file."""
    (folder / "config/simulations").mkdir(parents=True)
    (folder / "config/published.yaml").write_bytes((CONFIG / "published.yaml").read_bytes())
    for name in PAPER_SETTINGS:
        setting = yaml.safe_load((CONFIG / f"simulations/{name}.yaml").read_bytes()) | {
            "replicates": 2,
            "n": 40,
            "p": 30,
        }
        setting |= {"search": [3, 4]} if "search" in setting else {}
        (folder / f"config/simulations/{name}.yaml").write_text(yaml.safe_dump(setting))
    (folder / "config/simulations/dependence.py").write_bytes((CONFIG / "simulations/dependence.py").read_bytes())
    for name, sweep in (("dependence", {"n": [40], "correlation": [0, 0.3]}), ("weak_signal", {"signal": [1]})):
        setting = yaml.safe_load((CONFIG / f"simulations/{name}.yaml").read_bytes())
        setting |= {"replicates": 2, "p": 40, "search": [1, 4], "sweep": sweep}
        (folder / f"config/simulations/{name}.yaml").write_text(yaml.safe_dump(setting))
    x = simulate(90, 16, [[0, 2], [3, 1], [-2, 4]], [[1, 3], [2, 0.5], [1, 1]], missing=0.01, random_state=0).X
    pd.DataFrame(x).rename(columns="c{}".format).to_csv(folder / "synthetic.csv", index=False, float_format="%.3f")
    stand_in = {
        "title": "Synthetic stand-in",
        "file": "synthetic.csv",
        "sha256": hashlib.sha256((folder / "synthetic.csv").read_bytes()).hexdigest(),
        "sample": {"rows": 50, "seed": 0},
        "fits": {"traditional": [3, 2], "parameter_wise": [3, 2, 2], "larger": [4, 2, 2]},
        "search": {"rows": [1, 3], "columns": [2, 2]},
        "greedy_seeds": 2,
        "centring": {"share": 0.1, "repeats": 2, "size": [3, 2, 2], "rank": 2},
        "resamples": 3,
        "twins": 2,
        "holdout": {"share": 0.1, "repeats": 1, "sizes": [[3, 2]]},
    }
    config = yaml.safe_load((CONFIG / "config.yaml").read_bytes())
    config["datasets"] = {"jester": stand_in | ({"url": url} if url else {})}
    del config["collections"]
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))


if __name__ == "__main__":
    write_project(Path(sys.argv[1]))
