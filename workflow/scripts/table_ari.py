from pwcoclust.replication.job import run
from pwcoclust.replication.tables.paper import ari

run(ari, snakemake)
