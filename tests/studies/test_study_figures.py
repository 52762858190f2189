import pandas as pd
from matplotlib.figure import Figure

from pwcoclust.studies.figures import curves


def test_every_marker_stands_on_the_tick_of_its_value(tmp_path):
    rows = [{"p": p, "method": method} for p in (10, 20) for method in ("parameter_wise", "kmeans", "ward")]
    summary = pd.DataFrame(rows).assign(protocol="default", metric="row_ari", mean=0.5, low=0.4, high=0.6)
    summary.to_csv(tmp_path / "summary.csv")
    curves.__wrapped__(figure := Figure(), tmp_path / "summary.csv", ["p"])
    (ax,) = figure.axes
    ticks = {tick.get_position()[0]: tick.get_text() for tick in ax.get_xticklabels()}
    assert [[ticks.get(x) for x in line.get_xdata()] for line in ax.lines] == [["10", "20"]] * 3
