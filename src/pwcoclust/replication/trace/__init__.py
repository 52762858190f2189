"""Follow one number of the audit from the paper to its seeds: explain it, recompute it, and refit some of its fits."""
