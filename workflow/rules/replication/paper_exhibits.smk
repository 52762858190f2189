# The paper's tables and figures. Any data set gets Jester's too, under its own name. Nothing here fits a model.

SIMULATION_OF = {f"{kind}{k}": f"simulation{(k + 1) // 2}" for kind in ("table", "figure") for k in range(1, 5)}
SIMULATION_OF |= {"table5": "simulation3", "table6": "simulation4"}


rule table_means:
    """table1 to table4: errors and ARI in Simulations 1 and 2."""
    input:
        summary=lambda w: f"results/simulations/{SIMULATION_OF[w.exhibit]}/summary.csv",
        audit="results/audit.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_means/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_means/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="table[1-4]",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_means"),
        name=lambda w: w.exhibit,
        caption=caption,
        table=lambda w: w.exhibit,
    script:
        "../../scripts/replication/table_means.py"


rule table_choices:
    """table5 and table6: the sizes chosen in Simulations 3 and 4."""
    input:
        replicates=lambda w: f"results/simulations/{SIMULATION_OF[w.exhibit]}/replicates.csv",
        audit="results/audit.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_choices/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_choices/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="table[56]",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_choices"),
        name=lambda w: w.exhibit,
        caption=caption,
        table=lambda w: w.exhibit,
    script:
        "../../scripts/replication/table_choices.py"


rule table_columns:
    """table7, or DATA_columns: the two models' column clusters against each other."""
    input:
        unpack(published_crosstables),
        crosstables=lambda w: f"results/datasets/{data_of(w)}/crosstables.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_columns/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_columns/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("columns"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_columns"),
        name=lambda w: w.exhibit,
        caption=caption,
        family=lambda w: DATASETS[data_of(w)]["family"],
    script:
        "../../scripts/replication/table_columns.py"


rule table_rows:
    """table8, or DATA_rows: the two models' row clusters against each other."""
    input:
        unpack(published_crosstables),
        crosstables=lambda w: f"results/datasets/{data_of(w)}/crosstables.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_rows/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_rows/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("rows"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_rows"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_rows.py"


rule figure_trace:
    """figure1 and figure3: the parameters over one chain."""
    input:
        model=lambda w: f"results/bulk/simulations/{SIMULATION_OF[w.exhibit]}/example_model.npz",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_trace/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_trace/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="figure1|figure3",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_trace"),
        caption=caption,
    script:
        "../../scripts/replication/figure_trace.py"


rule figure_example:
    """figure2 and figure4: one simulated matrix, co-clustered."""
    input:
        matrix=lambda w: f"results/bulk/simulations/{SIMULATION_OF[w.exhibit]}/example.npy",
        model=lambda w: f"results/bulk/simulations/{SIMULATION_OF[w.exhibit]}/example_model.npz",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_example/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_example/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit="figure2|figure4",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_example"),
        caption=caption,
    script:
        "../../scripts/replication/figure_example.py"


rule figure_coclusters:
    """figure5, figure6 and figure7, or DATA_traditional, DATA_parameter_wise and DATA_larger."""
    input:
        matrix=lambda w: f"results/bulk/datasets/{data_of(w)}/matrix.npy",
        model=lambda w: f"results/bulk/datasets/{data_of(w)}/{EXHIBITS[w.exhibit].subject}.npz",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_coclusters/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_coclusters/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("traditional", "parameter_wise", "larger"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_coclusters"),
        caption=caption,
    script:
        "../../scripts/replication/figure_coclusters.py"


rule figure_icl:
    """figure8, or DATA_icl: the best ICL-BIC at each number of row clusters."""
    input:
        grid=lambda w: f"results/datasets/{data_of(w)}/grid.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_icl/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_icl/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("icl"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/figure_icl"),
        caption=caption,
    script:
        "../../scripts/replication/figure_icl.py"


rule table_models:
    """DATA_models: the sizes fitted and chosen."""
    input:
        fits=lambda w: f"results/datasets/{data_of(w)}/fits.csv",
        greedy=lambda w: f"results/datasets/{data_of(w)}/greedy.csv",
        grid=lambda w: f"results/datasets/{data_of(w)}/grid.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_models/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_models/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("models"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/table_models"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/replication/table_models.py"
