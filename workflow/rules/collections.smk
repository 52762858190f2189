# Data sets with known classes -> a model against its rivals.

FAMILIES_OF_KIND = {
    "expression": ["gaussian"],
    "counts": ["negative_binomial"],
    "unaided_counts": ["poisson"],
    "answers": ["categorical"],
}


rule compare_on_collection:
    """Cluster some of the data sets with each method, and predict held-out cells."""
    input:
        kernels=lambda w: kernels(*FAMILIES_OF_KIND[COLLECTIONS[w.collection]["kind"]]),
        files=lambda w: data_files(w.collection),
    output:
        table="results/bulk/collections/{collection}/batch{batch}.csv",
    log:
        "results/bulk/logs/compare_on_collection/{collection}/{batch}.log",
    benchmark:
        "results/bulk/benchmarks/compare_on_collection/{collection}/{batch}.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("compare_on_collection"),
        name=lambda w: w.collection,
        seed=config["seed"],
        kind=lambda w: COLLECTIONS[w.collection]["kind"],
        files=lambda w: COLLECTION_BATCHES[w.collection][int(w.batch)],
    script:
        "../scripts/compare_on_collection.py"


rule gather_collection:
    """Join a collection's batches."""
    input:
        batches=lambda w: batch_files(f"collections/{w.collection}", COLLECTION_BATCHES[w.collection]),
    output:
        table="results/collections/{collection}/comparison.csv",
    log:
        "results/bulk/logs/gather_collection/{collection}.log",
    benchmark:
        "results/bulk/benchmarks/gather_collection/{collection}.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("gather_batches"),
    script:
        "../scripts/gather_batches.py"


rule fit_collection_example:
    """Keep the recipe's whole fit of the first data set, for its picture."""
    input:
        kernels="results/bulk/kernels.txt",
        files=lambda w: data_files(w.collection),
    output:
        whole="results/bulk/collections/{collection}/example_whole.npz",
        model="results/bulk/collections/{collection}/example_model.npz",
    log:
        "results/bulk/logs/fit_collection_example/{collection}.log",
    benchmark:
        "results/bulk/benchmarks/fit_collection_example/{collection}.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("fit_collection_example"),
        name=lambda w: w.collection,
        seed=config["seed"],
        files=lambda w: dict(list(COLLECTIONS[w.collection]["files"].items())[:1]),
    script:
        "../scripts/fit_collection_example.py"
