"""Every function, with the example from its docstring."""

from ..._functions import FUNCTIONS, TOPICS
from ..._functions.examples import example_formula
from ..kit.formulas import BLANK
from ..kit.page import Cells, Page

NAME = "Functions"

_SHOWN = {"summary": 2, "table": 3, "grid": 1}  # columns, of the first two rows


def write(page: Page) -> None:
    page.begin("Square brackets mark optional arguments. Of a table or summary, only the corner is shown.", 5, 170)
    page.sheet.set_column_pixels(0, 0, 600)
    page.sheet.set_column_pixels(1, 1, 330)
    row = 3
    for topic in TOPICS:
        for column, heading in enumerate((topic.__doc__, "Example", "Result", "", "")):
            page.put(Cells(row, column), heading, "section")
        row += 1
        for function in (FUNCTIONS[name] for name in topic.__all__):
            usage = f"{function.name}({function.usage})"
            page.sheet.set_row(row, 15 * (1 + len(usage) // 88) + 3)
            page.sheet.set_row(row + 1, 15 * (1 + len(function.help) // 98) + 3)
            page.put(Cells(row, 0), usage, "usage")
            page.put(Cells(row + 1, 0), function.help, "note")
            page.put(Cells(row, 1, 2), example_formula(function), "answer")
            formula = example_formula(function, skipped=BLANK)[1:]  # LibreOffice would pass a skipped argument as 0
            if function.kind in _SHOWN:
                page.array(Cells(row, 2, 2, _SHOWN[function.kind]), formula, style="corner")
            else:
                page.formula(Cells(row, 2, 2, 3), formula, style="answer")
            row += 2
        row += 1
