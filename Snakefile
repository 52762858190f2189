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


# Every target asks for the bulk files too. Otherwise a fresh clone would take the committed results as current.
rule all:
    """The article, its supplement, and the site's page of comparisons."""
    default_target: True
    input:
        simulations=simulation_bulk(*SETTINGS),
        data=lambda w: data_bulk(DATA),
        published=rules.published_crosstables.log,
        exhibits=lambda w: exhibit_files("article") + exhibit_files("supplement") + exhibit_files("comparisons"),
        users_exhibits=lambda w: own_exhibits(*outline("supplement")["users_studies"]),
        documents=["manuscript/replication.pdf", "manuscript/supplement.pdf", "manuscript/README.md"],
        comparisons="docs/comparisons.md",
        provenance="results/provenance.json",


rule paper:
    """The article, with the paper's tables and figures and the audit."""
    input:
        simulations=simulation_bulk(*SIMULATIONS),
        data=lambda w: data_bulk(reported_data("article"), JESTER_AUDITED),
        published=rules.published_crosstables.log,
        exhibits=lambda w: exhibit_files("article"),
        article="manuscript/replication.pdf",


# The name of a setting, a data set or a collection builds everything for it alone.
for study in dict.fromkeys([*SETTINGS, *DATA]):
    if not workflow.is_rule(study):

        rule:
            name:
                study
            input:
                lambda w, study=study: everything_of(study),
