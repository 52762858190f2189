from checkout import run

from pwcoclust.comparisons.prediction import predict_holdout

run(predict_holdout, snakemake)
