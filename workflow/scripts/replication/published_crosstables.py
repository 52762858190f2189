from checkout import run

from pwcoclust.replication.audit import write_crosstables

run(write_crosstables, snakemake)
