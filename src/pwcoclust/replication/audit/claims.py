"""A verdict on each of the paper's claims, from the audit's results on which it rests."""

from fnmatch import fnmatchcase
from typing import Any

import pandas as pd

from ...workflow.job import Record

_UNJUDGED = ("not checkable", "not run")


def _verdict(verdicts: pd.Series) -> str:
    judged = verdicts[~verdicts.isin(_UNJUDGED)]
    if judged.empty:
        return "not checked"
    holds = judged == "reproduced"
    return "replicated" if holds.all() else "partly replicated" if holds.any() else "not replicated"


def _default_verdict(results: pd.DataFrame) -> str:
    """It gets none from only some of the results on which the replication's rests."""
    is_left_out = results["default_verdict"].isin(_UNJUDGED) & ~results["restart_verdict"].isin(_UNJUDGED)
    return "not checked" if is_left_out.any() else _verdict(results["default_verdict"])


def _by_place(results: pd.DataFrame) -> dict[str, Any]:
    """For a file of published values that lists no claims: one for each table, figure or section."""
    places = results.groupby("where", sort=False)["id"]
    return {place: {"where": place, "claim": f"The results of {place}", "rests_on": list(ids)} for place, ids in places}


def judge_claims(claims: dict[str, Any] | None, audit: pd.DataFrame) -> list[Record]:
    """A claim is replicated under a protocol if that reproduces all its results. Doing better is not replicating."""
    results, records = audit[audit["kind"] == "result"], []
    for name, entry in (claims or _by_place(results)).items():
        own = results[[any(fnmatchcase(key, pattern) for pattern in entry["rests_on"]) for key in results["id"]]]
        if own.empty:
            raise ValueError(f"config/published.yaml: claims.{name}: no result of the audit matches rests_on")
        verdict = _verdict(own["restart_verdict"])
        records.append(
            {
                "id": name,
                "where": entry["where"],
                "claim": entry["claim"],
                "verdict": verdict,
                "results": len(own),
                "reproduced": (own["restart_verdict"] == "reproduced").sum(),
                "default_verdict": _default_verdict(own),
                "cause": "" if verdict in ("replicated", "not checked") else entry.get("cause", "unexplained"),
                "audit_ids": " ".join(own["id"]),
                "stored": own["stored"].any(),
                "caveat": entry.get("caveat", ""),
            }
        )
    return records
