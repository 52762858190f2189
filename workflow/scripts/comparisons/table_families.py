from checkout import run

from pwcoclust.comparisons.dataset_tables import families

run(families, snakemake)
