# A real data set -> its matrix -> batches of each analysis -> tidy results.


use rule compile_kernels as prepare_dataset with:
    input:
        unpack(lambda w: plan.local_file(w.dataset)),
    output:
        whole="results/bulk/datasets/{dataset}/whole.npz",
        matrix="results/bulk/datasets/{dataset}/matrix.npy",
        shape="results/datasets/{dataset}/shape.csv",
    log:
        "results/bulk/logs/prepare_dataset/{dataset}.log",
    benchmark:
        "results/bulk/benchmarks/prepare_dataset/{dataset}.tsv"
    wildcard_constraints:
        dataset=one_of(plan.live),
    params:
        call=lambda w: call("inputs.matrices.prepare", **plan.source(w.dataset)),


use rule compile_kernels as analyse_dataset with:
    input:
        kernels="results/bulk/kernels.txt",
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/{analysis}/batch{batch}.csv",
    log:
        "results/bulk/logs/analyse_dataset/{dataset}/{analysis}/{batch}.log",
    benchmark:
        "results/bulk/benchmarks/analyse_dataset/{dataset}/{analysis}/{batch}.tsv"
    wildcard_constraints:
        dataset=one_of(plan.live),
    params:
        call=lambda w: call("experiments.analyses.run_batch", **plan.analysis_batch(w.dataset, w.analysis, int(w.batch))),


use rule compile_kernels as gather_analysis with:
    input:
        batches=lambda w: plan.analysis_batch_files(w.dataset, w.analysis),
    output:
        table="results/datasets/{dataset}/{analysis}.csv",
    log:
        "results/bulk/logs/gather_analysis/{dataset}/{analysis}.log",
    benchmark:
        "results/bulk/benchmarks/gather_analysis/{dataset}/{analysis}.tsv"
    wildcard_constraints:
        dataset=one_of(plan.live),
        analysis="grid|greedy|resamples|classes|holdout",
    params:
        call=lambda w: call("csv_files.gather"),


use rule compile_kernels as fit_dataset with:
    input:
        unpack(lambda w: plan.size_source(w.dataset)),
        kernels="results/bulk/kernels.txt",
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        fits="results/datasets/{dataset}/fits.csv",
        crosstables="results/datasets/{dataset}/crosstables.csv",
        traditional="results/bulk/datasets/{dataset}/traditional.npz",
        parameter_wise="results/bulk/datasets/{dataset}/parameter_wise.npz",
        larger="results/bulk/datasets/{dataset}/larger.npz",
    log:
        "results/bulk/logs/fit_dataset/{dataset}.log",
    benchmark:
        "results/bulk/benchmarks/fit_dataset/{dataset}.tsv"
    wildcard_constraints:
        dataset=one_of(plan.live),
    params:
        call=lambda w: call("experiments.comparison.fit_dataset", **plan.dataset(w.dataset, "sample", "fits")),
