"""
The paper's idea, on ratings of jokes
=====================================

Traditional co-clustering puts each column into one cluster, which must account for both its mean and its variance. The
paper gives the columns two partitions instead. Here 2,000 people rate 100 jokes from -10 to 10. The data are those of
Goldberg, Roeder, Gupta and Perkins (2001).
"""

import numpy as np
import pandas as pd

import pwcoclust as pw
from pwcoclust.datasets.data_files import data_file

ratings = pw.read_matrix(data_file("jester"), header=False, index=True, missing=[99]).frame
complete = ratings.dropna().reset_index(drop=True)
complete.columns = [f"joke {number}" for number in range(1, 101)]
X = complete.iloc[np.random.default_rng(0).choice(len(complete), 2000, replace=False)]

# %%
# We fit both models at the paper's sizes. They have nearly as many parameters, and the higher ICL-BIC is the better.

traditional = pw.TraditionalCoclustering(7, 3, random_state=0).fit(X)
model = pw.ParameterWiseCoclustering(7, 3, 3, random_state=0).fit(X)
for fitted in (traditional, model):
    print(f"{fitted.TITLE}: ICL-BIC {fitted.icl_bic_:,.0f} with {fitted.n_parameters_} parameters")

# %%
# The two partitions cross. Jokes in one line of this table are equally funny to each kind of person, on average. Those
# in different columns of it differ in how much people of one kind disagree about them.

print(pd.crosstab(pd.Series(model.mean_labels_, name="mean"), pd.Series(model.variance_labels_, name="variance")))

# %%
# The bottom left panel groups the jokes by their means. The bottom right one groups them by their variances, and shows
# each rating's distance from the mean of its block.

figure = pw.plot_coclusters(model, X)

# %%
# The profiles show that the seven kinds of people differ mostly in how generous they are. ``center="rows"`` would take
# that out, and leave their tastes.

figure = pw.plot_profiles(model)

# %%
# Refits to halves of the people say how far to trust each cluster. A Jaccard index of 0.75 or more is stable.
# Generosity is a continuum, however, so a stable cluster here is a slice of it, with no gap around it.

print(pw.assess_stability(model, X, random_state=0).cluster_jaccard.round(2))
