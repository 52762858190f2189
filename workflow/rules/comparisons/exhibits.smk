# The tables and figures of the comparisons, and their page.


rule table_classes:
    """DATA_classes: row clusters against known classes."""
    input:
        classes=lambda w: f"results/datasets/{data_of(w)}/classes.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_classes/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_classes/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("classes"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_classes"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_classes.py"


rule table_holdout:
    """DATA_holdout: prediction of held-out cells by both models."""
    input:
        holdout=lambda w: f"results/datasets/{data_of(w)}/holdout.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_holdout/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_holdout/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("holdout"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_holdout"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_holdout.py"


rule table_families:
    """DATA_families: the families against each other."""
    input:
        families=lambda w: f"results/datasets/{data_of(w)}/families.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_families/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_families/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("families"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_families"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_families.py"


rule table_centring:
    """DATA_centring: prediction and the clusters' meaning, with and without centring."""
    input:
        centring=lambda w: f"results/datasets/{data_of(w)}/centring.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_centring/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_centring/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("centring"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_centring"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_centring.py"


rule figure_prediction:
    """DATA_prediction: held-out log-likelihood on each split."""
    input:
        unpack(lambda w: dataset_results(data_of(w), *(k for k in ("holdout", "families") if DATASETS[data_of(w)][k]))),
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_prediction/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_prediction/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("prediction"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/figure_prediction"),
        caption=caption,
    script:
        "../../scripts/comparisons/figure_prediction.py"


rule table_methods:
    """COLLECTION_methods: each method over the whole collection."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_methods/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_methods/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("methods"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_methods"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_methods.py"


rule table_sets:
    """COLLECTION_sets: each method on each data set."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_sets/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_sets/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("sets"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_sets"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_sets.py"


rule table_dispersions:
    """COLLECTION_dispersions: a separate dispersion partition against a shared one."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_dispersions/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_dispersions/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("dispersions"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/table_dispersions"),
        name=lambda w: w.exhibit,
        caption=caption,
    script:
        "../../scripts/comparisons/table_dispersions.py"


rule figure_paired:
    """COLLECTION_paired: the recipe's lead over each method."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_paired/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_paired/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("paired"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/figure_paired"),
        caption=caption,
    script:
        "../../scripts/comparisons/figure_paired.py"


rule figure_agreement:
    """COLLECTION_agreement: each method's ARI on each data set."""
    input:
        comparison=lambda w: f"results/collections/{data_of(w)}/comparison.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_agreement/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_agreement/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("agreement"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/figure_agreement"),
        caption=caption,
    script:
        "../../scripts/comparisons/figure_agreement.py"


rule figure_collection_example:
    """COLLECTION_example: the first data set, co-clustered, beside its classes."""
    input:
        whole=lambda w: f"results/bulk/collections/{data_of(w)}/example_whole.npz",
        model=lambda w: f"results/bulk/collections/{data_of(w)}/example_model.npz",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_collection_example/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_collection_example/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("example"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/figure_collection_example"),
        caption=caption,
    script:
        "../../scripts/comparisons/figure_collection_example.py"


rule comparisons:
    """Fill in the site's page of comparisons with other tools."""
    input:
        results=lambda w: tidy_results("comparisons"),
        exhibits=lambda w: exhibit_files("comparisons"),
        template=Path(workflow.basedir, "docs/comparisons.md.jinja"),
    output:
        page="docs/comparisons.md",
    log:
        "results/bulk/logs/comparisons.log",
    benchmark:
        "results/bulk/benchmarks/comparisons.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("comparisons/write_comparisons"),
        outline=lambda w: outline("comparisons"),
    script:
        "../../scripts/comparisons/write_comparisons.py"
