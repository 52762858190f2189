"""
A new simulation setting
========================

A setting is one small file in ``config/simulations/``. This one asks how many columns it takes to find two row clusters
that differ only in their variances, and sets k-means beside the paper's two models. :doc:`/extending` lists every key.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

import pwcoclust

SETTING = """
title: Clusters that differ in variance alone
study: recovery
replicates: 10
n: 100
p: 20
means: [[0, 2], [0, 2]]
variances: [[1, 3], [3, 1]]
sweep: {p: [4, 8, 16, 32, 64]}
methods: [parameter_wise, traditional, kmeans]
protocols: [default]
"""

# %%
# In your clone, you would save that as ``config/simulations/spreads.yaml`` and run ``snakemake --cores 2 spreads``.
# Here we do the same in a temporary folder, so that the clone stays as it is.

clone = Path(pwcoclust.__file__).parents[2]
with tempfile.TemporaryDirectory() as folder:
    shutil.copytree(clone / "config", Path(folder, "config"))
    Path(folder, "config/simulations/spreads.yaml").write_text(SETTING)
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", clone / "Snakefile", "--directory", folder]
    subprocess.run([*snakemake, "--cores", "2", "spreads"], check=True, capture_output=True)
    summary = pd.read_csv(Path(folder, "results/simulations/spreads/summary.csv"))
    curves = plt.imread(Path(folder, "manuscript/figures/spreads_curves.png"))

# %%
# The workflow writes tidy results, tables and a figure. This is the mean adjusted Rand index of the rows.

print(summary[summary["metric"] == "row_ari"].pivot(index="p", columns="method", values="mean").round(2))

figure = plt.figure(figsize=(8, 8 * curves.shape[0] / curves.shape[1]), dpi=130)
figure.add_axes((0, 0, 1, 1), frame_on=False, xticks=[], yticks=[]).imshow(curves)
plt.show()
