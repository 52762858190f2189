from snakemake.utils import min_version

min_version("9.0")


configfile: "config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/setup.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/collections.smk"
include: "workflow/rules/paper_exhibits.smk"
include: "workflow/rules/cause_exhibits.smk"
include: "workflow/rules/study_exhibits.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


onstart:
    check_cluster()


# Both targets ask for the bulk files too. Otherwise a fresh clone would take the committed results as current.
rule all:
    """The replication and every further study."""
    default_target: True
    input:
        simulations=simulation_bulk(SETTINGS),
        data=lambda w: data_bulk(paper_only=False),
        report=lambda w: report_files(paper_only=False),


rule paper:
    """The paper's tables and figures, the audit, and a report of them alone."""
    input:
        simulations=simulation_bulk(PAPER_SETTINGS),
        data=lambda w: data_bulk(paper_only=True),
        report=lambda w: report_files(paper_only=True),
