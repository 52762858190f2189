# What the rules know of the simulation settings.

from pwcoclust.studies import batches
from pwcoclust.studies.checks import check_family_designs
from pwcoclust.studies.design import Study
from pwcoclust.studies.digests import families_of, function_digests, study_digest, without_words
from pwcoclust.studies.progress import failure_notice, renew_stamp

STUDIES = {name: Study(setting) for name, setting in SETTINGS.items()}
PLANNED = set()  # the settings whose results this run needs
STAMPS = {name: Path(f"results/bulk/simulations/{name}/stamp.txt") for name in SETTINGS}

# Snakemake lists the folders once, as it begins to plan, and would not see a stamp that is made later.
for stamp in STAMPS.values():
    if not stamp.exists():
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.touch()


@cache
def digests_of(name):
    try:
        check_family_designs(STUDIES[name])
    except ValueError as error:
        raise WorkflowError(f"config/simulations/{name}.yaml: {error}") from None
    return function_digests(STUDIES[name])


def digest_of_study(name):
    return study_digest(config["seed"], SETTINGS[name], digests_of(name))


@cache
def stamp_of(name):
    """An input that is newer than the setting's results just when something that they depend on has changed."""
    stamp = STAMPS[name]
    if workflow.is_main_process:
        renew_stamp(stamp, Path(f"results/simulations/{name}/inputs.sha256"), digest_of_study(name))
        PLANNED.add(name)
    return str(stamp)


def setting_kernels(wildcards):
    study = STUDIES[wildcards.setting]
    return kernels(*(family for method in study.methods for family in families_of(method, study.setting)))


@cache
def replicate_batch_files(name):
    return batch_files(f"simulations/{name}", count_jobs(name, batches.count_batches(STUDIES[name])), "json")


def store_beside(batch):
    return str(Path(batch).with_name("fits"))


def simulation_bulk(*settings):
    files = [file for name in settings for file in replicate_batch_files(name)]
    return files + [f"results/bulk/simulations/{name}/example.npy" for name in settings if name in SIMULATIONS[:2]]


def replicates(*settings):
    return {name: f"results/simulations/{name}/replicates.csv" for name in settings}


def setting_results(*settings):
    return expand("results/simulations/{s}/{t}.csv", s=settings, t=["replicates", "summary", "differences"])


def empty_forced_stores():
    """Whoever forces a job wants its fits to run again."""
    for job in workflow.dag.needrun_jobs():
        is_forced = job.rule in workflow.dag.forcerules or not workflow.dag.forcefiles.isdisjoint(job.output)
        if job.rule.name == "fit_replicates" and is_forced:
            shutil.rmtree(store_beside(job.output.records), ignore_errors=True)


def report_failed_fits():
    for name in sorted(PLANNED):
        if notice := failure_notice(name, Path(replicates(name)[name])):
            print(notice, file=sys.stderr)
