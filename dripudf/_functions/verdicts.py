"""What a designer should know about a solution, in words: which limits it breaks, and what to beware of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._hydraulics import G
from .._hydraulics.block import Block
from .._hydraulics.lateral import Line, Solved
from .._hydraulics.limits import SUCTION, Figures, Limit, Limits
from .._hydraulics.uniformity import is_dry
from .decorators import Labelled
from .groups import Criteria, Options
from .line import read_limits

PASS, FAIL = "PASS", "FAIL"
FAST = 1.5  # m/s
FAR_TOO_LONG = "the pressure falls far below what the limits need"
UNEVEN = 0.2  # flow variation

NAMES = {
    Limit.FLOW_VARIATION: "q_var",
    Limit.HEAD_LOSS: "loss_max_m",
    Limit.VELOCITY: "V_max",
    Limit.MANIFOLD_VELOCITY: "manifold_V_max",
    Limit.LOWEST_HEAD: "P_min_kPa",
    Limit.HIGHEST_HEAD: "P_max_kPa",
    Limit.EU: "EU_min",
    Limit.DRY: "dry",
}
Notes = dict[Limit, str]  # by the limit that each is about


def breach(limit: Limit, figures: Figures, limits: Limits) -> str:
    """The words for a limit that is broken."""
    match limit:
        case Limit.FLOW_VARIATION:
            return f"the flow variation is {figures.flow_variation:.1%}, over the {limits.flow_variation:.1%} allowed"
        case Limit.HEAD_LOSS:
            return f"the loss is {figures.head_loss:.4g} m, over the {limits.head_loss:.4g} m allowed"
        case Limit.VELOCITY:
            return f"the velocity is {figures.velocity:.3g} m/s, over the {limits.velocity:.3g} m/s allowed"
        case Limit.MANIFOLD_VELOCITY:
            found, allowed = figures.manifold_velocity, limits.manifold_velocity
            return f"the manifold's velocity is {found:.3g} m/s, over the {allowed:.3g} m/s allowed"
        case Limit.LOWEST_HEAD:
            found, required = figures.lowest_head * G, limits.lowest_head * G
            return f"the lowest pressure is {found:.4g} kPa, under the {required:.4g} kPa required"
        case Limit.HIGHEST_HEAD:
            found, allowed = figures.highest_head * G, limits.highest_head * G
            return f"the highest pressure is {found:.4g} kPa, over the {allowed:.4g} kPa allowed"
        case Limit.EU:
            found = limits.manufacturing_EU * figures.least_over_mean
            return f"the emission uniformity is {found:.1%}, under the {limits.EU:.1%} required"
        case Limit.DRY:
            return "the water cannot pass a crest" if figures.siphons else "an emitter runs dry"


def dry_emitters(laterals: Sequence[Solved]) -> int:
    flows = [each.relative_flows() for each in laterals]
    highest = max(each.max() for each in flows)
    return sum(int(np.count_nonzero(is_dry(each, highest))) for each in flows)


def add_note(notes: Notes, about: Limit, note: str) -> None:
    notes[about] = f"{notes[about]} {note}" if about in notes else note


@dataclass(frozen=True)
class Assessment:
    """Solved laterals, alone or in a block, with the figures by which they are judged."""

    line: Line
    options: Options
    laterals: Sequence[Solved]
    figures: Figures
    block: Block | None = None

    @property
    def _copies(self) -> int:
        return self.block.laterals_per_row if self.block else 1

    def notes(self) -> Notes:
        """The warnings, which do not depend on the designer's limits."""
        notes: Notes = {}
        figures = self.figures
        dry = dry_emitters(self.laterals) * self._copies if Limits().breaches(figures) else 0
        if dry:
            notes[Limit.DRY] = "1 emitter is dry." if dry == 1 else f"{dry:,} emitters are dry."
        may_siphon = [each for each in self.laterals if dry or each.pipe.relative_k is not None]
        if any(((each.flows.head < SUCTION) & (each.flows.carried > 0)).any() for each in may_siphon):
            add_note(notes, Limit.DRY, "A crest is above the pressure line: air may cut off the flow beyond it.")
        if note := self._over_rating():
            notes[Limit.HIGHEST_HEAD] = note
        if note := self._under_range(dry):
            notes[Limit.LOWEST_HEAD] = note
        if note := self._draining():
            add_note(notes, Limit.LOWEST_HEAD, note)
        if figures.flow_variation > UNEVEN:
            notes[Limit.FLOW_VARIATION] = f"Flow variation of {figures.flow_variation:.1%} is over {UNEVEN:.0%}."
        if figures.velocity > FAST:
            notes[Limit.VELOCITY] = f"Velocity of {figures.velocity:.2f} m/s is over {FAST} m/s."
        if (velocity := figures.manifold_velocity) > FAST:
            notes[Limit.MANIFOLD_VELOCITY] = f"Manifold velocity of {velocity:.2f} m/s is over {FAST} m/s."
        return notes

    def _over_rating(self) -> str:
        rating, inlet, highest = self.options.P_max_kPa, self.line.inlet_head, self.figures.highest_head
        if rating is None or highest <= rating / G:
            return ""
        if inlet > rating / G:
            return f"The inlet's {inlet * G:.4g} kPa is above P_max_kPa ({rating:.4g} kPa)."
        return f"Pressure reaches {highest * G:.4g} kPa, above P_max_kPa ({rating:.4g} kPa)."

    def _under_range(self, dry: int) -> str:
        emitter, lowest = self.line.emitter, self.figures.lowest_head
        regulation = emitter.regulation_head
        if emitter.compensating and lowest < regulation:
            below = sum(int(np.count_nonzero(each.emitter_heads() < regulation)) for each in self.laterals)
            low = below * self._copies - dry
            if low == 1:
                return f"1 emitter is below the compensating range ({regulation * G:.4g} kPa)."
            return f"{low:,} emitters are below the compensating range ({regulation * G:.4g} kPa)." if low > 0 else ""
        working = max(self.options.P_low_kPa or 0, self.options.P_reg_kPa or 0)
        return (
            f"Pressure falls below the working range ({working:.4g} kPa)." if working and lowest < working / G else ""
        )

    def _draining(self) -> str:
        """When the valve is shut, the lowest emitter has the head of all the water that stands above it."""
        if (closes := self.options.P_close_kPa) is None:
            return ""
        take_offs = self.block.manifold.elevation if self.block else np.zeros(1)
        inlets = (
            [take_offs[each.rows] for each in self.block.bundles] if self.block else [take_offs] * len(self.laterals)
        )
        pipes = [each.pipe for each in self.laterals]
        top = max(0, take_offs.max(), *(inlet.max() + pipe.elevation.max() for inlet, pipe in zip(inlets, pipes)))
        fall = top - min(inlet.min() + pipe.elevation[pipe.emitters].min() for inlet, pipe in zip(inlets, pipes))
        if fall * G <= closes:
            return ""
        return (
            f"The fall of {fall:.3g} m gives {fall * G:.3g} kPa, above P_close_kPa ({closes:.4g} kPa). "
            "The lowest emitters will drain the pipes after each pulse."
        )

    def faults(self, criteria: Criteria) -> dict[str, str]:
        """The words for every broken limit, by the name of its check."""
        limits = read_limits(criteria, self.options, self.line.emitter)
        return {NAMES[limit]: breach(limit, self.figures, limits) for limit in limits.breaches(self.figures)}

    def checks(self, criteria: Criteria, notes: Notes) -> Labelled:
        """A row for the whole, then one for each limit, set or not."""
        figures, limits = self.figures, read_limits(criteria, self.options, self.line.emitter)
        EU = None if self.options.cv is None else limits.manufacturing_EU * figures.least_over_mean
        held: dict[Limit, tuple[float | None, float]] = {
            Limit.FLOW_VARIATION: (figures.flow_variation, limits.flow_variation),
            Limit.HEAD_LOSS: (figures.head_loss, limits.head_loss),
            Limit.VELOCITY: (figures.velocity, limits.velocity),
            Limit.LOWEST_HEAD: (figures.lowest_head * G, limits.lowest_head * G),
            Limit.HIGHEST_HEAD: (figures.highest_head * G, limits.highest_head * G),
            Limit.EU: (EU, limits.EU),
            Limit.DRY: (dry_emitters(self.laterals) * self._copies, 0),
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
