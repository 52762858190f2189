configfile: "config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/step.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/manuscript.smk"


report: "workflow/report/workflow.rst"


# Both targets ask for the bulk files too. Otherwise a fresh clone would take the committed results as current.
rule all:
    default_target: True
    input:
        plan.targets(paper_only=False),


rule paper:
    input:
        plan.targets(paper_only=True),
