"""Marked cells, kept by column, so that one within a range is found without a scan."""

from bisect import bisect_left, insort
from collections.abc import Iterable
from typing import Generic, TypeVar

from .._workbook.book import Area, Place

Owner = TypeVar("Owner")
Entry = TypeVar("Entry")


def _crossed(columns: dict[int, Entry], area: Area) -> Iterable[int]:
    if area.right - area.left < len(columns):
        return range(area.left, area.right + 1)
    return [column for column in columns if area.left <= column <= area.right]


class Marks(Generic[Owner]):
    """Areas that do not overlap, each with its owner."""

    def __init__(self) -> None:
        self._columns: dict[str, dict[int, list[tuple[int, int]]]] = {}  # bottom and top rows, in order
        self._owners: dict[tuple[str, int, int], Owner] = {}

    def add(self, area: Area, owner: Owner) -> None:
        columns = self._columns.setdefault(area.sheet, {})
        for column in range(area.left, area.right + 1):
            insort(columns.setdefault(column, []), (area.bottom, area.top))
            self._owners[area.sheet, column, area.top] = owner

    def remove(self, area: Area) -> None:
        for column in range(area.left, area.right + 1):
            spans = self._columns[area.sheet][column]
            del spans[bisect_left(spans, (area.bottom, area.top))]

    def within(self, area: Area) -> Owner | None:
        """The owner of one."""
        if columns := self._columns.get(area.sheet):
            for column in _crossed(columns, area):
                if spans := columns.get(column):
                    i = bisect_left(spans, (area.top, 0))
                    if i < len(spans) and spans[i][1] <= area.bottom:
                        return self._owners[area.sheet, column, spans[i][1]]
        return None


class Changes:
    """Single cells, of which there may be very many."""

    def __init__(self) -> None:
        self._columns: dict[str, dict[int, list[int]]] = {}  # rows, in order

    def add(self, sheet: str, places: Iterable[Place]) -> None:
        columns = self._columns.setdefault(sheet, {})
        for row, column in places:
            insort(columns.setdefault(column, []), row)

    def within(self, area: Area) -> bool:
        if columns := self._columns.get(area.sheet):
            for column in _crossed(columns, area):
                if rows := columns.get(column):
                    i = bisect_left(rows, area.top)
                    if i < len(rows) and rows[i] <= area.bottom:
                        return True
        return False
