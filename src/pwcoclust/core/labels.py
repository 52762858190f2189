"""What happens to labels besides being drawn: the empty-cluster rule, the label-switching rule and the vote."""

import numpy as np

from .arrays import clear
from .jit import compiled, inlined, kernel
from .structs import UNASSIGNED, Partition

_FEW_CLUSTERS = 25  # up to here, a vectorised pass for each cluster beats one pass that scatters


@inlined
def differ(first: np.ndarray, second: np.ndarray, length: int) -> bool:
    """A vectorised comparison, which spares a settled chain the slower passes over its labels."""
    bits = np.int32(0)
    for member in range(length):
        bits = np.int32(bits | (first[member] ^ second[member]))
    return bool(bits != 0)


@compiled
def list_changes(before: np.ndarray, after: np.ndarray, length: int, changed: np.ndarray) -> int:
    """Write the members whose labels differ to `changed`, and return their number."""
    count = 0
    if differ(before, after, length):
        for member in range(length):
            changed[count] = member  # overwritten unless it counts, which avoids a branch that is hard to predict
            count += before[member] != after[member]
    return count


@compiled
def take_drawn(partition: Partition) -> bool:
    """Make the drawn labels the present ones. Returns whether any changed."""
    labels, drawn = partition.labels, partition.drawn
    if not differ(labels, drawn, partition.n_members):
        return False
    for member in range(partition.n_members):
        labels[member] = drawn[member]
    if len(partition.sizes) > _FEW_CLUSTERS:
        clear(partition.sizes)
        for member in range(partition.n_members):
            partition.sizes[np.uintp(labels[member])] += 1
        return True
    for k in range(len(partition.sizes)):
        size = np.int32(0)
        for member in range(partition.n_members):
            size = np.int32(size + (labels[member] == np.int32(k)))
        partition.sizes[k] = size
    return True


@compiled
def keep_filled(partition: Partition, counts: np.ndarray) -> int:
    """Where a draw would empty a cluster, its first member stays. Returns how many stayed."""
    n_clusters, labels, drawn = len(partition.sizes), partition.labels, partition.drawn
    for k in range(n_clusters):
        counts[k] = 0
    n_filled = 0
    for member in range(partition.n_members):
        n_filled += counts[drawn[member]] == 0
        counts[drawn[member]] += 1
        if n_filled == n_clusters:
            return 0
    n_kept, kept_before = 0, -1
    while n_kept > kept_before:  # a member that stays may have been all that another cluster drew
        kept_before = n_kept
        for member in range(partition.n_members):
            if counts[labels[member]] == 0:
                counts[drawn[member]] -= 1
                counts[labels[member]] += 1
                drawn[member] = labels[member]
                n_kept += 1
    return n_kept


@compiled
def undo_switches(partition: Partition, anchor: np.ndarray, n_named: int, overlap: np.ndarray) -> bool:
    """Swap two names in `drawn` for as long as that raises agreement with `anchor`. The first `n_named` stay."""
    size, drawn = len(partition.sizes), partition.drawn
    swapped, searching = False, differ(drawn, anchor, partition.n_members)
    while searching:
        searching = False
        for index in range(size * size):
            overlap[index] = 0
        for member in range(partition.n_members):
            overlap[drawn[member] * size + anchor[member]] += 1
        for a in range(size):
            for b in range(n_named, a):
                gain = overlap[a * size + b] + overlap[b * size + a] - overlap[a * size + a] - overlap[b * size + b]
                if gain > 0 and not searching:
                    for member in range(partition.n_members):
                        if drawn[member] == a or drawn[member] == b:
                            drawn[member] = a + b - drawn[member]
                    swapped = searching = True
    return swapped


@kernel
def vote(history: np.ndarray, counts: np.ndarray, winners: np.ndarray) -> None:
    """Each member's most frequent label in `history` (sweep, member). A tie goes to the first to reach the count."""
    for member in range(history.shape[1]):
        winners[member] = history[0, member]
    for sweep in range(1, len(history)):  # most members keep one label throughout, and this finds them quickly
        for member in range(history.shape[1]):
            winners[member] = winners[member] if winners[member] == history[sweep, member] else np.int32(UNASSIGNED)
    for member in range(history.shape[1]):
        if winners[member] != UNASSIGNED:
            continue
        for sweep in range(len(history)):
            counts[history[sweep, member]] = 0
        most = 0
        for sweep in range(len(history)):
            label = history[sweep, member]
            counts[label] += 1
            if counts[label] > most:
                most, winners[member] = counts[label], label
