"""
A survey, from its export to named clusters
===========================================

2,800 people answered 25 questions on their personality, from 1 to 6. A question's letter stands for one of five traits.
The export also holds each person's gender, education and age. The data are ``bfi`` in the R package psych, from
Revelle, Wilt and Rosenthal (2010).
"""

import pandas as pd

import pwcoclust as pw
from pwcoclust.datasets.data_files import data_file

export = data_file("bfi")
first = pw.read_matrix(export, answers=True)
print(first.codebook[["column", "role", "type", "levels"]].tail(5))
print(*first.doubts, sep="\n")

# %%
# The :doc:`codebook </codebook>` shows that the last three columns would be clustered as if they were questions. We
# correct that, and give the questions labels. From the shell, you would edit ``codebook.csv`` and pass ``--codebook``.

TRAITS = {"A": "agreeableness", "C": "conscientiousness", "E": "extraversion", "N": "neuroticism", "O": "openness"}
REVERSED = ["A1", "C4", "C5", "E1", "E2", "O2", "O5"]  # for these, a low answer means much of the trait

questions = list(first.frame.columns[:25])
reversal = " | ".join(f"{answer} = {7 - answer}" for answer in range(1, 7))
lines = [
    {"column": name, "label": f"{TRAITS[name[0]]} {name[1]}", "recode": reversal if name in REVERSED else ""}
    for name in questions
]
lines += [
    {"column": "gender", "role": "describe", "recode": "1 = male | 2 = female"},
    {"column": "education", "role": "skip"},
    {"column": "age", "role": "describe"},
]
reading = pw.read_matrix(export, answers=True, codebook=pd.DataFrame(lines))
X = reading.frame

# %%
# We ask for four clusters of people, and the model chooses the clusters of questions. It also chooses between the
# ordinal and the categorical model for the scale.

model = pw.MixedCoclustering(4, random_state=0).fit(X)
print(*model.guesses_, sep="\n")
figure = pw.plot_profiles(model)

# %%
# A profile says which questions set a cluster apart, and in which direction.

profiles = model.profiles(X, describe=reading.described)
fitted = profiles[profiles["role"] == "fitted"]
print(fitted.groupby("cluster").head(3)[["cluster", "label", "direction", "description"]].to_string(index=False))

# %%
# That is enough to name the clusters. We do so by the trait and the direction that are commonest in each profile, and
# set beside each name how well refits find the cluster again, and who is in it.

means = fitted[fitted["measure"] == "mean"]
traits = means["direction"] + " " + means["label"].str.split().str[0]
described = profiles[profiles["role"] == "described"].set_index("cluster")
stability = pw.assess_stability(model, X, random_state=0)
clusters = pd.DataFrame(
    {
        "name": traits.groupby(means["cluster"]).agg(lambda own: own.value_counts().index[0]),
        "people": pd.Series(model.row_labels_).value_counts(),
        "Jaccard": stability.cluster_jaccard,
        "female": described.loc[described["answer"] == "female", "value"],
        "age": described.loc[described["column"] == "age", "value"],
    }
)
print(clusters.round(2).to_string())

# %%
# ``pw.write_report(model, X, "report.html", reading.described, stability)`` puts all this on a page to pass on.
