import base64
import io
import sys

import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image, ImageSequence

import lga
from lga import plots
from lga._core.film import Film
from lga._io.bundle import NOTEBOOKS
from lga.course._maintain.refresh import _tidied
from lga.course._notebooks import cells_of, pictures_of
from lga.plots import _films

# A red square crosses a white strip, so each frame must also rub out the last.
FRAMES = np.full((3, 4, 12, 3), 255, np.uint8)
for place, frame in enumerate(FRAMES):
    frame[:, 4 * place : 4 * place + 4, 1:] = 0
FILM = Film(list(FRAMES), [1, 0.5, 2])
SHORT = lga.Settings(population_size=4, generations=3)


def played(png):
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(png)))
    return [np.array(frame.convert("RGB")) for frame in frames]


def test_a_film_plays_its_frames_for_their_times_and_for_ever():
    assert np.array_equal(played(FILM._repr_png_()), FRAMES)
    file = Image.open(io.BytesIO(FILM._repr_png_()))
    assert (file.format, file.info["loop"]) == ("PNG", 0)
    assert [frame.info["duration"] for frame in ImageSequence.Iterator(file)] == [1000, 500, 2000]


def test_the_buttons_step_both_ways_and_stop_at_the_ends():
    controls, picture = FILM.buttons().children
    back, onward, counter = controls.children
    assert (back.description, onward.description) == ("Back", "Next")
    clicks = [back, onward, onward, onward, back, back]
    for button, place in zip(clicks, [0, 1, 2, 2, 1, 0], strict=True):
        button.click()
        assert np.array_equal(played(picture.value), [FRAMES[place]])
        assert counter.value == f"{place + 1} of 3"
        assert (back.disabled, onward.disabled) == (place == 0, place == 2)


def test_without_ipywidgets_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(lga.InputError, match=r"\[notebooks\]"):
        FILM.buttons()


def test_saving_a_notebook_does_not_flatten_a_film():
    cell = {"outputs": [{"data": {"image/png": base64.b64encode(FILM._repr_png_()).decode()}}]}
    [saved] = pictures_of(_tidied(cell))
    assert np.array_equal(played(base64.b64decode(saved)), FRAMES)


@pytest.mark.parametrize("name", ["1-a-first-search", "2-the-little-genetic-algorithm"])
def test_the_saved_notebook_holds_its_steps_and_its_climb(name):
    saved = [png for cell in cells_of(NOTEBOOKS / f"{name}.ipynb") for png in pictures_of(cell)]
    assert sum(Image.open(io.BytesIO(base64.b64decode(png))).is_animated for png in saved) == 2


@pytest.mark.parametrize("unknowns", [1, 2])
def test_each_frame_of_a_climb_shows_its_generation(unknowns, monkeypatch):
    photograph, seen = _films.photograph, []

    def spy(ax):
        seen.append((ax.get_title(), np.array(ax.collections[-1].get_offsets())))
        return photograph(ax)

    monkeypatch.setattr(_films, "photograph", spy)
    problem = lga.Problem(lambda x: sum(x**2), ranges=[(0, 1)] * unknowns)
    result = lga.evolve(problem, SHORT, runs=2, seed=1, record=True)
    film = plots.climb(result)

    titles, dots = zip(*seen, strict=True)
    places = result.history.unknowns[0]
    assert titles == ("generation 1", "generation 2", "generation 3")
    assert np.allclose(dots, places if unknowns == 2 else np.dstack([places, places**2]))
    assert np.array_equal(played(film._repr_png_()), [each.convert("RGB") for each in film.frames])
    assert pyplot.get_fignums() == []  # or a notebook would show a still picture as well


@pytest.mark.parametrize(
    ("unknowns", "generations", "record", "advice"),
    [(1, 3, False, "record=True"), (3, 3, True, "one or two"), (1, 201, True, "200 generations")],
)
def test_a_climb_that_cannot_be_shown_is_explained(unknowns, generations, record, advice):
    problem = lga.Problem(sum, ranges=[(0, 1)] * unknowns)
    result = lga.evolve(problem, lga.Settings(4, generations=generations), seed=1, record=record)
    with pytest.raises(lga.InputError, match=advice):
        plots.climb(result)
