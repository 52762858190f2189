from pwcoclust.replication.figures.real_data import prediction
from pwcoclust.replication.job import run

run(prediction, snakemake)
