"""A workbook's named cells: changing inputs, and listing results."""

import difflib
from collections.abc import Iterator
from typing import Any

from .._cells import text
from .._errors import DripError
from .._workbook.book import Area, Book, Formula, Name
from .._workbook.references import Unsupported, named_area, resolve


def _cell(book: Book, reference: str) -> Area:
    """A defined name, or Sheet!A1."""
    sheet, _, local = reference.rpartition("!")
    scoped = [name for name in book.names.values() if name.name.lower() == local.lower()]
    found: Area | Name | None = book.name(local) or (scoped[0] if len(scoped) == 1 else None)
    if sheet:
        try:
            found = resolve(book, reference, Area("", 1, 1, 1, 1))
        except Unsupported:
            found = None
    if found is None:
        near = difflib.get_close_matches(local, [name.name for name in book.names.values()], 3)
        hint = f"Did you mean {' or '.join(near)}?" if near else "Give a defined name, or Sheet!A1"
        raise DripError(f"the workbook has no cell named {reference}. {hint}")
    area = named_area(book, found) if isinstance(found, Name) else found
    if area is None or not area.single:
        raise DripError(f"{reference} is not a single cell. Give one cell, as Sheet!A1")
    return area


def value(book: Book, reference: str) -> Any:
    area = _cell(book, reference)
    return book.sheet(area.sheet).values.get(area.corner)


def change(book: Book, assignment: str) -> None:
    """Carry out NAME=VALUE."""
    reference, equals, typed = assignment.partition("=")
    if not equals:
        raise DripError(f'--set "{assignment}" has no value. Write NAME=VALUE')
    area = _cell(book, reference.strip())
    sheet = book.sheet(area.sheet)
    if sheet.formula_at(area.corner):
        raise DripError(f"{reference} ({area}) holds a formula, which --set would destroy. Set one of its inputs")
    sheet.put(area.corner, _as_typed(reference, typed))


def _as_typed(reference: str, typed: str) -> Any:
    """A number where Excel would make one; all else stays text, a value with a unit too."""
    written = text.parse(typed)
    if written and written.unit in ("", "%") and abs(written.number) < 1e308:
        number = written.settled("" if "," in typed else ".")
        if number is None:
            raise DripError(f'{reference} is set to "{typed}", where the comma could be decimal or not. Use a dot')
        return number / 100 if written.unit else number
    return {"": None, "TRUE": True, "FALSE": False}.get(typed.strip().upper(), typed)


def results(book: Book, skipped_sheet: str) -> Iterator[tuple[str, Any, Formula]]:
    """The names of single computed cells, in the order of the sheets."""
    areas = [(name, named_area(book, name)) for name in book.names.values() if not name.hidden]
    cells = [(area, name) for name, area in areas if area and area.single and area.sheet != skipped_sheet]
    order = list(book.sheets)
    for area, name in sorted(cells, key=lambda each: (order.index(each[0].sheet.lower()), each[0].left, each[0].top)):
        sheet = book.sheet(area.sheet)
        if (formula := sheet.formula_at(area.corner)) and not name.name.startswith("_xl"):
            yield f"{name.sheet}!{name.name}" if name.sheet else name.name, sheet.values.get(area.corner), formula
