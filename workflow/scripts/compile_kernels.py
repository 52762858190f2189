from checkout import run

from pwcoclust.studies.estimators import compile_kernels

run(compile_kernels, snakemake)
