from checkout import run

from pwcoclust.replication.tables.crosstables import columns

run(columns, snakemake)
