"""A check that SLURM remembers a finished job for longer than its plugin waits between two polls."""

import re
import shutil
import subprocess

_LONGEST_POLL = 180  # seconds


def check_job_memory(configuration: str) -> None:
    """The plugin takes a job that `squeue` no longer lists to be still running, and would wait for ever."""
    if (found := re.search(r"MinJobAge\s*=\s*(\d+)", configuration)) and 0 < int(found[1]) <= _LONGEST_POLL:
        raise ValueError(
            f"this cluster forgets a finished job after {found[1]} s (MinJobAge), so polling squeue could miss its "
            "end and wait for ever; add --slurm-status-command sacct, which needs job accounting"
        )


def check_squeue_polling() -> None:
    if shutil.which("scontrol"):
        check_job_memory(subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True).stdout)
