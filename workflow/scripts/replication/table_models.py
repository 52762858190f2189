from checkout import run

from pwcoclust.replication.tables.datasets import models

run(models, snakemake)
