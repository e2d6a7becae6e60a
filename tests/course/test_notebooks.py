"""What every notebook must be. nbval runs them; these tests read them, and move their sliders."""

import json
import re

import nbformat
import pytest
from live_panels import assert_drawn_as_from_scratch, ends_of, is_panel, painted_figures, panels_in

from lga._io.bundle import EXERCISES, NOTEBOOKS, SOLUTIONS
from lga.course._check import all_checks
from lga.course._live import Panel
from lga.course._maintain.student_version import student_version
from lga.course._notebooks import (
    WIDGET_TAG,
    all_notebooks,
    cells_of,
    pictures_of,
    source_of,
    tags_of,
)


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def code_cells(path):
    return [cell for cell in cells_of(path) if cell["cell_type"] == "code"]


SOLVED = sorted(SOLUTIONS.glob("*.ipynb"))
WITH_PANELS = [path for path in all_notebooks() if any(map(is_panel, code_cells(path)))]


@each(all_notebooks())
def test_outputs_are_committed_clean_and_small(path):
    text = path.read_text("utf-8")
    nbformat.validate(json.loads(text))
    assert len(text) < 500_000
    assert "widgets" not in json.loads(text)["metadata"]
    run = [cell for cell in code_cells(path) if WIDGET_TAG not in tags_of(cell)]
    assert [cell["execution_count"] for cell in run] == list(range(1, len(run) + 1))
    for output in (output for cell in run for output in cell["outputs"]):
        assert output["output_type"] != "error"
        assert output.get("name") != "stderr"
        words = "".join(output.get("text", output.get("data", {}).get("text/plain", "")))
        assert not re.search(r"(^|[\s'\"(])/\w+/|<Axes|<matplotlib| at 0x|%\|", words), words


@each(all_notebooks())
def test_links_stay_inside_the_copied_course(path):
    prose = "".join(source_of(cell) for cell in cells_of(path) if cell["cell_type"] == "markdown")
    home = EXERCISES if path in SOLVED else path.parent
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", prose):
        assert target.endswith(".ipynb")
        assert (home / target).exists()


@each(all_notebooks())
def test_a_figures_cell_draws_one_picture_and_a_widget_follows_one(path):
    seen_picture = False
    for cell in code_cells(path):
        if any(tag.startswith("figure-") for tag in tags_of(cell)):
            assert len(pictures_of(cell)) <= 1
        assert "interact(" not in source_of(cell)
        if WIDGET_TAG in tags_of(cell):
            assert seen_picture
        seen_picture = seen_picture or bool(pictures_of(cell))


@each(WITH_PANELS)
def test_a_saved_panel_is_one_picture(path):
    for cell in filter(is_panel, code_cells(path)):
        [output] = cell["outputs"]
        assert set(output["data"]) == {"image/png", "text/plain"}


@each(WITH_PANELS)
def test_panels_draw_at_both_ends_of_every_control(path, monkeypatch):
    """A panel's cell may rely only on the cells tagged `setup`, which keeps this quick."""
    figures = painted_figures(monkeypatch)
    for function, controls in panels_in(cells_of(path)):
        panel = Panel(function, **controls)
        assert panel.controls
        for control in panel.controls.values():
            start = control.value
            for end in ends_of(control):
                control.value = end
                assert (panel.error.value, panel.printed.outputs) == ("", ())
                assert any(ax.has_data() for ax in figures[-1].axes)
            last = {name: each.value for name, each in panel.controls.items()}
            control.unobserve_all()  # it goes back without costing another picture
            control.value = start
        assert_drawn_as_from_scratch(panel, figures[-1], last)


@each([path for path in all_notebooks() if WIDGET_TAG in path.read_text("utf-8")])
def test_the_cells_that_nbval_skips_run(path):
    namespace = {"__name__": "notebook"}
    for cell in code_cells(path):
        if {"setup", WIDGET_TAG} & set(tags_of(cell)):
            exec(source_of(cell), namespace)


@each(SOLVED)
def test_the_student_notebook_is_the_solved_one_without_its_solutions(path):
    student = (EXERCISES / path.name).read_text("utf-8")
    assert json.loads(student) == student_version(json.loads(path.read_text("utf-8")))
    assert "SOLUTION" not in student


@each(SOLVED)
def test_every_check_is_called_in_a_graded_cell(path, root):
    chapter = path.stem.removeprefix("chapter-")
    graded = [
        cell for cell in code_cells(path) if cell["metadata"].get("nbgrader", {}).get("grade")
    ]
    called = re.findall(r'check\(\s*"([^"]+)"', "".join(map(source_of, graded)))
    known = {name for name in all_checks() if name.startswith(chapter + ".")}
    assert len(set(called)) == len(called)
    assert set(called) <= known
    # A check that has been superseded stays, for the notebooks that students already have.
    released = "".join(
        each.read_text("utf-8") for each in root.glob("tests/released/chapter-*.txt")
    )
    assert known - set(called) <= set(re.findall(r'check\(\s*"([^"]+)"', released))


@each(sorted(NOTEBOOKS.glob("[67]*.ipynb")))
def test_a_study_opens_with_its_findings(path):
    opening = source_of(cells_of(path)[0])
    assert re.findall(r"^\| (\w[^|]*) \| .+ \|$", opening, re.MULTILINE) == [
        "The source reports",
        "We get",
        "The best simple method gets",
        "The data",
    ]
