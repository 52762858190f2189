import pytest
from in_process import Project
from matplotlib.figure import Figure

from pwcoclust.studies.figures import curves

CODE = """
def first(x):
    return Estimate(x[:, 0] > 2)
second = first
def height(step, word, scale):
    return scale * (step + len(word))
"""


def drawn(folder, sweep):
    project = Project(folder)
    project.run(CODE, methods=["first", "second"], measures=["height"], sweep=sweep, table={"measures": ["height"]})
    curves.__wrapped__(figure := Figure(), project.path("summary"), project.study.layout())
    return figure


def test_each_line_joins_the_steps_of_one_cell_and_all_are_in_view(tmp_path):
    steps = list(range(10, 0, -1))
    figure = drawn(tmp_path, {"word": ["NA", "007"], "step": steps, "scale": [1, 100]})
    cells = [(word, scale) for word in ("NA", "007") for scale in (1, 100)]
    for ax, (word, scale) in zip(figure.axes, cells, strict=True):
        assert ax.get_ylabel() == f"word = {word}\nscale = {scale}"
        for line in ax.lines:
            assert list(line.get_xdata()) == list(ax.get_xticks())
            assert list(line.get_ydata()) == [scale * (step + len(word)) for step in sorted(steps)]
            assert ax.get_ylim()[0] < min(line.get_ydata()) and max(line.get_ydata()) < ax.get_ylim()[1]
    assert [tick.get_text() for tick in figure.axes[-1].get_xticklabels()] == list(map(str, sorted(steps)))


def test_words_keep_their_order_and_are_not_joined(tmp_path):
    (ax,) = drawn(tmp_path, {"word": ["z", "_x", "a&b"], "step": [1], "scale": [1]}).axes
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["z", "_x", "a&b"]
    assert [line.get_linestyle() for line in ax.lines] == ["None", "None"]


def test_a_figure_of_many_cells_fits_a_page(tmp_path):
    figure = drawn(tmp_path, {"word": list("abcd"), "step": [1, 2, 3, 4], "scale": [1, 2, 3]})
    assert sum(ax.get_visible() for ax in figure.axes) == 12
    assert figure.get_size_inches()[0] == pytest.approx(7) and figure.get_size_inches()[1] <= 8.4


def test_labels_that_would_overlap_are_thinned(tmp_path):
    (ax,) = drawn(tmp_path, {"word": ["a"], "step": list(range(60)), "scale": [1]}).axes
    assert [tick.get_text() for tick in ax.get_xticklabels()][:4] == ["0", "", "2", ""]
