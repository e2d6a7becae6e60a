"""Live panels: what they show must be what plain matplotlib would, whatever a student writes."""

import base64
import subprocess
import sys
import threading
import warnings

import ipywidgets
import matplotlib
import numpy as np
import pytest
from live_panels import assert_drawn_as_from_scratch, painted_figures, pixels_of
from matplotlib import pyplot as plt

from lga import plots
from lga._core.errors import InputError
from lga.course import live
from lga.course._execution import execute
from lga.course._live import Panel
from lga.plots._stamps import Stamp

X = np.linspace(1, 10, 30)


@pytest.fixture
def figures(monkeypatch):
    return painted_figures(monkeypatch)


def line(height=1.0):
    plots.axes(xlabel="$x$", ylabel="$y$").plot([0, 1], [0, height])


EDITS = {
    "nothing": lambda ax: None,
    "title": lambda ax: ax.set_title("two\nlines"),
    "title's colour": lambda ax: ax.title.set_color("red"),
    "title's weight": lambda ax: ax.title.set_fontweight("bold"),
    "faint title": lambda ax: ax.title.set_alpha(0.3),
    "clipped text": lambda ax: ax.text(9.5, 5, "runs off the edge", clip_on=True),
    "label": lambda ax: ax.set_ylabel("another"),
    "label's colour": lambda ax: ax.xaxis.label.set_color("red"),
    "suptitle": lambda ax: plt.suptitle("above"),
    "log scale": lambda ax: ax.set_yscale("log"),
    "symlog scale": lambda ax: ax.set_yscale("symlog"),
    "upside down": lambda ax: ax.invert_yaxis(),
    "no grid": lambda ax: ax.grid(False),
    "grid on top": lambda ax: ax.set_axisbelow(False),
    "tick style": lambda ax: ax.tick_params(labelsize=16, direction="in"),
    "one red tick": lambda ax: ax.get_xticklabels()[2].set_color("red"),
    "named ticks": lambda ax: ax.set_xticks([2, 4], ["a long name", "b"], rotation=90),
    "formatter": lambda ax: ax.yaxis.set_major_formatter(lambda value, _: f"{value:.3f} m"),
    "ticks on top": lambda ax: ax.xaxis.tick_top(),
    "minor ticks": lambda ax: ax.minorticks_on(),
    "moved spine": lambda ax: ax.spines["left"].set_position(("data", 5)),
    "no axis": lambda ax: ax.axis("off"),
    "offset": lambda ax: (ax.plot(X, 1e9 * X), ax.set_title("long enough to meet the offset " * 2)),
    "dark ground": lambda ax: ax.set_facecolor("0.3"),
    "legend outside": lambda ax: ax.legend(loc="upper left", bbox_to_anchor=(1, 1)),
    "figure's legend": lambda ax: ax.figure.legend(loc="outside right upper"),
    "twin": lambda ax: ax.twinx().plot(X, -X, "r"),
    "colour bar": lambda ax: plt.colorbar(ax.scatter(X, X, c=X)),
    "inset": lambda ax: ax.inset_axes((0.1, 0.6, 0.3, 0.3)).plot(X),
    "image": lambda ax: ax.imshow(np.eye(10)),
    "size": lambda ax: ax.figure.set_size_inches(4, 3),
    "show": lambda ax: plt.show(),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_comes_and_goes_without_a_trace(edit, figures):
    def draw(edited=False):
        ax = plots.axes(xlabel="x", ylabel="y", title="plain")
        ax.plot(X, X, label="line")
        if edited:
            EDITS[edit](ax)

    panel = Panel(draw)
    for edited in True, False:
        panel.controls["edited"].value = edited
        assert not panel.error.value
        assert_drawn_as_from_scratch(panel, figures[-1], {"edited": edited})


def plain_pyplot(count=1):
    plt.plot(X, X**count)
    plt.ylabel("y" + "\nmore" * 2 * (count - 1))  # which in the end runs off the figure


def several_axes(count=1):
    _, grid = plt.subplots(1, count, sharey=True, squeeze=False)
    for ax in grid.flat:
        ax.plot(X, count * X)
    plt.suptitle(f"{count} axes")
    plt.tight_layout()


def polar(count=1):
    plt.subplot(projection="polar").plot(X, count * X)


@pytest.mark.parametrize("draw", [plain_pyplot, several_axes, polar])
def test_plain_pyplot_will_do(draw, figures):
    panel = Panel(draw, count=(1, 3))
    for count in 3, 2:
        panel.controls["count"].value = count
        assert_drawn_as_from_scratch(panel, figures[-1], {"count": count})


@pytest.mark.parametrize("edit", ["title", "named ticks", "legend outside", "tick style"])
def test_the_layout_makes_room_for_what_is_added(edit):
    def draw(edited=False):
        ax = plots.axes(xlabel="x", ylabel="y")
        ax.plot(X, X, label="line")
        if edited:
            EDITS[edit](ax)

    panel = Panel(draw)
    panel.controls["edited"].value = True
    picture = pixels_of(panel.picture.value)
    assert picture.shape == (380, 640, 3)
    assert (picture[[0, -1]] == 255).all()
    assert (picture[:, [0, -1]] == 255).all()


def test_a_move_that_changes_only_the_data_lays_out_nothing_and_draws_no_axis(monkeypatch):
    panel = Panel(line, height=(0.5, 1.0))
    before = panel.picture.value
    monkeypatch.setattr(Stamp, "of", None)
    monkeypatch.setattr("matplotlib.layout_engine.ConstrainedLayoutEngine.execute", None)
    panel.controls["height"].value = 0.7
    assert not panel.error.value
    assert panel.picture.value != before


def test_limits_stay_still_until_the_data_leaves_them_or_is_lost_in_them(figures):
    height = Panel(line, height=(0.0, 9.0)).controls["height"]
    height.value = 0.5
    assert figures[-1].axes[0].get_ylim() == pytest.approx((-0.05, 1.05))
    height.value = 3
    low, high = figures[-1].axes[0].get_ylim()
    assert low == pytest.approx(-0.05)
    assert 3 < high < 4
    height.value = 0.1
    assert figures[-1].axes[0].get_ylim() == pytest.approx((-0.005, 0.105))


def test_a_menu_frees_the_limits(figures):
    Panel(line, height=[1.0, 0.5]).controls["height"].value = 0.5
    assert figures[-1].axes[0].get_ylim() == pytest.approx((-0.025, 0.525))


def test_the_functions_own_limits_are_obeyed(figures):
    panel = Panel(lambda top=5: plots.axes().set(ylim=(0, top)) and None, top=(1, 9))
    panel.controls["top"].value = 4
    assert figures[-1].axes[0].get_ylim() == (0, 4)


def test_every_figure_is_shown_and_none_lingers():
    def draw(count=2):
        for _ in range(count):
            line()
            plt.show()

    panel = Panel(draw, count=(0, 2))
    assert pixels_of(panel.picture.value).shape == (760, 640, 3)
    panel.controls["count"].value = 0
    assert (panel.picture.value, panel.picture.layout.display) == (b"", "none")


def test_pyplot_and_other_panels_are_left_as_they_were():
    def restyled(height=1.0):
        matplotlib.rcParams["axes.facecolor"] = "black"
        plt.plot([0, height])

    mine, show = plt.figure(), plt.show
    first, second = Panel(line), Panel(restyled)
    before = first.picture.value
    first.controls["height"].value = 0.5
    second.controls["height"].value = 3
    first.controls["height"].value = 1
    assert first.picture.value == before
    assert (plt.get_fignums(), plt.gcf(), mine.axes, plt.show) == ([mine.number], mine, [], show)
    assert matplotlib.rcParams["axes.facecolor"] == "white"


@pytest.mark.filterwarnings("default")
def test_prints_and_warnings_belong_to_the_setting_that_is_shown():
    def draw(size=1):
        line()
        if size:
            print("size", size)
            warnings.warn("take care", stacklevel=1)

    panel = Panel(draw, size=(0, 2))
    panel.controls["size"].value = 2
    said = [output["text"] for output in panel.printed.outputs]
    assert said == ["size 2\n", "UserWarning: take care\n"]
    panel.controls["size"].value = 0
    assert panel.printed.outputs == ()


def test_an_error_names_its_line_and_the_next_good_move_mends_it():
    def draw(size=1):
        line()
        plt.title(f"<b>{1 / size}")

    panel = Panel(draw, size=(0, 2))
    good = panel.picture.value
    panel.controls["size"].value = 0
    for words in "ZeroDivisionError", "in draw: plt.title(f&quot;&lt;b&gt;", "faded picture":
        assert words in panel.error.value
    assert not plt.get_fignums()
    panel.controls["size"].value = 1
    assert (panel.error.value, panel.picture.value) == ("", good)


def test_an_error_that_only_drawing_finds_is_shown_and_mended_too():
    panel = Panel(lambda title="$x^$": plots.axes(title=title))
    assert "ValueError" in panel.error.value
    assert "faded picture" not in panel.error.value
    panel.controls["title"].value = "$x^2$"
    assert panel.error.value == ""
    assert panel.picture.value


def test_of_moves_that_arrive_during_a_drawing_only_the_newest_is_drawn():
    drawn, threads = [], []

    def draw(size=0):
        drawn.append(size)
        for later in (2, 3, 4) if size == 1 else ():
            threads.append(threading.Thread(target=setattr, args=(slider, "value", later)))
            threads[-1].start()
            while slider.value != later:
                threads[-1].join(0.01)
            threads[-1].join(0.05)  # by when it is waiting for its turn

    slider = Panel(draw, size=(0, 9)).controls["size"]
    slider.value = 1
    for thread in threads:
        thread.join()
    assert drawn == [0, 1, 4]


def test_controls_are_those_of_interact():
    def draw(a, b=3, c=0.5, d=True, e="y", f=7, g=None, **more):
        pass

    given = {"a": (0, 10), "b": (1, 9, 2), "c": (0, 1, 0.1), "e": ["x", "y"], "h": {"one": 1}}
    given["g"] = ipywidgets.fixed(5)
    theirs = ipywidgets.interactive(draw, **given).kwargs_widgets
    for ours, their in zip(Panel(draw, **given).controls.values(), theirs, strict=True):
        assert type(ours) is type(their)
        for trait in "value", "min", "max", "step", "options":
            assert getattr(ours, trait, None) == getattr(their, trait, None)


@pytest.mark.parametrize(
    ("function", "controls", "message"),
    [
        (None, {}, "no brackets after its name"),
        (line, {"hieght": (0, 1)}, "no argument called hieght. It has height"),
        (lambda size: None, {}, "Give size a default"),
        *[
            (line, {"height": bad}, "No control can be made from height=")
            for bad in [(5, 1), (0, 1, 0), (1,), ("a", "b"), [], None]
        ],
    ],
)
def test_bad_arguments_are_explained(function, controls, message):
    with pytest.raises(InputError, match=message):
        live(function, **controls)


def test_in_a_kernel_a_panel_is_saved_as_a_picture_and_later_cells_still_draw():
    sources = [
        "import matplotlib.pyplot as plt\nfrom lga.course import live",
        "def draw(n=2):\n    plt.plot([0, n])\n    plt.show()\nlive(draw)",
        "plt.plot([1, 2]);",
    ]
    cell = {"cell_type": "code", "metadata": {}}
    _, panel, later = execute([cell | {"id": f"c{n}", "source": s} for n, s in enumerate(sources)])
    widget, still = panel["outputs"]
    assert "application/vnd.jupyter.widget-view+json" in widget["data"]
    assert pixels_of(base64.b64decode(still["data"]["image/png"])).std() > 0
    assert ["image/png" in output["data"] for output in later["outputs"]] == [True]


def test_matplotlib_is_not_loaded_until_a_panel_is_made():
    script = "import sys; from lga.course import live; sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
