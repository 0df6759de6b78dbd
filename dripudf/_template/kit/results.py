"""Summaries: kept whole on the Workings sheet, and shown a figure at a time."""

from functools import cache

from ... import _functions
from ..._functions.examples import example
from .formulas import blank_on_error, why
from .page import Page
from .panel import Panel

Figure = tuple[str, str, str, str]  # label in the summary, label on the sheet, number format, unit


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
        formula = blank_on_error(call) if ready == "TRUE" else f'IF({ready},{blank_on_error(call)},"")'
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
            panel.result(label, f"{prefix}_{key}", self[key], number, unit)
