"""Sizes past which the package refuses, before it allocates."""

MAX_CELLS = 500_000_000  # of a matrix, or of one working array: 4 GB of float64
MAX_MODELS = 20_000  # in a search grid
MAX_TABLE_CELLS = 100_000_000  # of a text file or a spreadsheet
MAX_FILE_BYTES = 2**30  # of a text file or a spreadsheet, after decompression
MAX_STORED_CELLS = 250_000_000  # of a sparse file, and also its most rows or columns: 3 GB with the indices


def check_cells(count: int, what: str, limit: int = MAX_CELLS) -> None:
    if count > limit:
        raise ValueError(f"{what} has {count:,} cells; the limit is {limit:,}")
