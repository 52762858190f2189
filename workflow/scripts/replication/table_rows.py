from checkout import run

from pwcoclust.replication.tables.crosstables import rows

run(rows, snakemake)
