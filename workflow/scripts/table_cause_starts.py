from pwcoclust.replication.job import run
from pwcoclust.replication.tables.causes import starts

run(starts, snakemake)
