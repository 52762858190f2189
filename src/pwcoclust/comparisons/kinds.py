"""The kinds of collection. Each is imported by name, so that an edit to one family reruns no other's comparison."""

from typing import NamedTuple


class Kind(NamedTuple):
    module: str  # of this folder, whose `compare` is called
    family: str  # whose kernels it needs
    reading: dict[str, bool]  # how it wants its files read


KINDS = {
    "expression": Kind("expression", "gaussian", {}),
    "counts": Kind("counts", "negative_binomial", {"sparse": True}),
    "unaided_counts": Kind("unaided", "poisson", {"sparse": True}),
    "answers": Kind("categories", "categorical", {"answers": True}),
}
