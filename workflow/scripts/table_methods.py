from checkout import run

from pwcoclust.comparisons.tables import methods

run(methods, snakemake)
