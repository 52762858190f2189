"""Sphinx's settings for `make docs`."""

import re

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

import pwcoclust

project = html_title = "pwcoclust"
release = pwcoclust.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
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
exclude_patterns = ["_build"]


def _write_formula(translator: HTML5Translator, node: nodes.Element) -> None:
    spaced = re.sub(r"\\(log|cosh)\b", r"\\,\\\1\\,", node.astext())  # Chromium leaves no room around a function's name
    translator.body.append(tex2mathml(spaced, as_block=isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Browsers draw MathML themselves, whereas Sphinx's default, MathJax, needs a network."""
    app.add_html_math_renderer("mathml", (_write_formula, None), (_write_formula, None))
