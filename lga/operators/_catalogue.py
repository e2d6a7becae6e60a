"""The built-in encodings, selections, crossovers and mutations, by name."""

from lga._core.marks import Operator
from lga.operators import crossover, encoding, mutation, permutations, selection


def _by_name(*operators: Operator) -> dict[str, Operator]:
    return {operator.__name__: operator for operator in operators}


#: The built-in encodings, selections, crossovers and mutations: `CATALOGUE[role][name]`.
CATALOGUE = {
    "encoding": _by_name(
        encoding.binary,
        encoding.gray,
        encoding.logarithmic,
        encoding.real,
        encoding.sign_and_magnitude,
    ),
    "selection": _by_name(*(getattr(selection, name) for name in selection.__all__)),
    "crossover": _by_name(
        *(getattr(crossover, name) for name in crossover.__all__ if name != "exchange"),
        permutations.order,
        permutations.pmx,
    ),
    "mutation": _by_name(
        *(getattr(mutation, name) for name in mutation.__all__),
        permutations.double_bridge,
        permutations.inversion,
        permutations.swap,
    ),
}
