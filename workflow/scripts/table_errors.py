from pwcoclust.replication.job import run
from pwcoclust.replication.tables.paper import errors

run(errors, snakemake)
