"""The families by name. The command, model files and the workflow all take their names from here.

It imports no estimator until one is asked for, so that `pwcoclust --help` is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from .estimators.base import BaseCoclustering


class Entry(NamedTuple):
    estimator: str  # as "module:class"
    partitions: tuple[str, ...]  # the names of its column partitions, from which the command makes its size flags
    traditional: str | None = None  # a class of its own for one shared partition, if it has one
    reads: str | None = None  # the estimator's READS, if it is to be known without importing the estimator


FAMILIES = {
    "gaussian": Entry(
        ".gaussian:ParameterWiseCoclustering", ("mean", "variance"), ".gaussian:TraditionalCoclustering", "numbers"
    ),
    "student_t": Entry(".skew_t:StudentTCoclustering", ("location", "scale", "tail"), reads="numbers"),
    "skew_t": Entry(".skew_t:SkewTCoclustering", ("location", "scale", "tail", "skewness"), reads="numbers"),
    "ordinal": Entry(".ordinal:OrdinalCoclustering", ("mode", "precision"), reads="answers"),
    "categorical": Entry(".categorical:CategoricalCoclustering", ("column",), reads="answers"),
    "poisson": Entry(".counts:PoissonCoclustering", ("column",), reads="counts"),
    "negative_binomial": Entry(".counts:NegativeBinomialCoclustering", ("rate", "dispersion"), reads="counts"),
    "mixed": Entry(".mixed:MixedCoclustering", ()),
}


def _load(path: str) -> "type[BaseCoclustering]":
    module, name = path.split(":")
    return getattr(import_module(module, "pwcoclust.estimators"), name)


def make_model(family: str, shared: bool = False, **options: Any) -> "BaseCoclustering":
    """An estimator of this family. With `shared`, one column partition serves all its parameters."""
    entry = FAMILIES[family]
    if shared and entry.traditional:
        return _load(entry.traditional)(**options)
    model = _load(entry.estimator)(**options)
    if "shared_partition" in model.get_params():
        return model.set_params(shared_partition=True) if shared else model
    if shared and len(entry.partitions) > 1:
        raise ValueError(
            f"the {family} family has no traditional model, since {type(model).__name__} lacks the field "
            "`shared_partition: bool = False`"
        )
    return model


def kind_of_data(family: str) -> str:
    """Numbers, counts or answers. The criteria of two families are on one scale only if this is the same."""
    return FAMILIES[family].reads or make_model(family).READS


def estimator_classes() -> "dict[str, type[BaseCoclustering]]":
    """Every estimator, by the name of its class."""
    paths = (path for entry in FAMILIES.values() for path in (entry.estimator, entry.traditional) if path)
    return {kind.__name__: kind for kind in map(_load, paths)}
