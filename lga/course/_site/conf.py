"""Sphinx's settings. They have it write its own sources before it starts."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.highlighting import lexer_classes

from lga import __version__
from lga._io.bundle import README
from lga.course._site.contents import manual_parts
from lga.course._site.equations import write_equation
from lga.course._site.signatures import plain_signature
from lga.course._site.sources import write_sources

project = html_title = "lga"
release = __version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
smartquotes = False  # it would turn the -- of an option into a dash

nb_execution_mode = "off"
nb_merge_streams = True
myst_enable_extensions = ["attrs_block", "dollarmath"]
myst_dmath_double_inline = True  # as Jupyter does
myst_dmath_allow_labels = False
myst_heading_anchors = 6  # as GitHub does

default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_numpy_docstring = False
napoleon_use_param = False  # it would repeat a line that two arguments share
# Left to itself, napoleon takes any words before a colon in a result for the name of a type.
napoleon_custom_sections = [
    ("Attributes", "params_style"),
    "Returns",
    "Yields",
    ("Raises", "params_style"),
]
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False


def setup(app: Sphinx) -> None:
    """Add what the settings alone cannot."""
    app.add_html_math_renderer("mathml", (write_equation, None), (write_equation, None))
    app.add_lexer("csv", lexer_classes["none"])  # type: ignore[arg-type]
    app.connect(
        "builder-inited", lambda app: write_sources(Path(app.srcdir), "solutions" in app.tags)
    )
    app.connect("autodoc-process-signature", plain_signature)
    app.connect("autodoc-process-docstring", _mend_dashes, priority=600)  # after napoleon
    app.connect("doctree-read", _link_names)
    app.connect("html-page-context", _add_search_script)


def _mend_dashes(*event: Any) -> None:
    """Napoleon puts -- after each name, and counts on smart quotes to make a dash of it."""
    lines = event[-1]
    lines[:] = [line.replace("** -- ", "** – ") for line in lines]


def _add_search_script(app: Sphinx, page: str, *_: object) -> None:
    if page == "search":
        rows = [
            row for part in manual_parts(README.read_text("utf-8")).values() for row in part.items()
        ]
        topics = {name.removesuffix(".md"): topic for name, topic in rows}
        app.add_js_file(None, body=f"const TOPICS = {json.dumps(topics)};")
        app.add_js_file("search.js")


def _link_names(_app: Sphinx, page: nodes.document) -> None:
    """Make a name such as `lga.evolve` a link to its entry in the reference, if it has one."""
    for code in list(page.findall(nodes.literal)):
        if code.astext().startswith("lga.") and isinstance(code.parent, nodes.paragraph):
            target = code.astext().partition("(")[0]
            link = addnodes.pending_xref("", refdomain="py", reftype="obj", reftarget=target)
            code.parent.replace(code, link)
            link.append(code)
