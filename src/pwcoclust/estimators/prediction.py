"""What a fitted model says of rows: their posterior, their missing cells, and new draws."""

from typing import Any

import numpy as np

from ..core.state import ROWS
from ..families.ordinal import Ordinal
from ..fitting.chain import Chain
from ..fitting.matrix import Matrix, as_data
from ..fitting.model import Estimates, Size
from .attributes import normalise
from .structure import by_axis, by_column, family, tables


def row_posterior(model: Any, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's cluster probabilities and log density, with `values` in the model's units."""
    blocks, parameters, proportions = family(model), tables(model), by_axis(model, "proportions")
    centre, scale = 0.0, 1.0
    if blocks.continuous:
        variance = (parameters[1] ** (2 / blocks.parameters[1].power)).mean()
        centre, scale = parameters[0].mean(), np.sqrt(variance + parameters[0].var())
    observed = values.shape[1] - np.isnan(values).sum(axis=1)
    data = as_data(values, centre, scale, observed.min() < values.shape[1])
    matrix = Matrix(data, blocks, blocks.prepare(data), int(observed.sum()))
    chain = Chain(matrix, Size(tuple(map(len, proportions)), len(parameters)))
    named = zip(blocks.parameters, parameters, strict=True)
    chain.fix(Estimates([kind.to_working_units(table, centre, scale) for kind, table in named], proportions))
    chain.assign([np.zeros(len(values), int), *by_axis(model, "labels")[1:]], estimate=False)
    log_weights = chain.log_posterior(ROWS)
    if not (finite := np.isfinite(log_weights).all(axis=1)).all():
        raise ValueError(f"row {finite.argmin()} (from 0) holds values too large to square")
    probabilities, log_density = normalise(log_weights)
    return probabilities, log_density + observed * matrix.cell_constant


def expected_cells(model: Any, probabilities: np.ndarray) -> np.ndarray:
    """Each cell's posterior mean in the model's units. For ordinal data it is the position of the median level."""
    blocks = family(model)
    if not isinstance(blocks, Ordinal):
        return probabilities @ blocks.mean(*by_column(model))
    at_most = blocks.probabilities(*by_column(model)).cumsum(axis=-1)
    return np.sum([probabilities @ at_most[..., level] < 0.5 for level in range(blocks.n_levels - 1)], axis=0)


def draw_rows(model: Any, n: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Rows in the model's units, and their clusters."""
    shares = by_axis(model, "proportions")[0]
    labels = rng.choice(len(shares), n, p=shares / shares.sum())
    return family(model).draw(rng, *(table[labels] for table in by_column(model))), labels
