# What the rules know of the real data: their files, their batches, and whether they can be rerun.

from pwcoclust.comparisons.kinds import KINDS
from pwcoclust.datasets import sources
from pwcoclust.datasets.batches import analysis_batches, collection_batches, merged
from pwcoclust.datasets.config import analysis_spec, files_of, own_files

SOURCES = {name: [source for source, _ in files_of(study)] for name, study in DATA.items()}
TO_DOWNLOAD = {name: [each for each in own if not sources.find(*each)] for name, own in SOURCES.items()}
ANALYSIS_BATCHES = {name: analysis_batches(dataset) for name, dataset in DATASETS.items()}
COLLECTION_BATCHES = {name: collection_batches(collection) for name, collection in COLLECTIONS.items()}


def dataset_family(wildcards):
    return [DATASETS[wildcards.dataset]["family"]]


def dataset_kernels(wildcards):
    return kernels(*dataset_family(wildcards))


def compared_families(wildcards):
    return sorted({each["family"] for each in DATASETS[wildcards.dataset]["families"]["models"]})


def kind_of(wildcards):
    return KINDS[COLLECTIONS[wildcards.collection]["kind"]]


def dataset_keys(*keys):
    return lambda wildcards: analysis_spec(wildcards.dataset, DATASETS[wildcards.dataset], config, keys)


def tasks_of(analysis):
    return lambda w: merged(ANALYSIS_BATCHES[w.dataset][analysis], int(w.batch), int(w.batches))


def files_of_batch(wildcards):
    names = merged(COLLECTION_BATCHES[wildcards.collection], int(wildcards.batch), int(wildcards.batches))
    return {name: COLLECTIONS[wildcards.collection]["files"][name] for name in names}


def analysis_batch_files(name, analysis):
    return batch_files(f"datasets/{name}/{analysis}", count_jobs(name, len(ANALYSIS_BATCHES[name][analysis])))


def collection_batch_files(name):
    return batch_files(f"collections/{name}", count_jobs(name, len(COLLECTION_BATCHES[name])))


def dataset_results(name, *analyses):
    return {analysis: f"results/datasets/{name}/{analysis}.csv" for analysis in analyses}


@cache
def download_causes(name):
    causes = json.loads(Path(DOWNLOAD_FAILURES.format(study=name)).read_text())
    absent = (source for source in TO_DOWNLOAD[name] if not sources.find(*source))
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


def data_results(names):
    return [file for name in names for file in results_of(name)]


def data_bulk(names, analyses=None):
    """The batches and models behind the results of those studies that can be rerun."""
    files = []
    for name in (name for name in names if not failed_downloads(name)):
        if name in COLLECTIONS:
            files += collection_batch_files(name)
            continue
        files.append(f"results/bulk/datasets/{name}/traditional.npz")
        for analysis in ANALYSIS_BATCHES[name]:
            if analyses is None or analysis in analyses:
                files += analysis_batch_files(name, analysis)
    return files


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
