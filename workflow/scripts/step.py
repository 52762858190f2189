from pwcoclust.replication.steps import run_step

run_step(snakemake.params.call, dict(snakemake.input.items()), dict(snakemake.output.items()), snakemake.log[0])
