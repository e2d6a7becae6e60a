"""An ageing water network, and what each plan to mend it costs and gains (Coley §6.8)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats, Integers
from lga._core.checks import finite_number, whole_number
from lga._core.errors import InputError
from lga.applications.hydraulics import FLOW_EXPONENT, Network, heads, resistance

_DUPLICATES = (0.15, 0.2, 0.3, 0.4)  # diameters, in metres
#: What a plan can do to a pipe. To add is to lay a second pipe beside it, so many millimetres
#: wide. To renew is to replace it at the same size, and to enlarge is to use the next size up.
OPTIONS = (
    "leave",
    "line",
    *(f"add {1000 * diameter:.0f}" for diameter in _DUPLICATES),
    "renew",
    "enlarge",
)
_LEAVE, _LINE, _RENEW = 0, 1, 6
_SIZES = np.array([0.08, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5])
_PRICES = np.array([100, 120, 170, 220, 330, 450, 600])  # of a metre of new pipe
_LINING_SHARE = 0.45  # of the price of a new pipe
_NEW, _LINED, _CORRODED = 130, 110, 80  # Hazen–Williams coefficients
_REQUIRED_HEAD = 20


@dataclass(frozen=True, eq=False)
class Town:
    """An old network, and the money that there is to improve it.

    Money is in invented units, in which a metre of new 0.2 m pipe costs 220.

    Attributes:
        network: its layout and demands.
        diameters: of each pipe, in metres, from 0.08 to 0.4.
        roughness: the Hazen–Williams coefficient of each pipe, which falls with age.
        repairs: the future repair bill of each pipe, unless it is renewed.
        budget: the most that a plan may cost.
        weights: the worth, in points, of a unit of each of the four `benefits`.

    Example:
        Renewing one corroded kilometre, with option 6, saves its repairs.

        >>> from lga.applications import hydraulics, rehabilitation
        >>> main = hydraulics.Network([(0, 1)], [1000], [0, 0.01], [0, 0], source_head=50)
        >>> town = rehabilitation.Town(main, [0.2], roughness=[70], repairs=[5000], budget=250_000)
        >>> float(town.cost([6])), town.benefits([6]).tolist()
        (220000.0, [0.0, 5000.0, 0.0, 1000.0])
    """

    network: Network
    diameters: Floats
    roughness: Floats
    repairs: Floats
    budget: float
    weights: tuple[float, float, float, float] = (5, 0.001, 10, 0.02)

    def __post_init__(self) -> None:
        for name in ("diameters", "roughness", "repairs"):
            object.__setattr__(self, name, np.array(getattr(self, name), float))
            if getattr(self, name).shape != (self.pipes,):
                raise InputError(f"{name} must be {self.pipes} numbers, one for each pipe.")
        if not ((self.diameters >= _SIZES[0]) & (self.diameters <= _SIZES[-2])).all():
            raise InputError("Give diameters in metres, from 0.08 to 0.4.")
        if finite_number("The budget", self.budget) <= 0:
            raise InputError(f"The budget must be above 0, not {self.budget:g}.")

    @property
    def pipes(self) -> int:
        """The number of pipes."""
        return len(self.network.pipes)

    def cost(self, plans: ArrayLike) -> Floats:
        """Price the work.

        Args:
            plans: places in `OPTIONS`, shaped (..., pipe).

        Returns:
            The cost of each plan, in the money of the budget.
        """
        total: Floats = self._prices[self._checked(plans), range(self.pipes)].sum(axis=-1)
        return total

    def heads(self, plans: ArrayLike) -> Floats:
        """Give the head at each node other than the reservoir, once the work is done.

        Args:
            plans: places in `OPTIONS`, shaped (..., pipe).

        Returns:
            Metres above the ground, with the nodes from 1 onwards along the last axis.
        """
        resistances = self._resistances[self._checked(plans), range(self.pipes)]
        return heads(self.network, resistances)[..., 1:]

    def benefits(self, plans: ArrayLike) -> Floats:
        """Give the four benefits of each plan.

        Args:
            plans: places in `OPTIONS`, shaped (..., pipe).

        Returns:
            An array shaped (..., 4). It holds the metres of missing head made good, where each node
            needs 20; the money saved on repairs; the number of pipes duplicated; and the metres of
            corroded pipe, with a roughness below 80, that are lined or renewed.
        """
        plans = self._checked(plans)
        renewed, lined = plans >= _RENEW, plans == _LINE
        hydraulic = self._shortfall_now - self._shortfall(plans)
        flexibility = ((plans > _LINE) & ~renewed).sum(axis=-1)
        quality = (renewed | lined) @ np.where(self.roughness < _CORRODED, self.network.lengths, 0)
        return np.stack([hydraulic, renewed @ self.repairs, flexibility, quality], axis=-1)

    def benefit(self, plans: ArrayLike) -> Floats:
        """Weigh the four benefits and add them up (Coley's equation 6.8.1).

        Args:
            plans: places in `OPTIONS`, shaped (..., pipe).

        Returns:
            The points for each plan, to two decimal places.
        """
        # Rounded, so that the solver's last digits cannot make a plan dominate its own copy.
        return np.round(self.benefits(plans) @ self.weights, 2) + 0.0

    def _checked(self, plans: ArrayLike) -> Integers:
        given = np.atleast_1d(plans)
        if given.shape[-1] != self.pipes or not np.isin(given, range(len(OPTIONS))).all():
            raise InputError(f"A plan is {self.pipes} whole numbers from 0 to 7, one a pipe.")
        return given.astype(np.intp)

    def _shortfall(self, plans: ArrayLike) -> Floats:
        missing: Floats = np.maximum(_REQUIRED_HEAD - self.heads(plans), 0).sum(axis=-1)
        return missing

    @cached_property
    def _shortfall_now(self) -> Floats:
        return self._shortfall([_LEAVE] * self.pipes)

    @cached_property
    def _laid(self) -> Floats:
        """The diameter that each option lines or lays, shaped (option, pipe)."""
        old, larger = self.diameters, _SIZES[np.searchsorted(_SIZES, self.diameters, "right")]
        return np.array(np.broadcast_arrays(old, old, *_DUPLICATES, old, larger))

    @cached_property
    def _prices(self) -> Floats:
        prices = np.interp(self._laid, _SIZES, _PRICES) * self.network.lengths
        prices[_LEAVE] = 0
        prices[_LINE] *= _LINING_SHARE
        return prices.round()

    @cached_property
    def _resistances(self) -> Floats:
        roughness = np.full(self._laid.shape, float(_NEW))
        roughness[_LEAVE], roughness[_LINE] = self.roughness, np.maximum(self.roughness, _LINED)
        each = resistance(self.network.lengths, self._laid, roughness)
        # Pipes side by side lose the same head and their flows add, so they act as one pipe.
        carrying = each ** (-1 / FLOW_EXPONENT)
        carrying[_LINE + 1 : _RENEW] += carrying[_LEAVE]
        return carrying**-FLOW_EXPONENT


def invented_town(
    side: int = 3, diagonals: int = 3, budget: float = 2_000_000, demand: float = 0.15
) -> Town:
    """Lay out a square grid of nodes, numbered row by row, with the reservoir at one corner.

    Nothing is random. The default has 15 pipes and nine nodes.

    Args:
        side: the number of nodes along each side, at least 2.
        diagonals: so many of the first squares have a diagonal pipe.
        budget: the most that a plan may cost, in the money of `Town`.
        demand: in m³/s, shared equally by all the nodes but the reservoir.

    Returns:
        A town on level ground, with its reservoir's water 50 m up, and pipes 1 to 2 km long.

    Example:
        >>> lga.applications.rehabilitation.invented_town(side=2, diagonals=1).network.pipes
        ((0, 1), (0, 2), (0, 3), (1, 3), (2, 3))
    """
    side = whole_number("The side of the grid", side, 2)
    nodes = range(side * side)
    across = [(node, node + 1) for node in nodes if (node + 1) % side]
    down = [(node, node + side) for node in nodes[:-side]]
    slanting = [(node, node + side + 1) for node, _ in across if node in nodes[:-side]]
    if whole_number("The number of diagonals", diagonals, 0) > len(slanting):
        raise InputError(f"This grid has room for at most {len(slanting)} diagonals.")
    pipes = sorted(across + down + slanting[:diagonals])
    # The fractional parts of multiples of a square root look irregular, and need no seed.
    length, age, weakness = np.sqrt([[2], [3], [7]]) * np.arange(1, len(pipes) + 1) % 1
    remoteness = np.array([sum(divmod(start, side)) for start, _ in pipes]) / (2 * side - 2)
    diameters = _SIZES[np.round(3.4 - 3 * remoteness).astype(int)]
    lengths = np.round(1000 + 1000 * length, -1)
    demands = np.full(len(nodes), demand / (len(nodes) - 1))
    network = Network(pipes, lengths, demands, np.zeros(len(nodes)), source_head=50)
    repairs = np.round(150 * lengths * weakness**3, -3)
    return Town(network, diameters, np.round(100 - 45 * age), repairs, budget)
