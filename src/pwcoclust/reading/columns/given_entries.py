"""The one place where the flags and the user's codebook become an entry for each column that they speak of."""

from ...codebook import Entry
from ...codebook.names import ColumnFinder, column_keys
from ..instructions import NO_HEADER
from ..request import Request
from ..table import Table
from .types_and_levels import usable_levels


def given_entries(table: Table, request: Request) -> dict[int, Entry]:
    """All that the user has said of each column. The flags overrule the codebook."""
    request.codebook.check(table.column_names, table.width)
    stated = request.codebook.entries(table.column_names, table.width)
    completed = {
        entry: entry._replace(
            role=entry.role or ("data" if entry.type or entry.levels else ""), levels=usable_levels(entry, request)
        )
        for entry in set(stated.values())
    }
    entries = {k: completed[entry] for k, entry in stated.items()}

    roles = {}
    for k, name in enumerate(table.column_names or () if request.keep_columns else ()):
        if name in request.keep_columns and (request.answers or not table.count_words(k)):
            roles[k] = "data"
    for key in request.describe:
        finder = ColumnFinder(column_keys(table.column_names, table.width))
        if (columns := finder.find(key)) is None:
            raise ValueError(f"--describe: {finder.not_found(key)}" + ("" if table.column_names else f"; {NO_HEADER}"))
        roles |= dict.fromkeys(columns, "describe")
    roles |= {table.position("--skip-column", key): "skip" for key in request.skip_columns}
    if request.index is not None and entries:
        first = next((k for k in range(table.width) if k not in roles), 0)
        named = [k for k, entry in entries.items() if entry.role == "name" and k not in roles]
        if request.index:
            roles |= dict.fromkeys(named, "skip") | {first: "name"}
        elif first in named:
            roles[first] = "data"
    return entries | {k: entries.get(k, Entry())._replace(role=role) for k, role in roles.items()}
