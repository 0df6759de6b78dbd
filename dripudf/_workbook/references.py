"""What a reference in a formula points at: cells, a defined name, or part of a table."""

import re

from openpyxl.utils.cell import column_index_from_string

from .book import LAST_COLUMN, LAST_ROW, Area, Book, Name


class Unsupported(Exception):
    """A formula that cannot be evaluated here. The message completes "it ..."."""


_ONE_CELL = re.compile(r"\$?([A-Z]{1,2})\$?([1-9][0-9]{0,5})")
_CELLS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]+)(?::\$?([A-Z]{1,3})\$?([0-9]+))?", re.I)
_COLUMNS = re.compile(r"\$?([A-Z]{1,3}):\$?([A-Z]{1,3})", re.I)
_ROWS = re.compile(r"\$?([0-9]+):\$?([0-9]+)")
_TABLE = re.compile(r"([^\[]+)\[(.*)\]", re.S)


def resolve(book: Book, text: str, home: Area) -> Area | Name:
    """`home` is where the formula stands."""
    if (cell := _ONE_CELL.fullmatch(text)) and home.sheet:  # by far the commonest
        row, column = int(cell[2]), column_index_from_string(cell[1])
        return Area(home.sheet, row, column, row, column)
    if (table := _TABLE.fullmatch(text)) and table[1].lower() in book.tables:
        return _in_table(book, table[1], table[2], home)
    prefix, _, local = text.rpartition("!")
    sheet = (prefix[1:-1].replace("''", "'") if prefix.startswith("'") else prefix) or home.sheet
    if sheet.lower() not in book.sheets:
        raise Unsupported(f"refers to {text}, which is not on one sheet of this workbook")
    sheet = book.sheet(sheet).name
    if edges := _edges(local):
        top, left, bottom, right = edges
        return Area(sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))
    if name := book.name(local, sheet):
        return name
    if local.lower() in book.tables:
        return _in_table(book, local, "", home)
    raise Unsupported(f"uses {text}, which is no cell or defined name")


def _edges(text: str) -> tuple[int, int, int, int] | None:
    index = column_index_from_string
    if match := _CELLS.fullmatch(text):
        edges = int(match[2]), index(match[1]), int(match[4] or match[2]), index(match[3] or match[1])
    elif match := _COLUMNS.fullmatch(text):
        edges = 1, index(match[1]), LAST_ROW, index(match[2])
    elif match := _ROWS.fullmatch(text):
        edges = int(match[1]), 1, int(match[2]), LAST_COLUMN
    else:
        return None
    return edges if min(edges) > 0 and max(edges[::2]) <= LAST_ROW and max(edges[1::2]) <= LAST_COLUMN else None


def is_relative(text: str) -> bool:
    """In a defined name, such a reference moves with the cell that uses the name."""
    local = text.rpartition("!")[2]
    return _edges(local) is not None and re.search(r"(?<![$A-Z])[A-Z]|(?<![$0-9])[0-9]", local, re.I) is not None


def named_area(book: Book, name: Name) -> Area | None:
    """The cells of a name that stands for one fixed range."""
    home = Area(name.sheet or next(iter(book.sheets.values())).name, 1, 1, 1, 1)
    try:
        found = resolve(book, name.text.removeprefix("="), home)
    except Unsupported:
        return None
    return found if isinstance(found, Area) and not is_relative(name.text) else None


def _in_table(book: Book, name: str, inside: str, home: Area) -> Area:
    area, columns, header_rows, total_rows = book.tables[name.lower()]
    first, last = area.top + header_rows, area.bottom - total_rows
    specials = {
        "#all": (area.top, area.bottom),
        "#data": (first, last),
        "#headers": (area.top, area.top),
        "#totals": (area.bottom, area.bottom),
        "#this row": (home.top, home.top),
    }
    items = re.findall(r"\[((?:'.|[^\]])*)\]", inside, re.S) if inside.startswith("[") else [inside] * bool(inside)
    rows = [row for item in items if item.lower() in specials for row in specials[item.lower()]] or [first, last]
    wanted = [re.sub(r"'(.)", r"\1", item).lower() for item in items if item.lower() not in specials]
    if any(not count and row in inside.lower() for row, count in (("#headers", header_rows), ("#totals", total_rows))):
        raise Unsupported(f"uses {name}[{inside}], but that table has no such row")
    if not set(wanted) <= set(columns):
        raise Unsupported(f"uses {name}[{inside}], which is no column of that table")
    edges = [area.left + columns.index(column) for column in wanted] or [area.left, area.right]
    return Area(area.sheet, min(rows), min(edges), max(rows), max(edges))
