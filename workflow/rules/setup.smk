# What must happen once, before the fits fan out.

DOWNLOAD_FAILURES = "results/bulk/downloads/{study}.json"


checkpoint download:
    """Fetch those of a study's public files that are not on this machine, and note the cause for each that fails."""
    output:
        failures=DOWNLOAD_FAILURES,
    log:
        "results/bulk/logs/download/{study}.log",
    benchmark:
        "results/bulk/benchmarks/download/{study}.tsv"
    localrule: True
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("download"),
        sources=lambda w: [list(each) for each in TO_DOWNLOAD[w.study]],
    script:
        "../scripts/download.py"


rule compile_kernels:
    """Fill numba's cache for the Gaussian family, or every job would compile it."""
    output:
        done="results/bulk/kernels.txt",
    log:
        "results/bulk/logs/compile_kernels.log",
    benchmark:
        "results/bulk/benchmarks/compile_kernels.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("compile_kernels", ["gaussian"]),
        family="gaussian",
    script:
        "../scripts/compile_kernels.py"


rule compile_family:
    """The same for another family, after the Gaussian's, with which it shares the core."""
    input:
        core=kernels("gaussian"),
    output:
        done="results/bulk/kernels_{family}.txt",
    log:
        "results/bulk/logs/compile_family/{family}.log",
    benchmark:
        "results/bulk/benchmarks/compile_family/{family}.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("compile_kernels", lambda w: [w.family]),
        family=lambda w: w.family,
    script:
        "../scripts/compile_kernels.py"
