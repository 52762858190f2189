"""Text and tables as Markdown."""

import pandas as pd


def plain(text: str) -> str:
    """Text in which nothing is markup."""
    return "".join(f"\\{c}" if c in "\\`*_[]<>|#$" else " " if c == "\n" else c for c in text)


def markdown_table(table: pd.DataFrame) -> str:
    rows = [list(map(plain, table.columns)), ["---"] * table.shape[1], *table.map(plain).to_numpy().tolist()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
