"""What a designer should know about a solution, in words: which limits it breaks, and what to beware of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._hydraulics import G
from .._hydraulics.lateral import Line, Solved
from .._hydraulics.limits import Figures, Limit, Limits
from .._hydraulics.uniformity import is_dry
from .decorators import Labelled
from .groups import Criteria, Options
from .line import read_limits

PASS, FAIL = "PASS", "FAIL"
FAST = 1.5  # m/s
UNEVEN = 0.2  # flow variation
_SUCTION = -1e-6  # m: below the solver's noise

NAMES = {
    Limit.VARIATION: "q_var",
    Limit.LOSS: "loss_max_m",
    Limit.VELOCITY: "V_max",
    Limit.MANIFOLD_VELOCITY: "manifold_V_max",
    Limit.LOWEST: "P_min_kPa",
    Limit.HIGHEST: "P_max_kPa",
    Limit.EMISSION: "EU_min",
    Limit.DRY: "dry",
}
Notes = dict[Limit, str]  # by the limit that each is about


def breach(limit: Limit, figures: Figures, limits: Limits) -> str:
    lowest, highest, fastest = figures.lowest * G, figures.highest * G, figures.manifold_velocity
    emission, allowed = limits.factory_emission * figures.least_over_mean, limits.manifold_velocity
    return {
        Limit.VARIATION: f"the flow variation is {figures.variation:.1%}, over the {limits.variation:.1%} allowed",
        Limit.LOSS: f"the loss is {figures.loss:.4g} m, over the {limits.loss:.4g} m allowed",
        Limit.VELOCITY: f"the velocity is {figures.velocity:.3g} m/s, over the {limits.velocity:.3g} m/s allowed",
        Limit.MANIFOLD_VELOCITY: (f"the manifold's velocity is {fastest:.3g} m/s, over the {allowed:.3g} m/s allowed"),
        Limit.LOWEST: f"the lowest pressure is {lowest:.4g} kPa, under the {limits.lowest * G:.4g} kPa required",
        Limit.HIGHEST: f"the highest pressure is {highest:.4g} kPa, over the {limits.highest * G:.4g} kPa allowed",
        Limit.EMISSION: f"the emission uniformity is {emission:.1%}, under the {limits.emission:.1%} required",
        Limit.DRY: "an emitter runs dry",
    }[limit]


def dry_emitters(laterals: Sequence[Solved]) -> int:
    highest = max(each.flows.emitted.max() for each in laterals)
    return sum(int(np.count_nonzero(is_dry(each.flows.emitted, highest))) for each in laterals)


def add_note(notes: Notes, about: Limit, note: str) -> None:
    notes[about] = f"{notes[about]} {note}" if about in notes else note


@dataclass(frozen=True)
class Assessment:
    """Solved laterals, alone or in a block, with the figures by which they are judged."""

    line: Line
    options: Options
    laterals: Sequence[Solved]
    figures: Figures

    def notes(self) -> Notes:
        """The warnings, which do not depend on the designer's limits."""
        notes: Notes = {}
        figures = self.figures
        dry = dry_emitters(self.laterals) if Limits().breaches(figures) else 0
        if dry:
            notes[Limit.DRY] = "1 emitter is dry." if dry == 1 else f"{dry:,} emitters are dry."
            if any(((each.flows.head < _SUCTION) & (each.flows.carried > 0)).any() for each in self.laterals):
                add_note(notes, Limit.DRY, "A crest is above the pressure line: air may cut off the flow beyond it.")
        if note := self._over_rating():
            notes[Limit.HIGHEST] = note
        if note := self._under_range(dry):
            notes[Limit.LOWEST] = note
        if figures.variation > UNEVEN:
            notes[Limit.VARIATION] = f"Flow variation of {figures.variation:.1%} is over {UNEVEN:.0%}."
        if figures.velocity > FAST:
            notes[Limit.VELOCITY] = f"Velocity of {figures.velocity:.2f} m/s is over {FAST} m/s."
        if (velocity := figures.manifold_velocity) > FAST:
            notes[Limit.MANIFOLD_VELOCITY] = f"Manifold velocity of {velocity:.2f} m/s is over {FAST} m/s."
        return notes

    def _over_rating(self) -> str:
        rating, inlet, highest = self.options.P_max_kPa, self.line.inlet_head, self.figures.highest
        if rating is None or highest <= rating / G:
            return ""
        if inlet > rating / G:
            return f"The inlet's {inlet * G:.4g} kPa is above P_max_kPa ({rating:.4g} kPa)."
        return f"Pressure reaches {highest * G:.4g} kPa, above P_max_kPa ({rating:.4g} kPa)."

    def _under_range(self, dry: int) -> str:
        emitter, lowest = self.line.emitter, self.figures.lowest
        regulation = emitter.regulation_head
        if emitter.compensating and lowest < regulation:
            low = sum(int(np.count_nonzero(each.flows.head < regulation)) for each in self.laterals) - dry
            if low == 1:
                return f"1 emitter is below the compensating range ({regulation * G:.4g} kPa)."
            return f"{low:,} emitters are below the compensating range ({regulation * G:.4g} kPa)." if low > 0 else ""
        working = max(self.options.P_low_kPa or 0, self.options.P_reg_kPa or 0)
        return (
            f"Pressure falls below the working range ({working:.4g} kPa)." if working and lowest < working / G else ""
        )

    def faults(self, criteria: Criteria) -> dict[str, str]:
        """The words for every broken limit, by the name of its check."""
        limits = read_limits(criteria, self.options, self.line.emitter)
        return {NAMES[limit]: breach(limit, self.figures, limits) for limit in limits.breaches(self.figures)}

    def checks(self, criteria: Criteria, notes: Notes) -> Labelled:
        """A row for the whole, then one for each limit, set or not."""
        figures, limits = self.figures, read_limits(criteria, self.options, self.line.emitter)
        emission = None if self.options.cv is None else limits.factory_emission * figures.least_over_mean
        held: dict[Limit, tuple[float | None, float]] = {
            Limit.VARIATION: (figures.variation, limits.variation),
            Limit.LOSS: (figures.loss, limits.loss),
            Limit.VELOCITY: (figures.velocity, limits.velocity),
            Limit.LOWEST: (figures.lowest * G, limits.lowest * G),
            Limit.HIGHEST: (figures.highest * G, limits.highest * G),
            Limit.EMISSION: (emission, limits.emission),
            Limit.DRY: (dry_emitters(self.laterals), 0),
        }
        if figures.manifold_velocity:
            held[Limit.MANIFOLD_VELOCITY] = (figures.manifold_velocity, limits.manifold_velocity)
        broken = limits.breaches(figures)
        rows: list[tuple[object, ...]] = [
            ("all", None, None, FAIL if broken else PASS, breach(broken[0], figures, limits) if broken else "")
        ]
        for limit, (value, bound) in held.items():
            is_set = math.isfinite(bound)
            verdict = (FAIL if limit in broken else PASS) if is_set else ""
            rows.append((NAMES[limit], value, round(bound, 9) if is_set else None, verdict, notes.get(limit, "")))
        return dict(zip(("check", "value", "limit", "verdict", "note"), map(list, zip(*rows))))
