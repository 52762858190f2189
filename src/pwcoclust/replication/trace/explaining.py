"""In plain words: the list of all numbers, and where one of them comes from."""

import inspect
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from ...studies.protocols import REPLICATION, with_builtin_protocols
from ..audit import rules
from ..audit.values import Value
from .project import Project

_LEVEL = f"{1 - rules.ALPHA:.0%}"
_RULES: dict[str, tuple[Callable[..., Any], str]] = {
    "batch of data sets": (
        rules.batch_limits,
        "Batches as large as the paper's are drawn from our data sets. The published value must lie within limits "
        f"that hold {_LEVEL} of these batches, in all the numbers of the simulation at once.",
    ),
    "exact distribution": (
        rules.distribution,
        "An exact test asks whether the paper's counts and ours come from one distribution. It must give a p-value of "
        f"at least {rules.ALPHA}.",
    ),
    "other samples": (
        rules.sampling,
        f"The paper's sample of users is unknown, so its value must lie in the {_LEVEL} prediction interval from our "
        "samples. Ours is their mean.",
    ),
    "other searches": (
        rules.stop,
        f"The published stop must lie in the {_LEVEL} prediction interval from the same search on our samples of "
        "users. Ours is their mean. A search that is capped reached the end of its range.",
    ),
    "threshold": (rules.threshold, "The paper gives words, which we turn into a measure that must meet our threshold."),
    "exact": (rules.exact, "Ours must equal the published value to its printed digits."),
}
_SEEDS = {
    "simulation": "Each row has its data_seed and fit_seed, which derive from the master seed {seed}, the setting's "
    "name and the replicate's number.",
    "resamples": "Each row has its sample_seed and fit_seed, which derive from the master seed {seed} and the "
    "sample's number.",
    "grid": "The users are drawn with the sample's own seed. All sizes share one fit seed, which derives from the "
    "master seed {seed}.",
    "shape": "None: this only counts the rows and columns of the file.",
}
_CODE = {  # by the kind of results: the function that makes a row, and the workflow's rule
    "simulation": ("run_replicate in experiments/simulations.py", "fit_replicates in simulations.smk"),
    "resamples": ("run_resample in experiments/comparison.py", "fit_resamples in datasets.smk"),
    "grid": ("search_grid in experiments/searches.py", "search_grid in datasets.smk"),
    "shape": ("describe_shape in inputs/matrices.py", "prepare_dataset in datasets.smk"),
}
_WIDTH, _INDENT = 110, 13


def paragraph(title: str, text: str) -> str:
    indents = {"initial_indent": title.ljust(_INDENT), "subsequent_indent": " " * _INDENT}
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False, **indents)  # type: ignore[arg-type]


def list_numbers(project: Project) -> Iterator[str]:
    width = project.audit.index.str.len().max()

    def lines(ids: list[str]) -> list[str]:
        return [f"  {name:{width}}  {project.audit.at[name, 'claim']}" for name in ids]

    for claim in project.claims.itertuples():
        yield f"{claim.claim} ({claim.where} of the paper): {claim.verdict}"
        yield from lines(claim.audit_ids.split())
        yield ""
    yield "Numbers on which no verdict rests"
    yield from lines([name for name in project.audit.index if project.claims_on(name).empty])


def _in_words(options: dict[str, Any]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in options.items())


def _origin(project: Project, value: Value) -> Iterator[tuple[str, str]]:
    """The rows of results behind a value, and what made them."""
    source = str(value.source)
    rows, kind = project.values.rows(source, REPLICATION), source if source in _CODE else "simulation"
    which = f"the {len(rows):,} rows whose protocol is {REPLICATION}" if "protocol" in rows else "its one row"
    yield "Results", f"{project.paths[source]}: {value.measure}, in {which}."
    if kind == "simulation":
        setting = project.settings[source]
        design = _in_words({key: setting[key] for key in ("study", "replicates", "n", "p")})
        yield "Setting", f"config/simulations/{source}.yaml: {design}."
    else:
        users = "all users" if kind == "shape" else f"samples of {project.jester['sample']['rows']:,} users"
        yield "Setting", f"datasets, jester in config/config.yaml: {users} from {project.jester['file']}."
    if "protocol" in rows:
        options = _in_words(with_builtin_protocols(project.config["protocols"])[REPLICATION])
        yield "Protocol", f"{REPLICATION} in config/config.yaml: {options}."
    yield "Seeds", _SEEDS[kind].format(seed=project.config["seed"])
    function, rule = _CODE[kind]
    yield "Code", f"{function}, under src/pwcoclust/replication/. The workflow runs it as the rule {rule}."


def _judgement(row: pd.Series) -> Iterator[tuple[str, str]]:
    if not row["rule"]:
        yield "Verdict", f"{row['restart_verdict']}: {row['cause']}."
        return
    function, words = _RULES[row["rule"]]
    file = Path(*Path(inspect.getfile(function)).parts[-4:]).as_posix()
    yield "Ours", f"{row['restart']}, under the protocol whose results the article calls Replicated."
    if row["rule"] != "exact" and row["default"]:
        yield "", f"Our default optimiser gives {row['default']}, on which no verdict rests."
    yield "Rule", f"{words} See {function.__name__} in src/{file}."
    test = "The test gives" if row["rule"] == "exact distribution" else "What would pass:"
    yield "", f"{test} {row['restart_interval']}. The largest gap that would pass is {row['restart_unnoticed']}."
    yield "Verdict", row["restart_verdict"] + (f" (cause: {row['cause']})." if row["cause"] else ".")


def explain(project: Project, value: Value) -> Iterator[str]:
    row = project.audit.loc[value.id]
    parts = [("Paper", f"{value.published}, in its {value.where}. We quote it in config/published.yaml: {value.key}.")]
    parts += _judgement(row)
    claims = project.claims_on(value.id)
    parts += [("Claim", f"{claim.claim}: {claim.verdict}.") for claim in claims.itertuples()]
    parts += [("Claim", "No claim rests on this number.")] if claims.empty else []
    parts += _origin(project, value) if value.source in project.paths else []
    yield f"{value.id}: {value.claim}\n"
    yield from (paragraph(title, text) for title, text in parts)
