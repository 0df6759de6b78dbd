"""What every formula of a workbook reads. One that is filled down is parsed in its first two rows alone."""

import re
from collections.abc import Iterable
from functools import cached_property
from operator import attrgetter

from .._workbook.book import Area, Formula
from .tree import Reads, Scope

_RELATIVE_ROW = re.compile(r"(?<![\w.$])(\$?[A-Z]{1,3})([0-9]+)(?![\w.(!'\[])")
_LONG = 20  # rows, from which a run is worth passing over as a whole


class _Run:
    """Formulas one under the other, whose texts differ only in rows that move with them."""

    def __init__(self, first: Formula, reads: Reads) -> None:
        self.formulas, self.first = [first], reads
        self.moving: list[tuple[int, int]] = []  # which of the areas move, and by how much their tops do

    @cached_property
    def _pattern(self) -> tuple[str, list[int]]:
        """The text with a field for each relative row, and the first formula's rows."""
        pieces = _RELATIVE_ROW.split(self.formulas[0].text.replace("{", "{{").replace("}", "}}"))
        rows = list(dict.fromkeys(pieces[2::3]))
        pieces[2::3] = [f"{{{rows.index(row)}}}" for row in pieces[2::3]]
        return "".join(pieces), list(map(int, rows))

    def goes_on_to(self, formula: Formula) -> bool:
        down, first = len(self.formulas), self.formulas[0]
        if formula.area.top != first.area.top + down or formula.array or first.array:
            return False
        text, rows = self._pattern
        return text.format(*[row + down for row in rows]) == formula.text

    def starts(self, second: Reads) -> bool:
        """Whether every range stays or moves plainly. One such as A1:A$9 does not: its ends will swap."""
        first = self.first
        if first.roams or second.roams or len(first.areas) != len(second.areas) or "[" in self.formulas[0].text:
            return False
        moved = [(i, old, new) for i, (old, new) in enumerate(zip(first.areas, second.areas)) if old != new]
        self.moving = [(i, new.top - old.top) for i, old, new in moved]
        return all(new == old._replace(top=new.top, bottom=old.bottom + 1) for _, old, new in moved)

    def areas(self, highest: int, lowest: int) -> list[Area]:
        """What its formulas read, from one so many rows down to another."""
        areas = self.first.areas.copy()
        for i, step in self.moving:
            sheet, top, left, bottom, right = areas[i]
            areas[i] = Area(sheet, top + highest * step, left, bottom + lowest, right)
        return areas

    def each(self) -> dict[Formula, Reads]:
        below = enumerate(self.formulas[1:], 1)
        return {self.formulas[0]: self.first} | {f: Reads(self.areas(i, i), self.first.ours) for i, f in below}


class Filled:
    """The long runs of one sheet, which often read each other: the `cells` that they fill, and all that they `read`."""

    def __init__(self, runs: list[_Run]) -> None:
        self._runs = runs
        self.formulas = sorted((formula for run in runs for formula in run.formulas), key=attrgetter("area"))
        self.cells = [run.formulas[0].area._replace(bottom=run.formulas[-1].area.bottom) for run in runs]
        self.read = list(dict.fromkeys(area for run in runs for area in run.areas(0, len(run.formulas) - 1)))

    @cached_property
    def each(self) -> dict[Formula, Reads]:
        return {formula: reads for run in self._runs for formula, reads in run.each().items()}


class Dependencies:
    """Formulas stand `alone`, or in their sheet's `filled`. Those that call our functions stand alone."""

    def __init__(self, scope: Scope, formulas: Iterable[Formula]) -> None:
        formulas = list(formulas)
        long: dict[str, list[_Run]] = {}
        short: dict[Formula, Reads] = {}
        for run in _runs(scope, formulas):
            if len(run.formulas) >= _LONG and not run.first.ours:
                long.setdefault(run.formulas[0].area.sheet, []).append(run)
            else:
                short |= run.each()
        self.alone = {formula: short[formula] for formula in formulas if formula in short}
        self.filled = {sheet: Filled(runs) for sheet, runs in long.items()}

    def __getitem__(self, formula: Formula) -> Reads:
        return self.alone.get(formula) or self.filled[formula.area.sheet].each[formula]


def _runs(scope: Scope, formulas: list[Formula]) -> list[_Run]:
    runs: list[_Run] = []
    latest: dict[tuple[str, int], _Run] = {}  # by column
    for formula in formulas:
        column = formula.area.sheet, formula.area.left
        run = latest.get(column)
        alike = run is not None and run.goes_on_to(formula)
        if run and alike and len(run.formulas) > 1:
            run.formulas.append(formula)
            continue
        reads = Reads.of(scope, formula)
        if run and alike and run.starts(reads):
            run.formulas.append(formula)
        else:
            latest[column] = _Run(formula, reads)
            runs.append(latest[column])
    return runs
