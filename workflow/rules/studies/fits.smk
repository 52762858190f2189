# A setting file -> batches of replicates, each drawn from its seed and fitted -> tidy results.


rule fit_replicates:
    """Draw and fit one batch of a setting's replicates, but for the fits that are in its store already."""
    input:
        kernels=setting_kernels,
        stamp=lambda w: stamp_of(w.setting),
    output:
        records="results/bulk/simulations/{setting}/batch{batch}of{batches}.json",
    log:
        "results/bulk/logs/fit_replicates/{setting}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/fit_replicates/{setting}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    resources:
        runtime=lambda w: batches.minutes_to_ask(STUDIES[w.setting], int(w.batches)),
        mem_mb=lambda w: batches.megabytes_to_ask(STUDIES[w.setting]),
    params:
        code=code("studies/fit_replicates", []),
        name=lambda w: w.setting,
        seed=config["seed"],
        setting=lambda w: without_words(SETTINGS[w.setting]),
        digests=lambda w: digests_of(w.setting),
        store=lambda w, output: store_beside(output.records),
        batch=lambda w: int(w.batch),
        n_batches=lambda w: int(w.batches),
    script:
        "../../scripts/studies/fit_replicates.py"


rule summarise_setting:
    """Gather the replicates, with their means and paired differences."""
    input:
        batches=lambda w: replicate_batch_files(w.setting),
        stamp=lambda w: stamp_of(w.setting),
    output:
        replicates="results/simulations/{setting}/replicates.csv",
        summary="results/simulations/{setting}/summary.csv",
        differences="results/simulations/{setting}/differences.csv",
        digest="results/simulations/{setting}/inputs.sha256",
    log:
        "results/bulk/logs/summarise_setting/{setting}.log",
    benchmark:
        "results/bulk/benchmarks/summarise_setting/{setting}.tsv"
    wildcard_constraints:
        setting=one_of(SETTINGS),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/summarise_setting", []),
        sweep=lambda w: SETTINGS[w.setting]["sweep"],
        measures=lambda w: [measure.name for measure in STUDIES[w.setting].measures],
        scales=lambda w: STUDIES[w.setting].scales(),
        digest=lambda w: digest_of_study(w.setting),
    script:
        "../../scripts/studies/summarise_setting.py"
