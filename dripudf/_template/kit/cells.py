"""A place on a sheet. Rows and columns count from 0."""

from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell


class Cells(NamedTuple):
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def edges(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    @property
    def address(self) -> str:
        return str(xl_rowcol_to_cell(self.row, self.column))

    @property
    def fixed(self) -> str:
        return str(xl_rowcol_to_cell(self.row, self.column, True, True))

    @property
    def corner(self) -> "Cells":
        return Cells(self.row, self.column)

    def at(self, row: int = 0, column: int = 0) -> "Cells":
        """One cell, counted from the corner."""
        return Cells(self.row + row, self.column + column)

    def on(self, sheet: str) -> str:
        return f"{quote_sheetname(sheet)}!{xl_range_abs(*self.edges)}"

    def split(self, *widths: int) -> list["Cells"]:
        """The columns left over, then parts of those widths at the right."""
        parts, column = [], self.column
        for width in (self.columns - sum(widths), *widths):
            parts.append(self._replace(column=column, columns=width))
            column += width
        return parts
