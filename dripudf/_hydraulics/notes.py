"""What a designer should know about a solution, in plain words."""

from collections.abc import Sequence

import numpy as np

from . import G
from .emitter import Emitter
from .lateral import Solved

FAST = 1.5  # m/s
_SUCTION = -1e-6  # m: below the solver's noise


def warn(emitter: Emitter, laterals: Sequence[Solved]) -> list[str]:
    dry = sum(int(np.count_nonzero(each.flows.emitted == 0)) for each in laterals)
    notes = [f"{_emitters(dry)} dry."] if dry else []
    if dry and any(((each.flows.head < _SUCTION) & (each.flows.carried > 0)).any() for each in laterals):
        notes.append("A crest is above the pressure line: air may cut off the flow beyond it.")
    if emitter.compensating:
        low = sum(int(np.count_nonzero(each.flows.head < emitter.regulation_head)) for each in laterals) - dry
        if low > 0:
            notes.append(f"{_emitters(low)} below the compensating range ({emitter.regulation_head * G:.4g} kPa).")
    velocity = max(each.velocity().max() for each in laterals)
    if velocity > FAST:
        notes.append(f"Velocity of {velocity:.2f} m/s is over {FAST} m/s.")
    return notes


def _emitters(count: int) -> str:
    return "1 emitter is" if count == 1 else f"{count:,} emitters are"
