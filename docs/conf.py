"""Sphinx's settings for `make docs`."""

import os
import re
from pathlib import Path

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

import pwcoclust
from pwcoclust.datasets.data_files import data_file
from pwcoclust.datasets.sources import DataUnavailableError

project = html_title = "pwcoclust"
release = pwcoclust.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "sphinx_gallery.gen_gallery",
]
html_theme = "furo"
html_show_copyright = False
html_math_renderer = "mathml"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_default_options = {
    "members": True,
    "inherited-members": "UserWarning",
    "exclude-members": "FAMILY, get_metadata_routing, set_fit_request",  # plumbing, ours and scikit-learn's
}
autodoc_typehints = "none"  # the docstrings give each type in words
default_role = "literal"
napoleon_custom_sections = [("Attributes", "params_style")]  # which allows several names in one entry
strip_signature_backslash = True  # or else a name loses its trailing underscore
napoleon_use_rtype = False
templates_path = ["_templates"]
exclude_patterns = ["_build", "examples"]

# Sphinx runs this file, and each example, in the folder where it lies. A relative path is meant from the checkout.
if data_folder := os.environ.get("PWCOCLUST_DATA"):
    os.environ["PWCOCLUST_DATA"] = str((Path(__file__).parents[1] / data_folder).resolve())


def _has_its_data(example: Path) -> bool:
    try:
        for name in re.findall(r'data_file\("(\w+)"\)', example.read_text()):
            data_file(name)
    except DataUnavailableError as error:
        print(f"The example {example.name} is shown without its output: {error}")
        return False
    return True


_EXAMPLES = {example.stem: _has_its_data(example) for example in Path(__file__).parent.glob("examples/*.py")}
sphinx_gallery_conf = {
    "examples_dirs": "examples",
    "gallery_dirs": "gallery",
    "filename_pattern": "|".join(name for name, can_run in _EXAMPLES.items() if can_run),
    "within_subsection_order": "FileNameSortKey",
    "run_stale_examples": True,  # the library may have changed, though an example has not
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
}


def _say_if_not_run(app: Sphinx, page: str, source: list[str]) -> None:
    if not _EXAMPLES.get(page.removeprefix("gallery/"), True):
        notice = ".. warning:: This example did not run, since its data could not be had when the site was built."
        source[0] = re.sub(r"^={5,}$", rf"\g<0>\n\n{notice}", source[0], count=1, flags=re.MULTILINE)


def _write_formula(translator: HTML5Translator, node: nodes.Element) -> None:
    spaced = re.sub(r"\\(log|cosh)\b", r"\\,\\\1\\,", node.astext())  # Chromium leaves no room around a function's name
    translator.body.append(tex2mathml(spaced, as_block=isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Browsers draw MathML themselves, whereas Sphinx's default, MathJax, needs a network."""
    app.add_html_math_renderer("mathml", (_write_formula, None), (_write_formula, None))
    app.connect("source-read", _say_if_not_run)
