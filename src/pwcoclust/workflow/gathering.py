"""Join the tables of a study's batches. They are copied as text, which spares the job the import of pandas."""

import csv
from pathlib import Path

from .job import Inputs, Outputs


def gather(inputs: Inputs, outputs: Outputs) -> None:
    """The batches' rows, end to end. A batch may lack some of the columns, or may have had nothing to do."""
    rows: list[dict[str, str]] = []
    columns: dict[str, None] = {}
    for path in inputs["batches"]:
        with Path(path).open(encoding="utf-8", newline="") as file:
            batch = csv.DictReader(file)
            columns |= dict.fromkeys(batch.fieldnames or ())
            rows += batch
    if not columns:
        raise ValueError(f"none of these batches has any result: {', '.join(map(str, inputs['batches']))}")
    with outputs["table"].open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, list(columns), lineterminator="\n")
        table.writeheader()
        table.writerows(rows)
