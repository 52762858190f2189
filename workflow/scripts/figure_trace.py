from pwcoclust.replication.figures.fits import trace
from pwcoclust.replication.job import run

run(trace, snakemake)
