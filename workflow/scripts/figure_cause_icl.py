from pwcoclust.replication.figures.causes import icl
from pwcoclust.replication.job import run

run(icl, snakemake)
