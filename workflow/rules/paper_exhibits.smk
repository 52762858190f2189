# The paper's tables and figures. Any data set gets Jester's too, under its own name. Nothing here fits a model.


rule table_errors:
    """table1 and table3: errors of the estimates in Simulations 1 and 2."""
    input:
        summary=lambda w: "results/simulations/simulation{}/summary.csv".format({"table1": 1, "table3": 2}[w.exhibit]),
    output:
        tex="manuscript/tables/{exhibit}.tex",
        csv=report("manuscript/tables/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_errors/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_errors/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="table1|table3",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_errors"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_errors.py"


rule table_ari:
    """table2 and table4: ARI of each partition in Simulations 1 and 2."""
    input:
        summary=lambda w: "results/simulations/simulation{}/summary.csv".format({"table2": 1, "table4": 2}[w.exhibit]),
    output:
        tex="manuscript/tables/{exhibit}.tex",
        csv=report("manuscript/tables/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_ari/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_ari/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="table2|table4",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_ari"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_ari.py"


rule table_choices:
    """table5 and table6: the sizes chosen in Simulations 3 and 4."""
    input:
        replicates=lambda w: "results/simulations/simulation{}/replicates.csv".format(
            {"table5": 3, "table6": 4}[w.exhibit]
        ),
    output:
        tex="manuscript/tables/{exhibit}.tex",
        csv=report("manuscript/tables/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_choices/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_choices/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="table5|table6",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_choices"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_choices.py"


rule table_columns:
    """table7, or DATA_columns: the two models' column clusters against each other."""
    input:
        crosstables=lambda w: f"results/datasets/{data_of(w)}/crosstables.csv",
    output:
        tex="manuscript/tables/{exhibit}.tex",
        csv=report("manuscript/tables/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_columns/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_columns/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("columns"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_columns"),
        name=lambda w: w.exhibit,
        caption=caption,
        family=lambda w: DATASETS[data_of(w)]["family"],
    script:
        "../scripts/table_columns.py"


rule table_rows:
    """table8, or DATA_rows: the two models' row clusters against each other."""
    input:
        crosstables=lambda w: f"results/datasets/{data_of(w)}/crosstables.csv",
    output:
        tex="manuscript/tables/{exhibit}.tex",
        csv=report("manuscript/tables/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_rows/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_rows/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("rows"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_rows"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_rows.py"


rule figure_trace:
    """figure1 and figure3: the parameters over one chain."""
    input:
        model=lambda w: "results/bulk/simulations/simulation{}/example_ten_random_starts.npz".format(
            {"figure1": 1, "figure3": 2}[w.exhibit]
        ),
    output:
        pdf="manuscript/figures/{exhibit}.pdf",
        png=report("manuscript/figures/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_trace/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_trace/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="figure1|figure3",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_trace"),
        caption=caption,
    script:
        "../scripts/figure_trace.py"


rule figure_example:
    """figure2 and figure4: one simulated matrix, co-clustered."""
    input:
        matrix=lambda w: "results/bulk/simulations/simulation{}/example.npy".format(
            {"figure2": 1, "figure4": 2}[w.exhibit]
        ),
        model=lambda w: "results/bulk/simulations/simulation{}/example_default.npz".format(
            {"figure2": 1, "figure4": 2}[w.exhibit]
        ),
    output:
        pdf="manuscript/figures/{exhibit}.pdf",
        png=report("manuscript/figures/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_example/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_example/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="figure2|figure4",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_example"),
        caption=caption,
    script:
        "../scripts/figure_example.py"


rule figure_coclusters:
    """figure5, figure6 and figure7, or DATA_traditional, DATA_parameter_wise and DATA_larger."""
    input:
        matrix=lambda w: f"results/bulk/datasets/{data_of(w)}/matrix.npy",
        model=lambda w: f"results/bulk/datasets/{data_of(w)}/{EXHIBITS[w.exhibit].subject}.npz",
    output:
        pdf="manuscript/figures/{exhibit}.pdf",
        png=report("manuscript/figures/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_coclusters/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_coclusters/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("traditional", "parameter_wise", "larger"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_coclusters"),
        caption=caption,
    script:
        "../scripts/figure_coclusters.py"


rule figure_icl:
    """figure8, or DATA_icl: the best ICL-BIC at each number of row clusters."""
    input:
        grid=lambda w: f"results/datasets/{data_of(w)}/grid.csv",
    output:
        pdf="manuscript/figures/{exhibit}.pdf",
        png=report("manuscript/figures/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_icl/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_icl/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("icl"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_icl"),
        caption=caption,
    script:
        "../scripts/figure_icl.py"
