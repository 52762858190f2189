from checkout import run

from pwcoclust.replication.tables.causes import mean_update

run(mean_update, snakemake)
