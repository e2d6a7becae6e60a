"""Count the pictures that Chromium shows while the slider of notebook 3a is dragged.

Usage: python tests/benchmarks/dragging.py [--drags 6] [--seconds 2]

It needs what tests/browser needs. These are times by the clock, so use a quiet machine.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parents[1] / "browser"))
from conftest import Lab, chromium, serving

# A picture counts once the browser has loaded it.
LISTEN = """panel => {
    window.seen = {loads: []};
    panel.addEventListener("load", () => seen.loads.push(performance.now()), true);
    addEventListener("mousedown", () => seen = {loads: [], down: performance.now()}, true);
    addEventListener("mouseup", () => seen.up = performance.now(), true);
}"""


def measure(lab, options):
    lab.open("notebooks/3a-test-functions.ipynb")
    lab.run_all()
    cell, panel = lab.cell("def try_a_rate"), lab.notebook.locator(".lga-panel")
    rates, delays = [], []
    for number in range(1, options.drags + 1):
        lab.run(cell)  # which makes the panel forget its runs, so that every picture is new
        lab.drag(panel, to=1 - number % 2, seconds=0.001)
        panel.evaluate(LISTEN)
        lab.page.wait_for_timeout(1500)
        lab.drag(panel, to=number % 2, seconds=options.seconds)
        lab.page.wait_for_timeout(2000)
        seen = lab.page.evaluate("seen")
        during = sum(time <= seen["up"] for time in seen["loads"])
        rates.append(1000 * during / (seen["up"] - seen["down"]))
        delays.append(max(0, seen["loads"][-1] - seen["up"]))
        print(f"{rates[-1]:4.1f} pictures a second, the last {delays[-1]:.0f} ms after letting go")
    print(f"Medians: {median(rates):.1f} a second (the target is 8), and {median(delays):.0f} ms.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--drags", type=int, default=6, help="from one end to the other")
    parser.add_argument("--seconds", type=float, default=2, help="that each drag takes")
    options = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as address,
        chromium() as browser,
    ):
        measure(Lab(browser.new_page(viewport={"width": 1300, "height": 1000}), address), options)
