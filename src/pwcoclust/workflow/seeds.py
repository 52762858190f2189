"""Seeds that depend on the master seed and on what a task is, never on when or where it runs."""

import hashlib

import numpy as np


def derive_seed(master: int, *key: str | int) -> int:
    words = [int.from_bytes(hashlib.sha256(str(part).encode()).digest()[:8], "big") for part in key]
    return int(np.random.SeedSequence(master, spawn_key=words).generate_state(1)[0])
