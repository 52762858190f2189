# A setting file -> batches of replicates, each drawn from its seed and fitted -> tidy results.


use rule compile_kernels as fit_replicates with:
    input:
        kernels="results/bulk/kernels.txt",
    output:
        table="results/bulk/simulations/{setting}/batch{batch}.csv",
    log:
        "results/bulk/logs/fit_replicates/{setting}/{batch}.log",
    benchmark:
        "results/bulk/benchmarks/fit_replicates/{setting}/{batch}.tsv"
    params:
        call=lambda w: call("experiments.simulations.fit_batch", **plan.simulation_batch(w.setting, int(w.batch))),


use rule compile_kernels as summarise_setting with:
    input:
        batches=lambda w: plan.simulation_batch_files(w.setting),
    output:
        replicates="results/simulations/{setting}/replicates.csv",
        summary="results/simulations/{setting}/summary.csv",
    log:
        "results/bulk/logs/summarise_setting/{setting}.log",
    benchmark:
        "results/bulk/benchmarks/summarise_setting/{setting}.tsv"
    wildcard_constraints:
        setting=one_of(plan.settings),
    params:
        call=lambda w: call("experiments.summaries.summarise", axes=list(plan.settings[w.setting]["sweep"])),


# The first replicate, kept whole for the paper's figures.
use rule compile_kernels as draw_example with:
    output:
        matrix="results/bulk/simulations/{setting}/example.npy",
    log:
        "results/bulk/logs/draw_example/{setting}.log",
    benchmark:
        "results/bulk/benchmarks/draw_example/{setting}.tsv"
    params:
        call=lambda w: call("experiments.simulations.draw_example", **plan.simulation(w.setting)),


use rule compile_kernels as fit_example with:
    input:
        kernels="results/bulk/kernels.txt",
        matrix="results/bulk/simulations/{setting}/example.npy",
    output:
        default="results/bulk/simulations/{setting}/example_default.npz",
        ten_random_starts="results/bulk/simulations/{setting}/example_ten_random_starts.npz",
    log:
        "results/bulk/logs/fit_example/{setting}.log",
    benchmark:
        "results/bulk/benchmarks/fit_example/{setting}.tsv"
    params:
        call=lambda w: call("experiments.simulations.fit_example", **plan.simulation(w.setting)),
