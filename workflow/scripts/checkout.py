"""Every script imports this first. In a conda environment, which lacks the package, it then comes from this clone.

A script can import only what lies beside it, so each folder of scripts has a link to this file.
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "src"))

from pwcoclust.workflow.job import begin, run

begin()

__all__ = ["run"]
