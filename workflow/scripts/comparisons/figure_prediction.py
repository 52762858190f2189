from checkout import run

from pwcoclust.comparisons.figures import prediction

run(prediction, snakemake)
