from pwcoclust.replication.job import run
from pwcoclust.replication.tables.paper import choices

run(choices, snakemake)
