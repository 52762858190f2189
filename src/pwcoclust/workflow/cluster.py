"""A check that SLURM remembers a finished job for longer than its plugin waits between two polls."""

import re
import shutil
import subprocess

_LONGEST_POLL = 180  # seconds


def check_job_memory(configuration: str, has_sacct: bool = True) -> None:
    """The plugin takes a job that `squeue` no longer lists to be still running, and would wait for ever.

    A MinJobAge of 0 means that jobs are never forgotten, but the plugin reads it as too short and turns to `sacct`.
    """
    if not (found := re.search(r"MinJobAge\s*=\s*(\d+)", configuration)):
        return
    no_accounting = re.search(r"AccountingStorageType\s*=\s*(accounting_storage/none|\(null\))", configuration)
    if int(found[1]) == 0 and no_accounting and has_sacct:
        raise ValueError(
            "with MinJobAge=0 the SLURM plugin polls sacct, which never answers on this cluster without accounting; "
            "take sacct off the PATH, or have MinJobAge set to 300"
        )
    if 0 < int(found[1]) <= _LONGEST_POLL:
        raise ValueError(
            f"this cluster forgets a finished job after {found[1]} s (MinJobAge), so polling squeue could miss its "
            "end and wait for ever; add --slurm-status-command sacct, which needs job accounting"
        )


def check_squeue_polling() -> None:
    if shutil.which("scontrol"):
        configuration = subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True).stdout
        check_job_memory(configuration, has_sacct=shutil.which("sacct") is not None)
