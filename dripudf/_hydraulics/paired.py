"""Where to feed a row that has a lateral on each side of the manifold."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .lateral import Line, Solved

_SURVEY_SAMPLES = 33  # feeds that are tried on surveyed ground, where the two sides may balance more than once


class Pair(NamedTuple):
    """A row with its feed at that distance from its start. A side with no emitters is left out of `sides`."""

    feed_point: float
    sides: list[Solved]
    imbalance: float  # the lowest head towards the row's start, less the lowest towards its end
    lowest: float


def best_pair(line: Line, length: float) -> Pair:
    """The feed at which both sides have the same lowest pressure. Of several, it is the one where that is highest.

    The feed moves by whole spacings, or by whole groups, and is found by bisection.
    """
    period = line.spacing.pattern.period
    last = int(length / period + 1e-9)

    @cache
    def fed_at(place: int) -> Pair:
        feed_point = length if place == last else round(place * period, 9)
        sides, lowest = [], []
        for side_length, ground in (
            (feed_point, line.ground.behind(feed_point)),
            (length - feed_point, line.ground.ahead(feed_point)),
        ):
            if line.spacing.count(side_length):
                side = replace(line, ground=ground)
                sides.append(side.solve(side.pipe_of_length(side_length)))
                lowest.append(float(sides[-1].emitter_heads().min()))
            else:
                lowest.append(line.inlet_head)
        return Pair(feed_point, sides, lowest[0] - lowest[1], min(lowest))

    def balance_between(a: int, b: int) -> Pair:
        while b - a > 1:
            middle = (a + b) // 2
            a, b = (middle, b) if (fed_at(middle).imbalance > 0) == (fed_at(a).imbalance > 0) else (a, middle)
        return min(fed_at(a), fed_at(b), key=lambda pair: round(abs(pair.imbalance), 7))

    samples = 3 if line.ground.survey is None else _SURVEY_SAMPLES
    places = np.unique(np.linspace(0, last, samples).astype(int)).tolist()
    brackets = [(a, b) for a, b in zip(places, places[1:]) if (fed_at(a).imbalance > 0) != (fed_at(b).imbalance > 0)]
    if not brackets:
        return fed_at(last if fed_at(0).imbalance > 0 else 0)
    return max((balance_between(a, b) for a, b in brackets), key=lambda pair: pair.lowest)
