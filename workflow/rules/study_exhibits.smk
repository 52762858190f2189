# The tables and figures of the studies beyond the paper.


rule figure_curves:
    """SETTING_curves: each method along the sweep."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_curves/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_curves/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("curves"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_curves"),
        caption=caption,
        axes=lambda w: list(SETTINGS[study_of(w)]["sweep"]),
    script:
        "../scripts/figure_curves.py"


rule table_recovery:
    """SETTING_recovery: how well each method finds the truth, given its size."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
        differences=lambda w: f"results/simulations/{study_of(w)}/differences.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_recovery/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_recovery/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("recovery"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_recovery"),
        name=lambda w: w.exhibit,
        caption=caption,
        axes=lambda w: list(SETTINGS[study_of(w)]["sweep"]),
    script:
        "../scripts/table_recovery.py"


rule table_selection:
    """SETTING_selection: what the searches chose."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_selection/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_selection/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("selection"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_selection"),
        name=lambda w: w.exhibit,
        caption=caption,
        axes=lambda w: list(SETTINGS[study_of(w)]["sweep"]),
    script:
        "../scripts/table_selection.py"


rule table_models:
    """DATA_models: the sizes fitted and chosen."""
    input:
        fits=lambda w: f"results/datasets/{data_of(w)}/fits.csv",
        greedy=lambda w: f"results/datasets/{data_of(w)}/greedy.csv",
        grid=lambda w: f"results/datasets/{data_of(w)}/grid.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_models/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_models/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("models"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_models"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_models.py"


rule table_classes:
    """DATA_classes: row clusters against known classes."""
    input:
        classes=lambda w: f"results/datasets/{data_of(w)}/classes.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_classes/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_classes/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("classes"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_classes"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_classes.py"


rule table_holdout:
    """DATA_holdout: prediction of held-out cells by both models."""
    input:
        holdout=lambda w: f"results/datasets/{data_of(w)}/holdout.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_holdout/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_holdout/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("holdout"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_holdout"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_holdout.py"


rule table_families:
    """DATA_families: the families against each other."""
    input:
        families=lambda w: f"results/datasets/{data_of(w)}/families.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_families/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_families/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("families"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_families"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_families.py"


rule figure_prediction:
    """DATA_prediction: held-out log-likelihood on each split."""
    input:
        unpack(lambda w: dataset_results(data_of(w), *(k for k in ("holdout", "families") if DATASETS[data_of(w)][k]))),
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_prediction/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_prediction/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("prediction"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_prediction"),
        caption=caption,
    script:
        "../scripts/figure_prediction.py"


rule table_methods:
    """COLLECTION_methods: each method over the whole collection."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_methods/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_methods/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("methods"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_methods"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_methods.py"


rule table_sets:
    """COLLECTION_sets: each method on each data set."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_sets/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_sets/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("sets"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_sets"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_sets.py"


rule figure_paired:
    """COLLECTION_paired: the recipe's lead over each method."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_paired/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_paired/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("paired"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_paired"),
        caption=caption,
    script:
        "../scripts/figure_paired.py"


rule figure_agreement:
    """COLLECTION_agreement: each method's ARI on each data set."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_agreement/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_agreement/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("agreement"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_agreement"),
        caption=caption,
    script:
        "../scripts/figure_agreement.py"


rule figure_collection_example:
    """COLLECTION_example: the first data set, co-clustered, beside its classes."""
    input:
        whole=lambda w: f"results/bulk/collections/{data_of(w)}/example_whole.npz",
        model=lambda w: f"results/bulk/collections/{data_of(w)}/example_model.npz",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_collection_example/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_collection_example/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("example"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_collection_example"),
        caption=caption,
    script:
        "../scripts/figure_collection_example.py"


rule table_centring:
    """DATA_centring: prediction and the clusters' meaning, with and without centring."""
    input:
        centring=lambda w: f"results/datasets/{data_of(w)}/centring.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_centring/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_centring/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("centring"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_centring"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_centring.py"


rule table_dispersions:
    """COLLECTION_dispersions: a separate dispersion partition against a shared one."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_dispersions/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_dispersions/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("dispersions"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_dispersions"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../scripts/table_dispersions.py"


rule table_joined:
    """searches: the settings of one section of the supplement in one table."""
    input:
        unpack(lambda w: {name: f"results/simulations/{name}/summary.csv" for name in SECTIONS[w.exhibit]}),
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_joined/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_joined/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("joined_table"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("table_joined"),
        name=lambda w: w.exhibit,
        caption=caption,
        titles=lambda w: {name: SETTINGS[name]["title"] for name in SECTIONS[w.exhibit]},
        axes=lambda w: {name: list(SETTINGS[name]["sweep"]) for name in SECTIONS[w.exhibit]},
    script:
        "../scripts/table_joined.py"


rule figure_joined:
    """partitions, robustness and families: the settings of one section in one figure."""
    input:
        unpack(lambda w: {name: f"results/simulations/{name}/summary.csv" for name in SECTIONS[w.exhibit]}),
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_joined/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_joined/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("joined_figure"),
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("figure_joined"),
        caption=caption,
        titles=lambda w: {name: SETTINGS[name]["title"] for name in SECTIONS[w.exhibit]},
        axes=lambda w: {name: list(SETTINGS[name]["sweep"]) for name in SECTIONS[w.exhibit]},
        metrics=lambda w: ["row_ari", "right_size" if w.exhibit == "robustness" else "column_ari"],
    script:
        "../scripts/figure_joined.py"
