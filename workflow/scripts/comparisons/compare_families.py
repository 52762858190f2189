from checkout import run

from pwcoclust.comparisons.prediction import compare_families

run(compare_families, snakemake)
