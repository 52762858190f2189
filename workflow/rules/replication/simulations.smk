# Further fits of the data sets of the paper's simulations.


rule fit_example:
    """Keep the first replicate whole, for Figures 1 to 4."""
    input:
        kernels=kernels("gaussian"),
    output:
        matrix="results/bulk/simulations/{setting}/example.npy",
        model="results/bulk/simulations/{setting}/example_model.npz",
    log:
        "results/bulk/logs/fit_example/{setting}.log",
    benchmark:
        "results/bulk/benchmarks/fit_example/{setting}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/fit_example", ["gaussian"]),
        name=lambda w: w.setting,
        seed=config["seed"],
        setting=lambda w: without_words(SETTINGS[w.setting]),
    script:
        "../../scripts/replication/fit_example.py"


rule mend_failures:
    """Run our default on each data set on which the replication failed."""
    input:
        **replicates(*SIMULATIONS),
        kernels=kernels("gaussian"),
    output:
        table=CHECKS["mended"],
    log:
        "results/bulk/logs/mend_failures.log",
    benchmark:
        "results/bulk/benchmarks/mend_failures.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/mend_failures", ["gaussian"]),
        seed=config["seed"],
        settings=lambda w: {name: without_words(SETTINGS[name]) for name in SIMULATIONS},
    script:
        "../../scripts/replication/mend_failures.py"


rule check_against_plain:
    """Fit some data sets with paper.py too. One of Simulation 3 would take it as long as all these together."""
    input:
        **replicates(*PLAINLY_CHECKED),
        kernels=kernels("gaussian"),
    output:
        table=CHECKS["plain"],
    log:
        "results/bulk/logs/check_against_plain.log",
    benchmark:
        "results/bulk/benchmarks/check_against_plain.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/check_against_plain", ["gaussian"]),
        seed=config["seed"],
        settings=lambda w: {name: without_words(SETTINGS[name]) for name in PLAINLY_CHECKED},
        n_data_sets=3,
    script:
        "../../scripts/replication/check_against_plain.py"
