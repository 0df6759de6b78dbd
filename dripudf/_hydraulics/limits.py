"""Design limits, and the longest lateral that keeps them.

One more emitter lowers every pressure and raises every pipe flow. So loss, velocity and lowest pressure only get
worse with length, and so does the flow variation between an emitter and a weaker one downstream. The variation
towards a *stronger* emitter downstream can shrink again, so the search proves a bound on it for the lengths it skips.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._errors import DripError
from . import Array, G
from .lateral import LOSS_POWER, MAX_EMITTERS, Line, Solved
from .uniformity import flow_variation

_STEPS_BEFORE_HALVING = 5


class Verdict(NamedTuple):
    """`usage` is the largest share of a limit that is used; `breach` says what fails, or is empty."""

    usage: float
    breach: str


@dataclass(frozen=True)
class Limits:
    q_var: float | None
    loss: float | None
    velocity: float | None
    head: float | None

    def judge(self, line: Line, solved: Solved) -> Verdict:
        head = solved.flows.head[0]
        lowest = float(head.min())
        usage, breach = 1 - lowest / line.inlet_head, ""
        if self.q_var is not None:
            variation = flow_variation(solved.flows.emitted)
            usage = max(usage, variation / self.q_var)
            if variation > self.q_var:
                breach = f"the flow variation is {variation:.1%}, over q_var"
        if self.loss is not None:
            loss = float(solved.flows.loss.sum())
            usage = max(usage, loss / self.loss)
            if loss > self.loss:
                breach = f"the loss is {loss:.4g} m, over loss_max_m"
        if self.velocity is not None:
            velocity = float(solved.velocity().max())
            usage = max(usage, min(velocity / self.velocity, 1e6) ** LOSS_POWER)
            if velocity > self.velocity:
                breach = f"the velocity is {velocity:.3g} m/s, over V_max"
        if self.head is not None:
            usage = max(usage, (line.inlet_head - lowest) / max(line.inlet_head - self.head, 1e-9))
            if lowest < self.head:
                breach = f"the lowest pressure is {lowest * G:.4g} kPa, under the {self.head * G:.4g} kPa required"
        return Verdict(usage, "an emitter runs dry" if lowest <= 0 else breach)

    def allowance(self, line: Line) -> float:
        """Roughly how much head a level line may lose."""
        heads = [line.inlet_head, self.loss or math.inf, line.inlet_head - (self.head or 0)]
        if self.q_var is not None and line.emitter.x:
            heads.append(line.inlet_head * (1 - (1 - self.q_var) ** (1 / abs(line.emitter.x))))
        return max(min(heads), 1e-9 * line.inlet_head)


def longest(line: Line, limits: Limits) -> int:
    """The number of emitters before the first that breaks a limit."""
    most = line.most()
    if most < 1:
        raise DripError("the terrain survey ends before the first emitter. Extend it")
    allowed = limits.allowance(line)
    search = _Search(line, limits, allowed)
    n = search.boundary(most + 1, min(_estimate(line, allowed), most))
    while n and (failed := search.failure_between(0, n)):
        n = search.boundary(failed, failed - 1)
    if n == 0:
        breach = search.verdict(1).breach
        raise DripError(f"no length keeps the limits: with one emitter {breach}. Raise P_in_kPa, or relax the limit")
    if n == MAX_EMITTERS:
        raise DripError(f"the limits still hold at {MAX_EMITTERS:,} emitters, the most in a lateral. Tighten them")
    return n


def _estimate(line: Line, allowed: float) -> int:
    """A first guess: a level line of equal emitters."""
    n = 100.0
    for _ in range(3):
        loss = line.rough_loss(n, line.inlet_head - 0.73 * allowed)
        n = min(max(n * (allowed / max(loss, 1e-300)) ** (1 / LOSS_POWER), 1), MAX_EMITTERS)
    return round(n)


class _Search:
    """Solves each length once, starting from the nearest one solved."""

    def __init__(self, line: Line, limits: Limits, allowed: float) -> None:
        self.line, self.limits = line, limits
        self.power = LOSS_POWER / line.damping(allowed) ** 0.5
        self.solved: dict[int, Solved] = {}
        self.verdicts: dict[int, Verdict] = {}

    def verdict(self, n: int) -> Verdict:
        if n not in self.verdicts:
            pipe, guess = self.line.pipe(n), None
            near = min(self.solved, key=lambda m: abs(m - n), default=0)
            if 0.7 * n < near < 1.4 * n:
                known = self.solved[near]
                loss = self.line.inlet_head - known.pipe.elevation - known.flows.head[0]
                loss = np.interp(pipe.distance * (near / n), known.pipe.distance, loss) * (n / near) ** self.power
                guess = (self.line.inlet_head - pipe.elevation - loss)[None]
            self.solved[n] = self.line.solve(pipe, guess)
            self.verdicts[n] = self.limits.judge(self.line, self.solved[n])
        return self.verdicts[n]

    def boundary(self, high: int, n: int) -> int:
        """A count below `high` that passes while the next fails, or 0. Secant steps on log usage, from `n`."""
        low, power, steps = 0, self.power, 0
        last: tuple[int, float] | None = None
        while high - low > 1:
            n = min(max(n, low + 1), high - 1)
            usage, breach = self.verdict(n)
            low, high = (low, n) if breach else (n, high)
            log_usage = math.log(min(max(usage, 1e-12), 1e12))
            if last is not None:
                power = min(max((log_usage - last[1]) / math.log(n / last[0]), 0.5), 10)
            last, steps = (n, log_usage), steps + 1
            if steps > _STEPS_BEFORE_HALVING and steps % 2:
                n = min((low + high) // 2, 2 * low + 1) if low else high // 2
            else:
                n = round(n * math.exp(min(max(-log_usage / power, -2), 1)))
        return low

    def failure_between(self, a: int, b: int) -> int:
        """Some count between two passing ones that fails, or 0 if none does."""
        if self.limits.q_var is None or b - a < 2 or self._variation_bound(a, b) <= self.limits.q_var:
            return 0
        middle = (a + b) // 2
        if self.verdict(middle).breach:
            return middle
        return self.failure_between(a, middle) or self.failure_between(middle, b)

    def _variation_bound(self, a: int, b: int) -> float:
        """No count from a to b has more variation than both this and b's own."""
        emitter, pipe = self.line.emitter, self.solved[b].pipe
        low = self.solved[b].flows.head[0]
        high = self.line.inlet_head - pipe.elevation
        if a:  # line a's pressures, continued with no further loss
            loss = high[:a] - self.solved[a].flows.head[0]
            high[:a] -= loss
            high[a:] -= loss[-1]
        if emitter.x < 0 and low.min() < emitter.regulation_head:  # the flow peaks at the regulation head
            peak = emitter.flow(np.clip(emitter.regulation_head, low, high)).max()
            return float(1 - min(emitter.flow(low).min(), emitter.flow(high).min()) / peak)
        gain: Array = np.maximum.accumulate(high[::-1])[::-1] - high
        if not gain.any():
            return 0.0
        ratio = emitter.flow(low) / emitter.flow(low + gain)
        return float(1 - min(ratio.min(), 1 / ratio.max()))
