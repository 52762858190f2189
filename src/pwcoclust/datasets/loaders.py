"""Two layouts of benchmark counts that `read_matrix` does not know, since users' own files do not come in them."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import sparse


def read_cluto(path: Path, class_path: Path) -> tuple[sparse.csr_array, np.ndarray]:
    """The first line has n and p. Each document then has its number of words, and pairs of a column and a count.

    The file of classes has a line for each class, with a 1 for each of its documents and a 0 for each other.
    """
    header, *lines = path.read_text().strip().splitlines()
    n_rows, n_columns = map(int, header.split())
    documents = [np.array(line.split(), float) for line in lines]
    if len(documents) != n_rows or any(len(document) != 1 + 2 * document[0] for document in documents):
        raise ValueError(f"{path} does not hold the {n_rows} documents, or the words, that it announces")
    columns, counts = np.concatenate([document[1:] for document in documents]).reshape(-1, 2).T
    rows = np.repeat(np.arange(n_rows), [int(document[0]) for document in documents])
    indicators = np.loadtxt(class_path, ndmin=2)
    if (indicators.sum(axis=0) != 1).any():
        raise ValueError(f"{class_path} must put each document in exactly one class")
    return sparse.csr_array((counts, (rows, columns.astype(int))), (n_rows, n_columns)), indicators.argmax(axis=0)


def read_hdf5_xy(path: Path, class_path: Path) -> tuple[sparse.csr_array, np.ndarray]:
    """An HDF5 file with the dense counts in `X`, and one, usually the same, with the rows' classes in `Y`."""
    import h5py  # type: ignore[import-untyped]

    with h5py.File(path) as file, h5py.File(class_path) as class_file:
        if "X" not in file or "Y" not in class_file:
            raise ValueError(f"{path} must hold the counts as X, and {class_path} the classes as Y")
        dense = file["X"].astype(np.float32)[:]  # exact for counts, in half the memory
        return sparse.csr_array(dense, dtype=float), class_file["Y"][:]


LOADERS: dict[str, Callable[[Path, Path], tuple[sparse.csr_array, np.ndarray]]] = {
    "cluto": read_cluto,
    "hdf5_xy": read_hdf5_xy,
}
