import io
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import MEANS, SINGLE_CHAIN, VARIANCES
from matplotlib.figure import Figure
from matrices import survey
from scipy import sparse

from pwcoclust import (
    CoclusteringWarning,
    ICLSearch,
    MixedCoclustering,
    ParameterWiseCoclustering,
    PoissonCoclustering,
    SkewTCoclustering,
    plot_coclusters,
    plot_dendrogram,
    plot_profiles,
    plot_search,
    plot_trace,
    simulate,
)
from pwcoclust.plotting.fonts import fonts_for
from pwcoclust.plotting.heatmaps import figure_size


def test_panels_and_traces(model, drawn):
    model.fit(drawn.X)
    figure = Figure()
    assert plot_coclusters(model, drawn.X, figure) is figure
    assert sum(len(ax.images) for ax in figure.axes) == (2 if model.shared_partition else 4)
    traces = plot_trace(model, Figure()).axes
    assert len(traces) == (4 if model.shared_partition else 5)
    assert len(traces[0].lines) == model.means_.size
    with pytest.raises(ValueError, match=r"fitted to \(90, 42"):
        plot_coclusters(model, drawn.X[:5], Figure())


def test_the_variance_panel_shows_the_variances_of_a_tall_matrix():
    x = simulate(30_000, 12, MEANS, VARIANCES, missing=0.05, random_state=0).X
    model = ParameterWiseCoclustering(3, 2, 3, n_init=3, random_state=0).fit(x)
    image = plot_coclusters(model, x, Figure()).axes[3].images[0].get_array()
    blocks = np.sqrt(model.variances_)[np.sort(model.row_labels_)[::120]][:, np.sort(model.variance_labels_)]
    assert image.shape == (250, 12)
    assert np.corrcoef(image.ravel(), blocks.ravel())[0, 1] > 0.9


def test_names_are_not_mathtext(drawn):
    frame = pd.DataFrame(drawn.X[:10, :8]).rename(index=r"$\broken{}$".format)
    figure = plot_coclusters(ParameterWiseCoclustering(random_state=0).fit(frame), frame, Figure())
    figure.savefig(io.BytesIO())
    assert figure.axes[0].get_yticklabels()[0].get_text() == r"$\broken0$"


def test_search_curve(model, drawn):
    search = ICLSearch(model.set_params(**SINGLE_CHAIN), {"n_row_clusters": [1, 2]}, "exhaustive").fit(drawn.X)
    assert list(plot_search(search, Figure().subplots()).lines[0].get_ydata()) == list(search.results_["icl_bic"])


def test_annotations_get_strips_in_the_panels_order_and_a_legend(drawn):
    search = ICLSearch(ParameterWiseCoclustering(3, 2, 3, random_state=0), {"n_row_clusters": [3]}).fit(drawn.X)
    classes = pd.DataFrame({"kind": np.array(list("abc"))[drawn.row_labels], "age": np.arange(90.0)})
    figure = plot_coclusters(search, drawn.X, Figure(), row_annotations=classes, column_annotations=drawn.mean_labels)
    _, kinds, _, columns = (image.get_array() for image in figure.axes[2].images)
    assert (np.diff(kinds[:, 0], axis=0).any(axis=1).sum(), columns.shape) == (2, (1, 42, 3))
    assert [text.get_text() for text in figure.legends[0].get_texts()][:3] == ["kind: a", "kind: b", "kind: c"]
    with pytest.raises(ValueError, match="row_annotations must have shape"):
        plot_coclusters(search, drawn.X, Figure(), row_annotations=[1, 2])


def test_each_partition_of_a_skew_t_gets_a_panel(drawn):
    model = SkewTCoclustering(3, 2, 3, 2, 2, random_state=0, **SINGLE_CHAIN).fit(drawn.X)
    assert sum(len(ax.images) for ax in plot_coclusters(model, drawn.X, Figure()).axes) == 6
    assert len(plot_trace(model, Figure()).axes) == 9


def test_characters_that_no_font_has_are_explained():
    with pytest.warns(CoclusteringWarning, match="no installed font"):
        fonts_for(["\U00018b00"])


def test_forty_rows_are_named_and_long_classes_stay_apart(drawn):
    frame = pd.DataFrame(drawn.X[:40]).add_prefix("gene").rename(index="sample{}".format)
    classes = pd.Series(
        [f"Infiltrating duct carcinoma, grade {g}" for g in drawn.row_labels[:40]], frame.index, name="kind"
    )
    figure = plot_coclusters(
        ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(frame), frame, row_annotations=classes
    )
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == list(frame.index)
    assert len({text.get_text() for text in figure.legends[0].get_texts()}) == 3


def test_a_sparse_fit_shows_its_blocks():
    rng, z = np.random.default_rng(0), np.arange(1200) % 2
    x = sparse.csr_array(rng.poisson(np.where(z[:, None] == np.arange(2000) % 2, 0.02, 0.001)))
    image = plot_coclusters(PoissonCoclustering(2, 2, random_state=0).fit(x), x, Figure()).axes[1].images[0].get_array()
    corners = sorted(
        image[rows, columns].mean()
        for rows in (slice(20), slice(-20, None))
        for columns in (slice(20), slice(-20, None))
    )
    assert corners[1] < 0.2 and corners[2] > 1.7


def test_the_panels_of_groups_are_as_wide_as_their_columns():
    frame = survey()[0]
    model = MixedCoclustering(4, random_state=0).fit(frame)
    figure = plot_coclusters(model, frame, Figure(figsize=figure_size(model), layout="constrained"))
    figure.savefig(io.BytesIO())
    widths = [
        ax.get_position().width / len(columns) for ax, (_, _, columns) in zip(figure.axes, model.parts_, strict=False)
    ]
    assert widths == pytest.approx([widths[0]] * 4, rel=0.02)


def test_a_profile_runs_through_the_block_means(drawn):
    model = ParameterWiseCoclustering(3, 2, 3, random_state=0).fit(drawn.X)
    means, spreads = plot_profiles(model, Figure()).axes
    np.testing.assert_allclose([line.get_ydata() for line in means.lines], model.means_)
    np.testing.assert_allclose([line.get_ydata() for line in spreads.lines], np.sqrt(model.variances_))


def test_empty_clusters_leak_no_warning():
    x = np.random.default_rng(0).normal(size=(30, 8))
    model = ParameterWiseCoclustering(2, 3, 3, random_state=0, **SINGLE_CHAIN).fit(x)
    model.row_labels_[:], model.row_linkage_ = 0, np.array([[0, 1, 0, 2.0]])
    figures = [Figure() for _ in range(3)]
    with warnings.catch_warnings(action="error"):
        plot_coclusters(model, x, figures[0])
        plot_profiles(model, figures[1])
        plot_dendrogram(model, figures[2].subplots())
        for figure in figures:
            figure.savefig(io.BytesIO())


@pytest.mark.parametrize("option", [{"standardize": True}, {"center": "rows"}])
def test_white_is_zero_for_transformed_values(option):
    x = np.random.default_rng(0).lognormal(size=(60, 7))
    figure = plot_coclusters(ParameterWiseCoclustering(2, 1, 1, random_state=0, **option).fit(x), x)
    assert figure.axes[0].images[0].norm(0.0) == 0.5
