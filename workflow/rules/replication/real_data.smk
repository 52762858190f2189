# The paper's analysis of Jester, which any other data set gets too.


rule fit_dataset:
    """Fit both models at the listed sizes, or at the best of the grid, and cross their clusters."""
    input:
        unpack(lambda w: {} if DATASETS[w.dataset]["fits"] else dataset_results(w.dataset, "grid")),
        kernels=dataset_kernels,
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
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/fit_dataset", dataset_family),
        spec=dataset_keys("sample", "fits", "protocols"),
    script:
        "../../scripts/replication/fit_dataset.py"


rule search_grid:
    """Fit every size in some slices of the grid."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/grid/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/search_grid/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/search_grid/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/search_grid", dataset_family),
        spec=dataset_keys("sample", "search"),
        slices=tasks_of("grid"),
    script:
        "../../scripts/replication/search_grid.py"


rule search_greedily:
    """Run the paper's greedy search from some seeds."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/greedy/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/search_greedily/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/search_greedily/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/search_greedily", dataset_family),
        spec=dataset_keys("sample", "search", "protocols"),
        repeats=tasks_of("greedy"),
    script:
        "../../scripts/replication/search_greedily.py"


rule fit_resamples:
    """Repeat the comparison of the models on other samples of rows."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/resamples/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/fit_resamples/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/fit_resamples/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/fit_resamples", dataset_family),
        spec=dataset_keys("sample", "search", "fits", "protocols", "stop_protocols", "fewer_resamples"),
        resamples=tasks_of("resamples"),
    script:
        "../../scripts/replication/fit_resamples.py"


rule search_twins:
    """Run the greedy search on Gaussian data with the means and covariances of other samples."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/twins/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/search_twins/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/search_twins/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/search_twins", dataset_family),
        spec=dataset_keys("sample", "search", "fits", "stop_protocols"),
        resamples=tasks_of("twins"),
    script:
        "../../scripts/replication/search_twins.py"


rule fit_optima:
    """Repeat that comparison with several seeds on each sample."""
    input:
        kernels=dataset_kernels,
        whole="results/bulk/datasets/{dataset}/whole.npz",
    output:
        table="results/bulk/datasets/{dataset}/optima/batch{batch}of{batches}.csv",
    log:
        "results/bulk/logs/fit_optima/{dataset}/{batch}of{batches}.log",
    benchmark:
        "results/bulk/benchmarks/fit_optima/{dataset}/{batch}of{batches}.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/fit_optima", dataset_family),
        spec=dataset_keys("sample", "fits"),
        tasks=tasks_of("optima"),
    script:
        "../../scripts/replication/fit_optima.py"
