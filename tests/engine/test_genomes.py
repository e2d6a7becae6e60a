"""Bits, reals and permutations, on the one loop."""

import numpy as np
import pytest
from chance import assert_drawn_from
from scipy import stats

import lga
from lga.operators import CATALOGUE, crossover, encoding, improvement, mutation, permutations
from lga.problems import F1

SORTING = lga.Problem(
    lambda order: abs(order.T - np.arange(6)).sum(axis=1),
    permutation=6,
    minimize=True,
    vectorized=True,
)
KINDS = {
    "bits": (F1, {}),
    "reals": (F1, {"encoding": encoding.real}),
    "permutations": (SORTING, {}),
}
OPERATORS = [
    (role, name) for role in ("selection", "crossover", "mutation") for name in CATALOGUE[role]
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("role", "name"), OPERATORS)
def test_every_operator_runs_on_what_it_suits_and_is_refused_by_name_elsewhere(role, name, kind):
    (problem, options), operator = KINDS[kind], CATALOGUE[role][name]
    options = options | {
        role: operator,
        "settings": lga.Settings(7, generations=4),
        "runs": 3,
        "seed": 0,
    }
    if kind in getattr(operator, "suits", KINDS):
        best = lga.evolve(problem, **options).best
        assert problem.score(best.unknowns) == best.fitness
    else:
        with pytest.raises(
            lga.InputError, match=f"'{name}' works on .* genes are {kind}. Choose from"
        ):
            lga.evolve(problem, **options)


def test_reals_start_evenly_stay_in_range_and_reach_its_end():
    result = lga.evolve(lga.problems.SQUARE, runs=100, seed=0, encoding=encoding.real, record=True)
    assert stats.kstest(result.history.genes[:, 0].ravel(), stats.uniform(0, 10).cdf).pvalue > 1e-4
    assert result.history.unknowns.min() >= 0
    assert result.history.unknowns.max() == 10


def test_permutations_start_evenly_and_get_sorted():
    result = lga.evolve(SORTING, runs=100, seed=0, record=True)
    assert_drawn_from(result.history.genes[:, 0, :, 0], np.ones(6))
    assert (np.sort(result.history.genes) == np.arange(6)).all()
    assert result.best.string == "0 1 2 3 4 5"


def test_a_start_may_be_a_function():
    result = lga.evolve(F1, runs=2, encoding=encoding.real, start=lambda shape, rng: np.ones(shape))
    assert result.mean_fitness[:, 0].tolist() == [76, 76]


def test_an_improvement_is_inherited_and_paid_for():
    ones = lga.Problem(lambda bits: bits.sum(axis=0), bits=30, vectorized=True)
    result = lga.evolve(
        ones, lga.Settings(4, generations=2), improvement=improvement.bit_flip, record="last"
    )
    assert result.final.genes.all()
    assert result.evaluations.tolist() == [[4, 4 + 4 * (1 + 30 + 1)]]


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (SORTING, {"encoding": encoding.gray}, "'gray' is for problems with ranges"),
        (SORTING, {"start": [[0, 0, 1, 2, 3, 4]]}, "permutations of 0 to 5"),
        (
            SORTING,
            {"crossover": lambda a, b, rng: crossover.uniform(a, b, rng)},
            "permutations of 0 to 5",
        ),
        (F1, {"encoding": encoding.real, "start": [[9, 0, 0]]}, "within the problem's ranges"),
        (
            F1,
            {"encoding": encoding.real, "improvement": improvement.bit_flip},
            "'bit_flip' works on bits",
        ),
        (F1, {"mutation": permutations.swap}, mutation.flip.__name__),
    ],
)
def test_genes_of_the_wrong_kind_are_refused(problem, options, message):
    with pytest.raises(lga.InputError, match=message):
        lga.evolve(problem, seed=0, **options)
