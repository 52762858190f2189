# snakemake --profile workflow/profiles/slurm
# Add your site's slurm_account and slurm_partition under default-resources if it has no defaults.
executor: slurm
jobs: 25
latency-wait: 60
slurm-init-seconds-before-status-checks: 5
slurm-status-command: squeue  # the default, sacct, waits for ever on a cluster without accounting
default-resources:
  mem_mb: 1500
  runtime: 10
