"""Choosing the pipes of any network from a catalogue, and two standard tests (Coley §6.3).

A design is a size for each pipe, counted from 0 for the narrowest. Many designs are shaped
(..., pipe). The tests' networks are read from EPyT's files, so they need the extra `studies`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from lga._core.arrays import Floats
from lga._core.errors import InputError
from lga._core.extras import require
from lga.applications import epanet, hydraulics, water_network
from lga.applications.epanet import _FOOT, _INCH, Layout
from lga.applications.hydraulics import Formula, _numbers
from lga.problem import Problem
from lga.unknowns import Whole

__all__ = ["EPANET", "Formula", "Sizing", "hanoi", "new_york", "two_loops"]

#: EPANET's formula. It works in feet, where its constant is 4.727. In metres that makes 10.667.
EPANET = Formula(4.727 * _FOOT ** (4.871 - 3 * 1.852), 1.852, 4.871)


@dataclass(eq=False)
class Sizing:
    """The task of finding the cheapest pipes that keep up the head at every junction.

    Attributes:
        layout: the network, from `epanet.read`.
        prices: the price of a metre of pipe, by its diameter in metres.
        minimum_heads: in metres above the ground: one number, or one for each junction.
        formula: the version of the Hazen–Williams formula.
        alongside: whether the file's pipes stay, with the new ones laid beside them. The
            catalogue may then offer a diameter of 0, for none. Otherwise the file's diameters
            are not used. Either way, a new pipe has the roughness of the file's.

    Example:
        The book's eight pipes, each 1,000 m long, from a catalogue of two sizes:

        >>> from lga.applications.pipe_sizing import Sizing, two_loops
        >>> task = Sizing(two_loops().layout, prices={0.3: 50, 0.6: 550}, minimum_heads=30)
        >>> narrow, wide = [0] * 8, [1] * 8
        >>> task.cost([narrow, wide]).tolist(), (task.shortfall([narrow, wide]) == 0).tolist()
        ([400000.0, 4400000.0], [False, True])
    """

    layout: Layout
    prices: Mapping[float, float]
    minimum_heads: ArrayLike
    formula: Formula = EPANET
    alongside: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.prices, Mapping) or len(self.prices) < 2:
            raise InputError("prices must be a dictionary of two or more {diameter: price}.")
        diameters, per_metre = _numbers("prices", sorted(self.prices.items())).T
        if diameters[-1] > 10:
            raise InputError(f"Give diameters in metres. Is a pipe {diameters[-1]:g} m wide?")
        junctions = len(self.layout.node_names) - 1
        if _numbers("minimum_heads", self.minimum_heads).shape not in ((), (junctions,)):
            raise InputError(f"minimum_heads must be one number, or {junctions}: one a junction.")
        # Each pipe has few sizes, so we work out everything about them once, shaped (pipe, size).
        self._costs = np.outer(self.layout.network.lengths, per_metre)
        self._resistances = np.transpose([self._resistance(each) for each in diameters])

    def cost(self, sizes: ArrayLike) -> Floats:
        """Add up the price of the new pipes.

        Args:
            sizes: places in the catalogue, from 0 for the narrowest, shaped (..., pipe).

        Returns:
            The cost of each design, in the money of `prices`.
        """
        return _chosen(self._costs, sizes).sum(axis=-1)

    def heads(self, sizes: ArrayLike) -> Floats:
        """Give the head above the ground at each junction.

        Args:
            sizes: places in the catalogue, shaped (..., pipe).

        Returns:
            Heads in metres, shaped (..., junction). The reservoir is left out.
        """
        network, resistances = self.layout.network, _chosen(self._resistances, sizes)
        return hydraulics.heads(network, resistances, self.formula.flow_exponent)[..., 1:]

    def shortfall(self, sizes: ArrayLike) -> Floats:
        """Give the most by which any junction misses its head.

        Args:
            sizes: places in the catalogue, shaped (..., pipe).

        Returns:
            Metres for each design, or 0 if no junction falls short.
        """
        return np.maximum((np.asarray(self.minimum_heads) - self.heads(sizes)).max(axis=-1), 0)

    def problem(self) -> Problem:
        """State the search: a whole number for each pipe, the least cost, and no shortfall.

        Returns:
            A constrained integer problem. The size of the file's pipe 7 is the unknown `pipe_7`.
        """
        size = Whole(0, len(self.prices) - 1)
        return Problem(
            self._cost_by_name,
            unknowns={f"pipe_{name}": size for name in self.layout.pipe_names},
            constraint=self._shortfall_by_name,
            minimize=True,
            vectorized=True,
            name="pipe sizes",
        )

    def _resistance(self, diameter: float) -> Floats:
        layout, formula = self.layout, self.formula
        if self.alongside and diameter >= 0:
            # Two pipes lose the same head, and their flows add, so they act as one wider pipe.
            power = formula.diameter_exponent / formula.flow_exponent
            widths = (layout.diameters**power + diameter**power) ** (1 / power)
            return formula.resistance(layout.network.lengths, widths, layout.roughness)
        return formula.resistance(layout.network.lengths, diameter, layout.roughness)

    def _cost_by_name(self, **sizes: Floats) -> Floats:
        return self.cost(self._in_order(sizes))

    def _shortfall_by_name(self, **sizes: Floats) -> Floats:
        return self.shortfall(self._in_order(sizes))

    def _in_order(self, sizes: Mapping[str, Floats]) -> Floats:
        return np.transpose([sizes[f"pipe_{name}"] for name in self.layout.pipe_names])


def two_loops() -> Sizing:
    """Give the task of `water_network` in this form, with ω = 10.9031. It needs no extra.

    Returns:
        The task, with 8 pipes in 14 sizes, and prices in the book's units of money.

    Example:
        The cheapest design has pipes of 18, 10, 16, 4, 16, 10, 10 and 1 inches.

        >>> task, sizes = lga.applications.pipe_sizing.two_loops(), [10, 6, 9, 3, 9, 6, 6, 0]
        >>> float(task.cost(sizes)), float(task.shortfall(sizes))
        (419000.0, 0.0)
    """
    layout = Layout(
        water_network.NETWORK,
        diameters=_INCH * np.array([18, 10, 16, 4, 16, 10, 10, 1]),
        roughness=np.full(8, 130.0),
        node_names=tuple("1234567"),
        pipe_names=tuple("12345678"),
        places=np.array([(3.2, 2), (1.6, 2), (0, 2), (1.6, 1), (0, 1), (1.6, 0), (0, 0)]),
    )
    prices = {inches * _INCH: price for inches, price in water_network.PRICES.items()}
    return Sizing(layout, prices, water_network.MINIMUM_HEAD, Formula(10.9031))


def hanoi(formula: Formula = EPANET) -> Sizing:
    """Give Fujiwara and Khang's (1990) trunk network for Hanoi: 34 pipes, in 6 sizes.

    The cheapest known design costs $6.081 million, with EPANET's formula.

    Args:
        formula: the version of the Hazen–Williams formula.

    Returns:
        The task, with prices in dollars. Every junction needs a head of 30 m.

    Example:
        The widest pipe costs $278.28 a metre, and the network is 39,420 m long.

        >>> task, widest = lga.applications.pipe_sizing.hanoi(), [5] * 34
        >>> round(float(task.cost(widest)) / 1e6, 2), float(task.shortfall(widest))
        (10.97, 0.0)
    """
    prices = {inches * _INCH: 1.1 * inches**1.5 for inches in (12, 16, 20, 24, 30, 40)}
    return Sizing(_shipped("hanoi-exeter.inp"), prices, 30, formula)


def new_york(formula: Formula = EPANET) -> Sizing:
    """Give Schaake and Lai's (1969) problem: beside each of 21 tunnels, none or one of 15 sizes.

    The cheapest known design costs $38.64 million, with EPANET's formula.

    Args:
        formula: the version of the Hazen–Williams formula.

    Returns:
        The task, in metres and dollars. Size 0 is no new tunnel.

    Example:
        Building nothing is free, but leaves five junctions short of their heads.

        >>> task, nothing = lga.applications.pipe_sizing.new_york(), [0] * 21
        >>> float(task.cost(nothing)), int((task.heads(nothing) < task.minimum_heads).sum())
        (0.0, 5)
    """
    inches = [0, *range(36, 205, 12)]
    per_foot = [0, 93.5, 134, 176, 221, 267, 316, 365, 417, 469, 522, 577, 632, 689, 746, 804]
    prices = {size * _INCH: price / _FOOT for size, price in zip(inches, per_foot, strict=True)}
    layout = _shipped("nytun.inp")
    feet = [{"16": 260, "17": 272.8}.get(name, 255) for name in layout.node_names[1:]]
    return Sizing(layout, prices, _FOOT * np.array(feet), formula, alongside=True)


def _shipped(name: str) -> Layout:
    require("studies", "epyt")
    return epanet.read(str(files("epyt") / "networks" / "exeter-benchmarks" / name))


def _chosen(table: Floats, sizes: ArrayLike) -> Floats:
    """Look up each pipe's size in a table shaped (pipe, size)."""
    design, (pipes, choices) = _numbers("sizes", sizes), table.shape
    if design.shape[-1:] != (pipes,):
        raise InputError(f"A design is {pipes} sizes, not an array shaped {design.shape}.")
    whole = design.clip(0, choices - 1).astype(int)
    if (whole != design).any():
        raise InputError(
            f"A size is a place in the catalogue, from 0 to {choices - 1}, "
            f"not {design[whole != design][0]:g}."
        )
    return table[np.arange(pipes), whole]
