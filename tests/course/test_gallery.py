import io
import subprocess
import sys
from base64 import b64decode
from dataclasses import replace

import numpy as np
import pytest
from ipywidgets import Button, Dropdown, Image, Label
from live_panels import pixels_of
from matplotlib.image import imread

import lga
from lga.applications import pictures
from lga.course import gallery

SMALL = replace(pictures.SETTINGS, population_size=4)


def find(widget, kind):
    inner = [found for child in getattr(widget, "children", ()) for found in find(child, kind)]
    return [widget] if isinstance(widget, kind) else inner


def files(widget):
    return [bytes(image.value) for image in find(widget, Image)]


def test_a_scripted_judge_breeds_its_favourite_through_the_controls():
    widget = gallery(replace(pictures.SETTINGS, mutation_probability=0), seed=1)
    menus, [button] = find(widget, Dropdown), find(widget, Button)
    assert "lga-gallery" in widget._dom_classes
    assert button.description == "Breed the next generation"
    assert [menu.options for menu in menus] == [tuple(range(10))] * 36

    judge, means = pictures.scripted_judge("white", fickleness=0), []
    for generation in range(1, 5):
        assert find(widget, Label)[0].value == f"Generation {generation}"
        assert {menu.value for menu in menus} == {0}
        shown = files(widget)[:36]
        scores = judge(np.rint(255 * np.array([imread(io.BytesIO(png)) for png in shown])))
        means.append(scores.mean())
        for menu, score in zip(menus, scores, strict=True):
            menu.value = int(score) if score >= np.median(scores) else 0
        button.click()
        assert files(widget)[35 + generation :] == [shown[scores.argmax()]]
    assert means[-1] > means[0] + 1


def test_each_menu_scores_the_picture_above_it():
    widget = gallery(replace(SMALL, mutation_probability=0), seed=1)
    before = files(widget)
    find(widget, Dropdown)[2].value = 1
    find(widget, Button)[0].click()
    assert len(set(before)) == 4
    assert set(files(widget)) == {before[2]}


def test_breeding_with_no_scores_works_and_a_seed_repeats_it():
    widgets = [gallery(SMALL, seed) for seed in (1, 1, 2)]
    for widget in widgets:
        find(widget, Button)[0].click()
        assert find(widget, Label)[0].value == "Generation 2"
    assert files(widgets[0]) == files(widgets[1]) != files(widgets[2])


def test_ipywidgets_is_not_loaded_until_it_is_needed():
    script = "import sys, lga.course; sys.exit('ipywidgets' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_without_ipywidgets_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(lga.InputError, match=r"\[notebooks\]"):
        gallery()


def test_a_seed_given_in_place_of_the_settings_is_explained():
    with pytest.raises(lga.InputError, match="Settings"):
        gallery(1)


def test_a_saved_gallery_is_a_sheet_of_its_pictures(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda *bundles, raw: shown.extend(bundles))
    widget = gallery(seed=1)
    widget._ipython_display_()
    sheet, first = pixels_of(b64decode(shown[1]["image/png"])), pixels_of(files(widget)[0])
    assert sheet.shape[:2] == (6 * (len(first) + 4),) * 2
    assert np.array_equal(sheet[2 : 2 + len(first), 2 : 2 + len(first)], first)
