"""The site's page of comparisons follows the results."""

import pandas as pd
import pytest
from configured import COLLECTIONS, DATASETS, EXHIBITS
from conftest import ROOT

from pwcoclust.comparisons.page import UNSUPPORTED, render

SHOWN = [each for each in EXHIBITS.values() if each.document == "comparisons"]


@pytest.fixture
def page(tmp_path):
    def render_with(**changed):
        """`changed` has a function for a collection, which alters its results."""
        results = [*ROOT.glob("results/datasets/*/*.csv")]
        for name in COLLECTIONS:
            table = pd.read_csv(ROOT / f"results/collections/{name}/comparison.csv")
            (tmp_path / name).mkdir(exist_ok=True)
            results.append(tmp_path / name / "comparison.csv")
            table.pipe(changed.get(name, pd.DataFrame.copy)).to_csv(results[-1])
        inputs = {"results": results, "exhibits": [ROOT / file for each in SHOWN for file in each.files]}
        outline = {"exhibits": {each.name: each._asdict() for each in SHOWN}, "studies": DATASETS | COLLECTIONS}
        return render(inputs | {"template": ROOT / "docs/comparisons.md.jinja"}, outline | {"stored": []})

    return render_with


def test_the_committed_page_is_current_and_every_conclusion_supported(page):
    text = page()
    assert text == (ROOT / "docs/comparisons.md").read_text()
    assert UNSUPPORTED not in text and " ?" not in text and "nan" not in text.split()


def test_a_conclusion_is_marked_when_its_numbers_change(page):
    text = page(categories=lambda table: table.assign(ari=(table["method"] == "categorical") * 1.0))
    assert text.count(UNSUPPORTED) == 2 and f"k-means finds these classes better. {UNSUPPORTED}" in text


def test_each_loss_is_shown(page):
    def one_loss(table):
        lost = (table["dataset"] == "worm") & (table["method"] == "leiden")
        return table.assign(ari=0.5 * (table["method"] == "automatic") + 0.75 * lost)

    text = page(unaided=one_loss)
    assert "ahead of our choice on 1 of the 12 sets" in text and "| worm | 0.50 | Leiden at 1 (0.75) |" in text
