# Tidy results and saved fits -> tables, figures and the report. Nothing here fits a model.


use rule compile_kernels as table with:
    input:
        unpack(lambda w: plan.exhibits[w.name].inputs),
    output:
        tex="manuscript/tables/{name}.tex",
        csv=report("manuscript/tables/{name}.csv", caption="../report/exhibit.rst", category="Tables"),
    log:
        "results/bulk/logs/table/{name}.log",
    benchmark:
        "results/bulk/benchmarks/table/{name}.tsv"
    wildcard_constraints:
        name=one_of(plan.to_render("table")),
    params:
        call=lambda w: plan.exhibits[w.name].call,
        caption=lambda w: plan.exhibits[w.name].caption,


use rule compile_kernels as figure with:
    input:
        unpack(lambda w: plan.exhibits[w.name].inputs),
    output:
        pdf="manuscript/figures/{name}.pdf",
        png=report("manuscript/figures/{name}.png", caption="../report/exhibit.rst", category="Figures"),
    log:
        "results/bulk/logs/figure/{name}.log",
    benchmark:
        "results/bulk/benchmarks/figure/{name}.tsv"
    wildcard_constraints:
        name=one_of(plan.to_render("figure")),
    params:
        call=lambda w: plan.exhibits[w.name].call,
        caption=lambda w: plan.exhibits[w.name].caption,


use rule compile_kernels as article with:
    input:
        unpack(lambda w: plan.report_inputs(paper_only=w.article == "replication_only")),
        source=REPORT_SOURCE,
    output:
        pdf=report("manuscript/{article}.pdf", caption="../report/exhibit.rst", category="Report"),
    log:
        "results/bulk/logs/article/{article}.log",
    benchmark:
        "results/bulk/benchmarks/article/{article}.tsv"
    wildcard_constraints:
        article="replication|replication_only",
    params:
        call=lambda w: call("report.write_pdf", **plan.outline(paper_only=w.article == "replication_only")),
        caption="The replication report.",


use rule compile_kernels as overview with:
    input:
        audit="results/audit.csv",
    output:
        page="manuscript/README.md",
    log:
        "results/bulk/logs/overview.log",
    benchmark:
        "results/bulk/benchmarks/overview.tsv"
    params:
        call=lambda w: call("report.write_overview", **plan.outline(paper_only=False)),
