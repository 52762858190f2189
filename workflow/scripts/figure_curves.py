from pwcoclust.replication.figures.studies import curves
from pwcoclust.replication.job import run

run(curves, snakemake)
