"""One habit for one thing: how a seed is given, and how a ready-made problem is asked for."""

import inspect
import pkgutil
from dataclasses import replace
from functools import partial
from importlib import import_module

import numpy as np
import pytest

import lga
from lga import applications as studies
from lga import companions, course
from lga.problems import EIGHT_CITIES, F1, SQUARE, Knapsack

TINY = lga.Settings(4, 6, 2)
SCAN = 255 * np.random.default_rng(0).random((16, 16))
TOWN = studies.rehabilitation.invented_town(2, 1, budget=1_500_000)
BONDS = studies.spin_glass.random_bonds(2, 6, seed=0)
READINGS = studies.daylight.synthetic_readings(2, seed=0)
WARP = [0.5, 1, 0, 0, 0, 0, 1, 0, 1]
NOISY = {"noise": 0.1}


def curve(function, *arguments, **options):
    return lambda seed: function(*arguments, seed=seed, **options).mean_fitness


def plan(function, *arguments):
    return lambda seed: function(TOWN, *arguments, seed=seed).plans


def shuffle(genes, score, rng):
    shuffle.drawn = rng.random()
    return genes


# For each function that takes a seed: a quick call, which gives numbers that depend on it.
CALLS = {
    "evolve": curve(lga.evolve, F1, TINY),
    "algorithm_1": curve(lga.algorithm_1, F1, TINY),
    "solve": curve(lga.solve, F1, budget=100),
    "Search": lambda seed: lga.Search(F1, seed=seed).ask(),
    "race": lambda seed: [*lga.race(F1, ["random search"], 20, 3, seed).scores.values()],
    "tune": lambda seed: lga.tune(F1, TINY, 1, seed, meta=TINY).score,
    "shrink_bounds": lambda seed: lga.shrink_bounds(F1, TINY, seed=seed).best.unknowns,
    "climb": lambda seed: lga.climb(lga.evolve(F1, TINY), shuffle, seed=seed) and shuffle.drawn,
    "lgados.run": curve(lga.lgados.run, SQUARE, TINY),
    "lgados.Lgados": lambda seed: lga.lgados.Lgados(SQUARE, TINY, seed).main().mean_fitness,
    "analysis.takeover_time": lambda seed: lga.analysis.takeover_time([1, 2, 3, 4], seed=seed),
    "buildings.search": curve(
        studies.buildings.search,
        replace(studies.buildings.SETTINGS, population_size=2, generations=1),
    ),
    "daylight.synthetic_readings": lambda seed: studies.daylight.synthetic_readings(1, seed).inside,
    "daylight.track": lambda seed: [
        each.mean_fitness
        for each in studies.daylight.track(READINGS, TINY, 1, seed, window=9).values()
    ],
    "lighting.genetic": lambda seed: studies.lighting.genetic(TINY, seed)(READINGS),
    "liquid_crystals.measure": partial(studies.liquid_crystals.measure, **NOISY),
    "twisted_crystals.measure": partial(studies.twisted_crystals.measure, 2, **NOISY),
    "pictures.breed": partial(studies.pictures.breed, np.eye(36, 47, dtype=int), np.ones(36)),
    "pictures.scripted_judge": lambda seed: studies.pictures.scripted_judge("white", 3, seed)(
        np.zeros((30, 4, 4, 3))
    ),
    "registration.differences": lambda seed: studies.registration.differences(
        SCAN, SCAN, share=0.5, seed=seed
    )(WARP),
    "registration.approximation": lambda seed: studies.registration.approximation(
        SCAN, SCAN, 9, [(0.5, 1)], seed
    )(1)(np.transpose([WARP])),
    "rehabilitation.climber": plan(studies.rehabilitation.climber, 3),
    "rehabilitation.sparse_guesses": plan(studies.rehabilitation.sparse_guesses, 2, 3),
    "rehabilitation.standard_ga": plan(studies.rehabilitation.standard_ga, 200),
    "rehabilitation.messy_ga": plan(studies.rehabilitation.messy_ga, 3, 400),
    "spin_glass.random_bonds": partial(studies.spin_glass.random_bonds, 2, 4),
    "spin_glass.anneal": partial(studies.spin_glass.anneal, [BONDS] * 9, 1),
    "spin_glass.ground_energies": partial(
        studies.spin_glass.ground_energies, 2, 4, 6, settings=TINY
    ),
    "tsp.solve": curve(studies.tsp.solve, EIGHT_CITIES.distances, local_search=False),
    "bentley.evolve": curve(companions.bentley.evolve, F1, lga.Settings(10, 6, 2)),
    "haupt.binary": curve(companions.haupt.binary, F1, lga.Settings(8, 6, 2)),
    "haupt.continuous": curve(companions.haupt.continuous, F1, lga.Settings(8, 6, 2)),
    "michalewicz.evolve": curve(companions.michalewicz.evolve, F1, TINY),
    "prisoners_dilemma.evolve": curve(companions.prisoners_dilemma.evolve, generations=2),
    "xu.Setup": lambda seed: companions.xu.Setup(seed=seed, float_ranges=[(0, 1)]).seed,
    "xu.run": curve(
        companions.xu.run, companions.xu.Setup(generations=2, float_ranges=[(0, 1)]), lambda x: x[0]
    ),
}
# Each of these is slow, or gives no numbers, and hands its seed to one of those above or to the
# same helper. The last four only report a seed.
OTHERS = {
    "daylight.readings_from", "liquid_crystals.boil_and_shrink", "liquid_crystals.hybrid",
    "course.case_record", "course.gallery", "course.one_generation",
    "Race", "Result", "Rounds", "Tuning",
}  # fmt: skip


@pytest.mark.parametrize("name", CALLS)
def test_a_generator_serves_as_a_seed_and_moves_on(name):
    rng = np.random.default_rng(1)
    first, again = CALLS[name](seed=rng), CALLS[name](seed=np.random.default_rng(1))
    assert np.array_equal(first, again)
    assert rng.random() != np.random.default_rng(1).random()
    with pytest.raises(lga.InputError, match=r"[Ss]eed"):
        CALLS[name](seed="one")


def test_every_function_with_a_seed_is_listed():
    modules = [each.name for each in pkgutil.walk_packages(lga.__path__, "lga.")]
    found = {}
    for module in map(import_module, ["lga", *(name for name in modules if "._" not in name)]):
        prefix = module.__name__.rpartition(".")[2] + "." if module is not lga else ""
        for name in module.__all__:
            item = getattr(module, name)
            is_ours = inspect.isfunction(item) or inspect.isfunction(
                getattr(item, "__init__", None)
            )
            if is_ours and "seed" in inspect.signature(item).parameters:
                found.setdefault(item, prefix + name)
    assert set(found.values()) == {*CALLS, *OTHERS}


@pytest.mark.parametrize("search", [lga.evolve, lga.lgados.run, partial(lga.solve, budget=100)])
def test_a_run_from_a_generator_reports_a_number_that_repeats_it(search):
    result = search(SQUARE, seed=np.random.default_rng(1))
    assert np.array_equal(search(SQUARE, seed=result.seed).mean_fitness, result.mean_fitness)


SACK = Knapsack([1, 2], [3, 4], 2)


@pytest.mark.parametrize("maker", [EIGHT_CITIES, SACK, course.Board("word", "student")])
def test_ready_made_things_give_their_problem_by_a_call(maker):
    assert isinstance(maker.problem(), lga.Problem)
    assert maker.problem("mine").name == maker.problem(name="mine").name == "mine"


def test_cities_still_give_their_problem_without_brackets():
    problem = replace(EIGHT_CITIES.problem, name="released")
    assert isinstance(problem, lga.Problem)
    assert EIGHT_CITIES.problem == EIGHT_CITIES.problem()
    assert problem.score(range(8)) == EIGHT_CITIES.length(range(8))


@pytest.mark.parametrize("search", [lga.evolve, lga.solve, lga.race])
@pytest.mark.parametrize("slip", [SACK, SACK.problem, EIGHT_CITIES])
def test_a_forgotten_call_is_named(search, slip):
    with pytest.raises(lga.InputError, match=r"knapsack\.problem\(\)"):
        search(slip)
