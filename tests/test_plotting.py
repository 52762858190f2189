import io

import numpy as np
import pandas as pd
import pytest
from conftest import MEANS, SINGLE_CHAIN, VARIANCES
from matplotlib.figure import Figure

from pwcoclust import ICLSearch, ParameterWiseCoclustering, plot_coclusters, plot_search, plot_trace, simulate


def test_panels_and_traces(model, drawn):
    model.fit(drawn.X)
    figure = Figure()
    assert plot_coclusters(model, drawn.X, figure) is figure
    assert sum(len(ax.images) for ax in figure.axes) == (2 if model._tied else 4)
    traces = plot_trace(model, Figure()).axes
    assert len(traces) == (4 if model._tied else 5)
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
