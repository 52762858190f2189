# What each document reports.

from pwcoclust.replication.exhibits import OTHER_PROTOCOLS, SECTIONS, discussed_sections, limit_settings

ARTICLE = "manuscript/replication.pdf"
ARTICLE_SETTINGS = (*SIMULATIONS, *limit_settings(SETTINGS))
PLAINLY_CHECKED = ("simulation1", "simulation2", "simulation4")
CHECKS = {name: f"results/checks/{name}.csv" for name in ("mended", "plain")}
JESTER_AUDITED = ("shape", "fits", "crosstables", "grid", "greedy", "resamples")
JESTER_REPORTED = (*JESTER_AUDITED, "twins")


def document_of(wildcards):
    return "supplement" if wildcards.article == "supplement" else "article"


def published_crosstables(wildcards):
    return {"published": "results/published_crosstables.csv"} if data_of(wildcards) == "jester" else {}


def reported_data(document):
    """A document reports the data of its exhibits. The page of comparisons quotes all that are not a user's own."""
    if document == "comparisons":
        return available(name for name in DATA if name not in USERS_STUDIES)
    shown = {"jester", *(each.data for each in EXHIBITS.values() if each.document == document)}
    return available(name for name in DATA if name in shown)


def reported_exhibits(document):
    data = [None, *reported_data(document)]
    return [each for each in EXHIBITS.values() if each.document == document and each.data in data]


def exhibit_files(document):
    return [file for exhibit in reported_exhibits(document) for file in exhibit.files]


def audited_results(wildcards):
    jester = dataset_results("jester", *JESTER_AUDITED) if reported_data("article") else {}
    return replicates(*SIMULATIONS) | jester


def tidy_results(document):
    files = data_results(reported_data(document))
    if document == "comparisons":
        return files
    if document == "article":
        files = [file for file in files if Path(file).stem in JESTER_REPORTED]
    return [*setting_results(*(ARTICLE_SETTINGS if document == "article" else SETTINGS)), *CHECKS.values(), *files]


def outline(document):
    """What a document takes from the configuration."""
    data = reported_data(document)
    settings = {"article": ARTICLE_SETTINGS, "supplement": SETTINGS, "comparisons": ()}[document]
    reported = {name: SETTINGS[name] for name in settings}
    reported |= {name: DATA[name] for name in data}
    return {
        "document": document,
        "exhibits": {each.name: each._asdict() for each in reported_exhibits(document)},
        "studies": reported,
        "sections": discussed_sections(reported),
        "all_sections": discussed_sections(SETTINGS),
        "users_studies": [name for name in USERS_STUDIES if name in reported],
        "stored": [DATA[name]["title"] for name in data if failed_downloads(name)],
        "seed": config["seed"],
    }


def put_article_first():
    """As --prioritize does, but without making the article a target."""
    workflow.dag.priorityfiles = {*workflow.dag.priorityfiles, ARTICLE}
    workflow.dag.update_priority()
