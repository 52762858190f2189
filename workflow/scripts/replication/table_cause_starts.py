from checkout import run

from pwcoclust.replication.tables.causes import starts

run(starts, snakemake)
