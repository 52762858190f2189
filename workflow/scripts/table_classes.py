from pwcoclust.replication.job import run
from pwcoclust.replication.tables.datasets import classes

run(classes, snakemake)
