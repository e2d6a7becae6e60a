"""Equations as MathML, which a browser draws by itself, with no script to fetch."""

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

_CONVERTER = LatexToMathML(fancy_error=False)


def write_equation(writer: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    """Write one equation into the page, or warn that it is faulty."""
    is_block = isinstance(node, nodes.math_block)
    try:
        markup = _CONVERTER.convert_with_local_state(node.astext(), displaystyle=is_block)
    except LatexError as error:
        message = "cannot convert the equation %r: %s"
        logging.getLogger(__name__).warning(message, node.astext(), error, location=node)
    else:
        writer.body.append(f'<span class="equation">{markup}</span>' if is_block else markup)
    raise nodes.SkipNode
