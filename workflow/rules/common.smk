# The checked configuration, and the functions that the rules share. Nothing here touches the network.

import atexit
import json
import re
import sys
from contextlib import chdir
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError

from pwcoclust.workflow import cluster
from pwcoclust.replication.exhibits import OTHER_PROTOCOLS, SECTIONS, discussed_sections, list_exhibits, users_studies
from pwcoclust.workflow.fingerprint import package_digest, script_digest
from pwcoclust.datasets import sources
from pwcoclust.studies import batches
from pwcoclust.datasets.config import analysis_spec, files_of, load_data, own_files
from pwcoclust.studies.settings import SIMULATIONS, load_settings
from pwcoclust.studies.sweeps import MODELS

SCHEMAS = Path(workflow.basedir, "workflow/schemas")
DOWNLOAD_FAILURES = "results/bulk/downloads/{study}.json"
JESTER_AUDITED = ("shape", "fits", "crosstables", "grid", "greedy", "resamples")

try:
    DATASETS, COLLECTIONS = load_data(config, SCHEMAS)
    SETTINGS = load_settings(Path("config/simulations"), SCHEMAS, config["protocols"])
    for name in sorted(set(SIMULATIONS) - set(SETTINGS)):
        raise ValueError(f"config/simulations/{name}.yaml is missing; the paper's tables need it")
    DATA = DATASETS | COLLECTIONS
    SOURCES = {name: [source for source, _ in files_of(study)] for name, study in DATA.items()}
    TO_DOWNLOAD = {name: [each for each in own if not sources.locate(*each)] for name, own in SOURCES.items()}
except ValueError as error:
    raise WorkflowError(str(error)) from None

USERS_STUDIES = users_studies(SETTINGS, DATA)
EXHIBITS = list_exhibits(SETTINGS, DATASETS, COLLECTIONS)
REPLICATE_BATCHES = {name: batches.simulation_batches(setting) for name, setting in SETTINGS.items()}
ANALYSIS_BATCHES = {name: batches.analysis_batches(dataset) for name, dataset in DATASETS.items()}
COLLECTION_BATCHES = {name: batches.collection_batches(each) for name, each in COLLECTIONS.items()}


wildcard_constraints:
    folder="tables|figures|supplement",


def code(script):
    """As a parameter, it reruns a job when its code or a library's version changes, but not for a comment."""
    return lambda wildcards: script_digest(Path(workflow.basedir, f"workflow/scripts/{script}.py"))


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


def document_of(wildcards):
    return "supplement" if wildcards.article == "supplement" else "article"


def published_crosstables(wildcards):
    return {"published": "results/published_crosstables.csv"} if data_of(wildcards) == "jester" else {}


def kernels(*families):
    return sorted({"results/bulk/kernels" + ("" if name == "gaussian" else f"_{name}") + ".txt" for name in families})


def setting_kernels(wildcards):
    return kernels(*(MODELS[method][0] for method in SETTINGS[wildcards.setting]["methods"] if method in MODELS))


def dataset_kernels(wildcards):
    return kernels(DATASETS[wildcards.dataset]["family"])


def without_words(spec):
    """So that rewording refits nothing."""
    return {key: value for key, value in spec.items() if key not in ("title", "question", "description")}


def dataset_keys(*keys):
    return lambda wildcards: analysis_spec(wildcards.dataset, DATASETS[wildcards.dataset], config, keys)


def tasks_of(analysis):
    return lambda wildcards: ANALYSIS_BATCHES[wildcards.dataset][analysis][int(wildcards.batch)]


def batch_files(folder, parts):
    return [f"results/bulk/{folder}/batch{k}.csv" for k in range(len(parts))]


def replicates(*settings):
    return {name: f"results/simulations/{name}/replicates.csv" for name in settings}


def dataset_results(name, *analyses):
    return {analysis: f"results/datasets/{name}/{analysis}.csv" for analysis in analyses}


@cache
def download_causes(name):
    causes = json.loads(Path(DOWNLOAD_FAILURES.format(study=name)).read_text())
    absent = (source for source in TO_DOWNLOAD[name] if not sources.locate(*source))
    return {source: causes.get(source.file, "a killed run left the download undone") for source in absent}


def failed_downloads(name):
    """The cause for each of a study's files that could not be had. Where one is wanted, the DAG waits for it."""
    if not TO_DOWNLOAD[name]:
        return {}
    checkpoints.download.get(study=name)
    return download_causes(name)


def data_files(name):
    """A file that could not be had is a missing input, so Snakemake falls back on the stored results."""
    own = [file for source, classes in files_of(DATA[name]) for file in own_files(source, classes)]
    return own + [str(sources.cache_folder() / source.file) for source in failed_downloads(name)]


def results_of(name):
    if name in COLLECTIONS:
        return [f"results/collections/{name}/comparison.csv"]
    return list(dataset_results(name, "shape", "fits", "crosstables", *ANALYSIS_BATCHES[name]).values())


def has_stored_results(name):
    shown = [file for each in EXHIBITS.values() if each.data == name and each.document for file in each.files]
    return all(Path(file).exists() for file in results_of(name) + shown)


def available(names):
    """Those of these real data that are rerun, or whose stored results can stand in."""
    return [name for name in names if not failed_downloads(name) or has_stored_results(name)]


def reported_data(document):
    """A document reports the data of its exhibits. The page of comparisons quotes all that are not a user's own."""
    if document == "comparisons":
        return available(name for name in DATA if name not in USERS_STUDIES)
    shown = {"jester", *(each.data for each in EXHIBITS.values() if each.document == document)}
    return available(name for name in DATA if name in shown)


def reported_exhibits(document):
    data = [None, *reported_data(document)]
    return [each for each in EXHIBITS.values() if each.document == document and each.data in data]


def exhibit_files(document):
    return [file for exhibit in reported_exhibits(document) for file in exhibit.files]


def audited_results(wildcards):
    jester = dataset_results("jester", *JESTER_AUDITED) if reported_data("article") else {}
    return replicates(*SIMULATIONS) | jester


def setting_results(*settings):
    return expand("results/simulations/{s}/{t}.csv", s=settings, t=["replicates", "summary", "differences"])


def data_results(names):
    return [file for name in names for file in results_of(name)]


def tidy_results(document):
    if document == "article":
        return sorted({*audited_results(None).values(), *setting_results(*SIMULATIONS)})
    settings = SETTINGS if document == "supplement" else ()
    return setting_results(*settings) + data_results(reported_data(document))


def outline(document):
    """What a document takes from the configuration."""
    data = reported_data(document)
    settings = {"article": SIMULATIONS, "supplement": SETTINGS, "comparisons": ()}[document]
    reported = {name: SETTINGS[name] for name in settings}
    reported |= {name: DATA[name] for name in data}
    return {
        "document": document,
        "exhibits": {each.name: each._asdict() for each in reported_exhibits(document)},
        "studies": reported,
        "sections": discussed_sections(reported),
        "users_studies": [name for name in USERS_STUDIES if name in reported],
        "stored": [DATA[name]["title"] for name in data if failed_downloads(name)],
        "seed": config["seed"],
    }


def simulation_bulk(*settings):
    files = [file for name in settings for file in batch_files(f"simulations/{name}", REPLICATE_BATCHES[name])]
    return files + [f"results/bulk/simulations/{name}/example.npy" for name in settings if name in SIMULATIONS[:2]]


def data_bulk(names, analyses=None):
    """The batches and models behind the results of those studies that can be rerun."""
    files = []
    for name in (name for name in names if not failed_downloads(name)):
        if name in COLLECTIONS:
            files += batch_files(f"collections/{name}", COLLECTION_BATCHES[name])
            continue
        files.append(f"results/bulk/datasets/{name}/traditional.npz")
        for analysis, parts in ANALYSIS_BATCHES[name].items():
            if analyses is None or analysis in analyses:
                files += batch_files(f"datasets/{name}/{analysis}", parts)
    return files


def own_exhibits(*studies):
    return [file for each in EXHIBITS.values() if each.study in studies for file in each.own_files]


def everything_of(name):
    """The fits, results, tables and figures of one setting, data set or collection."""
    if name in SETTINGS:
        return simulation_bulk(name) + setting_results(name) + own_exhibits(name)
    return data_bulk([name]) + results_of(name) + own_exhibits(name)


def check_cluster():
    if getattr(workflow.executor_settings, "status_command", None) == "squeue":
        cluster.check_squeue_polling()


def report_failed_downloads(folder):
    """Say what was not rerun, and forget it, so that the next run tries again."""
    with chdir(folder):
        for name in DATA:
            record = Path(DOWNLOAD_FAILURES.format(study=name))
            if record.exists() and not workflow.dryrun:
                if causes := download_causes(name):
                    print(sources.notice(DATA[name]["title"], has_stored_results(name), causes), file=sys.stderr)
                record.unlink()


if workflow.is_main_process and any(TO_DOWNLOAD.values()):
    atexit.register(report_failed_downloads, Path.cwd())  # after Snakemake's own last words
