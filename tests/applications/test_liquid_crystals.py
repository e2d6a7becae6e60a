from dataclasses import replace

import numpy as np
import pytest

import lga
from lga.applications import liquid_crystals as crystal
from lga.applications.liquid_crystals import boil_and_shrink
from lga.applications.optics import Layer, reflectivity

DATA = crystal.measure()


@pytest.fixture(scope="module")
def fit():
    return crystal.hybrid(DATA, seed=0)


def test_the_film_is_its_sub_layers_in_order():
    layers = [Layer(0.5, 1.5 + 0.005j, 1.7 + 0.005j, tilt) for tilt in (10, 70)]
    expected = [
        reflectivity(layers, crystal.ANGLES, light, above=1.8, below=1.46, wavelength=0.6328)
        for light in "ps"
    ]
    np.testing.assert_allclose(crystal.reflectivities([1, 1.5, 1.7, 10, 70]), expected)


def test_the_data_grows_from_a_quarter_to_all():
    schedule, truth = crystal.part_of_the_data(DATA + 0.5, stage=2), np.array(crystal.TRUTH)
    assert [schedule(g)(truth) / 0.25 for g in (1, 2, 3, 4)] == pytest.approx([16, 16, 32, 32])
    assert schedule(5) is None
    assert crystal.fitting_problem(DATA + 0.5).score(truth) == pytest.approx(64 * 0.25)


def test_sharpening_is_a_power_and_then_linear_scaling():
    # The squares are 1, 4 and 25. Their mean of 10 stays, and the best becomes 15.
    assert crystal.sharpened(np.array([1.0, 2, 5]), 1.5, power=2) == pytest.approx([7, 8, 15])


def test_the_hybrid_recovers_the_film(fit):
    assert (abs(fit.best.unknowns - crystal.TRUTH) < np.ptp(crystal.RANGES, axis=1) / 500).all()


def test_the_hybrid_beats_the_plain_ga_at_equal_evaluations(fit):
    plain = replace(
        crystal.SETTINGS, generations=fit.evaluations // 60 + 1, mutation_probability=None
    )
    result = lga.evolve(crystal.fitting_problem(DATA), plain, seed=0, progress=False)
    assert result.evaluations[0, -1] >= fit.evaluations
    assert fit.best.fitness < result.best.fitness / 10


def test_each_of_five_rounds_boils_six_times_and_keeps_the_six_winners_in_bounds(fit):
    assert len(fit.rounds.results) == 5
    for result, bounds in zip(fit.rounds.results, fit.rounds.bounds[1:], strict=False):
        variety = result.history.genes[0].std(axis=1).mean(axis=1).reshape(6, 33)
        assert (variety[:, 32] > variety[:, 29]).all()
        for end in 29, 62, 95, 128, 161, 194:
            winner = result.history.unknowns[0, end, result.history.fitness[0, end].argmin()]
            assert ((bounds[:, 0] <= winner) & (winner <= bounds[:, 1])).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: crystal.measure(-1), "negative"),
        (lambda: crystal.reflectivities([1, 1.5, 1.7]), "one tilt"),
        (lambda: crystal.hybrid(DATA[0]), "Rpp and Rss"),
        (lambda: crystal.fitting_problem(DATA, 0), "every"),
        (lambda: crystal.part_of_the_data(DATA, 0), "stage"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(lga.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("sign", "limit", "answer"), [(1, None, 0), (-1, None, 0), (-1, lambda x: 8 - x[0], 8)]
)
def test_bounds_close_on_the_best_whichever_way_the_problem_is_stated(sign, limit, answer):
    problem = lga.Problem(
        lambda x: 300 + sign * x[0] ** 2,
        [(-16, 16)],
        minimize=sign > 0,
        constraint=limit,
        vectorized=True,
    )
    [(low, high)] = boil_and_shrink(problem, lga.Settings(generations=30), seed=1).bounds[-1]
    assert low < answer < high
    assert 1.9 < high - low < 2.001  # halved four times, less any part cut off at a bound
