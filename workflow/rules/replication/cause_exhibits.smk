# The evidence on why numbers differ from the paper's, and on where its claims stop holding.


rule table_cause_sizes:
    """cause_sizes: proportion errors against the realised and the nominal shares."""
    input:
        **replicates(*SIMULATIONS[:2]),
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_cause_sizes/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_cause_sizes/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_sizes",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_cause_sizes"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_cause_sizes.py"


rule table_cause_starts:
    """cause_starts: failures under each protocol."""
    input:
        **replicates(*(name for name in OTHER_PROTOCOLS if name in SETTINGS), *SIMULATIONS),
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_cause_starts/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_cause_starts/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_starts",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_cause_starts"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_cause_starts.py"


rule table_cause_mean_update:
    """cause_mean_update: the paper's mean update against the weighted one."""
    input:
        **replicates(*([name for name in OTHER_PROTOCOLS if name in SETTINGS] or SIMULATIONS[:2])),
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_cause_mean_update/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_cause_mean_update/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_mean_update",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_cause_mean_update"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_cause_mean_update.py"


rule table_cause_choice:
    """cause_choice: the sizes chosen with and without the proportion terms."""
    input:
        grid="results/datasets/jester/grid.csv",
        simulation3="results/simulations/simulation3/replicates.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_cause_choice/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_cause_choice/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_choice",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_cause_choice"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_cause_choice.py"


rule table_cause_empty:
    """cause_empty: how often clusters emptied or labels switched."""
    input:
        grid="results/datasets/jester/grid.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_cause_empty/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_cause_empty/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_empty",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_cause_empty"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_cause_empty.py"


rule figure_cause_icl:
    """cause_icl: the published ICL-BIC values among those of other samples."""
    input:
        resamples="results/datasets/jester/resamples.csv",
        audit="results/audit.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_cause_icl/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_cause_icl/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_icl",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_cause_icl"),
        caption=caption,
    script:
        "../../scripts/replication/figure_cause_icl.py"


rule figure_cause_stops:
    """cause_stops: the paths of the traditional greedy search."""
    input:
        resamples="results/datasets/jester/resamples.csv",
        audit="results/audit.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_cause_stops/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_cause_stops/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_stops",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_cause_stops"),
        caption=caption,
    script:
        "../../scripts/replication/figure_cause_stops.py"


rule figure_cause_optima:
    """cause_optima: the agreement of Table 7 by sample and by seed."""
    input:
        optima="results/datasets/jester/optima.csv",
        audit="results/audit.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_cause_optima/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_cause_optima/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="cause_optima",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_cause_optima"),
        caption=caption,
    script:
        "../../scripts/replication/figure_cause_optima.py"


rule figure_limits:
    """limits: what correlated columns do to the choice of size."""
    input:
        summary="results/simulations/dependence/summary.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_limits/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_limits/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="limits",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_limits"),
        caption=caption,
    script:
        "../../scripts/replication/figure_limits.py"
