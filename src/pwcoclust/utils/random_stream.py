"""The random numbers of one chain, as the compiled engine lays them out.

`paper.py` takes its random numbers from here, so that one seed gives it and the engine the same chain. Any other
uniform numbers would serve the method equally well.
"""

import numpy as np

_BLOCK = 32  # the engine draws for this many members at a time, and skips the numbers that are left over


def _split_mix_64(key: int, positions: np.ndarray) -> np.ndarray:
    """The outputs of the SplitMix64 generator at these positions, as uniform numbers between 0 and 1."""
    bits = np.uint64(key) + (positions + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits = bits ^ (bits >> np.uint64(31))
    return ((bits >> np.uint64(12)) + 0.5) / 2**52


class RandomStream:
    """It depends on the seed, on the numbers of clusters, and on how many tries went before."""

    def __init__(self, seed: int, size: tuple[int, ...], n_restarts: int) -> None:
        is_traditional, first_start = len(size) == 2, [0, 0]
        key = [size[0], size[1], size[-1], int(is_traditional), *first_start, *([n_restarts] if n_restarts else [])]
        self._generator = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
        self._key = int(self._generator.bit_generator.random_raw()) >> 1
        self._position = 0

    def permutation(self, length: int) -> np.ndarray:
        return self._generator.permutation(length)

    def uniform(self, length: int) -> np.ndarray:
        positions = np.arange(self._position, self._position + length, dtype=np.uint64)
        self._position += length + -length % _BLOCK
        return _split_mix_64(self._key, positions)
