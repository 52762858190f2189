# Published values against ours, and what produced ours.


# The only rule that reads the published values.
use rule compile_kernels as audit with:
    input:
        unpack(lambda w: plan.paper_results()),
        published="config/published.yaml",
    output:
        audit=report("results/audit.csv", caption="../report/exhibit.rst", category="Audit"),
        crosstables="results/published_crosstables.csv",
    log:
        "results/bulk/logs/audit.log",
    benchmark:
        "results/bulk/benchmarks/audit.tsv"
    params:
        call=lambda w: call("audit.write_audit", stored="jester" in plan.stored),
        caption="Each published claim, our value, and the computed verdict.",


use rule compile_kernels as provenance with:
    input:
        results=plan.tidy_results(paper_only=False),
    output:
        record="results/provenance.json",
    log:
        "results/bulk/logs/provenance.log",
    benchmark:
        "results/bulk/benchmarks/provenance.tsv"
    params:
        call=lambda w: call("provenance.write_provenance", code=package_digest(), **plan.provenance()),
