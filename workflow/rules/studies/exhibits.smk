# The tables and the figure that any setting gets, and those that join several settings.


rule figure_curves:
    """SETTING_curves: each method along the sweep."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_curves/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_curves/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("curves"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/figure_curves"),
        caption=caption,
        layout=lambda w: STUDIES[study_of(w)].layout(),
    script:
        "../../scripts/studies/figure_curves.py"


rule table_recovery:
    """SETTING_recovery: how well each method finds the truth, given its size."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
        differences=lambda w: f"results/simulations/{study_of(w)}/differences.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_recovery/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_recovery/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("recovery"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/table_recovery"),
        name=lambda w: w.exhibit,
        caption=caption,
        layout=lambda w: STUDIES[study_of(w)].layout(),
    script:
        "../../scripts/studies/table_recovery.py"


rule table_selection:
    """SETTING_selection: what the searches chose."""
    input:
        summary=lambda w: f"results/simulations/{study_of(w)}/summary.csv",
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_selection/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_selection/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("selection"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/table_selection"),
        name=lambda w: w.exhibit,
        caption=caption,
        layout=lambda w: STUDIES[study_of(w)].layout(),
    script:
        "../../scripts/studies/table_selection.py"


rule table_joined:
    """searches: the settings of one section of the supplement in one table."""
    input:
        unpack(lambda w: {name: f"results/simulations/{name}/summary.csv" for name in SECTIONS[w.exhibit]}),
    output:
        tex="manuscript/{folder}/{exhibit}.tex",
        csv=report("manuscript/{folder}/{exhibit}.csv", caption="../../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table_joined/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/table_joined/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("joined_table"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/table_joined"),
        name=lambda w: w.exhibit,
        caption=caption,
        titles=lambda w: {name: SETTINGS[name]["title"] for name in SECTIONS[w.exhibit]},
        layouts=lambda w: {name: STUDIES[name].layout() for name in SECTIONS[w.exhibit]},
    script:
        "../../scripts/studies/table_joined.py"


rule figure_joined:
    """partitions, robustness and families: the settings of one section in one figure."""
    input:
        unpack(lambda w: {name: f"results/simulations/{name}/summary.csv" for name in SECTIONS[w.exhibit]}),
    output:
        pdf="manuscript/{folder}/{exhibit}.pdf",
        png=report("manuscript/{folder}/{exhibit}.png", caption="../../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure_joined/{folder}/{exhibit}.log",
    benchmark:
        "results/bulk/benchmarks/figure_joined/{folder}/{exhibit}.tsv"
    wildcard_constraints:
        exhibit=showing("joined_figure"),
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("studies/figure_joined"),
        caption=caption,
        titles=lambda w: {name: SETTINGS[name]["title"] for name in SECTIONS[w.exhibit]},
        layouts=lambda w: {name: STUDIES[name].layout() for name in SECTIONS[w.exhibit]},
        metrics=lambda w: ["row_ari", "right_size" if w.exhibit == "robustness" else "column_ari"],
    script:
        "../../scripts/studies/figure_joined.py"
