from pwcoclust.replication.inputs.matrices import prepare
from pwcoclust.replication.job import run

run(prepare, snakemake)
