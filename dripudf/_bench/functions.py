"""A whole laboratory test"""

import math
import re
import textwrap
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .._cells.arguments import Anything, Choice, Number
from .._cells.names import Names
from .._cells.ranges import grid_of
from .._cells.values import is_blank, refuse_error, show
from .._errors import VALUE, DripError
from .._functions.decorators import grid
from .._hydraulics import Array

__all__ = ["LAB_VALUES", "LAB_TABLE"]

_TESTS = ("pipe", "loss", "flow", "trial", "inline", "barb", "catch", "lengths")
_ARGUMENTS = {
    "test_name": Choice("the test", Names(_TESTS)),
    "settings": Anything("two columns, or a dict: the names of the sheet's input cells, and their values"),
    "readings": Anything("the yellow columns of the sheet's table, in their order and without headings"),
    "more_readings": Anything("for flow, the rows of pressure, duration and temperature; for loss, a pipe test"),
}
_PART = re.compile(r"(.*)\[([1-9]\d{0,5})\]")
_PART_LENGTH = 250

_latest: dict[str, tuple[str, dict[str, Any]]] = {}  # by test: a sheet asks about one in several formulas


class Entered(NamedTuple):
    settings: Any
    readings: Any = None
    more_readings: Any = None


def _rows(name: str, given: Any) -> list[list[Any]]:
    """An error that stands for the whole range is passed on. One in a cell of a range becomes a finding."""
    rows: list[list[Any]] = [] if given is None else grid_of(name, given).tolist()
    if len(rows) == 1 and len(rows[0]) == 1:
        refuse_error(name, rows[0][0])
    return rows


def _settings(given: Any) -> dict[str, Any]:
    from .fields import FIELDS

    pairs = [list(pair) for pair in given.items()] if isinstance(given, dict) else _rows("settings", given)
    if any(len(pair) != 2 for pair in pairs):
        raise DripError(f"settings has {len(pairs[0])} columns. Give two: names, then values", VALUE)
    names = Names(FIELDS, listed_by="The manual")
    return {
        name if name in FIELDS else names.find("a name in settings", name): cell
        for name, cell in pairs
        if not is_blank(name)
    }


def _results(test: str, entered: Entered) -> dict[str, Any]:
    from .run import run  # only now, so that a first LMAX does not wait for it

    cells = (
        _settings(entered.settings),
        _rows("readings", entered.readings),
        _rows("more_readings", entered.more_readings),
    )
    key, latest = repr(cells), _latest.get(test)
    if latest is None or latest[0] != key:
        latest = _latest[test] = key, run(test, *cells).results
    return latest[1]


@cache
def _known_labels(test: str) -> frozenset[str]:
    from .run import run

    return frozenset(run(test, {"examples": 1}, []).results)


def _result(test: str, results: dict[str, Any], label: Any) -> Any:
    """None for a result that this test cannot give yet."""
    refuse_error("labels", label)
    part = _PART.fullmatch(str(label).strip())
    name = part[1] if part else str(label).strip()
    if name not in results and name not in _known_labels(test):
        raise DripError(f"labels holds {show(label)}, which is no result of this test", VALUE)
    value = results.get(name)
    if part and isinstance(value, str):
        value = textwrap.wrap(value, _PART_LENGTH, drop_whitespace=False, break_on_hyphens=False)
    return next(iter(value[int(part[2]) - 1 :]), None) if part and isinstance(value, list) else value


def _cell(value: Any) -> Any:
    """NaN, which is a blank, for what a cell cannot hold."""
    if isinstance(value, str):
        return value
    return float(value) if value is not None and math.isfinite(value) else np.nan


@grid(labels=Anything("names of the sheet's results, in a range of any shape"), **_ARGUMENTS)
def LAB_VALUES(test_name: str, labels: Any, entered: Entered) -> Array:
    """The results of a whole laboratory test that have these labels, with its doubts.

    This is what the laboratory's sheets show. Settings and results have the names of their cells. The label `why`
    gives the doubts and what is missing, and `assumptions` what was assumed. An input that is missing or cannot be
    read gives blanks and a reason, and no error. A cell of an array holds 255 characters, so a longer text can be
    asked for in parts: `why[1]`, `why[2]`. Likewise `loss_K[2]` is a row of a column.

    >>> LAB_VALUES("catch", "catch_DU_lq", [["catch_unit", "L"]], [[1, 30], [3, 90], [2, 60]]).item()
    1.0
    """
    asked, results = grid_of("labels", labels), _results(test_name, entered)
    values = np.full(asked.shape, np.nan, dtype=object)
    for place, label in np.ndenumerate(asked):
        if not is_blank(label):
            value = _result(test_name, results, label)
            values[place] = _cell(next(iter(value), None) if isinstance(value, list) else value)
    return values


@grid(
    columns=Anything("names of the sheet's computed columns, such as loss_K"),
    n_rows=Number("rows wanted, cut or padded with blanks", "", 1, 100_000, whole=True),
    **_ARGUMENTS,
)
def LAB_TABLE(test_name: str, columns: Any, n_rows: float, entered: Entered) -> Array:
    """The working of a whole laboratory test, row by row, in these columns.

    The other arguments are those of LAB_VALUES.

    >>> LAB_TABLE("catch", "catch_q", 2, [["catch_unit", "L"]], [[1, 30], [2, 40]]).tolist()
    [[2.0], [3.0]]
    """
    labels, results = grid_of("columns", columns).ravel().tolist(), _results(test_name, entered)
    if n_rows * len(labels) > 1_000_000:
        raise DripError("n_rows and columns make over a million cells. Ask for fewer")
    table: Array = np.full((int(n_rows), len(labels)), np.nan, dtype=object)
    for place, label in enumerate(labels):
        value = None if is_blank(label) else _result(test_name, results, label)
        column = value[: len(table)] if isinstance(value, list) else [value]
        table[: len(column), place] = [_cell(each) for each in column]
    return table
