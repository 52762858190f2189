from checkout import run

from pwcoclust.comparisons.dataset_tables import classes

run(classes, snakemake)
