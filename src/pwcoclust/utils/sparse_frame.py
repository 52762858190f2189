"""A sparse matrix with names."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from scipy import sparse


@dataclass(frozen=True)
class SparseFrame:
    """What `read_matrix(..., sparse=True)` returns in place of a DataFrame. Every estimator accepts it.

    pandas' own sparse frames keep an object for each column, which is slow with tens of thousands of them.
    """

    values: sparse.csr_array  # absent cells are zeros, and missing ones are stored as NaN
    index: pd.Index
    columns: pd.Index
    attrs: dict[str, Any] = field(default_factory=dict)  # as in pandas; the reader puts the codebook here

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.shape

    def __len__(self) -> int:
        return self.shape[0]

    @property
    def T(self) -> "SparseFrame":
        return SparseFrame(sparse.csr_array(self.values.T), self.columns, self.index, dict(self.attrs))
