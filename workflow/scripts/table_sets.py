from checkout import run

from pwcoclust.comparisons.tables import sets

run(sets, snakemake)
