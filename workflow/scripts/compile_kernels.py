from checkout import run

from pwcoclust.studies.kernels import compile_kernels

run(compile_kernels, snakemake)
