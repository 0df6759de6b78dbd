"""Recalculating what needs it in a workbook, and nothing else.

That is our functions, formulas with no saved value, and whatever reads a cell that has changed. Where Excel saved a
value, the formula must first give that value from the saved inputs. One that does not, or that cannot be evaluated,
keeps its value and is listed, and so is all that depends on it.
"""

import math
from bisect import bisect_left, insort
from collections.abc import Collection, Iterator
from typing import Any

from .._errors import DripError
from .._workbook.book import LAST_COLUMN, LAST_ROW, Area, Book, ErrorValue, Formula, Place, Sheet
from .._workbook.references import Unsupported
from .cells import Cells
from .evaluator import Call, Evaluator
from .operators import Grid, as_grid
from .tree import Scope, reads_of

_MAX_PASSES = 12


class _Marks:
    """Areas that do not overlap, by column, so that one within a range is found without a scan."""

    def __init__(self) -> None:
        self._columns: dict[str, dict[int, list[tuple[int, int]]]] = {}  # bottom and top rows, in order
        self._owners: dict[tuple[str, int, int], Any] = {}

    def add(self, area: Area, owner: Any) -> None:
        columns = self._columns.setdefault(area.sheet, {})
        for column in range(area.left, area.right + 1):
            insort(columns.setdefault(column, []), (area.bottom, area.top))
            self._owners[area.sheet, column, area.top] = owner

    def remove(self, area: Area) -> None:
        for column in range(area.left, area.right + 1):
            spans = self._columns[area.sheet][column]
            del spans[bisect_left(spans, (area.bottom, area.top))]

    def within(self, area: Area) -> Any:
        """The owner of one, or None."""
        columns = self._columns.get(area.sheet)
        if not columns:
            return None
        for column in range(area.left, area.right + 1) if area.right - area.left < len(columns) else columns:
            spans = columns.get(column)
            if spans and area.left <= column <= area.right:
                i = bisect_left(spans, (area.top, 0))
                if i < len(spans) and spans[i][1] <= area.bottom:
                    return self._owners[area.sheet, column, spans[i][1]]
        return None


class _Wait(Exception):
    def __init__(self, formula: Formula) -> None:
        self.formula = formula


class Calculation:
    """`kept` are the formulas that needed it but keep their saved values, and why; `calls` are to our functions.

    `fixed` formulas are left alone. Cells that were set before are in their sheet's `changed`.
    """

    def __init__(self, book: Book, foreign: Collection[str] = (), fixed: Collection[Formula] = ()) -> None:
        self.book, self._scope = book, Scope(book, foreign)
        self.kept: dict[Formula, str] = {}
        self.calls: dict[Formula, list[Call]] = {}  # of every formula that was recalculated
        sheets = book.sheets.values()
        self._now = Cells({sheet.name: sheet.values for sheet in sheets})
        self._before = Cells({sheet.name: sheet.values | sheet.replaced for sheet in sheets})
        self._reads = reads_of(self._scope, (f for sheet in sheets for f in sheet.formulas.values() if f not in fixed))
        self._changed, self._stale, self._unsaved = _Marks(), _Marks(), _Marks()
        for sheet in sheets:
            for place in sheet.changed:
                self._changed.add(Area(sheet.name, *place, *place), True)
        for formula in (each for each in self._reads if not each.saved):
            self._unsaved.add(formula.area, formula)
        if any(sheet.changed for sheet in sheets) or any(reads.ours or not f.saved for f, reads in self._reads.items()):
            for _ in range(_MAX_PASSES):
                self._grown = False
                self._pass()
                if not self._grown:  # or a spill's new cells may have been read before their turn
                    break
            else:
                raise DripError("the workbook does not settle: a spill seems to form a circle")

    def _pass(self) -> None:
        self._pending, waiting = _Marks(), {formula: formula.area for formula in self._reads}
        self._settled: dict[Area, bool] = {}  # the ranges that wait on nothing, and whether each has changed
        for formula in waiting:
            self._pending.add(formula.area, formula)
        for first in self._reads:
            stack = {first: None} if first in waiting else {}
            while stack:
                formula = next(reversed(stack))
                try:
                    self._settle(formula)
                except _Wait as wait:
                    if wait.formula not in stack:
                        stack[wait.formula] = None
                        continue
                    self._keep(formula, "it is part of a circular reference")
                self._pending.remove(waiting.pop(formula))
                del stack[formula]

    def _ready(self, area: Area) -> bool:
        """Tells whether it has changed."""
        changed = self._settled.get(area)
        if changed is None:
            if first := self._pending.within(area):
                raise _Wait(first)
            if cause := self._stale.within(area):
                raise Unsupported(f"depends on {cause.area}")
            changed = self._settled[area] = self._changed.within(area) is not None
        return changed

    def _settle(self, formula: Formula) -> None:
        reads = self._reads[formula]
        if formula in self.kept:
            return
        try:
            needed = (reads.ours or not formula.saved) and formula not in self.calls
            if reads.roams and not (reads.ours or not formula.saved):  # what it read when it was saved
                reads.roams = False
                Evaluator(self._scope, self._before, formula, reads.areas.append).result()
            if True in list(map(self._ready, reads.areas)) or needed:
                if formula not in self.calls and formula.saved and not reads.ours:
                    self._prove(formula)
                self._recalculate(formula)
        except Unsupported as reason:
            self._keep(formula, f"it {reason}")

    def _keep(self, formula: Formula, reason: str) -> None:
        self.kept[formula] = reason
        self._stale.add(formula.area, formula)

    def _prove(self, formula: Formula) -> None:
        if any(map(self._unsaved.within, self._reads[formula].areas)):
            return
        result = Evaluator(self._scope, self._before, formula, lambda area: None).result()
        saved = self._before.grid(formula.area)
        if result.shape != saved.shape or not all(map(same, result.flat, saved.flat)):
            raise Unsupported("does not give its saved value from the saved inputs here")

    def _recalculate(self, formula: Formula) -> None:
        evaluator = Evaluator(self._scope, self._now, formula, self._ready)
        result, sheet = evaluator.result(), self.book.sheet(formula.area.sheet)
        self.calls[formula] = evaluator.calls
        if formula.dynamic:
            result = self._spill(sheet, formula, result)
        for place, value in zip(formula.area.places(), result.flat):
            self._put(sheet, place, value)
        if not formula.saved:
            sheet.changed.update(formula.area.places())

    def _put(self, sheet: Sheet, place: Place, value: Any) -> None:
        if sheet.put(place, value):
            self._now.changed(sheet.name, place)
            self._changed.add(Area(sheet.name, *place, *place), True)

    def _spill(self, sheet: Sheet, formula: Formula, result: Grid) -> Grid:
        old = formula.area
        new = old._replace(bottom=old.top + result.shape[0] - 1, right=old.left + result.shape[1] - 1)
        own = set(old.places())
        taken = (
            sheet.values.get(place) is not None or place in sheet.formulas for place in new.places() if place not in own
        )
        if new.bottom > LAST_ROW or new.right > LAST_COLUMN or any(taken):
            result = as_grid(ErrorValue("#SPILL!", f"its result needs {new.reference}, which is not empty"))
            new = Area(old.sheet, *old.corner, *old.corner)
        if new != old:
            for place in own - set(new.places()):
                self._put(sheet, place, None)
            self._changed.add(Area(sheet.name, *new.corner, *new.corner), True)
            self._grown |= not own >= set(new.places())
            formula.area = new
            sheet.changed.add(new.corner)
        return result

    def is_stale(self, area: Area) -> bool:
        return self._stale.within(area) is not None

    def failures(self) -> Iterator[tuple[Area, ErrorValue]]:
        """Each recalculated formula that gives an error: its first bad cell, and the reason."""
        for formula, reads in self._reads.items():
            if formula in self.calls and formula not in self.kept and (found := self._first_error(formula.area)):
                cell, error = found
                source = next(filter(None, (self._first_error(area, error.code) for area in reads.areas)), None)
                reason = error.reason or f"from ={formula.text}"
                if source and (not error.reason or "holds the error" in error.reason or source[1] is error):
                    reason = f"it comes from {source[0]}"
                yield cell, ErrorValue(error.code, reason)

    def _first_error(self, area: Area, code: str = "") -> tuple[Area, ErrorValue] | None:
        values = self.book.sheet(area.sheet).values
        for place in self.book.clipped(area).places():
            if isinstance(value := values.get(place), ErrorValue) and code in ("", value.code):
                return Area(area.sheet, *place, *place), value
        return None


def same(ours: Any, saved: Any) -> bool:
    if type(ours) is float is type(saved):
        return math.isclose(ours, saved, rel_tol=1e-9, abs_tol=1e-300)
    return bool(type(ours) is type(saved) and ours == saved)
