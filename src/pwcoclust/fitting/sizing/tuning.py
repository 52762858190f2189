"""Every tuned constant of the automatic sizes, under the data that it was chosen on."""

from scipy import sparse

from ...families.family import Prepared
from ...families.poisson import enough_column_clusters

# Chosen on the twelve sets of cells and documents in the comparison of unaided counts. Nearby powers did about as well.

FIRST_ROW_CLUSTERS = 24  # of the fine fit
AGREEMENT_POWER, SEPARATION_POWER = 0.5, 3  # in the score of a cut of its tree
N_NEIGHBOURS = 10  # of a row, by which the separation is judged
# ICL-BIC's own number stands if the refits reach this share of the agreement that the model's probabilities imply.
SHARE_OF_EXPECTED_AGREEMENT = 0.8

# Set on the simulated matrices of tests/fitting/test_sizing.py: 30 planted clusters, and noise in 2 to 10 columns.

NEARLY_ALL_KEPT = 0.9  # of a fine fit's clusters. If more are kept, there may be further ones
FAIR_AGREEMENT = 0.6  # which refits reach even with too few clusters, when each merges other pairs
FEW_ROWS = 5  # a cluster with fewer is tiny

# Timed on simulated Gaussian, ordinal, categorical and count matrices. A second thread began to pay at twice this.

CELLS_FOR_ONE_THREAD = 25_000

# Budgets, which bound the time. No data set is on record for them.

MOST_ROW_CLUSTERS = 96  # to which those of the fine fit may double
MOST_ROUNDS = 7  # over all axes. A round at most halves or doubles a number of clusters
NOTABLE_CHANGE = 0.25  # of a number of clusters, for which a large matrix gets another round
FRESH_STARTS = 2  # on a small matrix whose number of row clusters is given
TRIAL_SWEEPS, SCORED_SWEEPS = 6, 3  # a trial's score is the mean over its last few sweeps, since one sweep's is noisy
TRIES = 2  # of a single merge or split, before a climb gives up that direction


def column_clusters(
    prepared: Prepared, n_partitions: int, n_row_clusters: int, many_spreads: bool
) -> list[tuple[int, int]]:
    """For each column partition of size "auto": the number of clusters to begin with, and the most.

    They follow the ranges of a search, except that counts need many clusters of rates to tell the rows apart.
    Six simulated row clusters that differ only in variance were missed without `many_spreads`. With it in every fit,
    the known classes of scikit-learn's wine and digits were found less well.
    """
    first, *others = prepared.family.most_clusters(n_partitions)
    if sparse.issparse(prepared.observations.values):  # counts
        enough = enough_column_clusters(n_row_clusters)
        return [(enough, enough), *((end // 2, end) for end in others)]
    return [(first, 2 * first), *((end if many_spreads else end // 2, 2 * end) for end in others)]
