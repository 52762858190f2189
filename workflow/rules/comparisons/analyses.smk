# The library beside other tools, on one data set and on collections of data sets with known classes.


rule compare_classes:
    """Score both models' row clusters, and the baselines', against known classes."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/classes/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/compare_classes/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/compare_classes/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/compare_classes", dataset_family),
        spec=dataset_keys("sample", "fits", "protocols"),
        repeats=tasks_of("classes"),
    script:
        "../../scripts/comparisons/compare_classes.py"


rule predict_holdout:
    """Predict held-out cells of all rows with both models."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/holdout/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/predict_holdout/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/predict_holdout/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/predict_holdout", dataset_family),
        spec=dataset_keys("holdout"),
        tasks=tasks_of("holdout"),
    script:
        "../../scripts/comparisons/predict_holdout.py"


rule compare_families:
    """Fit several families to the sample, and predict held-out cells with each."""
    input:
        kernels=lambda w: kernels(*compared_families(w)),
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/families/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/compare_families/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/compare_families/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/compare_families", compared_families),
        spec=dataset_keys("sample", "families"),
        repeats=tasks_of("families"),
    script:
        "../../scripts/comparisons/compare_families.py"


rule compare_centring:
    """Fit the Gaussian model with and without centring, and predict held-out cells."""
    input:
        kernels=kernels("gaussian"),
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/centring/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/compare_centring/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/compare_centring/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/compare_centring", ["gaussian"]),
        spec=dataset_keys("centring", "families"),
        repeats=tasks_of("centring"),
    script:
        "../../scripts/comparisons/compare_centring.py"


rule compare_on_collection:
    """Cluster some of the data sets with each method, and predict held-out cells."""
    input:
        kernels=lambda w: kernels(kind_of(w).family),
        files=lambda w: data_files(w.collection),
    output:
        table="results/bulk/collections/{collection}/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/compare_on_collection/{collection}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/compare_on_collection/{collection}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/compare_on_collection", ["gaussian"], lambda w: f"comparisons/{kind_of(w).module}.py"),
        name=lambda w: w.collection,
        seed=config["seed"],
        kind=lambda w: COLLECTIONS[w.collection]["kind"],
        files=files_of_batch,
    script:
        "../../scripts/comparisons/compare_on_collection.py"


rule gather_collection:
    """Join a collection's batches."""
    input:
        batches=lambda w: collection_batch_files(w.collection),
    output:
        table="results/collections/{collection}/comparison.csv",
    log:
        "results/bulk/logs/gather_collection/{collection}.log",
    benchmark:
        "results/bulk/benchmarks/gather_collection/{collection}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("gather_batches"),
    script:
        "../../scripts/gather_batches.py"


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
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/fit_collection_example", ["gaussian"]),
        name=lambda w: w.collection,
        seed=config["seed"],
        files=lambda w: dict(list(COLLECTIONS[w.collection]["files"].items())[:1]),
    script:
        "../../scripts/comparisons/fit_collection_example.py"
