from checkout import run

from pwcoclust.studies.summaries import summarise

run(summarise, snakemake)
