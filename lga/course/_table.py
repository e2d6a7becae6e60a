"""Small tables that look right in a notebook, on GitHub and in a terminal."""

from collections.abc import Iterable, Mapping
from html import escape

import numpy as np

from lga._core.errors import InputError


class Table:
    """Rows of text, headings first."""

    def __init__(self, rows: list[tuple[str, ...]]) -> None:
        self.rows = rows

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in self.rows)

    def _repr_html_(self) -> str:
        def line(row: tuple[str, ...], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"

        head, *body = self.rows
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><thead>{line(head, "th")}</thead>'
            f"<tbody>{''.join(line(row, 'td') for row in body)}</tbody></table>"
        )


def table(columns: Mapping[str, Iterable[object]], float_format: str = ".4g") -> Table:
    """Show columns under their headings.

    Args:
        columns: for each heading, its values. All must be equally long.
        float_format: how to write a float, as for `format`. Other values are written in full.

    Returns:
        A table that shows as HTML in a notebook, and as plain text elsewhere. Its `rows` hold the
        text of the cells, headings first.

    Example:
        >>> lga.course.table({"n": [3, 7], "1/n": [1 / 3, 1 / 7]})
        n     1/n
        3  0.3333
        7  0.1429
    """

    def text(value: object) -> str:
        return format(value, float_format if isinstance(value, float | np.floating) else "")

    cells = [[str(heading), *map(text, values)] for heading, values in columns.items()]
    if len(set(map(len, cells))) != 1:
        raise InputError("A table needs columns, all of the same length.")
    return Table(list(zip(*cells, strict=True)))
