"""How well the Poisson model finds the classes of the twelve sets of counts, and how well it knows where it errs."""

import numpy as np
import pandas as pd
from measure import DEFAULT, collections, real_counts
from sklearn.metrics import adjusted_rand_score, roc_auc_score
from versions import RELEASE, both_versions, stored

from pwcoclust import PoissonCoclustering, assess_stability
from pwcoclust.families.poisson import enough_column_clusters

_SEEDS = range(3)


def _doubt_aucs(model: PoissonCoclustering, x: object, classes: np.ndarray, seed: int) -> dict[str, float]:
    """How well each measure tells the rows that are in their cluster's main class from the others."""
    main_class = pd.crosstab(model.row_labels_, classes).idxmax(axis=1)
    in_main_class = main_class[model.row_labels_].to_numpy() == classes
    if in_main_class.all():
        return {}
    probabilities = np.take_along_axis(model.row_probabilities_, model.row_labels_[:, None], axis=1)[:, 0]
    support = assess_stability(model, x, random_state=seed).row_support
    return {
        "AUC of support": roc_auc_score(in_main_class, support),
        "of probability": roc_auc_score(in_main_class, probabilities),
    }


def classes(_: object) -> None:
    records = []
    with both_versions() as (old, _new, folder):
        for name in collections()["unaided"]["files"]:
            x, known = real_counts(name)
            size, path = (n_classes := len(set(known)), enough_column_clusters(n_classes)), stored(x, folder)
            for seed in _SEEDS:
                automatic = PoissonCoclustering("auto", "auto", random_state=seed, n_jobs=-1, **DEFAULT).fit(x)
                given = PoissonCoclustering(*size, random_state=seed, n_jobs=-1, **DEFAULT).fit(x)
                released = old.ask("fit", path, "PoissonCoclustering", size, DEFAULT, seed)
                record = {
                    "set": name,
                    "ARI, automatic": adjusted_rand_score(known, automatic.row_labels_),
                    "classes given": adjusted_rand_score(known, given.row_labels_),
                    f"in {RELEASE}": adjusted_rand_score(known, released["rows"]),
                    "ICL-BIC gain, %": 100 * (given.icl_bic_ - released["icl"]) / abs(released["icl"]),
                }
                records.append(record | _doubt_aucs(given, x, known, seed))
    table = pd.DataFrame(records).groupby("set", sort=False).mean()
    table.loc["mean"] = table.mean()
    print(f"The sets of counts, as means over {len(_SEEDS)} seeds\n{table.round(3).to_string()}")
