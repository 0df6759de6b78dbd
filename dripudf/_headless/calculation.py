"""Recalculating a whole workbook, each formula after those that it reads."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import Any

from .._errors import DripError
from .._workbook.book import LAST_COLUMN, LAST_ROW, Area, Book, ErrorValue, Formula, Sheet
from .engine import Call, Engine, Grid
from .._workbook.references import Unsupported
from .translate import Translation

_MAX_PASSES = 12


class Calculation:
    """`kept` are the formulas left at their saved values, with the reason; `calls` are those to our functions."""

    def __init__(self, book: Book, foreign: Collection[str] = (), fixed: Collection[Formula] = ()) -> None:
        self.book, self._foreign = book, foreign
        self.kept: dict[Formula, str] = {}
        self.calls: dict[Formula, list[Call]] = {}
        self._formulas = [f for sheet in book.sheets.values() for f in sheet.formulas.values() if f not in fixed]
        self._engine = Engine(book)
        self._translations: dict[Formula, Translation] = {}
        for _ in range(_MAX_PASSES):
            self._resized = self._moved = False
            self._pass()
            # A new spill, or OFFSET and INDIRECT, may have read a cell before its turn.
            if not self._resized and not (self._moved and any(each.roams for each in self._translations.values())):
                break
        else:
            raise DripError("the workbook does not settle: OFFSET, INDIRECT or a spill seems to form a circle")

    def _pass(self) -> None:
        self.kept, self._translations = {}, {}
        owners = _Owners(self._formulas)
        graph: dict[Formula | Area, Collection[Formula | Area]] = {}
        for formula in self._formulas:
            try:
                self._translations[formula] = Translation(self.book, formula, self._foreign)
            except Unsupported as reason:
                self.kept[formula] = f"it {reason}"
            graph[formula] = areas = self._translations[formula].areas if formula in self._translations else []
            graph |= {area: owners.within(area) for area in areas if area not in graph}
        order = TopologicalSorter(graph)
        with suppress(CycleError):  # it still yields all that does not wait on a cycle
            order.prepare()
        stale: dict[Formula | Area, Formula] = {formula: formula for formula in self.kept}
        waiting = dict.fromkeys(self._formulas)
        while ready := order.get_ready():
            for node in ready:
                if cause := next((stale[each] for each in graph[node] if each in stale), None):
                    stale[node] = cause
                if isinstance(node, Formula):
                    del waiting[node]
                    if cause:
                        self.kept[node] = f"it depends on {cause.area}"
                    elif node not in stale and not self._evaluate(node):
                        stale[node] = node
            order.done(*ready)
        self.kept |= dict.fromkeys(waiting, "it is part of a circular reference, or depends on one")

    def _evaluate(self, formula: Formula) -> bool:
        translation = self._translations[formula]
        try:
            result = self._engine.evaluate(formula, translation)
            if not formula.array and translation.uses_ranges and len(result) * len(result[0]) > 1:
                raise Unsupported("relies on implicit intersection")
        except Unsupported as reason:
            self.kept[formula] = f"it {reason}"
            return False
        self.calls[formula] = self._engine.calls
        sheet = self.book.sheet(formula.area.sheet)
        if formula.dynamic:
            result = self._spill(sheet, formula, result)
        steady = not re.search(r"\b(NOW|RAND\w*)\(", translation.text)
        for place in formula.area.places():
            value = _fitted(result, place[0] - formula.area.top, place[1] - formula.area.left)
            self._moved |= steady and value != sheet.values.get(place)
            self._engine.put(sheet, place, value)
        return True

    def _spill(self, sheet: Sheet, formula: Formula, result: Grid) -> Grid:
        old = formula.area
        new = old._replace(bottom=old.top + len(result) - 1, right=old.left + len(result[0]) - 1)
        if new == old:
            return result
        own = set(old.places())
        taken = (
            place not in own and (sheet.values.get(place) is not None or place in sheet.formulas)
            for place in new.places()
        )
        if new.bottom > LAST_ROW or new.right > LAST_COLUMN or any(taken):
            result = [[ErrorValue("#SPILL!", f"its result needs {new.reference}, which is not empty")]]
            new = Area(old.sheet, *old.corner, *old.corner)
        for place in own - set(new.places()):
            self._engine.put(sheet, place, None)
        self._resized |= new != old
        formula.area = new
        sheet.changed.add(new.corner)
        return result

    def failures(self) -> Iterator[tuple[Area, ErrorValue]]:
        """Each evaluated formula that gives an error: its first bad cell, and the reason."""
        for formula in self._formulas:
            if formula not in self.kept and (found := self._first_error(formula.area)):
                cell, error = found
                sources = (self._first_error(area, error.code) for area in self._translations[formula].areas)
                source = next(filter(None, sources), None)
                reason = error.reason or f"from ={formula.text}"
                if source and (not error.reason or "holds the error" in error.reason):
                    reason = f"it comes from {source[0]}"
                yield cell, ErrorValue(error.code, reason)

    def _first_error(self, area: Area, code: str = "") -> tuple[Area, ErrorValue] | None:
        values = self.book.sheet(area.sheet).values
        for place in self.book.used(area).places():
            if isinstance(value := values.get(place), ErrorValue) and code in ("", value.code):
                return Area(area.sheet, *place, *place), value
        return None


def _fitted(result: Grid, row: int, column: int) -> Any:
    """As Excel fills an array formula's range: one row or column is repeated, and the rest is #N/A."""
    row, column = row if len(result) > 1 else 0, column if len(result[0]) > 1 else 0
    if row < len(result) and column < len(result[0]):
        return result[row][column]
    return ErrorValue("#N/A", "the array formula's range is larger than its result")


class _Owners:
    """Which formulas fill the cells of an area."""

    def __init__(self, formulas: list[Formula]) -> None:
        self._columns: dict[str, dict[int, list[Formula]]] = {}
        for formula in sorted(formulas, key=lambda formula: formula.area.top):
            for column in range(formula.area.left, formula.area.right + 1):
                self._columns.setdefault(formula.area.sheet, {}).setdefault(column, []).append(formula)

    def within(self, area: Area) -> list[Formula]:
        columns, found = self._columns.get(area.sheet, {}), []
        for number in range(area.left, min(area.right, max(columns, default=0)) + 1):
            column = columns.get(number, [])
            first = bisect_left(column, area.top, key=lambda formula: formula.area.bottom)
            found += column[first : bisect_right(column, area.bottom, key=lambda formula: formula.area.top)]
        return list(dict.fromkeys(found))
