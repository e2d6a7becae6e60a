"""Reading `.inp` files, and sizing their pipes, with EPANET's own heads as the check."""

import re
import tempfile
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

import lga
from lga._core import extras
from lga.applications import epanet, hydraulics, pipe_sizing, water_network
from lga.applications._epanet_toolkit import opened
from lga.applications.pipe_sizing import EPANET, Formula, Sizing
from lga.course._notebooks import NOTEBOOKS, cells_of, source_of

INCH, FOOT = 0.0254, 0.3048
DIAMETER, HEAD = 0, 10  # EPANET's numbers for them
VILLAGE = """\
[JUNCTIONS]
 church 10 {demand}
 mill   20 {demand}
[RESERVOIRS]
 lake 90
[PIPES]
 a lake   church 900 {diameter} 130
 b church mill   400 {diameter} 100
 c mill   lake   700 {diameter} 120
[OPTIONS]
 Units {units}
 Accuracy 0.00001
"""
METRIC = VILLAGE.format(demand=50, diameter=200, units="LPS")
HANOI_INCHES = [40] * 9 + [30, 24, 24, 20, 16, 12, 12, 16, 24, 20, 40, 20, 12, 40, 30, 30, 20]
HANOI_INCHES += [12, 12, 16, 12, 12, 16, 16, 24]
NEW_YORK_INCHES = {7: 144, 16: 96, 17: 96, 18: 84, 19: 72, 21: 72}


@pytest.fixture
def write(tmp_path):
    def written(text, encoding="utf-8"):
        path = tmp_path / "my network.inp"
        path.write_bytes(text.encode(encoding))
        return path

    return written


def shipped(name):
    return Path(str(files("epyt") / "networks" / name))


def epanets_levels(path, diameters=()):
    """Have EPANET solve a file. It numbers the junctions first, and one reservoir last."""
    with opened(path) as project:
        for link, diameter in enumerate(diameters, 1):
            project.ENsetlinkvalue(link, DIAMETER, diameter)
        project.ENopenH()
        project.ENinitH(0)
        project.ENrunH()
        levels = [project.ENgetnodevalue(node, HEAD) for node in range(1, project.ENgetcount(0))]
        project.ENcloseH()
    return np.array(levels)


def our_levels(path):
    layout = epanet.read(path)
    network = layout.network
    r = EPANET.resistance(network.lengths, layout.diameters, layout.roughness)
    return (hydraulics.heads(network, r, EPANET.flow_exponent) + network.ground_levels)[1:]


def test_a_file_is_read_into_si_units_with_the_reservoir_first(write):
    layout = epanet.read(write(METRIC + "[COORDINATES]\n mill 3 4"))
    assert (layout.node_names, layout.pipe_names) == (("lake", "church", "mill"), tuple("abc"))
    assert layout.network.pipes == ((0, 1), (1, 2), (2, 0))
    assert layout.network.demands == pytest.approx([-0.1, 0.05, 0.05])
    assert layout.network.ground_levels == pytest.approx([90, 10, 20])
    assert layout.diameters == pytest.approx([0.2] * 3)
    np.testing.assert_array_equal(layout.places, [[np.nan] * 2, [np.nan] * 2, [3, 4]])


AMERICAN = {"CFS": 2, "GPM": 900, "MGD": 1.3, "IMGD": 1.1, "AFD": 4}
SI = {"LPS": 50, "LPM": 3000, "MLD": 4, "CMH": 180, "CMD": 4000, "CMS": 0.05}


@pytest.mark.parametrize(("units", "demand"), (AMERICAN | SI).items())
def test_every_unit_gives_epanets_heads(write, units, demand):
    diameter, length = (8, FOOT) if units in AMERICAN else (200, 1)
    path = write(VILLAGE.format(demand=demand, diameter=diameter, units=units))
    lost = 90 - epanets_levels(path)
    assert lost.min() > 5
    assert 90 - our_levels(path) / length == pytest.approx(lost, rel=3e-4)  # it rounds its units


@pytest.mark.parametrize(
    "more",
    [
        " Demand Multiplier 1.5",
        "[DEMANDS]\n mill 20\n mill 70",
        "[PATTERNS]\n 1 1.4 1.4",
        "[PATTERNS]\n flat 0.5\n[DEMANDS]\n mill 20 flat",
        "[PATTERNS]\n flat 0.5\n[OPTIONS]\n Pattern flat",
    ],
)
def test_steady_changes_to_the_demands_are_followed(write, more):
    plain, path = our_levels(write(METRIC)), write(METRIC + more)
    assert our_levels(path) == pytest.approx(epanets_levels(path), abs=0.001)
    assert abs(our_levels(path) - plain).max() > 0.5


def test_a_steady_pattern_scales_the_reservoir(write):
    path = write(METRIC.replace("lake 90", "lake 90 low") + "[PATTERNS]\n low 0.9")
    assert our_levels(path) == pytest.approx(epanets_levels(path), abs=0.001)


@pytest.mark.parametrize(
    ("more", "named"),
    [
        ("[PUMPS]\n p lake mill POWER 5", r"pumps \(p\)"),
        ("[VALVES]\n v church mill 100 PRV 30", r"valves \(v\)"),
        ("[PIPES]\n d lake mill 9 99 99 0 CV", r"check valves \(d\)"),
        ("[PIPES]\n d lake mill 9 99 99 0 Closed", r"closed pipes \(d\)"),
        ("[STATUS]\n b Closed", r"closed pipes \(b\)"),
        ("[PIPES]\n d lake mill 9 99 99 2", r"minor losses \(d\)"),
        ("[TANKS]\n t 50 2 0 4 9 0\n[PIPES]\n d t mill 9 99 99", r"tanks \(t\)"),
        ("[RESERVOIRS]\n r 50\n[PIPES]\n d r mill 9 99 99", r"one reservoir \(lake, r\)"),
        ("[RESERVOIRS]\n r 50 tide\n[PATTERNS]\n tide 1 2", r"levels that vary with time \(r\)"),
        ("[EMITTERS]\n mill 1", r"emitters \(mill\)"),
        ("[LEAKAGE]\n b 1 0", r"leaks \(b\)"),
        ("[PATTERNS]\n 1 1 2", r"demands that vary with time \(church, mill\)"),
        ("[PATTERNS]\n day 1 2\n[DEMANDS]\n mill 1\n mill 5 day", r"vary with time \(mill\)"),
        (" Headloss D-W", "Darcy–Weisbach"),
        (" Headloss C-M", "Chezy–Manning"),
        (" Demand Model PDA", "depend on pressure"),
        ("[CONTROLS]\n LINK b CLOSED AT TIME 2", "controls"),
        ("[RULES]\nRULE 1\nIF SYSTEM TIME > 2\nTHEN PIPE b STATUS IS CLOSED", "rules"),
        ("[JUNCTIONS]\n x 0\n y 0\n[PIPES]\n d x y 9 99 99", "to these nodes: x, y"),
        ("[PIPES]\n d mill nowhere 9 99 99", "undefined node nowhere"),
        ("[PIPES]\n d lake mill 9,5 99 99", "9,5"),
        ("[PUMP]\n p lake mill POWER 5", "PUMP"),
        ("[PIPES]\n d lake mill 9", "Line 14 .* lacks its diameter, roughness"),
        ("[VALVES]\n v church mill", "lacks its diameter, type"),
        (" Formula D-W", "Formula"),
        ("[PIPES]\n" + "".join(f" d{n} lake mill 9 99 99\n" for n in range(100)), "101 loops"),
    ],
    ids=lambda text: text[:24],
)
def test_what_we_cannot_model_is_refused_by_name(write, more, named):
    with pytest.raises(lga.InputError, match=named):
        epanet.read(write(METRIC + more))


@pytest.mark.parametrize("text", ["", "x,y\n1,2", "[JUNCTIONS]\n a 0 1"])
def test_a_file_that_is_no_network_is_refused(write, text):
    with pytest.raises(lga.InputError, match="my network"):
        epanet.read(write(text))


def test_units_are_not_guessed(write):
    with pytest.raises(lga.InputError, match="no units"):
        epanet.read(write(METRIC.replace("Units LPS", "")))


def test_water_quality_is_not_dropped_in_silence(write):
    with pytest.warns(UserWarning, match="water quality"):
        epanet.read(write(METRIC + " Quality Age"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_files_are_read(write, encoding):
    path = write(METRIC.replace("mill", "café").replace("\n", "\r\n"), encoding)
    assert epanet.read(path).node_names == ("lake", "church", "café")


def test_reading_prints_nothing_and_leaves_nothing(write, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(shipped("").rglob("*"))
    pipe_sizing.hanoi()
    epanet.read(write(METRIC + " Hydraulics Save h.bin\n Map m.map\n[REPORT]\n File r.txt"))
    with pytest.raises(lga.InputError):
        epanet.read(write(METRIC + "[PIPES]\n d mill nowhere 9 99 99"))
    assert [path.name for path in tmp_path.iterdir()] == ["my network.inp"]
    assert set(shipped("").rglob("*")) == before
    assert capfd.readouterr() == ("", "")


def test_a_network_that_the_user_has_open_in_epyt_is_left_alone(write, tmp_path):
    from epyt.epanet import epanetapi

    path, theirs = write(METRIC), epanetapi()
    theirs.ENopen(str(path), str(tmp_path / "report.txt"), "")
    try:
        with pytest.raises(lga.InputError, match="another network open"):
            epanet.read(path)
        assert theirs.ENgetnodeid(1) == "church"
    finally:
        theirs.ENclose()


def test_without_epyt_the_extra_is_named(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    with pytest.raises(lga.InputError, match="studies"):
        pipe_sizing.hanoi()
    assert pipe_sizing.two_loops().cost([0] * 8) == 16_000


def test_without_epyt_the_notebook_draws_its_stand_in(monkeypatch, capsys):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    cells = cells_of(NOTEBOOKS / "6c-water-network.ipynb")
    code = [source_of(cell) for cell in cells if cell["cell_type"] == "code"]
    namespace = {}
    for source in [code[0], *(each for each in code if re.search(r"\btasks\b|stored\(", each))]:
        exec(source, namespace)
    assert list(namespace["tasks"]) == ["two loops"]
    assert "[studies]" in capsys.readouterr().out


def test_hanois_best_design_is_feasible_only_with_epanets_formula():
    sizes = np.searchsorted([12, 16, 20, 24, 30, 40], HANOI_INCHES)
    task = pipe_sizing.hanoi()
    assert round(task.cost(sizes), -3) == 6_081_000
    assert task.shortfall(sizes) == 0 < pipe_sizing.hanoi(Formula(10.67)).shortfall(sizes)
    # The other collection's copy is in litres a second, 30 m up, and rounded.
    other = our_levels(shipped("asce-tf-wdst/Hanoi.inp"))
    inches = epanet.read(shipped("asce-tf-wdst/Hanoi.inp")).diameters / INCH
    same = np.searchsorted([12, 16, 20, 24, 30, 40], inches.round())
    assert task.heads(same) == pytest.approx(other, abs=0.002)


def test_hanois_heads_are_epanets():
    task, inches = pipe_sizing.hanoi(), np.array([12, 16, 20, 24, 30, 40])
    designs = [np.searchsorted(inches, HANOI_INCHES), *np.random.default_rng(0).choice(6, (9, 34))]
    for sizes, heads in zip(designs, task.heads(designs), strict=True):
        theirs = epanets_levels(shipped("exeter-benchmarks/hanoi-exeter.inp"), 25.4 * inches[sizes])
        assert 100 - heads == pytest.approx(100 - theirs, rel=1e-4)


def test_new_yorks_heads_are_epanets_with_the_new_tunnels_really_laid(write):
    task, inches = pipe_sizing.new_york(), np.array([0, *range(36, 205, 12)])
    best = np.searchsorted(inches, [NEW_YORK_INCHES.get(pipe, 0) for pipe in range(1, 22)])
    assert round(task.cost(best), -4) == 38_640_000
    assert task.shortfall(best) == 0 < task.shortfall(0 * best)
    text, layout = shipped("exeter-benchmarks/nytun.inp").read_text(), task.layout
    ends = [" ".join(layout.node_names[node] for node in pipe) for pipe in layout.network.pipes]
    for sizes in [best, *np.random.default_rng(0).choice(16, (4, 21))]:
        new = [
            f"new{pipe} {ends[pipe]} {layout.network.lengths[pipe] / FOOT} {inches[size]} 100"
            for pipe, size in enumerate(sizes)
            if size
        ]
        path = write(text.replace("[PUMPS]", "\n".join([*new, "[PUMPS]"])))
        assert task.heads(sizes) == pytest.approx(FOOT * epanets_levels(path), abs=0.001)


def test_new_yorks_prices_follow_their_formula_to_a_dollar():
    metres, per_metre = np.transpose(list(pipe_sizing.new_york().prices.items()))
    assert per_metre * FOOT == pytest.approx(1.1 * (metres / INCH) ** 1.24, abs=1)


def test_epanet_too_sends_water_down_the_books_one_inch_pipes(write):
    """Closing both of them in the second design in Table 6.3.3 costs node 5 over 0.2 m."""
    network, inches = water_network.NETWORK, [20, 10, 16, 1, 14, 10, 10, 1]
    lines = ["[RESERVOIRS]", "0 210", "[OPTIONS]", "Units CMS", "Accuracy 0.00001", "[JUNCTIONS]"]
    lines += [f"{node} 0 {network.demands[node]}" for node in range(1, 7)] + ["[PIPES]"]
    lines += [f"{n} {a} {b} 1000 {25.4 * inches[n]} 130" for n, (a, b) in enumerate(network.pipes)]
    path = write("\n".join(lines))
    flowing = epanets_levels(path)
    assert our_levels(path) == pytest.approx(flowing, abs=0.001)
    closed = epanets_levels(write("\n".join([*lines, "[STATUS]", "3 Closed", "7 Closed"])))
    assert 0.2 < flowing[3] - closed[3] < 0.25


def test_the_two_loops_are_the_same_task_in_either_form():
    task, sizes = pipe_sizing.two_loops(), np.random.default_rng(0).choice(14, (50, 8))
    inches = np.array(list(water_network.PRICES))[sizes]
    assert task.problem().evaluate(sizes) == pytest.approx(water_network.cost(inches))
    assert task.problem().violation(sizes) == pytest.approx(water_network.shortfall(inches))


def test_a_users_network_is_sized(write):
    task = Sizing(epanet.read(write(METRIC)), {0.3: 90, 0.05: 10}, minimum_heads=30)
    best = lga.solve(task.problem(), 100, seed=0).best
    # Two wide pipes must carry the water, and the cheapest two that reach both nodes are b and c.
    assert best.values == {"pipe_a": 0, "pipe_b": 1, "pipe_c": 1}
    assert best.fitness == pytest.approx(900 * 10 + 1100 * 90)


@pytest.mark.parametrize(
    ("prices", "heads", "sizes", "message"),
    [
        ({100: 1, 200: 2}, 30, None, "in metres"),
        ([0.1, 0.2], 30, None, "dictionary"),
        ({0: 0, 0.2: 2}, 30, None, "above zero"),
        ({0.1: 1, 0.2: np.nan}, 30, None, "finite"),
        ({0.1: 1, 0.2: 2}, [30] * 7, None, "one a junction"),
        ({0.1: 1, 0.2: 2}, 30, [0] * 7, "8 sizes"),
        ({0.1: 1, 0.2: 2}, 30, [-1] * 8, "from 0 to 1"),
        ({0.1: 1, 0.2: 2}, 30, [0.2] * 8, "from 0 to 1"),
    ],
)
def test_a_faulty_task_is_refused(prices, heads, sizes, message):
    with pytest.raises(lga.InputError, match=message):
        Sizing(pipe_sizing.two_loops().layout, prices, heads).cost(sizes)
