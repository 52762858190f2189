from checkout import run

from pwcoclust.replication.tables.causes import choice

run(choice, snakemake)
