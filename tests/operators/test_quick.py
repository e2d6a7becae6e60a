"""Each quick version gives what the plain definition gives."""

import inspect
import itertools
from dataclasses import replace
from functools import wraps

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

import lga
from lga.operators import crossover, encoding, mutation, scaling, selection

QUICKENED = [
    selection.roulette, scaling.linear, crossover.one_point, crossover.exchange, mutation.flip,
    encoding.binary,
]  # fmt: skip
seeds = st.integers(0, 2**32)
tables = st.tuples(st.integers(1, 3), st.integers(1, 40))
fitnesses = arrays(float, tables, elements=st.sampled_from([0, 0.1, 1]) | st.floats(0, 1e100))


def assert_alike(operator, *arguments, seed):
    """They must also use the same random numbers, or the rest of a run would differ."""
    one, other = np.random.default_rng(seed), np.random.default_rng(seed)
    assert np.array_equal(operator(*arguments, one), operator.plain(*arguments, other))
    assert one.random() == other.random()


@pytest.mark.parametrize("operator", QUICKENED)
def test_a_student_who_opens_an_operator_sees_its_definition(operator):
    assert inspect.getsource(operator) == inspect.getsource(operator.plain)
    assert inspect.getmodule(operator.plain).__name__.count("._") == 0


@given(fitnesses, st.sampled_from([1, 2, 7, 250]), seeds)
def test_roulette(fitness, count, seed):
    assert_alike(selection.roulette, fitness, count, seed=seed)


@pytest.mark.parametrize(("runs", "repeats"), itertools.product([1, 2], [1, 100]))
def test_a_ball_on_an_edge_never_lies_in_a_slot_of_no_width(runs, repeats):
    class Loaded:
        def random(self, shape):
            return np.resize([0, 0.25, 0.5, 0.75], shape)

    fitness = np.tile([0.0, 1, 0, 1, 2, 0], (runs, 1))
    for roulette in selection.roulette, selection.roulette.plain:
        assert roulette(fitness, 4 * repeats, Loaded()).tolist() == [[1, 3, 4, 4] * repeats] * runs


@given(fitnesses, st.sampled_from([0, 0.5, 1, 1.2, 2, 9]))
def test_linear_scaling(fitness, constant):
    for each in fitness, fitness[0]:
        assert np.array_equal(scaling.linear(each, constant), scaling.linear.plain(each, constant))


@given(tables, st.integers(1, 70), st.sampled_from([np.uint8, bool, int, float]), seeds)
def test_one_point_and_exchange(shape, length, kind, seed):
    mothers, fathers, swap = np.random.default_rng(seed).integers(2, size=(3, *shape, length))
    parents = mothers.astype(kind), fathers.astype(kind)
    assert_alike(crossover.one_point, *parents, seed=seed)
    assert np.array_equal(
        crossover.exchange(*parents, swap), crossover.exchange.plain(*parents, swap)
    )


@given(st.lists(st.integers(1, 70), min_size=1, max_size=6), st.sampled_from([1, 9, 3000]), seeds)
def test_binary(lengths, count, seed):
    rng = np.random.default_rng(seed)
    ranges = np.sort(rng.uniform(-10, 10, (len(lengths), 2))).tolist()
    genes = rng.integers(2, size=(2, count, sum(lengths)))
    genes[0, 0], genes[1, 0] = 0, 1
    found = encoding.binary(genes, ranges, lengths)
    np.testing.assert_allclose(found, encoding.binary.plain(genes, ranges, lengths), atol=1e-13)
    assert found[:, 0].T.tolist() == ranges


@given(tables, st.floats(0.31, 1), seeds)
def test_frequent_flips(shape, probability, seed):
    genes = np.random.default_rng(seed).integers(2, size=(*shape, 9))
    assert_alike(mutation.flip, genes, probability, seed=seed)
    assert_alike(mutation.flip, genes, np.linspace(0, probability, 9), seed=seed)


@given(st.floats(0.05, 0.3), seeds)
def test_rare_flips_make_each_pattern_as_often(probability, seed):
    """Here the two use their random numbers differently, so only the chances can agree."""
    rng = np.random.default_rng(seed)
    genes = rng.integers(2, size=(2, 40_000, 3))
    counts = [
        np.bincount(((flip(genes, probability, rng) != genes) @ [1, 2, 4]).ravel(), minlength=8)
        for flip in (mutation.flip, mutation.flip.plain)
    ]
    assert stats.chi2_contingency(counts).pvalue > 1e-6


@given(st.integers(1, 3), st.integers(2, 9), st.sampled_from([1, 7, 400]), st.floats(0, 1), seeds)
def test_the_engine_makes_the_same_run_from_the_plain_operators(runs, size, bits, chance, seed):
    settings = lga.Settings(size, bits, 5, chance, mutation_probability=0.4)
    problem = replace(lga.problems.F1, ranges=[(0, 2 ** min(bits, 53) - 1)] * 3, minimize=True)
    plain = {
        "scaling": scaling.linear.plain,
        "selection": selection.roulette.plain,
        "crossover": crossover.one_point.plain,
        "mutation": mutation.flip.plain,
    } | ({"encoding": encoding.binary.plain} if bits < 53 else {})
    one, other = (
        lga.evolve(problem, settings, runs, seed, record=True, probe=False, **steps).history
        for steps in ({}, plain)
    )
    assert np.array_equal(one.genes, other.genes)


def test_a_students_wrapper_is_called_and_gets_ordinary_whole_numbers():
    kinds = []

    @wraps(mutation.flip)
    def noted(genes, probability, rng):
        kinds.append(genes.dtype)
        return mutation.flip(genes, probability, rng)

    lga.evolve(lga.problems.F1, lga.Settings(generations=3), seed=1, mutation=noted)
    assert kinds == [np.int64] * 2
