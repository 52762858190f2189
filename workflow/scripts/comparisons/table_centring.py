from checkout import run

from pwcoclust.comparisons.dataset_tables import centring

run(centring, snakemake)
