"""Time a move of every live panel in the course, against `ipywidgets.interact`'s way of drawing.

Usage: python tests/benchmarks/panels.py [NOTEBOOK ...] [--repeats 3] [--old COMMIT]

Each panel is timed going from its start to both ends of each control, and back to the start from
one of them. Every move has a new panel, which remembers at most the runs of its start. The old side
calls the function, with nothing remembered, and renders its figure as `plt.show()` does in a
notebook. With --old, that side takes the notebook's cells from a commit, but runs today's `lga`.
"""

import argparse
import gc
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import ipywidgets
import matplotlib
from IPython.core.pylabtools import print_figure
from matplotlib import pyplot

from lga._core.picture_files import png
from lga.course._live import Panel
from lga.course._notebooks import all_notebooks, cells_of

sys.path.append(str(Path(__file__).parents[1]))
from live_panels import ends_of, is_panel, panels_in


def forget(function):
    """Empty the notebook's caches, as they were before its panel was first shown."""
    for value in list(function.__globals__.values()):
        if hasattr(value, "cache_clear"):
            value.cache_clear()


def milliseconds(action, *arguments):
    started = time.process_time()
    action(*arguments)
    return 1000 * (time.process_time() - started)


def old_way(function, values):
    function(**values)
    for number in pyplot.get_fignums():
        print_figure(pyplot.figure(number), "png", bbox_inches="tight", base64=True)
    pyplot.close("all")


def time_panel(function, controls, old_function, options, label):
    """Give the old and the new time at each setting."""
    widgets = Panel(function, **controls).controls
    start = {name: widget.value for name, widget in widgets.items()}
    moves = [
        (name, start[name], end)
        for name, widget in widgets.items()
        for end in ends_of(widget)
        if end != start[name]
    ]
    moves.insert(0, (moves[0][0], moves[0][2], moves[0][1]))  # back to the start
    times = {}
    for name, origin, goal in moves:
        old, new = [], []
        for _ in range(options.repeats):
            forget(function)
            panel = Panel(function, **controls)
            if origin != start[name]:
                panel.controls[name].value = origin
                forget(function)  # or coming back would cost nothing
            new.append(milliseconds(setattr, panel.controls[name], "value", goal))
            assert not panel.error.value, panel.error.value
            forget(function)
            old.append(milliseconds(old_way, old_function, start | {name: goal}))
        times[f"{name}={goal}"] = median(old), median(new)
        if options.pictures:
            (options.pictures / f"{label} {len(times)}.png").write_bytes(png(panel.pixels))
        ipywidgets.Widget.close_all()
        gc.collect()
    return times


def main(options):
    matplotlib.use("agg")
    pyplot.show = lambda: None  # old_way does its work
    olds, news, worst = [], [], (0, "")
    print(f"{'ms of processor time':24}{'old':>6}{'new':>6}{'ratio':>7}   slowest new setting")
    for path in all_notebooks():
        short, cells = path.name.partition("-")[0], cells_of(path)
        if short not in (options.notebooks or [short]) or not any(map(is_panel, cells)):
            continue
        panels = old_panels = panels_in(cells)
        if options.old:
            command = ["git", "show", f"{options.old}:./{path.name}"]
            old_cells = json.loads(subprocess.check_output(command, cwd=path.parent))["cells"]
            old_panels = panels_in(old_cells)
        for (function, controls), (old_function, _) in zip(panels, old_panels, strict=True):
            label = f"{short} {function.__name__}"
            times = time_panel(function, controls, old_function, options, label)
            old, new = (median(side) for side in zip(*times.values(), strict=True))
            slowest, setting = max((pair[1], setting) for setting, pair in times.items())
            olds.append(old)
            news.append(new)
            worst = max(worst, (slowest, f"{label}, {setting}"))
            print(
                f"{label:24}{old:6.0f}{new:6.0f}{old / new:7.1f}{slowest:6.0f} at {setting}",
                flush=True,
            )
    old, new = median(olds), median(news)
    print(f"{'the median panel':24}{old:6.0f}{new:6.0f}{old / new:7.1f}   (the target is 3)")
    print(
        f"The median of the ratios is {median(a / b for a, b in zip(olds, news, strict=True)):.1f}."
    )
    print(f"The slowest move takes {worst[0]:.0f} ms (the target is {old:.0f}): {worst[1]}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", help="such as 3a; by default, all")
    parser.add_argument("--repeats", type=int, default=3, help="of each move; the median counts")
    parser.add_argument("--old", metavar="COMMIT", help="where the old side's cells come from")
    parser.add_argument("--pictures", type=Path, help="a folder to save every picture in")
    main(parser.parse_args())
