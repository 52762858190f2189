from pwcoclust.replication.experiments.summaries import summarise
from pwcoclust.replication.job import run

run(summarise, snakemake)
