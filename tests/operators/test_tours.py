from functools import partial
from itertools import combinations

import numpy as np
import pytest
from chance import assert_drawn_from
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

import lga
from lga._core.tours.roads import Roads
from lga.applications.tsp._assignment import patched_tour, without_tolls
from lga.applications.tsp._tour_search import greedy_tour, shortened
from lga.operators.tours import edge_assembly, nearest_city, two_opt


@st.composite
def cases(draw, largest=14):
    """Distances (one-way or not, full of ties and zeros or not), tours and random numbers."""
    size, rng = draw(st.integers(2, largest)), np.random.default_rng(draw(st.integers(0, 999)))
    table = rng.integers(draw(st.sampled_from([3, 1000])), size=(size, size)) / 10
    np.fill_diagonal(table, 0)
    return table + table.T * draw(st.booleans()), rng.random((2, 3, size)).argsort(), rng


def edges(tour):
    return list(zip(tour, [*tour[1:], tour[0]], strict=True))


def length(tour, table):
    return sum(table[edge] for edge in edges(tour))


def reversals(tour):
    for i, j in combinations(range(1, len(tour) + 1), 2):
        yield [*tour[:i], *tour[i:j][::-1], *tour[j:]]


def exchanges(tour):
    for i, j, k in combinations(range(len(tour)), 3):
        yield [*tour[:i], *tour[j:k], *tour[i:j], *tour[k:]]


@given(cases())
def test_nearest_city_takes_the_nearer_unvisited_offer(case):
    table, mothers, rng = case
    fathers = rng.permuted(mothers, axis=-1)
    daughters, sons = nearest_city(mothers, fathers, rng, table)
    for children, own, other in (daughters, mothers, fathers), (sons, fathers, mothers):
        for pair in np.ndindex(2, 3):
            child = children[pair].tolist()
            assert sorted(child) == list(range(len(table)))
            assert child[0] == own[pair][0]
            for place, here in enumerate(child[:-1], 1):
                offers = [dict(edges(parent[pair]))[here] for parent in (own, other)]
                if offers := [city for city in offers if city not in child[:place]]:
                    assert child[place] == min(offers, key=table[here].__getitem__)


def test_nearest_city_leaves_a_dead_end_at_random(rng):
    # The child goes 0, 1, 2. Both parents then offer 0, which leaves 3, 4 and 5.
    table = np.ones((6, 6))
    table[0, 1] = table[1, 2] = 0
    mothers = np.tile([0, 3, 4, 5, 1, 2], (1, 900, 1))
    fathers = np.tile([0, 1, 3, 4, 5, 2], (1, 900, 1))
    children, _ = nearest_city(mothers, fathers, rng, table)
    assert_drawn_from(children[..., 3], [0, 0, 0, 1 / 3, 1 / 3, 1 / 3])


@given(cases())
def test_two_opt_leaves_no_reversal_that_helps(case):
    table, tours, rng = case
    before = tours.copy()
    better = two_opt(tours, None, rng, table)
    assert (tours == before).all()
    assert (np.sort(better) == np.sort(tours)).all()
    for old, new in zip(tours[1], better[1], strict=True):
        rivals = [old, *reversals(new)]
        assert length(new, table) <= min(length(rival, table) for rival in rivals) + 1e-6


@given(cases(largest=60))
def test_edge_assembly_gives_tours_and_copies_twins(case):
    table, mothers, rng = case
    children = edge_assembly(mothers, rng.permuted(mothers, axis=-1), rng, table)
    assert (np.sort(children) == np.arange(len(table))).all()
    assert (edge_assembly(mothers, np.roll(mothers, 1, axis=-1), rng, table)[0] == mothers).all()


@pytest.mark.parametrize("one_way", [False, True])
def test_edge_assembly_passes_on_one_of_two_separate_differences(one_way, rng):
    table = np.ones((12, 12)) + one_way * np.tri(12)
    mother, father = list(range(12)), [0, 2, 1, 3, 4, 5, 6, 8, 7, 9, 10, 11]
    children, _ = edge_assembly(
        np.tile(mother, (1, 40, 1)), np.tile(father, (1, 40, 1)), rng, table
    )

    def roads(tour):
        return frozenset(edges(tour) if one_way else map(frozenset, edges(tour)))

    halves = mother[:6] + father[6:], father[:6] + mother[6:]
    assert set(map(roads, children[0].tolist())) == set(map(roads, halves))


def test_edge_assembly_joins_distant_clusters_by_two_roads(rng):
    side = np.arange(60) // 30
    table = 1000.0 * (side[:, None] != side)
    # Each parent crosses twice, and some trades between them close each cluster on itself.
    mother = np.arange(60)
    father = np.array([*range(10, 30), *range(10), *range(40, 60), *range(30, 40)])
    father[[5, 6, 35, 36]] = father[[6, 5, 36, 35]]
    parents = np.tile(mother, (1, 100, 1)), np.tile(father, (1, 100, 1))
    children, _ = edge_assembly(*parents, rng, table)
    assert {length(child, table) for child in children[0]} == {2000}


@given(cases(largest=10))
def test_the_fast_search_ends_where_no_move_helps(case):
    table, tours, _ = case
    roads, tour = Roads(table), tours[0, 0]
    while not np.array_equal(better := shortened(tour, range(len(tour)), roads), tour):
        assert sorted(better) == sorted(tour)
        assert length(better, table) < length(tour, table)
        tour = better
    rivals = [tour, *exchanges(tour), *(reversals(tour) if roads.symmetric else [])]
    assert length(tour, table) <= min(length(rival, table) for rival in rivals) + 1e-6


@given(cases(largest=60))
def test_a_greedy_tour_always_goes_to_the_nearest_city_left(case):
    table, _, rng = case
    tour = greedy_tour(Roads(table), rng)
    assert sorted(tour) == list(range(len(table)))
    for place in range(1, len(tour)):
        assert table[tour[place - 1], tour[place]] == table[tour[place - 1], tour[place:]].min()


@given(cases(largest=30))
def test_removing_tolls_shortens_every_tour_by_the_cheapest_assignment(case):
    table, tours, _ = case
    barred = table + np.diag([np.inf] * len(table))
    tolls, reduced = barred[linear_sum_assignment(barred)].sum(), without_tolls(table)
    assert reduced.min() >= 0
    for tour in tours[0]:
        assert length(tour, table) - length(tour, reduced) == pytest.approx(tolls, abs=1e-6)


@given(cases(largest=30))
def test_patching_gives_a_tour_and_finds_an_obvious_one(case):
    table, tours, rng = case
    assert sorted(patched_tour(Roads(table), rng)) == list(range(len(table)))
    table, hidden = np.ones_like(table), tours[0, 0]
    table[hidden, np.roll(hidden, -1)] = 0
    assert set(edges(patched_tour(Roads(table), rng))) == set(edges(hidden))


@pytest.mark.parametrize("crossover", [nearest_city, edge_assembly])
def test_a_hybrid_on_the_engine_goes_round_a_circle(crossover):
    points = np.exp(2j * np.pi * np.arange(15) / 15)
    table = abs(points[:, None] - points)
    result = lga.evolve(
        lga.Problem(partial(length, table=table), permutation=15, minimize=True),
        lga.Settings(generations=2),
        runs=2,
        seed=1,
        crossover=partial(crossover, distances=table),
        improvement=partial(two_opt, distances=table),
    )
    assert result.best_fitness[:, -1] == pytest.approx(30 * np.sin(np.pi / 15))


@pytest.mark.parametrize("operator", [nearest_city, edge_assembly, two_opt])
def test_distances_for_other_cities_are_refused(operator, rng):
    tours = np.arange(5)[None, None]
    with pytest.raises(lga.InputError, match="5 cities, but the distances are for 6"):
        operator(tours, tours, rng, np.ones((6, 6)))
