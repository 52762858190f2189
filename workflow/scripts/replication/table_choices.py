from checkout import run

from pwcoclust.replication.tables.paper import choices

run(choices, snakemake)
