"""Steady flow in a network of water pipes fed by one reservoir (Coley §6.3).

Units are SI: metres, and cubic metres a second. Nodes count from 0, which is the reservoir.
Every function works on many designs at once, with the pipes along the last axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.checks import finite_array, finite_number, whole_number
from lga._core.errors import InputError

__all__ = ["FLOW_EXPONENT", "Network", "flows", "heads", "resistance"]

#: The power of the flow in the Hazen–Williams formula for the head lost along a pipe.
FLOW_EXPONENT = 1 / 0.54
_DIAMETER_EXPONENT = 2.63 / 0.54
_TOLERANCE = 1e-9  # the head unaccounted for round a loop, as a share of all that is lost there
_MOST_STEPS = 200
_BLOCK = 2048  # designs solved together: few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Network:
    """Everything about a network except the sizes of its pipes.

    Attributes:
        pipes: a (from, to) pair of nodes for each pipe. Flow the other way counts as negative.
            Two pipes may join the same nodes.
        lengths: of each pipe, in metres.
        demands: the flow drawn off at each node, in m³/s. The first is ignored, because the
            reservoir supplies whatever the others take.
        ground_levels: of each node, in metres.
        source_head: the level of the water in the reservoir, in metres on the same scale.

    Example:
        In a chain, each pipe carries all that is drawn off beyond it.

        >>> from lga.applications.hydraulics import Network, flows
        >>> chain = Network([(0, 1), (1, 2)], [500, 500], [0, 0.2, 0.1], [0, 0, 0], source_head=50)
        >>> flows(chain, resistances=[100, 100]).round(3).tolist()
        [0.3, 0.1]
    """

    pipes: Sequence[tuple[int, int]]
    lengths: Sequence[float] | Floats
    demands: Sequence[float] | Floats
    ground_levels: Sequence[float] | Floats
    source_head: float
    _routes: Floats = field(init=False, repr=False)
    _loops: Floats = field(init=False, repr=False)

    def __post_init__(self) -> None:
        nodes = np.size(self.demands)
        pipes = tuple(_checked_pipe(pipe, nodes) for pipe in self.pipes)
        if not pipes:
            raise InputError("A network needs at least one pipe.")
        checked = {
            "pipes": pipes,
            "lengths": _one_each("lengths", _positive("lengths", self.lengths), len(pipes), "pipe"),
            "demands": _one_each("demands", self.demands, nodes, "node"),
            "ground_levels": _one_each("ground_levels", self.ground_levels, nodes, "node"),
            "source_head": finite_number("source_head", self.source_head),
        }
        checked["_routes"], checked["_loops"] = _routes_and_loops(pipes, nodes)
        for name, value in checked.items():
            object.__setattr__(self, name, value)


class Formula(NamedTuple):
    """One version of the Hazen–Williams formula. The exponents are Coley's unless you give them.

    Attributes:
        omega: the constant ω, for metres and cubic metres a second.
        flow_exponent: the power of the flow, and of the roughness that divides it.
        diameter_exponent: the power of the diameter, which divides the loss.

    Example:
        With round numbers, r = 10 × 1000 / (100² × 0.5⁵).

        >>> formula = lga.applications.pipe_sizing.Formula(10, flow_exponent=2, diameter_exponent=5)
        >>> float(formula.resistance(lengths=1000, diameters=0.5, roughness=100))
        32.0
    """

    omega: float
    flow_exponent: float = FLOW_EXPONENT
    diameter_exponent: float = _DIAMETER_EXPONENT

    def resistance(self, lengths: ArrayLike, diameters: ArrayLike, roughness: ArrayLike) -> Floats:
        """Give r, such that head lost = `r * flow ** flow_exponent`.

        Args:
            lengths, diameters: in metres.
            roughness: the Hazen–Williams coefficient, which is higher for smoother pipes.

        Returns:
            Each pipe's r, for heads in metres and flows in m³/s. The arguments broadcast.
        """
        carrying = (
            _positive("roughness", roughness) ** self.flow_exponent
            * _positive("diameters", diameters) ** self.diameter_exponent
        )
        return _positive("omega", self.omega) * _positive("lengths", lengths) / carrying


def resistance(
    lengths: ArrayLike, diameters: ArrayLike, roughness: ArrayLike, omega: float = 10.67
) -> Floats:
    """Give r in the Hazen–Williams formula, head lost = `r * flow ** (1 / 0.54)`.

    Args:
        lengths, diameters: in metres.
        roughness: the Hazen–Williams coefficient, which is higher for smoother pipes: about 130
            when new.
        omega: converts the units. Published values run from 10.5088 to 10.9031.

    Returns:
        Each pipe's r, for heads in metres and flows in m³/s. The arguments broadcast.

    Example:
        The metres of head lost by 0.1 m³/s, in a kilometre of new 300 mm pipe:

        >>> r = lga.applications.hydraulics.resistance(lengths=1000, diameters=0.3, roughness=130)
        >>> round(float(r * 0.1 ** (1 / 0.54)), 1)
        6.4
    """
    return Formula(omega).resistance(lengths, diameters, roughness)


def flows(network: Network, resistances: ArrayLike, exponent: float = FLOW_EXPONENT) -> Floats:
    """Give the flow in each pipe.

    Args:
        network: the layout and the demands.
        resistances: above zero, shaped (..., pipe), as `resistance` gives them.
        exponent: from 1 to 2. A pipe loses a head of `resistance * flow ** exponent`.

    Returns:
        Flows in m³/s, shaped (..., pipe). One from a pipe's second node to its first is negative.

    Example:
        Pipes side by side lose the same head, here 100 × 0.2² = 400 × 0.1².

        >>> from lga.applications.hydraulics import Network, flows
        >>> pair = Network([(0, 1), (0, 1)], [500, 500], [0, 0.3], [0, 0], source_head=50)
        >>> flows(pair, resistances=[100, 400], exponent=2).round(3).tolist()
        [0.2, 0.1]
    """
    return _solve(network, resistances, exponent)[0]


def heads(network: Network, resistances: ArrayLike, exponent: float = FLOW_EXPONENT) -> Floats:
    """Give the pressure at each node, as a head of water above the ground.

    Demands are always met in full, so pipes that are far too narrow give negative heads.

    Args:
        network: the layout and the demands.
        resistances: above zero, shaped (..., pipe), as `resistance` gives them.
        exponent: from 1 to 2. A pipe loses a head of `resistance * flow ** exponent`.

    Returns:
        Heads in metres, shaped (..., node), with the reservoir's first.

    Example:
        The pipe loses 100 × 0.2² = 4 m, and its far end is 10 m up.

        >>> from lga.applications.hydraulics import Network, heads
        >>> main = Network([(0, 1)], [500], [0, 0.2], ground_levels=[0, 10], source_head=50)
        >>> heads(main, resistances=[100], exponent=2).round(3).tolist()
        [50.0, 36.0]
    """
    lost_on_the_way = _solve(network, resistances, exponent)[1] @ network._routes.T
    return network.source_head - lost_on_the_way - np.asarray(network.ground_levels)


def _solve(network: Network, resistances: ArrayLike, exponent: float) -> tuple[Floats, Floats]:
    """Give the flow in each pipe, and the head lost along it."""
    given = _positive("resistances", resistances)
    if not 1 <= finite_number("The exponent of the flow", exponent) <= 2:
        raise InputError(f"The exponent of the flow must be from 1 to 2, not {exponent:g}.")
    count = len(network.pipes)
    if given.shape[-1:] != (count,):
        raise InputError(
            f"Give a resistance for each of the {count} pipes along the last axis, "
            f"not an array shaped {given.shape}."
        )
    designs = given.reshape(-1, count)
    flow, loss = np.empty(designs.shape), np.empty(designs.shape)
    for start in range(0, len(designs), _BLOCK):
        block = slice(start, start + _BLOCK)
        flow[block].T[:], loss[block].T[:] = _balance(network, designs[block].T.copy(), exponent)
    return flow.reshape(given.shape), loss.reshape(given.shape)


def _balance(network: Network, resistances: Floats, exponent: float) -> tuple[Floats, Floats]:
    """Find flows and losses by Newton's method. Here arrays are shaped (pipe, design).

    We first send each node's demand along its route. Adding a flow round a loop leaves every
    demand met, so it remains to choose those flows to make the losses round each loop cancel.
    """
    loops = network._loops
    flow = (np.asarray(network.demands) @ network._routes)[:, None]
    # Begin with the linear network that divides water between parallel pipes as the real one does.
    slope = resistances ** (1 / exponent)
    flow = flow - _correction(loops, slope, loops @ (slope * flow))

    step = np.zeros_like(flow)
    least_power = np.full(flow.shape[1], np.inf)
    for _ in range(_MOST_STEPS):
        # The trickle keeps a loop of still water from having no slope at all.
        loss_per_flow = resistances * (abs(flow) + 1e-30) ** (exponent - 1)
        loss = loss_per_flow * flow
        imbalance = loops @ loss
        if (abs(imbalance) <= _TOLERANCE * (1 + abs(loops) @ abs(loss))).all():
            return flow, loss
        # The true flows waste the least power, so if a step wasted more we take half of it back.
        power = (loss * flow).sum(axis=0)
        overshot = power > least_power * (1 + _TOLERANCE)
        least_power = np.minimum(power, least_power)
        newton = -_correction(loops, exponent * loss_per_flow, imbalance)
        step = np.where(overshot, step / 2, newton)
        flow = flow + np.where(overshot, -step, step)
    raise InputError(
        f"The flows did not settle, with resistances from {resistances.min():.3g} to "
        f"{resistances.max():.3g}. Check that sizes are in metres, and leave out any closed pipe."
    )


def _correction(loops: Floats, slope: Floats, imbalance: Floats) -> Floats:
    """Give the flows that would cause `imbalance`, if each pipe lost `slope` per unit of flow."""
    matrix = (loops[:, None] * loops) @ slope  # (loop, loop, design)
    answer = imbalance.copy()
    # Gauss–Jordan elimination on all designs at once, which for a few loops beats np.linalg.solve.
    for row in range(len(loops)):
        matrix[row, row] *= 1 + 1e-14  # or rounding could leave a zero to divide by
    for row in range(len(loops)):
        factors = matrix[:, row] / matrix[row, row]
        factors[row] = 0
        answer -= factors * answer[row]
        matrix[:, row + 1 :] -= factors[:, None] * matrix[row, row + 1 :]
    in_pipes: Floats = loops.T @ (answer / matrix.diagonal().T)
    return in_pipes


def _routes_and_loops(pipes: Sequence[tuple[int, int]], nodes: int) -> tuple[Floats, Floats]:
    """Find a route from the reservoir to each node. Every pipe left over then closes one loop.

    A route or loop is a row: 1 for a pipe it follows, -1 for one it goes against, otherwise 0.
    """
    along = np.eye(len(pipes))
    routes = np.zeros((nodes, len(pipes)))
    reached = [0]
    for node in reached:  # the list grows as we go
        for pipe, (start, end) in enumerate(pipes):
            for here, there, direction in ((start, end, 1), (end, start, -1)):
                if here == node and there not in reached:
                    routes[there] = routes[here] + direction * along[pipe]
                    reached.append(there)
    if cut_off := sorted(set(range(nodes)) - set(reached)):
        raise InputError(f"No pipes lead from the reservoir, node 0, to nodes {cut_off}. Add some.")
    starts, ends = np.transpose(pipes)
    loops = routes[starts] + along - routes[ends]
    return routes, loops[loops.any(axis=1)]


def _checked_pipe(pipe: tuple[int, int], nodes: int) -> tuple[int, int]:
    if np.shape(pipe) == (2,):
        start, end = (whole_number("The number of a node", node, 0) for node in pipe)
        if start != end and max(start, end) < nodes:
            return start, end
    raise InputError(
        f"A pipe must be a pair of different nodes, numbered from 0 to {nodes - 1}, not {pipe!r}."
    )


def _one_each(name: str, values: ArrayLike, count: int, thing: str) -> Floats:
    array = _numbers(name, values).copy()
    if array.shape != (count,):
        raise InputError(f"{name} must be a list of {count} numbers, one for each {thing}.")
    array.flags.writeable = False
    return array


def _positive(name: str, values: ArrayLike) -> Floats:
    array = _numbers(name, values)
    if (array <= 0).any():
        raise InputError(f"{name} must be above zero, not {array.min():g}.")
    return array


def _numbers(name: str, values: ArrayLike) -> Floats:
    return finite_array(values, f"{name} must be numbers, and finite.")
