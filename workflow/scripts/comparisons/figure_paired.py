from checkout import run

from pwcoclust.comparisons.figures import paired

run(paired, snakemake)
