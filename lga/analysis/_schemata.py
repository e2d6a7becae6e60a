"""Schemata: templates such as `1##0`, in which # (or *) stands for either bit (Coley §3.2)."""

from collections.abc import Sequence

import numpy as np

from lga._core.arrays import Flags, Floats, Genes, Integers, mean
from lga._core.errors import InputError
from lga.analysis._sources import Strings, genes_of, history_of
from lga.operators.encoding import binary
from lga.problem import Problem
from lga.result import Curves

FREE_BITS_LIMIT = 20  # about a million instances


def _fixed(schema: str) -> Integers:
    """List the positions that hold a 0 or a 1."""
    if not isinstance(schema, str) or not schema or set(schema) - set("01#*"):
        raise InputError(f'A schema is text made of 0, 1 and #, such as "1##0", not {schema!r}.')
    return np.flatnonzero([symbol in "01" for symbol in schema])


def order(schema: str) -> int:
    """Count a schema's fixed positions (Coley §3.2).

    Args:
        schema: text made of 0, 1 and #.

    Returns:
        Its order, o(S). The higher it is, the more easily mutation breaks the schema.

    Example:
        >>> lga.analysis.order("#1##01#")
        3
    """
    return len(_fixed(schema))


def defining_length(schema: str) -> int:
    """Give the distance from a schema's first fixed position to its last (Coley §3.2).

    Args:
        schema: text made of 0, 1 and #.

    Returns:
        Its defining length, d(S), which is the number of places at which a cut parts its fixed
        bits. With fewer than two of those, it is 0.

    Example:
        >>> lga.analysis.defining_length("#1##01#")  # from the second place to the sixth
        4
    """
    fixed = _fixed(schema)
    return int(fixed[-1] - fixed[0]) if len(fixed) else 0


def matches(schema: str, source: Strings) -> Flags:
    """Say whether a string, or each of many, is an instance of the schema.

    Args:
        schema: text made of 0, 1 and #, as long as the strings.
        source: one string as text, many strings, or a result with its history.

    Returns:
        A flag for each string. For a result, they are shaped (run, generation, individual).

    Example:
        >>> lga.analysis.matches("1##0", ["1010", "1011", "1100"]).tolist()
        [True, False, True]
    """
    fixed, genes = _fixed(schema), genes_of(source)
    if genes.shape[-1] != len(schema):
        raise InputError(
            f"The schema has {len(schema)} places, but the strings have {genes.shape[-1]}."
        )
    found = (genes[..., fixed] == [int(schema[place]) for place in fixed]).all(axis=-1)
    return found[0] if isinstance(source, str) else found


def instances(schema: str) -> Genes:
    """List every string that matches the schema.

    Args:
        schema: text made of 0, 1 and #. At most 20 places may be free, and fewer if it is over 64
            bits long.

    Returns:
        Bits shaped (instance, gene), in rising order.

    Example:
        >>> lga.analysis.instances("#1#").tolist()
        [[0, 1, 0], [0, 1, 1], [1, 1, 0], [1, 1, 1]]
    """
    free = np.delete(np.arange(len(schema)), _fixed(schema))
    if len(free) > FREE_BITS_LIMIT or 2 ** len(free) * len(schema) > 2**26:
        raise InputError(
            f"This schema has 2^{len(free)} instances. The limit is 2^{FREE_BITS_LIMIT}, and fewer "
            "for strings over 64 bits. Fix more positions, or measure it in a recorded result."
        )
    genes = np.tile(np.array([symbol == "1" for symbol in schema], np.int64), (2 ** len(free), 1))
    for power, place in enumerate(free[::-1]):
        genes[:, place] = (np.arange(len(genes)) >> power) & 1
    return genes


def schema_unknowns(schema: str, problem: Problem, lengths: Sequence[int] | None = None) -> Genes:
    """Decode every instance of a schema, as plain binary.

    Args:
        schema: text made of 0, 1 and #, within the limits of `instances`.
        problem: supplies the ranges. If it has none, the bits are themselves the unknowns.
        lengths: the bits for each unknown. By default they share the string equally.

    Returns:
        The unknowns, shaped (instance, unknown).

    Example:
        >>> problem = lga.Problem(ranges=[(0, 7)])
        >>> lga.analysis.schema_unknowns("##1", problem).round(6).tolist()  # the odd numbers
        [[1.0], [3.0], [5.0], [7.0]]
    """
    genes, count = instances(schema), problem.number_of_unknowns
    if not problem.ranges:
        return genes
    lengths = lengths or [max(1, len(schema) // count)] * count
    return problem._space.numbers(binary(genes, problem._space.spans, lengths))


def schema_fitness(
    schema: str, source: Problem | Curves, lengths: Sequence[int] | None = None
) -> Floats:
    """Give the mean fitness of a schema's instances.

    Args:
        schema: text made of 0, 1 and #.
        source: a problem, to average over every possible instance, or a result with its history,
            to average over those that were present.
        lengths: for a problem, the bits for each unknown, as in `schema_unknowns`.

    Returns:
        One mean for a problem. For a result, one for each (run, generation), which is NaN where
        there were no instances.

    Example:
        >>> square = lga.Problem(lambda x: x[0] ** 2, [(0, 7)])
        >>> round(float(lga.analysis.schema_fitness("1##", square)), 6)  # 16, 25, 36 and 49
        31.5
    """
    if isinstance(source, Problem):
        return mean(source.evaluate(schema_unknowns(schema, source, lengths)))
    found = matches(schema, source)
    with np.errstate(invalid="ignore"):
        return mean(history_of(source).fitness * found) / found.mean(axis=-1)
