"""Turning what the problem said of each individual into one number, of which more is better."""

import numpy as np

from lga._core.arrays import Flags, Floats
from lga._core.ranks import worst_and_spread
from lga.engine._plan import Plan
from lga.population import Population


def judge(group: Population, plan: Plan) -> Floats:
    """Apply any penalty and any ranking. Those whose fitness is undefined come last."""
    merit, violation = group.merit.copy(), group.violation
    undefined = undefined_in(group) if plan.problem.undefined else None
    if undefined is not None and undefined.any():
        merit = _last(merit, undefined)  # operators cannot work with infinities
        if violation is not None:
            violation = np.maximum(-_last(-violation, undefined), 0)
    else:
        undefined = None
    if penalty := plan.steps.get("penalty"):
        if merit.ndim == 2:
            merit = penalty.shaped(penalty(group, merit, violation), merit.shape)
        else:  # each objective is penalised alike
            columns = np.moveaxis(merit, -1, 0)
            merit = np.dstack(
                [penalty.shaped(penalty(group, each, violation), each.shape) for each in columns]
            )
    if ranking := plan.steps.get("ranking"):
        merit = ranking.shaped(ranking(group, merit), merit.shape[:-1])
    return merit if undefined is None else _last(merit, undefined)


def undefined_in(group: Population) -> Flags:
    """Say who has no fitness, shaped (run, individual)."""
    return np.isinf(group.fitness if group.fitness.ndim == 2 else group.fitness[..., 0])


def _last(merit: Floats, undefined: Flags) -> Floats:
    """Put the undefined a little below the worst of the rest."""
    if merit.ndim == 3:
        return np.dstack([_last(each, undefined) for each in np.moveaxis(merit, -1, 0)])
    worst, spread = worst_and_spread(merit, ~undefined)
    return np.where(undefined, worst - 0.01 * spread, merit)
