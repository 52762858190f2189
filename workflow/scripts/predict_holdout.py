from pwcoclust.replication.experiments.prediction import predict_holdout
from pwcoclust.replication.job import run

run(predict_holdout, snakemake)
