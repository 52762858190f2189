# Snakemake applies this profile by itself, and looks for it only here, beside the Snakefile.
rerun-incomplete: true
show-failed-logs: true
keep-going: true  # a study that cannot run blocks no other
scheduler: greedy  # the default solves an integer program each time a job ends
rerun-triggers: [mtime, params, input, software-env]  # `params.code` stands in for `code`, and ignores comments
