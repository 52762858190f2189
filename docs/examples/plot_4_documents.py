"""
Documents and their topics
==========================

Classic3 holds the word counts of 3,891 abstracts from three fields. We let the model find out how many topics there
are. The file is that which the repository Saeidhoseinipour/NMTFcoclust distributes.
"""

import numpy as np
import pandas as pd
from scipy.io import loadmat

import pwcoclust as pw
from pwcoclust.datasets.data_files import data_file

stored = loadmat(data_file("classic3"), squeeze_me=True)
X, words, fields = stored["A"], stored["ms"].astype(str), stored["labels"]

model = pw.PoissonCoclustering("auto", "auto", random_state=0, n_jobs=-1).fit(X)
print(f"{model.n_row_clusters_} clusters of documents, and {model.n_column_clusters_} of words")
print(pd.crosstab(pd.Series(model.row_labels_, name="cluster"), pd.Series(fields, name="field")))

# %%
# A plain matrix has no names, so the profiles give the columns' positions.

for cluster, positions in model.profiles(X).groupby("cluster")["column"]:
    print(cluster, ", ".join(words[positions.astype(int)]))

# %%
# The words are clustered too. For each topic, here are the commonest words of the cluster in which its rate is highest.

for topic, rates in enumerate(model.rates_):
    members = np.flatnonzero(model.column_labels_ == rates.argmax())
    commonest = members[np.argsort(-model.column_effects_[members])[:8]]
    print(f"{topic}: {rates.max():.1f} times as often as overall: {', '.join(words[commonest])}")

figure = pw.plot_coclusters(model, X)
