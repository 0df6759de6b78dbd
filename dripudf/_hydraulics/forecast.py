"""Where a search for the longest line will end, judging by those at lower inlet heads. It only saves time."""

import math
from typing import NamedTuple

import numpy as np

from . import Array

ALONG = np.linspace(0, 1, 129)  # fractions of a line's length
_SMOOTH = 0.25  # the most that ln(count) changes between neighbours, unless it jumps


class End(NamedTuple):
    """`emitters` has the fraction at which the limit is just reached."""

    inlet_head: float
    emitters: float
    power: float  # of length, as which the loss grows there
    steepness: float  # likewise, for the share of the limit that is used
    losses: Array  # up to each point of ALONG


def with_latest(ends: list[End], end: End) -> list[End]:
    """The last three, since any jump."""
    if ends and abs(math.log(end.emitters / ends[-1].emitters)) > _SMOOTH:
        return [end]
    return [*(each for each in ends[-2:] if each.inlet_head < 0.999 * end.inlet_head), end]


def extrapolate(ends: list[End], inlet_head: float) -> End:
    """By Lagrange's polynomial in the logarithm of the head."""
    last, at = ends[-1], math.log(inlet_head)
    logs = [math.log(end.inlet_head) for end in ends]
    weights = [math.prod((at - other) / (own - other) for other in logs if other != own) for own in logs]
    change = sum(weight * math.log(end.emitters / last.emitters) for weight, end in zip(weights, ends))
    if abs(change) > _SMOOTH:
        return last
    losses = np.dot(weights, [end.losses for end in ends])
    return End(inlet_head, last.emitters * math.exp(change), last.power, last.steepness, losses)
