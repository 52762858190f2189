# Published values against ours, what produced ours, and the documents.


rule audit:
    """Judge each published value, and then each claim."""
    input:
        unpack(audited_results),
        published="config/published.yaml",
    output:
        audit=report("results/audit.csv", category="Audit"),
        claims=report("results/claims.csv", category="Audit"),
    log:
        "results/bulk/logs/audit.log",
    benchmark:
        "results/bulk/benchmarks/audit.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/audit"),
        stored=lambda w: "jester" in DATASETS and bool(failed_downloads("jester")),
    script:
        "../../scripts/replication/audit.py"


rule published_crosstables:
    """The paper's Tables 7 and 8, in the layout of ours."""
    input:
        published="config/published.yaml",
    output:
        crosstables="results/published_crosstables.csv",
    log:
        "results/bulk/logs/published_crosstables.log",
    benchmark:
        "results/bulk/benchmarks/published_crosstables.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/published_crosstables"),
    script:
        "../../scripts/replication/published_crosstables.py"


rule provenance:
    """Record the code, versions, configuration and checksums behind the results."""
    input:
        results=lambda w: setting_results(*SETTINGS) + data_results(available(DATA)),
    output:
        record="results/provenance.json",
    log:
        "results/bulk/logs/provenance.log",
    benchmark:
        "results/bulk/benchmarks/provenance.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/provenance"),
        code_sha256=lambda w: package_digest(),
        config=lambda w: config | {"datasets": DATASETS, "collections": COLLECTIONS},
        settings=lambda w: SETTINGS,
        not_rerun=lambda w: [name for name in DATA if failed_downloads(name)],
    script:
        "../../scripts/replication/provenance.py"


rule article:
    """Typeset the article or the supplement. replication_only is another name for the article."""
    input:
        audit="results/audit.csv",
        claims="results/claims.csv",
        results=lambda w: tidy_results(document_of(w)),
        exhibits=lambda w: exhibit_files(document_of(w)),
        source=sorted(Path(workflow.basedir, "manuscript/report").glob("*.*")),
    output:
        pdf=report("manuscript/{article}.pdf", category="Report"),
    log:
        "results/bulk/logs/article/{article}.log",
    benchmark:
        "results/bulk/benchmarks/article/{article}.tsv"
    wildcard_constraints:
        article="replication|replication_only|supplement",
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/typeset_article"),
        outline=lambda w: outline(document_of(w)),
    script:
        "../../scripts/replication/typeset_article.py"


rule announce_article:
    """Its jobs go first, so say when it can be read."""
    input:
        ARTICLE,
    output:
        touch("results/bulk/announced.txt"),
    log:
        "results/bulk/logs/announce_article.log",
    localrule: True
    conda:
        "../../envs/pwcoclust.yaml"
    shell:
        "echo 'THE ARTICLE IS READY: {input}. The remaining jobs are for the supplement and the site.' | tee {log}"


rule overview:
    """Write the manuscript folder's front page."""
    input:
        claims="results/claims.csv",
        exhibits=lambda w: exhibit_files("article"),
    output:
        page="manuscript/README.md",
    log:
        "results/bulk/logs/overview.log",
    benchmark:
        "results/bulk/benchmarks/overview.tsv"
    conda:
        "../../envs/pwcoclust.yaml"
    params:
        code=code("replication/write_overview"),
        outline=lambda w: outline("article"),
    script:
        "../../scripts/replication/write_overview.py"
