from pwcoclust.replication.job import run
from pwcoclust.replication.tables.datasets import holdout

run(holdout, snakemake)
