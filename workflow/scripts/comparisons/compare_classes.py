from checkout import run

from pwcoclust.comparisons.classes import compare_classes

run(compare_classes, snakemake)
