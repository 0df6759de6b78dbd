"""The longest lateral that keeps the limits, and of which every shorter one keeps them too.

The search has two parts. First it finds a number of emitters that passes while one more fails, by the secant method.
Then it proves that no smaller number fails, by bisection with bounds.

One more emitter lowers every pressure and raises every flow in the pipe. So the loss, the velocity and the lowest
pressure only get worse with length. So does the flow variation between an emitter and a weaker one downstream. Three
figures can recover as the line grows: the highest pressure, the emission uniformity, and the variation between an
emitter and a stronger one downstream. The second part bounds these three, for the lengths that it does not solve.

The last of them cannot recover if x ≥ 0 and the ground either does not fall, or falls evenly under evenly spaced
emitters in one pipe. If one more emitter lowers the head at the end, then every run of pipe, counted from the end,
carries less water, and so gains more head on a lower pressure. If it raises the head at the end, then the head rises
all along the line, from a first emitter that now has less.
"""

import math
from typing import NamedTuple

import numpy as np

from . import Array
from .lateral import LOSS_POWER, MAX_EMITTERS, Line
from .limits import Figures, Limit, Limits, measure
from .pipe import Pipe
from .uniformity import DRY_SHARE

_SECANT_STEPS = 5  # after these, every other step halves the bracket


class Longest(NamedTuple):
    """`breach` is the limit that one more emitter breaks, with its `figures`. It is None if the line cannot go on."""

    emitters: int
    breach: Limit | None
    figures: Figures | None


class _Trial(NamedTuple):
    pipe: Pipe
    static: Array  # the head at each node if nothing flowed
    head: Array
    figures: Figures
    breaches: list[Limit]


def longest(line: Line, limits: Limits) -> Longest:
    search, most = _Search(line, limits), line.most_emitters()
    n = search.last_to_pass(most + 1, min(search.first_guess(), most))
    while n and (failed := search.failure_between(0, n)):
        n = search.last_to_pass(failed, failed - 1)
    if n == most:
        return Longest(n, None, None)
    failure = search.trial(n + 1)
    return Longest(n, failure.breaches[0], failure.figures)


class _Search:
    """It solves each length once, and starts the solver from the nearest length that it has solved."""

    def __init__(self, line: Line, limits: Limits) -> None:
        self._line, self._limits, self._allowed_loss = line, limits, limits.allowed_loss(line)
        self._loss_power = LOSS_POWER / line.loss_reduction_factor(self._allowed_loss, line.inlet_head)
        ground, uniform = line.ground, line.spacing.even and line.spacing.sections is None
        self._variation_only_grows = line.emitter.x >= 0 and ground.survey is None and (ground.slope >= 0 or uniform)
        self._trials: dict[int, _Trial] = {}

    def first_guess(self) -> int:
        """The emitters in a level line that loses what is allowed. Their mean head is 73 % of it under the inlet's."""
        n, allowed = 100.0, self._allowed_loss
        for _ in range(3):
            loss = self._line.rough_loss(n, self._line.inlet_head - 0.73 * allowed)
            n = min(max(n * (allowed / max(loss, 1e-300)) ** (1 / LOSS_POWER), 1), MAX_EMITTERS)
        return round(n)

    def trial(self, n: int) -> _Trial:
        if n not in self._trials:
            line = self._line
            pipe = line.pipe(n)
            static, loss = line.inlet_head - pipe.elevation, self._likely_loss(n, pipe.distance)
            solved = line.solve(pipe, None if loss is None else (static - loss)[None])
            figures = measure([solved], line.inlet_head)
            self._trials[n] = _Trial(pipe, static, solved.flows.head[0], figures, self._limits.breaches(figures))
        return self._trials[n]

    def _likely_loss(self, n: int, distance: Array) -> Array | None:
        """The loss up to each node, scaled from the nearest length that is solved."""
        near = min(self._trials, key=lambda m: abs(m - n), default=0)
        if not 0.7 * n < near < 1.4 * n:
            return None
        known = self._trials[near]
        loss = np.interp(distance * (near / n), known.pipe.distance, known.static - known.head)
        return np.asarray(loss * (n / near) ** self._loss_power)

    def last_to_pass(self, fails: int, n: int) -> int:
        """A count under `fails` that passes while the next one fails, or 0. The first count to try is n.

        The share of the limits that is used grows about as a power of the count, so the secant is on logarithms.
        """
        passes, steps, power = 0, 0, self._loss_power
        last: tuple[int, float] | None = None
        while fails - passes > 1:
            n = min(max(n, passes + 1), fails - 1)
            trial = self.trial(n)
            passes, fails = (passes, n) if trial.breaches else (n, fails)
            log_usage = math.log(min(max(self._limits.usage(trial.figures, self._line.inlet_head), 1e-12), 1e12))
            if last is not None:
                power = min(max((log_usage - last[1]) / math.log(n / last[0]), 0.1), 10)
            last, steps = (n, log_usage), steps + 1
            if steps > _SECANT_STEPS and steps % 2:
                n = min((passes + fails) // 2, 2 * passes + 1) if passes else fails // 2
            else:
                n = round(n * math.exp(min(max(-log_usage / power, -2), 1)))
        return passes

    def failure_between(self, a: int, b: int) -> int:
        """Some count that fails between two that pass, or 0 if there is none."""
        if b - a < 2 or self._all_pass_between(a, b):
            return 0
        middle = (a + b) // 2
        if self.trial(middle).breaches:
            return middle
        return self.failure_between(a, middle) or self.failure_between(middle, b)

    def _all_pass_between(self, a: int, b: int) -> bool:
        """Whether bounds prove it. Heads are at least line b's, and at most line a's, continued with no more loss."""
        limits, only_grows = self._limits, self._variation_only_grows
        if only_grows and limits.EU < 0 and (self._line.ground.slope >= 0 or limits.highest_head == math.inf):
            return True
        longer = self._trials[b]
        high, shared = longer.static.copy(), 0
        if a:
            loss = self._trials[a].static - self._trials[a].head
            shared = len(loss)
            high[:shared] -= loss
            high[shared:] -= loss[-1]
        if high[shared:].max() > limits.highest_head:
            return False
        low, high = longer.head[longer.pipe.emitters], high[longer.pipe.emitters]
        if limits.EU > 0:
            least, most = self._flows_between(low, high)
            least_over_mean = np.minimum.accumulate(least) * np.arange(1, b + 1) / most.cumsum()
            if limits.manufacturing_EU * least_over_mean[a:].min() < limits.EU:
                return False
        return only_grows or self._variation_bound(low, high) <= min(limits.flow_variation, 1 - DRY_SHARE)

    def _flows_between(self, low: Array, high: Array) -> tuple[Array, Array]:
        """Each emitter's least and greatest flow. With x < 0 the flow peaks at the regulation head."""
        emitter = self._line.emitter
        if emitter.x >= 0:
            return emitter.flow(low), emitter.flow(high)
        peak = emitter.flow(np.clip(emitter.regulation_head, low, high))
        return np.minimum(emitter.flow(low), emitter.flow(high)), peak

    def _variation_bound(self, low: Array, high: Array) -> float:
        """No count in between has more variation than both this bound and the longer line."""
        emitter = self._line.emitter
        if emitter.x < 0 and low.min() < emitter.regulation_head:
            least, most = self._flows_between(low, high)
            return float(1 - least.min() / most.max())
        gain: Array = np.maximum.accumulate(high[::-1])[::-1] - high  # the most that the head can rise downstream
        if not gain.any():
            return 0.0
        ratio = emitter.curve(low)[0] / emitter.curve(low + gain)[0]
        return float(1 - min(ratio.min(), 1 / ratio.max()))
