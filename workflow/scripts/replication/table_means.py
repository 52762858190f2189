from checkout import run

from pwcoclust.replication.tables.paper import means

run(means, snakemake)
