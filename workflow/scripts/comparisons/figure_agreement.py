from checkout import run

from pwcoclust.comparisons.figures import agreement

run(agreement, snakemake)
