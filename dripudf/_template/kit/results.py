"""Summaries and checks: kept whole on the Workings sheet, and shown a figure at a time."""

from collections.abc import Callable
from functools import cache

from ... import _functions
from ..._functions.examples import example
from ..._functions.verdicts import FAIL, PASS
from .formulas import quiet, why
from .page import Page
from .panel import Panel
from .words import Verbatim, say, spoken

Figure = tuple[str, str, str, str]  # label in the summary, label on the sheet, number format, unit

# The rows of LATERAL_CHECK and BLOCK_CHECK.
CHECKS: tuple[Figure, ...] = (
    ("q_var", "Flow variation", "0.0%", ""),
    ("loss_max_m", "Lateral's head loss", "0.00", "m"),
    ("V_max", "Lateral's velocity", "0.00", "m/s"),
    ("P_min_kPa", "Lowest pressure", "0.0", "kPa"),
    ("P_max_kPa", "Highest pressure", "0.0", "kPa"),
    ("EU_min", "Emission uniformity, EU", "0.0%", ""),
    ("dry", "Dry emitters", "0", ""),
    ("manifold_V_max", "Manifold's velocity", "0.00", "m/s"),
)


@cache
def layout(function: str) -> list[list[object]]:
    """The rows that a function gives for its own example, from which its size and labels are known."""
    declared = _functions.FUNCTIONS[function]
    return list(declared.for_sheet(*example(declared)))


def column_number(function: str, label: str) -> int:
    """From 0."""
    return layout(function)[0].index(label)


class Summary:
    """It is blank unless `ready`."""

    def __init__(self, page: Page, name: str, call: str, ready: str = "TRUE") -> None:
        self.name, self._call, self._ready = name, call, ready
        self._rows = layout(call.partition("(")[0])
        formula = quiet(call) if ready == "TRUE" else f'IF({ready},{quiet(call)},"")'
        page.template.working(name, formula, len(self._rows), len(self._rows[0]))

    def __getitem__(self, label: str) -> str:
        return self.cell(label, 1)

    def cell(self, label: str, column: int) -> str:
        return f"INDEX({self.name},{[row[0] for row in self._rows].index(label) + 1},{column + 1})"

    @property
    def why(self) -> str:
        failed = f'INDEX({self.name},1,1)=""'
        return why(failed if self._ready == "TRUE" else f"AND({self._ready},{failed})", self._call)

    def show(self, panel: Panel, prefix: str, *figures: Figure) -> None:
        for key, label, number, unit in figures:
            known = f'IF(used_cv="",IF({self[key]}="","",{say("needs CV")}),{self[key]})'
            panel.result(label, f"{prefix}_{key}", known if key == "EU" else self[key], number, unit)


class Checks(Summary):
    """Python's verdict on a lateral or a block. No sheet judges by a rule of its own."""

    def _of(self, check: str, column: str) -> str:
        return self.cell(check, self._rows[0].index(column))

    @property
    def _checks(self) -> list[Figure]:
        return [each for each in CHECKS if each[0] in [row[0] for row in self._rows]]

    @property
    def notes(self) -> str:
        notes = (self._of(check, "note") for check, *_ in self._checks)
        return "&".join(f'IF({note}="","",{spoken(note)}&" ")' for note in notes)

    @property
    def fault(self) -> str:
        note = self._of("all", "note")
        return f'IF({note}="","",{say("It fails because {0}. ", spoken(note))})'

    def verdict(self, panel: Panel, name: str) -> None:
        cells = panel.take()
        panel.page.formula(cells, verdict(self._of("all", "verdict"), say("No result")), name, style="verdict")
        panel.page.colour_verdicts(cells.corner)

    def tabulate(self, panel: Panel, name: str, convert: Callable[[str, str], tuple[str, str]] | None = None) -> None:
        """`convert` gives the formulas for a value and for its unit, from the value and the usual unit."""
        panel.headings("Value", "Limit", "Check", spare=1)
        first = panel.row
        for check, label, number, unit in self._checks:
            value, limit, judged, beside = panel.line(label, 1, 1, 1, 1)
            for cell, column in ((value, "value"), (limit, "limit")):
                shown, own_unit = convert(self._of(check, column), unit) if convert else (self._of(check, column), "")
                panel.page.formula(cell, shown, number=number)
            panel.page.formula(judged, verdict(self._of(check, "verdict")), style="check")
            if own_unit:
                panel.page.formula(beside, own_unit, style="unit")
            else:
                panel.page.put(beside, Verbatim(unit), "unit")
        verdicts = judged._replace(row=first, rows=len(self._checks))
        panel.page.name(name, verdicts)
        panel.page.colour_verdicts(verdicts)


def verdict(word: str, otherwise: str = '""') -> str:
    return f'IF({word}="{PASS}",{say(PASS)},IF({word}="{FAIL}",{say(FAIL)},{otherwise}))'
