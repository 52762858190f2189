from pwcoclust.replication.figures.searches import icl_curves
from pwcoclust.replication.job import run

run(icl_curves, snakemake)
