# A real data set -> its matrix; and the batches of each analysis -> tidy results.


rule prepare_dataset:
    """Read the file, and draw the sample of rows."""
    input:
        files=lambda w: data_files(w.dataset),
    output:
        whole="results/bulk/datasets/{dataset}/whole.npz",
        matrix="results/bulk/datasets/{dataset}/matrix.npy",
        shape="results/datasets/{dataset}/shape.csv",
    log:
        "results/bulk/logs/prepare_dataset/{dataset}.log",
    benchmark:
        "results/bulk/benchmarks/prepare_dataset/{dataset}.tsv"
    wildcard_constraints:
        dataset=one_of(DATASETS),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("datasets/prepare_dataset"),
        source=lambda w: list(SOURCES[w.dataset][0]),
        read=lambda w: DATASETS[w.dataset]["read"],
        classes=lambda w: DATASETS[w.dataset]["classes"],
        sample=lambda w: DATASETS[w.dataset]["sample"],
    script:
        "../../scripts/datasets/prepare_dataset.py"


rule gather_analysis:
    """Join an analysis's batches."""
    input:
        batches=lambda w: analysis_batch_files(w.dataset, w.analysis),
    output:
        table="results/datasets/{dataset}/{analysis}.csv",
    log:
        "results/bulk/logs/gather_analysis/{dataset}/{analysis}.log",
    benchmark:
        "results/bulk/benchmarks/gather_analysis/{dataset}/{analysis}.tsv"
    wildcard_constraints:
        dataset=one_of(DATASETS),
        analysis="grid|greedy|resamples|twins|optima|classes|holdout|families|centring",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("gather_batches"),
    script:
        "../../scripts/gather_batches.py"
