"""Marks on an operator that tell the engine how to treat it."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, Literal, TypeVar, cast

Operator = Callable[..., Any]
Kind = Literal["bits", "reals", "permutations"]
_Function = TypeVar("_Function", bound=Operator)


def by_rank(selection: _Function) -> _Function:
    """Mark a selection that looks only at who beats whom, and so needs no linear scaling.

    Args:
        selection: your function. The engine then scales fitness only if it is given a `scaling`.

    Returns:
        The same function, marked.

    Example:
        >>> @lga.operators.by_rank
        ... def only_the_best(fitness, count, rng):
        ...     return fitness.argmax(axis=-1, keepdims=True).repeat(count, axis=-1)
        >>> only_the_best.by_rank
        True
    """
    vars(selection)["by_rank"] = True
    return selection


def suits(*kinds: Kind) -> Callable[[_Function], _Function]:
    """Mark the kinds of genes that an operator works on, so that the engine can refuse others.

    Args:
        kinds: any of "bits", "reals" and "permutations". An unmarked operator is never refused, and
            an unmarked encoding is taken to read bits.

    Returns:
        A decorator, which marks a function and gives it back.

    Example:
        >>> @lga.operators.suits("reals")
        ... def jiggle(genes, probability, rng):
        ...     return rng.normal(genes, scale=rng.random(genes.shape) < probability)
        >>> jiggle.suits
        ('reals',)
    """

    def decorate(operator: _Function) -> _Function:
        vars(operator)["suits"] = kinds
        return operator

    return decorate


def run_as(quick: Operator) -> Callable[[_Function], _Function]:
    """Keep a plain definition for people to read, and call a quick version in its place.

    The plain one can still be called, as the attribute `plain`. To try a change to it, copy it
    without this mark.
    """

    def decorate(plain: _Function) -> _Function:
        @wraps(plain)
        def operator(*arguments: Any, **named: Any) -> Any:
            return quick(*arguments, **named)

        vars(operator)["plain"] = plain
        return cast(_Function, operator)

    return decorate


def mark(operator: Operator, name: str, default: Any = None) -> Any:
    """Read a mark, or any other attribute, looking through `functools.partial`."""
    while isinstance(operator, partial) and not hasattr(operator, name):
        operator = operator.func
    return getattr(operator, name, default)


def name_of(operator: Operator) -> str:
    """Say what to call an operator in a message."""
    return mark(operator, "__name__", type(operator).__name__)


def is_ours(operator: Operator) -> bool:
    """Say whether an operator's code is lga's, and so knows that bits are kept in bytes."""
    return str(mark(operator, "__globals__", {}).get("__name__")).startswith("lga.")
