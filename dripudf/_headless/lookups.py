"""Excel's lookups. Each takes its ranges as grids, and one value to look for."""

import re
from typing import Any

from .._workbook.book import ErrorValue
from .._workbook.references import Unsupported
from .operators import NA, REF, VALUE, Failed, Grid, order, to_bool, to_number


def _line(grid: Grid, error: ErrorValue = NA) -> list[Any]:
    if min(grid.shape) > 1:
        raise Failed(error)
    return list(grid.ravel().tolist())


def _checked(wanted: Any) -> Any:
    if isinstance(wanted, ErrorValue):
        raise Failed(wanted)
    return wanted


def _exact(wanted: Any, cells: list[Any], wildcards: bool = True) -> int:
    kind = type(_checked(wanted))
    if kind is str:
        pieces = re.findall(r"~[*?~]|.", wanted, re.S) if wildcards else []
        pattern = "".join({"*": ".*", "?": "."}.get(piece) or re.escape(piece[-1]) for piece in pieces)
        matches = re.compile(pattern if wildcards else re.escape(wanted), re.I | re.S).fullmatch
        found = (i for i, cell in enumerate(cells) if type(cell) is str and matches(cell))
    else:
        found = (i for i, cell in enumerate(cells) if cell == wanted and type(cell) is kind and wanted is not None)
    if (place := next(found, None)) is None:
        raise Failed(NA)
    return place


def _sorted(wanted: Any, cells: list[Any], direction: int = 1) -> int:
    """The last cell that is not past the value. Excel halves the range, so only a unique answer is known."""
    if _checked(wanted) is None:
        raise Unsupported("looks for a blank in a sorted list")
    alike = [i for i, cell in enumerate(cells) if type(cell) is type(wanted)]
    within = [direction * order(cells[i], wanted) <= 0 for i in alike]
    if within != sorted(within, reverse=True):
        raise Unsupported("makes an approximate match in a list that is not sorted")
    if not any(within):
        raise Failed(NA)
    return alike[sum(within) - 1]


def match(wanted: Any, grid: Grid, kind: Any = 1.0) -> float:
    direction = to_number(kind)
    if direction < 0 and _line(grid).count(wanted) > 1:
        raise Unsupported("matches one of several equal values in a falling list")
    return 1.0 + (
        _sorted(wanted, _line(grid), 1 if direction > 0 else -1) if direction else _exact(wanted, _line(grid))
    )


def vlookup(wanted: Any, grid: Grid, column: Any, approximate: Any = True) -> Any:
    _checked(wanted)
    place, find = int(to_number(column)), _sorted if to_bool(approximate) else _exact
    row = find(wanted, grid[:, 0].tolist())
    if not 1 <= place <= grid.shape[1]:
        raise Failed(VALUE if place < 1 else REF)
    return grid[row, place - 1]


def hlookup(wanted: Any, grid: Grid, row: Any, approximate: Any = True) -> Any:
    return vlookup(wanted, grid.T, row, approximate)


def lookup(wanted: Any, grid: Grid, results: Grid | None = None) -> Any:
    grid = grid.T if grid.shape[1] > grid.shape[0] else grid
    answers = grid[:, -1].tolist() if results is None else _line(results)
    if len(answers) != len(grid):
        raise Unsupported("gives LOOKUP lists of unequal length")
    return answers[_sorted(wanted, grid[:, 0].tolist())]


def xlookup(wanted: Any, grid: Grid, results: Grid, missing: Any = None, mode: Any = None, search: Any = None) -> Any:
    cells, how, direction = _line(grid, VALUE), int(to_number(mode)), int(to_number(search)) or 1
    across = grid.shape[1] > 1
    if results.shape[across] != len(cells) or how not in (-1, 0, 1, 2):
        raise Failed(VALUE)
    if abs(direction) != 1 or wanted is None or results.shape[not across] > 1:
        raise Unsupported("uses a form of XLOOKUP that is not checked here")
    cells, answers = cells[::direction], results.ravel().tolist()[::direction]
    if how in (-1, 1):
        if {type(cell) for cell in [*cells, _checked(wanted)]} - {float, type(None)}:
            raise Unsupported("looks for the next value in a list that is not all numbers")
        beyond = [cell for cell in cells if cell is not None and how * (cell - wanted) >= 0]
        if None in cells and not beyond:
            raise Unsupported("looks for the next value in a list with blanks")
        wanted = min(beyond, key=lambda cell: how * cell, default=wanted)
    try:
        return answers[_exact(wanted, cells, how == 2)]
    except Failed as failure:
        if missing is None or failure.error is wanted:
            raise
        return missing
