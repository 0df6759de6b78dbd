"""The order of a recalculation. A formula that reads one whose turn has not come makes way for it."""

from collections import deque
from collections.abc import Callable

from .._workbook.book import Area, Formula
from .filled import Dependencies, Filled
from .marks import Marks

Job = Formula | Filled


class _Wait(Exception):
    def __init__(self, job: Job) -> None:
        self.job = job


class Order:
    """One turn for each formula. Those that are filled down take one together, unless something affects them."""

    def __init__(self, dependencies: Dependencies) -> None:
        self._queue: deque[Job] = deque([*dependencies.filled.values(), *dependencies.alone])
        self._pending: Marks[Formula] = Marks()
        self._waiting: dict[Formula, Area] = {}  # each as it was marked: a spill changes its area
        self._together = dict(dependencies.filled)
        self._filled: Marks[Filled] = Marks()
        for filled in self._together.values():
            for cells in filled.cells:
                self._filled.add(cells, filled)
        for formula in dependencies.alone:
            self._enter(formula)
        self._path: dict[Job, None] = {}  # each waits for the next, and the last has its turn

    def _enter(self, formula: Formula) -> None:
        self._waiting[formula] = formula.area
        self._pending.add(formula.area, formula)

    def wait_for(self, area: Area) -> None:
        """Ends the turn, which comes again, if a formula in the area has not had its own."""
        job: Job | None = self._pending.within(area)
        if job is None and area.sheet in self._together:
            job = self._filled.within(area)
            if job is next(reversed(self._path)):
                return
        if job:
            raise _Wait(job)

    def run(
        self, settle: Callable[[Formula], None], affected: Callable[[Filled], bool], circular: Callable[[Formula], None]
    ) -> None:
        while self._queue:
            first = self._queue.popleft()
            path = self._path = {first: None} if first in self._waiting or first in self._together.values() else {}
            while path:
                job = next(reversed(path))
                try:
                    if isinstance(job, Formula):
                        settle(job)
                    elif affected(job):
                        self._part(job)
                        break
                except _Wait as wait:
                    if wait.job not in path:
                        path[wait.job] = None
                        continue
                    if filled := next((each for each in self._together.values() if each in path), None):
                        self._part(filled)  # one by one, they may form no circle
                        break
                    assert isinstance(job, Formula)
                    circular(job)
                self._leave(job)
                del path[job]

    def _leave(self, job: Job) -> None:
        if isinstance(job, Formula):
            self._pending.remove(self._waiting.pop(job))
        else:
            del self._together[job.cells[0].sheet]

    def _part(self, filled: Filled) -> None:
        """They go next, row by row, and then whatever began the path."""
        self._leave(filled)
        for formula in filled.formulas:
            self._enter(formula)
        self._queue.extendleft([next(iter(self._path)), *reversed(filled.formulas)])
