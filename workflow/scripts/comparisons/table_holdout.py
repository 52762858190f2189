from checkout import run

from pwcoclust.comparisons.dataset_tables import holdout

run(holdout, snakemake)
