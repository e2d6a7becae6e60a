"""Files in today's formats, stored so that a later release must still open them.

`python tests/test_stored_files.py` makes any that are missing. Never make one again.
"""

import shutil
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import lga

FOLDER = Path(__file__).with_name("stored")
SETTINGS = lga.Settings(8, 6, 12)


class Gear:
    """A cost that counts its calls, and fails after `limit` of them."""

    calls, limit = 0, np.inf

    @staticmethod
    def cost(teeth, width, metal):
        Gear.calls += 1
        if Gear.calls > Gear.limit:
            raise KeyboardInterrupt
        return teeth * width * {"steel": 1.0, "brass": 1.6}[metal]


GEAR = lga.Problem(
    Gear.cost,
    unknowns={
        "teeth": lga.Whole(12, 60),
        "width": lga.Real(0.001, 1, log=True),
        "metal": lga.Choice(["steel", "brass"]),
    },
    constraint=lambda teeth, width, metal: 2 - teeth * width,
    minimize=True,
)


def evolve(settings=SETTINGS, **options):
    return lga.evolve(GEAR, settings, runs=2, seed=1, record=True, **options)


def carried_on(search, generations):
    for _ in range(generations):
        search.tell([Gear.cost(**candidate) for candidate in search.ask()])
    return search


def assert_same(result, other):
    assert np.array_equal(result.history.genes, other.history.genes)
    np.testing.assert_allclose(result.best_fitness, other.best_fitness, rtol=1e-12)
    assert result.best.values == pytest.approx(other.best.values)


@pytest.fixture
def stored(tmp_path):
    return lambda name: shutil.copy(FOLDER / f"{name}.npz", tmp_path)


def test_a_result_opens_whole(stored):
    assert_same(lga.load(stored("result-1")), evolve())


def test_a_search_goes_on_to_the_unbroken_run(stored):
    assert_same(carried_on(lga.load(stored("search-1"), GEAR), 8).result, evolve())


def test_a_checkpoint_is_extended_to_the_unbroken_run(stored):
    seen = []
    assert_same(evolve(checkpoint=stored("checkpoint-2"), observer=seen.append), evolve())
    assert seen[0].generation == 6


def test_a_checkpoint_of_solve_is_not_paid_for_twice(stored):
    Gear.calls = 0
    result = lga.solve(GEAR, budget=400, seed=1, checkpoint=stored("journal-1"))
    assert result.total_evaluations > 350
    assert Gear.calls < 250  # the file holds nearly 200


def _save_search(path):
    search = carried_on(lga.Search(GEAR, SETTINGS, runs=2, seed=1, record=True), 4)
    search.ask()
    search.save(path)


def _save_journal(path):
    Gear.calls, Gear.limit = 0, 200
    with suppress(KeyboardInterrupt):
        lga.solve(GEAR, budget=400, seed=1, checkpoint=path)
    Gear.limit = np.inf


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    makers = {
        "result-1": lambda path: evolve().save(path),
        "search-1": _save_search,
        "checkpoint-2": lambda path: evolve(lga.Settings(8, 6, 5), checkpoint=path),
        "journal-1": _save_journal,
    }
    for name, make in makers.items():
        if not (path := FOLDER / f"{name}.npz").exists():
            make(path)
