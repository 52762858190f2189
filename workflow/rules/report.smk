# Published values against ours, what produced ours, and the report.


rule audit:
    """Judge each published value. No other rule reads them."""
    input:
        unpack(audited_results),
        published="config/published.yaml",
    output:
        audit=report("results/audit.csv", category="Audit"),
        crosstables="results/published_crosstables.csv",
    log:
        "results/bulk/logs/audit.log",
    benchmark:
        "results/bulk/benchmarks/audit.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("audit"),
        stored=lambda w: "jester" in DATASETS and bool(failed_downloads("jester")),
    script:
        "../scripts/audit.py"


rule provenance:
    """Record the code, versions, configuration and checksums behind the results."""
    input:
        results=lambda w: tidy_results(paper_only=False),
    output:
        record="results/provenance.json",
    log:
        "results/bulk/logs/provenance.log",
    benchmark:
        "results/bulk/benchmarks/provenance.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("provenance"),
        code_sha256=lambda w: package_digest(),
        config=lambda w: config | {"datasets": DATASETS, "collections": COLLECTIONS},
        settings=lambda w: SETTINGS,
        not_rerun=lambda w: [name for name in DATA if failed_downloads(name)],
    script:
        "../scripts/provenance.py"


rule article:
    """Typeset the report, or its replication alone."""
    input:
        audit="results/audit.csv",
        published_crosstables="results/published_crosstables.csv",
        results=lambda w: tidy_results(paper_only=w.article == "replication_only"),
        exhibits=lambda w: [
            f for each in reported_exhibits(paper_only=w.article == "replication_only") for f in each.files
        ],
        source=sorted(Path(workflow.basedir, "manuscript/report").glob("*")),
    output:
        pdf=report("manuscript/{article}.pdf", category="Report"),
    log:
        "results/bulk/logs/article/{article}.log",
    benchmark:
        "results/bulk/benchmarks/article/{article}.tsv"
    wildcard_constraints:
        article="replication|replication_only",
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("typeset_article"),
        outline=lambda w: outline(paper_only=w.article == "replication_only"),
    script:
        "../scripts/typeset_article.py"


rule overview:
    """Write the manuscript folder's front page."""
    input:
        audit="results/audit.csv",
        results=lambda w: tidy_results(paper_only=False),
    output:
        page="manuscript/README.md",
    log:
        "results/bulk/logs/overview.log",
    benchmark:
        "results/bulk/benchmarks/overview.tsv"
    conda:
        "../envs/pwcoclust.yaml"
    params:
        code=code("write_overview"),
        outline=lambda w: outline(paper_only=False),
    script:
        "../scripts/write_overview.py"
