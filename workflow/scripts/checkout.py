"""Every script imports this first. In a conda environment, which lacks the package, it then comes from this clone.

A script can import only what lies beside it, so each folder of scripts has a link to this file.
"""

import gc
import sys
from pathlib import Path

gc.disable()  # until `run`: collecting garbage takes a fifth of the time of the imports, and finds none
sys.path.append(str(Path(__file__).resolve().parents[2] / "src"))

from pwcoclust.workflow.job import run  # noqa: E402

__all__ = ["run"]
