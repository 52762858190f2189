# Every other rule inherits from this one: it calls one function of `pwcoclust.replication`.
# `params.call` holds the function's arguments and a digest of all the code that it imports, so a job reruns exactly
# when one of them changes. It is always a function, because Snakemake would expand braces in a plain string, such as
# those of a title. Snakemake caps BLAS threads at `threads`.


# It runs before the fan-out, because numba's cache is not safe for many writers.
rule compile_kernels:
    output:
        done="results/bulk/kernels.txt",
    log:
        "results/bulk/logs/compile_kernels.log",
    benchmark:
        "results/bulk/benchmarks/compile_kernels.tsv"
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=lambda w: call("experiments.methods.compile_kernels"),
    script:
        "../scripts/step.py"
