"""Holding the limits of a live picture still, so that the eye sees the data move."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

Span = tuple[float, float]
_SPARE = 0.1  # of the span: limits that must grow take this much more, and so seldom grow again
_LEAST_FILLED = 0.25  # data that fills less of the span is too hard to read


class Limits:
    """The limits that a series of figures share. Any that the drawing set are left alone."""

    def __init__(self) -> None:
        self.held: dict[object, Span] = {}

    def hold(self, figure: Figure) -> None:
        """Give a figure the limits of the one before, as far as its data allows."""
        free: list[tuple[Any, Any, Span]] = []
        for ax in figure.axes:
            if ax.name == "rectilinear" and not ax.images:  # an image should fill its axes
                if ax.get_autoscalex_on():
                    free.append((ax.xaxis, ax.set_xlim, ax.get_xlim()))
                if ax.get_autoscaley_on():
                    free.append((ax.yaxis, ax.set_ylim, ax.get_ylim()))

        before, self.held = self.held, {}
        for place, (axis, set_limits, wanted) in enumerate(free):
            subject = (place, axis.axis_name, axis.get_scale(), axis.get_label_text())
            scale, order = axis.get_transform(), -1 if axis.get_inverted() else 1
            span = _span(scale.transform(wanted))  # as drawn, which suits a logarithmic axis too
            if subject in before:
                data = _span(scale.transform(axis.get_data_interval()))
                span = _widened(before[subject], span, data)
                set_limits(*scale.inverted().transform(span)[::order], auto=None)
            self.held[subject] = span


def _span(ends: Any) -> Span:
    return float(np.min(ends)), float(np.max(ends))


def _widened(held: Span, wanted: Span, data: Span) -> Span:
    """Keep each end that the data has not passed. `wanted` is what matplotlib would choose."""
    low, high = held
    spare = _SPARE * (max(high, wanted[1]) - min(low, wanted[0]))
    if max(data[0], wanted[0]) < low:
        low = wanted[0] - spare * (wanted[0] < data[0])  # no margin is wanted below a bar
    if min(data[1], wanted[1]) > high:
        high = wanted[1] + spare * (wanted[1] > data[1])
    return (low, high) if wanted[1] - wanted[0] >= _LEAST_FILLED * (high - low) else wanted
