# The checked configuration, and the functions that the rules of all folders share. Nothing here touches the network.

import atexit
import json
import os
import re
import shutil
import sys
import warnings
from contextlib import chdir
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake.utils import update_config

from pwcoclust.catalogue import FAMILIES
from pwcoclust.comparisons.exhibits import DISCUSSED_DATA, SHOWN, subjects_of_data
from pwcoclust.replication.config import SIMULATIONS, load_studies
from pwcoclust.replication.exhibits import list_exhibits, users_studies
from pwcoclust.utils.quick_start import collect_seldom
from pwcoclust.workflow import cluster
from pwcoclust.workflow.config_files import ConfigWarning, read_yaml
from pwcoclust.workflow.fingerprint import PACKAGE, code_digest, package_digest
from pwcoclust.workflow.job_counts import count_local_jobs
from pwcoclust.workflow.source_cache import SourceCache

collect_seldom()
source_cache = SourceCache(Path(".snakemake/pwcoclust_sources.json"))
source_cache.load()
if workflow.is_main_process:
    atexit.register(source_cache.save)

SCHEMAS = Path(workflow.basedir, "workflow/schemas")


def read_config_strictly():
    """Snakemake's own reader keeps the last of two keys of one name, and reads 010 as 8."""
    given = workflow.config_settings
    files = [*(() if given.replace_workflow_config else ["config/config.yaml"]), *given.configfiles]
    config.clear()
    for layer in [*map(read_yaml, files), given.config or {}]:
        update_config(config, layer)


try:
    read_config_strictly()
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", ConfigWarning)
        SETTINGS, DATASETS, COLLECTIONS = load_studies(config, SCHEMAS)
except ValueError as error:
    raise WorkflowError(str(error)) from None
for doubt in doubts if workflow.is_main_process else ():
    logger.warning(f"Warning: {doubt.message}")

DATA = DATASETS | COLLECTIONS
USERS_STUDIES = users_studies(SETTINGS, DATA, DISCUSSED_DATA)
EXHIBITS = list_exhibits(SETTINGS, DATA, USERS_STUDIES, {name: subjects_of_data(DATA[name]) for name in DATA}, SHOWN)


wildcard_constraints:
    folder="tables|figures|supplement",
    batch=r"\d+",
    batches=r"\d+",


def code(script, families=FAMILIES, module=None):
    """As a parameter, it reruns a job when its code or a library's version changes, but not for a comment.

    Imports do not show what is loaded by name: the job's `families`, or a further `module` of the package.
    """

    def digest(wildcards):
        roots = [Path(workflow.basedir, f"workflow/scripts/{script}.py")]
        roots += [PACKAGE / module(wildcards)] if module else []
        return code_digest(tuple(roots), tuple(families(wildcards) if callable(families) else families))

    return digest


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def showing(*subjects):
    """The exhibits that show one of these subjects of any study."""
    return one_of(name for name, exhibit in EXHIBITS.items() if exhibit.subject in subjects)


def caption(wildcards):
    return EXHIBITS[wildcards.exhibit].caption


def data_of(wildcards):
    return EXHIBITS[wildcards.exhibit].data


def study_of(wildcards):
    return EXHIBITS[wildcards.exhibit].study


def kernels(*families):
    return sorted({"results/bulk/kernels" + ("" if name == "gaussian" else f"_{name}") + ".txt" for name in families})


def count_jobs(study, n_batches):
    """A cluster gets a job for each batch. A user's study is often built alone, and the documents' seldom are."""
    if workflow.non_local_exec or workflow.remote_exec:
        return n_batches
    return count_local_jobs(n_batches, os.cpu_count() or 1, runs_alone=study in USERS_STUDIES)


def batch_files(folder, count, ending="csv"):
    return [f"results/bulk/{folder}/batch{k}of{count}.{ending}" for k in range(count)]


def own_exhibits(*studies):
    return [file for each in EXHIBITS.values() if each.study in studies for file in each.own_files]


def everything_of(name):
    """The fits, results, tables and figures of one setting, data set or collection."""
    if name in SETTINGS:
        return simulation_bulk(name) + setting_results(name) + own_exhibits(name)
    return data_bulk([name]) + results_of(name) + own_exhibits(name)


def lift_job_rate_limit():
    """Under a limit, Snakemake plans again every second once for each job that has ended, which wastes CPU time.

    Its default of 100 jobs a second protects a cluster's queue, and no option turns it off. A user's own limit stays.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def check_cluster():
    if getattr(workflow.executor_settings, "status_command", None) == "squeue":
        cluster.check_squeue_polling()
