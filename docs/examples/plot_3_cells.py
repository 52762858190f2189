"""
Single cells, from an AnnData object to labels in ``obs``
=========================================================

These are 3,774 blood cells that were sorted into five types before they were sequenced. The model sees neither the
types nor their number. The data are from Zheng et al. (2017), as ``pbmc_facs`` in the R package fastTopics.
"""

import warnings

import anndata
import pandas as pd
import rdata

import pwcoclust as pw
from pwcoclust.datasets.data_files import data_file

# %%
# First we make the AnnData object that you would already have, with raw counts in ``X``.

source = data_file("pbmc_facs")
counts = pw.read_matrix(source, sheet="pbmc_facs$counts", sparse=True).frame
with warnings.catch_warnings(action="ignore"):  # rdata warns of the R classes in the parts that we do not use
    tables = rdata.read_rda(source)["pbmc_facs"]
adata = anndata.AnnData(
    counts.values,
    obs=pd.DataFrame({"sorted_as": tables["samples"]["subpop"].array}, counts.index),
    var=pd.DataFrame({"symbol": tables["genes"]["symbol"].to_numpy()}, counts.columns),
)

# %%
# The model takes ``adata.X`` as it is, and keeps it sparse. A cell's support is the share of refits that agree.
# From the shell, ``pwcoclust fit cells.h5ad --family poisson --describe sorted_as`` does the same, and writes a report.

model = pw.PoissonCoclustering("auto", "auto", random_state=0, n_jobs=-1).fit(adata.X)
adata.obs["cluster"] = pd.Categorical(model.row_labels_)
adata.obs["support"] = model.stability_.row_support
print(pd.crosstab(adata.obs["cluster"], adata.obs["sorted_as"]))

# %%
# The profiles prefer genes that are specific to a cluster over those that are merely abundant, so they read as markers.

for cluster, positions in model.profiles(adata.X).groupby("cluster")["column"]:
    genes = adata.var["symbol"].iloc[positions.astype(int)[:7]]
    print(f"{cluster} (Jaccard {model.stability_.cluster_jaccard[cluster]:.2f}): {', '.join(genes)}")

# %%
# Each cluster of cells has its own clusters of genes, in which its rate stands above the others'.

figure = pw.plot_profiles(model)

# %%
# The finer levels of the tree are still on view, though the refits agree less and less on them.

adata.obs["finer"] = pd.Categorical(model.merge_rows(10))
print(model.stability_.agreement.round(2).head(12).to_frame().T.to_string())
