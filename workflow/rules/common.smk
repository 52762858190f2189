# Check the configuration, find the data and plan the jobs, before any job runs.

import atexit
import re
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from pwcoclust.replication.fingerprint import package_digest
from pwcoclust.replication.plan import Plan
from pwcoclust.replication.steps import call

try:
    plan = Plan(config, Path("config/simulations"), Path(workflow.basedir, "workflow/schemas"))
except ValueError as error:
    raise WorkflowError(str(error)) from None

if workflow.is_main_process and plan.notice:
    atexit.register(print, plan.notice, file=sys.stderr)  # onsuccess is skipped when nothing is to be done

REPORT_SOURCE = sorted(Path(workflow.basedir, "manuscript/report").glob("*"))


def one_of(names):
    """A wildcard constraint. Stored results match no rule, so nothing touches them."""
    return "|".join(map(re.escape, names)) or "(?!)"
