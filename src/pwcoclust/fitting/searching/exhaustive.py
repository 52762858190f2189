"""The search that fits every size."""

from itertools import product

from .walk import Walk


def exhaustive(walk: Walk) -> None:
    """With `refine`, go up by splits and come back down by merges."""
    smallest_first = map(walk.matrix.size, sorted(product(*walk.grid), key=sum))
    sizes = [size for size in smallest_first if size not in walk.outcomes]
    walk.fit(sizes[:1])  # all others wait for it, so it gets every thread
    walk.fit(sizes[1:])
    if walk.options.refine:
        walk.fit(sizes[::-1], downwards=True)
