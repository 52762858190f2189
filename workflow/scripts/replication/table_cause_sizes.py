from checkout import run

from pwcoclust.replication.tables.causes import sizes

run(sizes, snakemake)
