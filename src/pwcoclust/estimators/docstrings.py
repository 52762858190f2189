"""The parts of the estimators' docstrings that several share, so that each is written once."""

import textwrap
from inspect import cleandoc
from typing import TypeVar

Class = TypeVar("Class", bound=type)

_PARTS = {
    "n_row_clusters": """
        n_row_clusters : int or "auto", default=2
            The number of row clusters. "auto" fits many, and keeps the cut of their tree that refits to halves of
            the rows reproduce best. For a partition of the columns, "auto" lets ICL-BIC choose.""",
    "shared_partition": """
        shared_partition : bool, default=False
            Whether one column partition, with the first number of column clusters, serves every parameter.""",
    "transformations": """
        standardize : bool, default=False
            Whether to give each column mean 0 and variance 1, in fitting and in prediction.
        normalize : {"counts", "intensities", "ratios", "logs", "expression"} or None, default=None
            Prepare a matrix of samples by genes, which holds values of this kind: take logs unless they are logs
            already, centre each gene, and give each sample mean 0 and variance 1. Counts are first scaled to a common
            depth. "expression" guesses the kind, and `normalization_` says which it took.
        center : {"rows", "columns", "both"} or None, default=None
            Take a level out of each row, each column, or both, by least squares on the observed cells. A new row gets
            its own level, which for a row with gaps is estimated under each cluster. This comes after `normalize`
            and `standardize`.
        min_variance : "auto" or float, default="auto"
            The least variance of a block (for the t families, the least squared scale), in the transformed units.
            "auto" takes the variance of the rounding error in the block's own columns.""",
    "fitting": """
        burn_in : int, default=20
            The number of sweeps to discard.
        n_iter : int, default=100
            The number of sweeps over which the parameters are averaged.
        n_final : int, default=20
            The number of sweeps, at the averaged parameters, that vote on the labels.
        n_init : int or "auto", default="auto"
            The number of starts. "auto" takes up to 12, and cuts the work short if they agree; a number never does.
        init : {"diverse", "kmeans", "ward", "random"}, labels or tuple of labels, default="diverse"
            How chains start. "diverse" takes the kinds of start that suit the family in turn. Labels are those of the
            rows, or a tuple with those of each partition, in which None leaves a partition open.
        refine : bool, default=True
            If true, each start gets a short run, and the best is improved by splits and merges before the full chain.
            If false, each start gets the full chain; with sizes that are "auto", only the best start does.
        empty_clusters : {"keep", "restart"}, default="keep"
            What to do when a draw would empty a cluster: keep one member in it, or abandon the chain and begin again
            from a new start.
        max_restarts : int, default=20
            How often "restart" may begin again. If the last try fails too, `fit` raises a ValueError.
        n_jobs : int or None, default=None
            The number of threads. -1 takes one for each core, and None follows `joblib.parallel_config`. Results do
            not depend on it.
        verbose : bool, default=True
            Whether to show a progress bar on a terminal when a fit takes over a second.
        random_state : int, NumPy generator or None, default=None
            The seed.""",
    "transformation_attributes": """
        min_variance_ : ndarray of shape (n_columns,)
            The least variance of each column. A block's floor is the mean over its cells.
        column_centres_, column_scales_ : ndarray of shape (n_columns,)
            With `standardize`: the means and standard deviations that were taken out.
        row_levels_, column_levels_ : ndarray
            With `center`: the levels that were taken out.
        normalization_ : str
            With `normalize`: a sentence on what was done.""",
    "attributes": """
        n_row_clusters_ : int
            The number of row clusters, whether given or chosen. Each column partition has such an attribute too.
        stability_ : named tuple
            After a fit with `n_row_clusters="auto"`: what `assess_stability` returns, from the refits that chose it.
            Its `agreement` goes on to the finest cut, and `merge_rows` gives the labels at each.
        row_labels_ : ndarray of shape (n_rows,)
            The voted cluster of each row, from 0. `labels_` is the same array.
        row_proportions_ : ndarray of shape (n_row_clusters,)
            The mixing proportions of the row clusters.
        row_probabilities_ : ndarray of shape (n_rows, n_row_clusters)
            Each row's probability of each cluster, given the parameters and the column labels.
        row_cluster_names_ : ndarray of shape (n_row_clusters,)
            After a fit with `known_rows`: your label for each row cluster.
        column_labels_ : ndarray of shape (n_columns,)
            The combined cluster of each column, numbered without gaps. With one column partition, it is that one.
        complete_loglik_ : float
            The log-likelihood of the cells and the labels, at the averaged parameters and the voted labels.
        proportion_terms_ : float
            The part of `complete_loglik_` that comes from the mixing proportions.
        icl_bic_ : float
            `complete_loglik_` less a penalty for the parameters. Higher is better.
        marginal_bic_ : float
            The same with the column labels summed out, which suits wide matrices. It is worked out when first read.
        row_linkage_ : ndarray of shape (n_row_clusters - 1, 4)
            A SciPy linkage of the row clusters. Each step merges the two that lose the least likelihood, and its
            height is the log-likelihood lost so far. It is worked out when first read.
        top_columns_ : ndarray of shape (n_row_clusters, min(10, n_columns))
            The positions of the columns whose values are most raised in each row cluster, padded with -1.
        n_parameters_ : int
            The number of free parameters.
        trace_ : dict of ndarray
            Each parameter, each vector of proportions and `complete_loglik`, over the sweeps of the final chain. Their
            quantiles are no confidence intervals.
        filled_ : bool
            Whether every cluster has a member.
        n_rescues_, n_restarts_ : int
            How many members were kept to prevent an empty cluster, and how often the chain was begun again.
        n_floored_ : int
            The number of variances or scales that are at their floor.
        n_missing_, n_features_in_ : int
            The number of missing cells, and the number of columns.
        row_names_, column_names_, feature_names_in_ : ndarray of str
            After fitting a data frame: its names.
        guesses_ : ndarray of str
            A sentence on each thing that the fit decided about the data, and on each limit that it reached.
        warnings_ : ndarray of str
            The text of each warning that the fit gave. `write_report` repeats them.
        codebook_ : str or None
            After fitting a frame from `read_matrix`: how its file was read, so that new files are read alike.""",
}


def fill_docstring(kind: Class) -> Class:
    """Replace each `{name}` in a class's docstring by the part of that name."""
    text = cleandoc(kind.__doc__ or "")
    for name, part in _PARTS.items():
        text = text.replace(f"{{{name}}}", textwrap.dedent(part).strip())
    kind.__doc__ = text
    return kind
