"""The categorical model on one table of answers with known classes."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans

from ..estimators import CategoricalCoclustering
from ..search import ICLSearch
from ..utils.agreement import ari
from ..workflow.job import Record
from ..workflow.seeds import derive_seed

_SEEDS, _STARTS = 3, 10
_MOST_COLUMN_CLUSTERS = 12  # the command's own range


def compare(frame: pd.DataFrame, classes: np.ndarray, seed: int, entry: dict[str, Any]) -> list[Record]:
    """Both methods get the number of classes. ICL-BIC chooses the model's number of column clusters."""
    n_classes, indicators = len(set(classes)), pd.get_dummies(frame.astype(object), dtype=float)
    grid = {"n_column_clusters": range(1, min(_MOST_COLUMN_CLUSTERS, frame.shape[1]) + 1)}
    records = []
    for repeat in range(_SEEDS):
        own_seed = derive_seed(seed, repeat)
        search = ICLSearch(CategoricalCoclustering(n_classes, random_state=own_seed), grid).fit(frame)
        kmeans = KMeans(n_classes, n_init=_STARTS, random_state=own_seed).fit(indicators)
        for method, found in (("categorical", search), ("kmeans_indicators", kmeans)):
            records.append({"method": method, "repeat": repeat, "ari": ari(classes, found.labels_)})
    return records
