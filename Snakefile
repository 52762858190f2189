from snakemake.utils import min_version

min_version("9.0")


configfile: "config/config.yaml"  # common.smk reads it again, more strictly


include: "workflow/rules/common.smk"
include: "workflow/rules/setup.smk"
include: "workflow/rules/studies/common.smk"
include: "workflow/rules/datasets/common.smk"
include: "workflow/rules/replication/common.smk"
include: "workflow/rules/studies/fits.smk"
include: "workflow/rules/studies/exhibits.smk"
include: "workflow/rules/datasets/data.smk"
include: "workflow/rules/replication/simulations.smk"
include: "workflow/rules/replication/real_data.smk"
include: "workflow/rules/replication/paper_exhibits.smk"
include: "workflow/rules/replication/cause_exhibits.smk"
include: "workflow/rules/replication/documents.smk"
include: "workflow/rules/comparisons/analyses.smk"
include: "workflow/rules/comparisons/exhibits.smk"


report: "workflow/report/workflow.rst"


onstart:
    check_cluster()
    empty_forced_stores()
    put_article_first()
    lift_job_rate_limit()


onsuccess:
    report_failed_fits()


onerror:
    report_failed_fits()


# Every target asks for the bulk files too. Otherwise a fresh clone would take the committed results as current.
rule all:
    """The article, its supplement, and the site's page of comparisons."""
    default_target: True
    input:
        simulations=lambda w: simulation_bulk(*SETTINGS),
        data=lambda w: data_bulk(DATA),
        published=rules.published_crosstables.log,
        exhibits=lambda w: exhibit_files("article") + exhibit_files("supplement") + exhibit_files("comparisons"),
        users_exhibits=lambda w: own_exhibits(*outline("supplement")["users_studies"]),
        documents=["manuscript/replication.pdf", "manuscript/supplement.pdf", "manuscript/README.md"],
        announced=rules.announce_article.output,
        comparisons="docs/comparisons.md",
        provenance="results/provenance.json",


rule paper:
    """The article, with the paper's tables and figures and the audit."""
    input:
        simulations=lambda w: simulation_bulk(*ARTICLE_SETTINGS),
        data=lambda w: data_bulk(reported_data("article"), JESTER_REPORTED),
        published=rules.published_crosstables.log,
        exhibits=lambda w: exhibit_files("article"),
        article=ARTICLE,


# The name of a setting, a data set or a collection builds everything for it alone.
for study in dict.fromkeys([*SETTINGS, *DATA]):
    if workflow.is_rule(study) and study in SETTINGS:
        raise WorkflowError(f"config/simulations/{study}.yaml: a rule of the workflow has this name; rename the file")
    if not workflow.is_rule(study):

        rule:
            name:
                study
            input:
                lambda w, study=study: everything_of(study),
