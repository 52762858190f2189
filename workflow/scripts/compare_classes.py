from pwcoclust.replication.experiments.classes import compare_classes
from pwcoclust.replication.job import run

run(compare_classes, snakemake)
