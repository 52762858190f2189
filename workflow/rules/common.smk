# The checked configuration, and the functions that the rules share. Nothing here touches the network.

import atexit
import json
import re
import sys
from contextlib import chdir
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError

from pwcoclust.replication import cluster
from pwcoclust.replication.exhibits import PAPER_SETTINGS, SIMULATIONS, list_exhibits
from pwcoclust.replication.fingerprint import package_digest, script_digest
from pwcoclust.replication.inputs import batches, sources
from pwcoclust.replication.inputs.settings import load_data, load_settings, own_files
from pwcoclust.replication.inputs.sweeps import MODELS

SCHEMAS = Path(workflow.basedir, "workflow/schemas")
DOWNLOAD_FAILURES = Path("results/bulk/download_failures.json")
JESTER_AUDITED = ("shape", "fits", "crosstables", "grid", "greedy", "resamples")

try:
    DATASETS, COLLECTIONS = load_data(config, SCHEMAS)
    SETTINGS = load_settings(Path("config/simulations"), SCHEMAS, config["protocols"])
    for name in sorted(set(PAPER_SETTINGS) - set(SETTINGS)):
        raise ValueError(f"config/simulations/{name}.yaml is missing; the paper's tables need it")
    DATA = DATASETS | COLLECTIONS
    SOURCES = {name: [sources.Source(each["file"], each["url"], each["sha256"])] for name, each in DATASETS.items()}
    for name, each in COLLECTIONS.items():
        SOURCES[name] = [sources.Source(*entry["source"]) for entry in each["files"].values()]
    TO_DOWNLOAD = {name: [each for each in own if not sources.locate(*each)] for name, own in SOURCES.items()}
except ValueError as error:
    raise WorkflowError(str(error)) from None

EXHIBITS = list_exhibits(SETTINGS, DATASETS, COLLECTIONS)
REPLICATE_BATCHES = {name: batches.simulation_batches(setting) for name, setting in SETTINGS.items()}
ANALYSIS_BATCHES = {name: batches.analysis_batches(dataset) for name, dataset in DATASETS.items()}
COLLECTION_BATCHES = {name: batches.collection_batches(each) for name, each in COLLECTIONS.items()}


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


def setting_of(wildcards):
    return wildcards.exhibit.rpartition("_")[0]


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
    """An analysis gets only the keys that it reads, so that editing another reruns nothing."""

    def spec(wildcards):
        dataset = DATASETS[wildcards.dataset]
        shared = dataset["fit"] | {"family": dataset["family"]}
        options = {protocol: shared | config["protocols"][protocol] for protocol in ("default", "single_chain")}
        return {"name": wildcards.dataset, "seed": config["seed"], "options": options} | {k: dataset[k] for k in keys}

    return spec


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
    causes = json.loads(DOWNLOAD_FAILURES.read_text())
    absent = (source for source in TO_DOWNLOAD[name] if not sources.locate(*source))
    return {source: causes.get(source.file, "a killed run left the download undone") for source in absent}


def failed_downloads(name):
    """The cause for each of a study's files that could not be had. Where one is wanted, the DAG waits for it."""
    if not TO_DOWNLOAD[name]:
        return {}
    checkpoints.download.get()
    return download_causes(name)


def data_files(name):
    """A file that could not be had is a missing input, so Snakemake falls back on the stored results."""
    owners = [DATASETS[name]] if name in DATASETS else COLLECTIONS[name]["files"].values()
    own = [file for source, each in zip(SOURCES[name], owners) for file in own_files(source, each["classes"])]
    return own + [str(sources.cache_folder() / source.file) for source in failed_downloads(name)]


def results_of(name):
    if name in COLLECTIONS:
        return [f"results/collections/{name}/comparison.csv"]
    return list(dataset_results(name, "shape", "fits", "crosstables", *ANALYSIS_BATCHES[name]).values())


def has_stored_results(name):
    pictures = [file for exhibit in EXHIBITS.values() if exhibit.data == name for file in exhibit.files]
    return all(Path(file).exists() for file in results_of(name) + pictures)


def reported_data(paper_only=False):
    """The real data that are rerun, or whose stored results can stand in."""
    wanted = [name for name in DATA if name == "jester" or not paper_only]
    return [name for name in wanted if not failed_downloads(name) or has_stored_results(name)]


def reported_exhibits(paper_only):
    data = [None, *reported_data(paper_only)]
    return [each for each in EXHIBITS.values() if each.data in data and not (paper_only and each.section)]


def audited_results(wildcards):
    jester = dataset_results("jester", *JESTER_AUDITED) if reported_data(paper_only=True) else {}
    return replicates(*PAPER_SETTINGS) | jester


def tidy_results(paper_only):
    if paper_only:
        return list(audited_results(None).values())
    simulated = expand("results/simulations/{s}/{t}.csv", s=SETTINGS, t=["replicates", "summary", "differences"])
    return simulated + [file for name in reported_data() for file in results_of(name)]


def outline(paper_only):
    """What the report takes from the configuration."""
    exhibits, data = reported_exhibits(paper_only), reported_data(paper_only)
    specs = {"setting": SETTINGS, "dataset": DATASETS, "collection": COLLECTIONS}
    studies = {f"{kind} {name}": spec for kind, named in specs.items() for name, spec in named.items()}
    return {
        "exhibits": {each.name: each._asdict() for each in exhibits},
        "studies": {each.section: studies[each.section] for each in exhibits if each.section in studies},
        "credits": {DATA[name]["title"]: DATA[name]["credit"] for name in data if DATA[name]["credit"]},
        "stored": [DATA[name]["title"] for name in data if failed_downloads(name)],
        "seed": config["seed"],
    }


def simulation_bulk(settings):
    files = [file for name in settings for file in batch_files(f"simulations/{name}", REPLICATE_BATCHES[name])]
    return files + expand("results/bulk/simulations/{name}/example.npy", name=SIMULATIONS[:2])


def data_bulk(paper_only):
    files = []
    for name in (name for name in reported_data(paper_only) if not failed_downloads(name)):
        if name in COLLECTIONS:
            files += batch_files(f"collections/{name}", COLLECTION_BATCHES[name])
            files.append(f"results/bulk/collections/{name}/example_model.npz")
            continue
        files.append(f"results/bulk/datasets/{name}/traditional.npz")
        for analysis, parts in ANALYSIS_BATCHES[name].items():
            if analysis in JESTER_AUDITED or not paper_only:
                files += batch_files(f"datasets/{name}/{analysis}", parts)
    return files


def report_files(paper_only):
    exhibits = [file for exhibit in reported_exhibits(paper_only) for file in exhibit.files]
    if paper_only:
        return [*exhibits, "manuscript/replication_only.pdf"]
    return [*exhibits, "manuscript/replication.pdf", "manuscript/README.md", "results/provenance.json"]


def check_cluster():
    if getattr(workflow.executor_settings, "status_command", None) == "squeue":
        cluster.check_squeue_polling()


def report_failed_downloads(folder):
    """Say what was not rerun, and forget it, so that the next run tries again."""
    with chdir(folder):
        if DOWNLOAD_FAILURES.exists() and not workflow.dryrun:
            for name in filter(download_causes, DATA):
                notice = sources.notice(DATA[name]["title"], has_stored_results(name), download_causes(name))
                print(notice, file=sys.stderr)
            DOWNLOAD_FAILURES.unlink()


if workflow.is_main_process and any(TO_DOWNLOAD.values()):
    atexit.register(report_failed_downloads, Path.cwd())  # after Snakemake's own last words
