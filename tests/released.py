"""Work whose outcome is stored in `tests/released`, as the first release gave it.

`python tests/released.py` adds any runs that are missing. Each checkpoint beside them is of
format 1, made by that release, and was broken off at generation 5 unless it is called finished.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import lga
from lga.applications import pictures
from lga.companions import climbers, haupt, prisoners_dilemma
from lga.operators import (
    crossover,
    encoding,
    improvement,
    mutation,
    niching,
    penalty,
    permutations,
    replacement,
    scaling,
    selection,
)
from lga.problems import EIGHT_CITIES, F1, F2, F3, F5, deceptive

FOLDER = Path(__file__).with_suffix("")
SMALL = lga.Settings(8, 6, 12)
LIMITED = replace(F1, constraint=lambda x: [1 - x[0], x[1] - 2])
TRADE = lga.Problem(lambda x: x[:2], F1.ranges, objectives=2, vectorized=True)


def evolve(problem=F1, settings=SMALL, runs=3, **options):
    return lga.evolve(problem, settings, runs, seed=1, record="last", **options)


def halves(mothers, fathers, rng):
    swap = rng.random(mothers.shape) < 0.5
    return np.where(swap, fathers, mothers), np.where(swap, mothers, fathers)


def twice_with_one_source_of_noise():
    noise = np.random.default_rng(5)
    problem = replace(F1, fitness=lambda x: F1.fitness(x) + noise.random(x.shape[1]))
    evolve(problem)
    return evolve(problem)


RESUMABLE = {
    "plain": {},
    "cache-and-gap": {"cache": 2, "generation_gap": 0.5},
    "islands": {"islands": lga.Islands(2, 3)},
    "patience": {"patience": 3},
    "reals": {"encoding": encoding.real, "selection": partial(selection.tournament, size=3)},
    "constraint": {"problem": LIMITED},
    "objectives": {"problem": TRADE},
    "tours": {"problem": EIGHT_CITIES.problem},
}
OPTIONS = RESUMABLE | {
    "study": {"settings": lga.Settings(20, 10, 30), "runs": 200},
    "blocks": {"problem": F5, "settings": lga.Settings(100, 17, 4), "runs": 45},
    "odd": {"settings": lga.Settings(7, [3, 26, 60], 9, 0.9, 0.4, False, 0)},
    "one bit": {"problem": lga.Problem(lambda b: b[0], bits=1)},
    "64 bits": {"problem": deceptive(16, 4)},
    "130 bits": {"problem": deceptive(26, 5), "crossover": crossover.uniform},
    "minimise": {"problem": replace(F2, minimize=True), "encoding": encoding.gray},
    "sign": {"problem": F3, "encoding": encoding.sign_and_magnitude, "target": 45},
    "start": {"start": ["1" * 18, "0" * 18], "crossover": crossover.two_point},
    "own crossover": {"crossover": halves, "mutation": mutation.by_position},
    "by fitness": {"problem": LIMITED, "mutation": mutation.by_fitness},
    "growing": {"problem": LIMITED, "penalty": partial(penalty.growing, strength=9)},
    "heuristic": {"encoding": encoding.real, "crossover": crossover.heuristic},
    "sharing": {"scaling": niching.sharing, "selection": selection.universal},
    "sigma": {"scaling": scaling.sigma, "selection": selection.remainder},
    "cells": {"selection": niching.cellular, "replacement": replacement.if_better},
    "fittest": {"replacement": replacement.fittest, "generation_gap": 2},
    "lifespan": {"replacement": replacement.with_lifespan, "generation_gap": 0.25},
    "bit flip": {"improvement": improvement.bit_flip},
    "plus or minus": {"improvement": improvement.plus_minus_one, "runs": 1},
    "annealing": {"improvement": partial(climbers.annealing, steps=20)},
    "steepest": {"improvement": climbers.steepest_ascent},
    "pmx": {"problem": EIGHT_CITIES.problem, "crossover": permutations.pmx},
    "rough": {"approximation": lambda g: (lambda x: 50 + g + x[0]) if g < 10 else None},
}
WORK = {name: partial(evolve, **options) for name, options in OPTIONS.items()} | {
    "noise": twice_with_one_source_of_noise,
    "algorithm 1": partial(lga.algorithm_1, F1, runs=3, seed=1, record="last"),
    "haupt binary": partial(haupt.binary, F1, SMALL, 3, 1, record="last"),
    "haupt continuous": partial(haupt.continuous, F1, SMALL, 3, 1, record="last"),
    "dilemma": partial(prisoners_dilemma.evolve, runs=3, seed=1, generations=6),
    "judge": lambda: evolve(pictures.problem(pictures.scripted_judge("white", seed=1)), runs=1),
}


def outcome(result):
    return {
        "best": result.best_fitness,
        "mean": result.mean_fitness,
        "evaluations": result.evaluations,
        "genes": result.final.genes[[0, -1], :8],
    }


def bred(elitism):
    strings = np.random.default_rng(1).integers(2, size=(6, 47))[[0, 1, 2, 3, 4, 5, 5, 0]]
    settings = replace(pictures.SETTINGS, elitism=elitism)
    return pictures.breed(strings, [1, 9, 3, 0, 2, 7, 4, 5], settings, seed=2)


def _store():
    with np.load(FOLDER / "runs.npz") as archive:
        arrays = dict(archive)
    for name, work in WORK.items():
        if f"{name}/best" not in arrays:
            arrays |= {f"{name}/{part}": array for part, array in outcome(work()).items()}
    np.savez_compressed(FOLDER / "runs.npz", **arrays)


if __name__ == "__main__":
    _store()
