from pwcoclust.replication.experiments.methods import compile_kernels
from pwcoclust.replication.job import run

run(compile_kernels, snakemake)
