"""Adding the dripline on the bench sheets to a workbook's own list."""

from .._errors import DripError
from .._headless import named
from .._workbook.book import Area, Book, ErrorValue

_NEEDED = ("D_mm", "spacing_m")


def add_tested(book: Book, model: str, source: str) -> dict[str, object]:
    """Its figures go into the first empty row of the user's own, as constants. Gives them by heading."""
    table, added = named.area(book, "dripline_table"), named.area(book, "own_driplines")
    if table is None or added is None:
        raise DripError("the workbook has no list of driplines. Make one with dripudf new or dripudf bench")
    sheet, columns = book.sheet(table.sheet), range(table.left, table.right + 1)
    for flag, name in (("loss_is_example", "Emitter loss"), ("flow_is_example", "Emitter flow")):
        if book.name(flag) and named.value(book, flag) is True:
            raise DripError(f"the sheet {name} still holds the example. Enter your readings there")
    taken = {str(sheet.values.get((row, table.left))).casefold() for row in range(table.top, table.bottom + 1)}
    if not model.strip() or model.casefold() in taken:
        raise DripError(f'"{model}" is empty, or is in the list already. Give another name')
    measured = table.top + 1
    figures = {str(sheet.values.get((table.top - 1, at))): sheet.values.get((measured, at)) for at in columns}
    if missing := [name for name in _NEEDED if not isinstance(figures[name], float)]:
        raise DripError(f"the bench sheets give no {' or '.join(missing)}. Fill in Emitter loss first")
    figures = {name: None if value == "" or isinstance(value, ErrorValue) else value for name, value in figures.items()}
    figures |= {"model": model, "source": source}
    rows = (Area(added.sheet, row, added.left, row, added.right) for row in range(added.top, added.bottom + 1))
    free = next((row for row in rows if all(sheet.values.get(place) in (None, "") for place in row.places())), None)
    if free is None:
        raise DripError("the list has no empty row left. Clear one on Driplines")
    for place, value in zip(free.places(), figures.values()):
        sheet.put(place, value)
    return {name: value for name, value in figures.items() if value is not None}
