from pwcoclust.replication.figures.real_data import paired
from pwcoclust.replication.job import run

run(paired, snakemake)
