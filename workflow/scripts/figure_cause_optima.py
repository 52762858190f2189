from pwcoclust.replication.figures.causes import optima
from pwcoclust.replication.job import run

run(optima, snakemake)
