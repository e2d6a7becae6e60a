"""Reading a water network from an `.inp` file, the format of the program EPANET.

EPANET itself reads the file, through EPyT, which comes with the extra `studies`. We take what
`hydraulics` can model, and refuse a file that holds anything more.
"""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga.applications._epanet_toolkit import opened
from lga.applications.hydraulics import Network

__all__ = ["Layout", "read"]

_MOST_PIPES, _MOST_LOOPS = 1000, 100  # the solver's work grows as the cube of the loops

_INCH, _FOOT, _DAY = 0.0254, 0.3048, 86_400
_GALLON = 231 * _INCH**3
# For each unit of flow: its size, and those of the units of length and diameter that go with it.
_UNITS = {
    "CFS": (_FOOT**3, _FOOT, _INCH),
    "GPM": (_GALLON / 60, _FOOT, _INCH),
    "MGD": (1e6 * _GALLON / _DAY, _FOOT, _INCH),
    "IMGD": (4546.09 / _DAY, _FOOT, _INCH),
    "AFD": (43_560 * _FOOT**3 / _DAY, _FOOT, _INCH),
    "LPS": (0.001, 1, 0.001),
    "LPM": (0.001 / 60, 1, 0.001),
    "MLD": (1000 / _DAY, 1, 0.001),
    "CMH": (1 / 3600, 1, 0.001),
    "CMD": (1 / _DAY, 1, 0.001),
    "CMS": (1, 1, 0.001),
}

# EPANET's numbers for the things that we ask about, from its header epanet2_enums.h.
_NODES, _LINKS, _CONTROLS, _RULES = 0, 2, 5, 6
_ELEVATION, _HEAD_PATTERN, _EMITTER = 0, 2, 3
_DIAMETER, _LENGTH, _ROUGHNESS, _MINOR_LOSS, _IS_OPEN, _LEAK_AREA, _LEAK_GROWTH = (
    0, 1, 2, 3, 4, 26, 27,
)  # fmt: skip
_DEMAND_MULTIPLIER, _FORMULA, _USUAL_PATTERN = 4, 7, 23
_JUNCTION, _RESERVOIR, _TANK = 0, 1, 2
_CHECK_VALVE, _PIPE, _PUMP = 0, 1, 2


@dataclass(frozen=True, eq=False)
class Layout:
    """A network as a file describes it, in metres and cubic metres a second.

    Attributes:
        network: its reservoir is node 0, and the junctions follow in the file's order.
        diameters: of each pipe, in metres.
        roughness: the Hazen–Williams coefficient of each pipe.
        node_names: what the file calls each node.
        pipe_names: what it calls each pipe.
        places: where to draw each node, shaped (node, 2), or NaN if the file does not say. These
            alone stay in the file's own units.
    """

    network: Network
    diameters: Floats
    roughness: Floats
    node_names: tuple[str, ...]
    pipe_names: tuple[str, ...]
    places: Floats


def read(path: str | PathLike[str]) -> Layout:
    """Read a network with one reservoir, steady demands and open Hazen–Williams pipes.

    Anything else that could change a head, such as a pump, is refused by name. Water quality
    cannot, so it only draws a warning.

    Args:
        path: an `.inp` file of at most 50 MB, 1,000 pipes and 100 loops.

    Returns:
        The network in metres and cubic metres a second, whichever units the file uses.
    """
    with opened(path) as project:
        if strangers := _beyond_the_solver(project):
            raise InputError(
                f"{path} has what our solver cannot model: {'; '.join(strangers)}. "
                "It needs one reservoir, steady demands, and open Hazen–Williams pipes."
            )
        asks_for_quality = project.ENgetqualtype()[0] != 0
        try:
            layout = _layout(project)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if asks_for_quality:
        warnings.warn(f"{path} asks for water quality, which is left out.", stacklevel=2)
    return layout


def _beyond_the_solver(project: Any) -> list[str]:
    """Name everything in the file that would make our heads differ from EPANET's."""
    found: dict[str, list[str]] = defaultdict(list)
    reservoirs = []
    for node in _all(project, _NODES):
        kind, name = project.ENgetnodetype(node), project.ENgetnodeid(node)
        if kind == _TANK:
            found["tanks"].append(name)
        elif kind == _RESERVOIR:
            reservoirs.append(name)
            if len(_multipliers(project, project.ENgetnodevalue(node, _HEAD_PATTERN))) > 1:
                found["reservoir levels that vary with time"].append(name)
        else:
            if project.ENgetnodevalue(node, _EMITTER):
                found["emitters"].append(name)
            if any(len(values) > 1 for values in _demands(project, node)):
                found["demands that vary with time"].append(name)
    if len(reservoirs) > 1:
        found["more than one reservoir"] = reservoirs

    for link in _all(project, _LINKS):
        kind, name = project.ENgetlinktype(link), project.ENgetlinkid(link)
        if kind != _PIPE:
            found[{_CHECK_VALVE: "check valves", _PUMP: "pumps"}.get(kind, "valves")].append(name)
            continue
        if not project.ENgetlinkvalue(link, _IS_OPEN):
            found["closed pipes"].append(name)
        if project.ENgetlinkvalue(link, _MINOR_LOSS):
            found["minor losses"].append(name)
        if project.ENgetlinkvalue(link, _LEAK_AREA) or project.ENgetlinkvalue(link, _LEAK_GROWTH):
            found["leaks"].append(name)

    formula = project.ENgetoption(_FORMULA)
    settings = {
        "the Darcy–Weisbach formula": formula == 1,
        "the Chezy–Manning formula": formula == 2,
        "demands that depend on pressure": project.ENgetdemandmodel()[0],
        "controls": project.ENgetcount(_CONTROLS),
        "rules": project.ENgetcount(_RULES),
    }
    named = [f"{thing} ({_a_few(names)})" for thing, names in found.items()]
    return named + [thing for thing, is_present in settings.items() if is_present]


def _layout(project: Any) -> Layout:
    junctions = [n for n in _all(project, _NODES) if project.ENgetnodetype(n) == _JUNCTION]
    reservoirs = [n for n in _all(project, _NODES) if project.ENgetnodetype(n) == _RESERVOIR]
    if not junctions or not reservoirs:
        raise InputError("It needs [JUNCTIONS] and [RESERVOIRS]. Is it an EPANET input file?")
    nodes, links = reservoirs + junctions, _all(project, _LINKS)
    loops = len(links) - len(junctions)
    if len(links) > _MOST_PIPES or loops > _MOST_LOOPS:
        raise InputError(
            f"It has {len(links):,} pipes and {loops:,} loops, but our solver takes at most "
            f"{_MOST_PIPES:,} and {_MOST_LOOPS}."
        )
    names = {node: project.ENgetnodeid(node) for node in nodes}
    ends = [project.ENgetlinknodes(link) for link in links]
    if cut_off := [names[node] for node in _unreached(nodes, ends)]:
        raise InputError(f"No pipes lead from the reservoir to these nodes: {_a_few(cut_off)}.")

    def of_pipes(quantity: int) -> Floats:
        return np.array([project.ENgetlinkvalue(link, quantity) for link in links])

    flow_unit, length_unit, diameter_unit = list(_UNITS.values())[project.ENgetflowunits()]
    levels = length_unit * np.array([project.ENgetnodevalue(node, _ELEVATION) for node in nodes])
    levels[0] *= _multipliers(project, project.ENgetnodevalue(nodes[0], _HEAD_PATTERN)).pop()
    drawn = np.array([sum(each.pop() for each in _demands(project, node)) for node in junctions])
    network = Network(
        pipes=[(nodes.index(start), nodes.index(end)) for start, end in ends],
        lengths=length_unit * of_pipes(_LENGTH),
        demands=flow_unit * project.ENgetoption(_DEMAND_MULTIPLIER) * np.r_[-drawn.sum(), drawn],
        ground_levels=levels,
        source_head=levels[0],
    )
    return Layout(
        network,
        diameters=diameter_unit * of_pipes(_DIAMETER),
        roughness=of_pipes(_ROUGHNESS),
        node_names=tuple(names.values()),
        pipe_names=tuple(map(project.ENgetlinkid, links)),
        places=np.array([_place(project, node) for node in nodes]),
    )


def _demands(project: Any, node: int) -> Iterator[set[float]]:
    """Give, for each of a junction's demands, the values that it takes as time goes by."""
    for demand in range(1, project.ENgetnumdemands(node) + 1):
        pattern = project.ENgetdemandpattern(node, demand) or project.ENgetoption(_USUAL_PATTERN)
        base = project.ENgetbasedemand(node, demand)
        yield {base * multiplier for multiplier in _multipliers(project, pattern)}


def _multipliers(project: Any, pattern: float) -> set[float]:
    if not pattern:
        return {1.0}
    periods = range(1, project.ENgetpatternlen(int(pattern)) + 1)
    return {project.ENgetpatternvalue(int(pattern), period) for period in periods}


def _unreached(nodes: list[int], ends: list[list[int]]) -> list[int]:
    reached = {nodes[0]}
    while more := {node for pair in ends if reached & set(pair) for node in pair} - reached:
        reached |= more
    return [node for node in nodes if node not in reached]


def _place(project: Any, node: int) -> list[float]:
    place = project.ENgetcoord(node)
    return [np.nan, np.nan] if project.errcode else place


def _all(project: Any, kind: int) -> range:
    return range(1, project.ENgetcount(kind) + 1)


def _a_few(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if len(names) > 3 else "")
