"""The longest lateral that keeps the limits, with every shorter one.

One more emitter lowers every pressure and raises every pipe flow. So loss, velocity and lowest pressure only get
worse with length, and so does the flow variation between an emitter and a weaker one downstream. The highest pressure,
the emission uniformity and the variation towards a *stronger* emitter downstream can recover, so the search proves
bounds on those for the lengths that it skips.

A search is a generator that asks for each solution that it needs, so that many can be solved together.
"""

import math
from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from .._errors import DripError
from . import Array
from .lateral import LOSS_POWER, MAX_EMITTERS, Line, Solved, Trial, solve_together
from .limits import Figures, Limit, Limits, measure
from .uniformity import DRY_SHARE

_STEPS_BEFORE_HALVING = 5
_SEARCHES_AT_ONCE = 400  # each keeps its solutions until it ends
_EMITTERS_AT_ONCE = 1_000_000

_T = TypeVar("_T")
_Asking = Generator[Trial, Solved, _T]


class Longest(NamedTuple):
    """`breach` is what one more emitter breaks, with its `figures`; None if the line can go no further."""

    emitters: int
    breach: Limit | None
    figures: Figures | None


def longest_of_each(cases: Sequence[tuple[Line, Limits]]) -> list[Longest | DripError]:
    """Lines that differ only in inlet head and slope are solved together."""
    if len(cases) == 1:
        return [_in_step({0: _Search(*cases[0]).run()})[0]]
    found: dict[int, Longest | DripError] = {}
    groups: dict[object, list[int]] = {}
    for i, (line, _) in enumerate(cases):
        tables = [*(line.ground.survey or ()), *(line.sections or ())]
        shared = replace(line, inlet_head=0.0, ground=type(line.ground)(), sections=None)
        groups.setdefault((shared, *(table.tobytes() for table in tables)), []).append(i)
    for group in groups.values():
        line, limits = cases[group[0]]
        size = min(_SEARCHES_AT_ONCE, _EMITTERS_AT_ONCE // _estimate(line, limits.allowance(line)))
        for start in range(0, len(group), size):
            found |= _in_step({i: _Search(*cases[i]).run() for i in group[start : start + size]})
    return [found[i] for i in range(len(cases))]


def _in_step(searches: dict[int, _Asking[Longest]]) -> dict[int, Longest | DripError]:
    found: dict[int, Longest | DripError] = {}
    answers: dict[int, Solved | DripError | None] = dict.fromkeys(searches)
    while answers:
        trials = {}
        for i, answer in answers.items():
            try:
                if isinstance(answer, DripError):
                    found[i] = answer
                else:
                    trials[i] = next(searches[i]) if answer is None else searches[i].send(answer)
            except StopIteration as end:
                found[i] = end.value
        answers = dict(zip(trials, solve_together(list(trials.values()))))
    return found


def _estimate(line: Line, allowed: float) -> int:
    """A first guess: a level line of equal emitters."""
    n = 100.0
    for _ in range(3):
        loss = line.rough_loss(n, line.inlet_head - 0.73 * allowed)
        n = min(max(n * (allowed / max(loss, 1e-300)) ** (1 / LOSS_POWER), 1), MAX_EMITTERS)
    return round(n)


class _Tried(NamedTuple):
    distance: Array
    static: Array  # each emitter's head if nothing flowed
    head: Array
    figures: Figures
    breaches: list[Limit]


class _Search:
    """Solves each length once, starting from the nearest one solved."""

    def __init__(self, line: Line, limits: Limits) -> None:
        self.line, self.limits, self.allowed = line, limits, limits.allowance(line)
        self.power = LOSS_POWER / line.damping(self.allowed) ** 0.5
        # On ground that never falls, each emitter then gives less than the one before.
        self._only_worsens = line.emitter.x >= 0 and limits.emission < 0
        self.tried: dict[int, _Tried] = {}

    def run(self) -> _Asking[Longest]:
        most = max(self.line.most(), 0)
        n = yield from self._boundary(most + 1, min(_estimate(self.line, self.allowed), most))
        while n and (failed := (yield from self._failure_between(0, n))):
            n = yield from self._boundary(failed, failed - 1)
        if n == most:
            return Longest(n, None, None)
        return Longest(n, self.tried[n + 1].breaches[0], self.tried[n + 1].figures)

    def _try(self, n: int) -> _Asking[_Tried]:
        if n not in self.tried:
            line = self.line
            pipe, guess = line.pipe(n), None
            static = line.inlet_head - pipe.elevation
            near = min(self.tried, key=lambda m: abs(m - n), default=0)
            if 0.7 * n < near < 1.4 * n:
                known = self.tried[near]
                loss = np.interp(pipe.distance * (near / n), known.distance, known.static - known.head)
                guess = (static - loss * (n / near) ** self.power)[None]
            solved = yield Trial(line, pipe, guess)
            figures = measure([solved], line.inlet_head)
            self.tried[n] = _Tried(pipe.distance, static, solved.flows.head[0], figures, self.limits.breaches(figures))
        return self.tried[n]

    def _boundary(self, high: int, n: int) -> _Asking[int]:
        """A count below `high` that passes while the next fails, or 0. Secant steps on log usage, from `n`."""
        low, power, steps = 0, self.power, 0
        last: tuple[int, float] | None = None
        while high - low > 1:
            n = min(max(n, low + 1), high - 1)
            tried = yield from self._try(n)
            low, high = (low, n) if tried.breaches else (n, high)
            log_usage = math.log(min(max(self.limits.usage(tried.figures, self.line.inlet_head), 1e-12), 1e12))
            if last is not None:
                power = min(max((log_usage - last[1]) / math.log(n / last[0]), 0.5), 10)
            last, steps = (n, log_usage), steps + 1
            if steps > _STEPS_BEFORE_HALVING and steps % 2:
                n = min((low + high) // 2, 2 * low + 1) if low else high // 2
            else:
                n = round(n * math.exp(min(max(-log_usage / power, -2), 1)))
        return low

    def _failure_between(self, a: int, b: int) -> _Asking[int]:
        """Some count between two passing ones that fails, or 0 if none does."""
        if b - a < 2 or self._safe_between(a, b):
            return 0
        middle = (a + b) // 2
        if (yield from self._try(middle)).breaches:
            return middle
        return (yield from self._failure_between(a, middle)) or (yield from self._failure_between(middle, b))

    def _safe_between(self, a: int, b: int) -> bool:
        """Every count from a to b has its pressures between line b's and line a's, continued with no further loss."""
        if self.line.ground.survey is None and self.line.ground.slope >= 0 and self._only_worsens:
            return True
        low, high = self.tried[b].head, self.tried[b].static.copy()
        if a:
            loss = high[:a] - self.tried[a].head
            high[:a] -= loss
            high[a:] -= loss[-1]
        limits = self.limits
        if limits.highest < math.inf and high[a:].max() > limits.highest:
            return False
        if limits.emission > 0:
            least, most = self._flows_between(low, high)
            ratios = np.minimum.accumulate(least) * np.arange(1, b + 1) / most.cumsum()
            if limits.factory_emission * ratios[a:].min() < limits.emission:
                return False
        return self._variation_bound(low, high) <= min(limits.variation, 1 - DRY_SHARE)

    def _flows_between(self, low: Array, high: Array) -> tuple[Array, Array]:
        """Each emitter's least and greatest flow. With x < 0 the flow peaks at the regulation head."""
        emitter = self.line.emitter
        if emitter.x >= 0:
            return emitter.flow(low), emitter.flow(high)
        peak = emitter.flow(np.clip(emitter.regulation_head, low, high))
        return np.minimum(emitter.flow(low), emitter.flow(high)), peak

    def _variation_bound(self, low: Array, high: Array) -> float:
        """No count in between has more variation than both this and the longest's own."""
        emitter = self.line.emitter
        if emitter.x < 0 and low.min() < emitter.regulation_head:
            least, most = self._flows_between(low, high)
            return float(1 - least.min() / most.max())
        gain: Array = np.maximum.accumulate(high[::-1])[::-1] - high
        if not gain.any():
            return 0.0
        ratio = emitter.curve(low)[0] / emitter.curve(low + gain)[0]
        return float(1 - min(ratio.min(), 1 / ratio.max()))
