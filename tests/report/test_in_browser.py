"""The page in headless Chromium, which `.ci/install-browser` installs."""

import base64
import os
import shutil

import numpy as np
import pytest
from conftest import serving
from matrices import survey
from selenium import webdriver

from pwcoclust import MixedCoclustering, write_report

pytestmark = [
    pytest.mark.xdist_group("browser"),
    pytest.mark.skipif(not shutil.which("chromedriver") and not os.environ.get("CI"), reason="needs chromedriver"),
]
SCRIPT = "<script>document.title='ran'</script><img src=/fetched.png>"
FLAGS = (
    "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    folder, frame = tmp_path_factory.mktemp("page"), survey()[0]
    frame = frame.rename(columns={"agree0": SCRIPT, "agree1": "x" * 300}).replace({"Yes": "<b>Yes</b>"})
    model = MixedCoclustering("auto", random_state=0).fit(frame, known_rows={0: SCRIPT})
    write_report(model, frame, folder / "report.html", describe={SCRIPT: np.array([SCRIPT, "other"] * 120)})

    options = webdriver.ChromeOptions()
    for flag in [*FLAGS.split(), *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    service = webdriver.ChromeService(shutil.which("chromedriver") or "chromedriver")
    with serving(folder) as url, webdriver.Chrome(options, service) as driver:
        driver.get(f"{url}/report.html")
        yield driver


def test_names_and_answers_stay_text_and_nothing_is_fetched(browser):
    assert browser.title == "Mixed co-clustering" and SCRIPT in browser.find_element("tag name", "body").text
    assert browser.find_elements("css selector", "script, b, link, img:not([src^='data:'])") == []
    fetched = browser.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
    assert [name for name in fetched if "favicon" not in name] == []


def test_the_sections_come_in_order_and_every_picture_shows(browser):
    assert [heading.text for heading in browser.find_elements("tag name", "h2")] == [
        *("What was found", "The row clusters", "The column clusters"),
        *("Pictures", "The choice of size", "How this was made"),
    ]
    widths = browser.execute_script("return [...document.images].map(image => image.naturalWidth)")
    assert len(widths) >= 3 and min(widths) > 500


@pytest.mark.parametrize("width", [360, 1400])
def test_the_page_is_never_wider_than_the_screen(browser, width):
    screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width


def test_the_members_of_the_column_clusters_get_most_of_their_table(browser):
    table = browser.find_element("css selector", "table.members")
    assert table.find_element("css selector", "th:last-child").size["width"] > table.size["width"] / 2


def test_the_page_prints(browser):
    assert 2 <= base64.b64decode(browser.print_page()).count(b"/Type /Page\n") <= 12
