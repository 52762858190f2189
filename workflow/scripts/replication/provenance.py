from checkout import run

from pwcoclust.replication.provenance import write_provenance

run(write_provenance, snakemake)
