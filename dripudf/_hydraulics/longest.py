"""The longest lateral that keeps the limits, with every shorter one.

One more emitter lowers every pressure and raises every pipe flow. So loss, velocity and lowest pressure only get
worse with length, and so does the flow variation between an emitter and a weaker one downstream. The highest pressure,
the emission uniformity and the variation towards a *stronger* emitter downstream can recover, so the search proves
bounds on those for the lengths that it skips.

That last variation cannot recover either on a *steady* line: x >= 0, and no fall, or an even fall under one pipe. If
one more emitter lowers the end's head, every run of pipe, counted from the end, carries less, and so gains more on a
lower head. If it raises the end's head, the head rises all along the line, from a first emitter that now has less.

A search is a generator that asks for each solution that it needs, so that many can be solved together. Those that
differ only in inlet head run one after another, each starting where the ones before it point.
"""

import math
from collections.abc import Generator, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._errors import DripError
from . import Array
from .forecast import ALONG, End, extrapolate, with_latest
from .lateral import LOSS_POWER, MAX_EMITTERS, Line, Solved, Trial, solve_together
from .limits import Figures, Limit, Limits, measure
from .uniformity import DRY_SHARE

_STEPS_BEFORE_HALVING = 5
_IN_A_SERIES = 40
_EMITTERS_AT_ONCE = 500_000  # each search keeps its solutions until it ends

_T = TypeVar("_T")
_Asking = Generator[Trial, Solved, _T]


class Longest(NamedTuple):
    """`breach` is what one more emitter breaks, with its `figures`; None if the line can go no further."""

    emitters: int
    breach: Limit | None
    figures: Figures | None


_Case = tuple[Line, Limits]
_Found = dict[int, Longest | DripError]


def longest_of_each(cases: Sequence[_Case]) -> list[Longest | DripError]:
    """Lines that differ only in inlet head and slope are solved together."""
    found: _Found = {}
    if len(cases) == 1:
        _in_step([_series({0: cases[0]}, found)])
        return [found[0]]
    groups: dict[object, dict[object, list[int]]] = {}
    for i in sorted(range(len(cases)), key=lambda i: cases[i][0].inlet_head):
        line, limits = cases[i]
        tables = [*(line.ground.survey or ()), *(line.sections or ())]
        shared = vars(line) | {"inlet_head": None, "ground": None, "sections": None}
        group = groups.setdefault((*shared.values(), *(table.tobytes() for table in tables)), {})
        group.setdefault((line.ground.slope, limits), []).append(i)
    for group in groups.values():
        runs = [alike[at : at + _IN_A_SERIES] for alike in group.values() for at in range(0, len(alike), _IN_A_SERIES)]
        line, limits = cases[runs[0][-1]]
        size = _EMITTERS_AT_ONCE // _estimate(line, limits.allowance(line))
        for start in range(0, len(runs), size):
            _in_step([_series({i: cases[i] for i in run}, found) for run in runs[start : start + size]])
    return [found[i] for i in range(len(cases))]


def _in_step(searches: list[_Asking[None]]) -> None:
    answers: dict[_Asking[None], Any] = dict.fromkeys(searches)
    while answers:
        trials = {}
        for search, answer in answers.items():
            try:
                trials[search] = search.throw(answer) if isinstance(answer, DripError) else search.send(answer)
            except StopIteration:
                continue
        answers = dict(zip(trials, solve_together(list(trials.values()))))


def _series(cases: dict[int, _Case], found: _Found) -> _Asking[None]:
    """By rising inlet head."""
    ends: list[End] = []
    for i, (line, limits) in cases.items():
        search = _Search(line, limits, extrapolate(ends, line.inlet_head) if ends else None)
        try:
            found[i] = longest = yield from search.run()
        except DripError as error:
            found[i] = error.with_traceback(None)
        else:
            if len(cases) > 1 and (end := search.end(longest.emitters)):
                ends = with_latest(ends, end)


def _estimate(line: Line, allowed: float) -> int:
    """A first guess: a level line of equal emitters."""
    n = 100.0
    for _ in range(3):
        loss = line.rough_loss(n, line.inlet_head - 0.73 * allowed)
        n = min(max(n * (allowed / max(loss, 1e-300)) ** (1 / LOSS_POWER), 1), MAX_EMITTERS)
    return round(n)


def _power(log_ratio: float, a: int, b: int) -> float:
    """The power of length, within reason, by which a figure changes that much from count a to b."""
    return min(max(log_ratio / math.log(b / a), 0.1), 10)


class _Tried(NamedTuple):
    distance: Array
    static: Array  # each emitter's head if nothing flowed
    head: Array
    figures: Figures
    breaches: list[Limit]
    usage: float


class _Search:
    """Solves each length once, starting from the nearest one solved, or else from where it is `expected` to end."""

    def __init__(self, line: Line, limits: Limits, expected: End | None) -> None:
        self.line, self.limits, self.expected, self.allowed = line, limits, expected, limits.allowance(line)
        self.power = expected.power if expected else LOSS_POWER / line.damping(self.allowed)
        ground = line.ground
        self._steady = line.emitter.x >= 0 and ground.survey is None and (ground.slope >= 0 or line.sections is None)
        self.tried: dict[int, _Tried] = {}

    def run(self) -> _Asking[Longest]:
        most = max(self.line.most(), 0)
        first = int(self.expected.emitters) if self.expected else _estimate(self.line, self.allowed)
        n = yield from self._boundary(most + 1, min(first, most))
        while n and (failed := (yield from self._failure_between(0, n))):
            n = yield from self._boundary(failed, failed - 1)
        if n == most:
            return Longest(n, None, None)
        return Longest(n, self.tried[n + 1].breaches[0], self.tried[n + 1].figures)

    def end(self, n: int) -> End | None:
        """Where it ended, for the count that it found."""
        if n not in self.tried or n + 1 not in self.tried:
            return None
        last, head = self.tried[n], self.line.inlet_head
        passed, failed = last.figures, self.tried[n + 1].figures
        under, over = last.usage, self.tried[n + 1].usage
        if not (0 < passed.loss < failed.loss and 0 < under <= 1 < over):
            return None
        count = n + (1 - under) / (over - under)
        power, steepness = (_power(math.log(ratio), n, n + 1) for ratio in (failed.loss / passed.loss, over / under))
        losses = np.interp(ALONG * last.distance[-1], last.distance, last.static - last.head)
        losses[0] = 0
        return End(head, count, power, steepness, losses * (count / n) ** power)

    def _try(self, n: int) -> _Asking[_Tried]:
        if n not in self.tried:
            line = self.line
            pipe = line.pipe(n)
            static, loss = line.inlet_head - pipe.elevation, self._likely_loss(pipe.distance)
            solved = yield Trial(line, pipe, None if loss is None else (static - loss)[None])
            figures = measure([solved], line.inlet_head)
            verdict = self.limits.breaches(figures), self.limits.usage(figures, line.inlet_head)
            self.tried[n] = _Tried(pipe.distance, static, solved.flows.head[0], figures, *verdict)
        return self.tried[n]

    def _likely_loss(self, distance: Array) -> Array | None:
        """Up to each emitter."""
        n, expected = len(distance), self.expected
        if expected and not self.tried:
            return np.interp(distance, ALONG * distance[-1], expected.losses * (n / expected.emitters) ** self.power)
        near = min(self.tried, key=lambda m: abs(m - n), default=0)
        if not 0.7 * n < near < 1.4 * n:
            return None
        known = self.tried[near]
        return np.interp(distance * (near / n), known.distance, known.static - known.head) * (n / near) ** self.power

    def _boundary(self, high: int, n: int) -> _Asking[int]:
        """A count below `high` that passes while the next fails, or 0. Secant steps on log usage, from `n`."""
        low, steps, power = 0, 0, self.expected.steepness if self.expected else self.power
        last: tuple[int, float] | None = None
        while high - low > 1:
            n = min(max(n, low + 1), high - 1)
            tried = yield from self._try(n)
            low, high = (low, n) if tried.breaches else (n, high)
            log_usage = math.log(min(max(tried.usage, 1e-12), 1e12))
            if last is not None:
                power = _power(log_usage - last[1], last[0], n)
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
        limits = self.limits
        if self._steady and limits.emission < 0 and (self.line.ground.slope >= 0 or limits.highest == math.inf):
            return True
        low, high = self.tried[b].head, self.tried[b].static.copy()
        if a:
            loss = high[:a] - self.tried[a].head
            high[:a] -= loss
            high[a:] -= loss[-1]
        if limits.highest < math.inf and high[a:].max() > limits.highest:
            return False
        if limits.emission > 0:
            least, most = self._flows_between(low, high)
            ratios = np.minimum.accumulate(least) * np.arange(1, b + 1) / most.cumsum()
            if limits.factory_emission * ratios[a:].min() < limits.emission:
                return False
        return self._steady or self._variation_bound(low, high) <= min(limits.variation, 1 - DRY_SHARE)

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
