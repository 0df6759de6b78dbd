"""Writing a sheet: named inputs and formulas, in panels and in tables of readings. Rows and columns count from 0."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from ..._cells.arguments import Number
from .styles import FAILED, HEADINGS, PASSED, STYLES

ROWS = 500  # of readings
WORKINGS = "Workings"

Rule = Number | Sequence[str] | str | None  # what an input should be: a number, one of a list, or one of a named range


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


class Template:
    def __init__(self, workbook: Any, sheets: Sequence[str], inputs: Mapping[str, Any]) -> None:
        self.workbook, self.inputs = workbook, dict(inputs)
        self.names: dict[str, tuple[str, Cells]] = {}
        self.pages = {name: Page(self, workbook.add_worksheet(name)) for name in (*sheets, WORKINGS)}
        self._formats: dict[tuple[str, str], Any] = {}
        self._next_working = 0

    def format(self, style: str, number: str = "") -> Any:
        if (style, number) not in self._formats:
            self._formats[style, number] = self.workbook.add_format(STYLES[style] | {"num_format": number or "General"})
        return self._formats[style, number]

    def working(self, name: str, formula: str | Sequence[Sequence[str]], rows: int = 1, columns: int = 1) -> str:
        """An array formula, or a grid of plain ones, on the Workings sheet. Gives its name back."""
        page, cells = self.pages[WORKINGS], Cells(4, self._next_working, rows, columns)
        page.put(cells._replace(row=3, rows=1), name, "heading")
        if isinstance(formula, str):
            page.array(cells, formula, name, style="corner")
        else:
            cells = cells._replace(rows=len(formula))
            page.name(name, cells)
            for row, entries in enumerate(formula, cells.row):
                for column, entry in enumerate(entries, cells.column):
                    page.formula(Cells(row, column), entry, style="corner")
        self._next_working += columns
        return name

    def column_of(self, table: str, position: int, name: str) -> str:
        """A column of a table that a function gives, without its heading."""
        return self.working(name, [[formula] for formula in self.picks(table, position)])

    def picks(self, table: str, position: int) -> list[str]:
        """A plain formula for each cell of that column. LibreOffice keeps the saved values of these, not of arrays."""
        return [f"INDEX({table},{row},{position + 1})" for row in range(2, self.names[table][1].rows + 1)]

    def finish(self) -> None:
        workings = self.pages[WORKINGS]
        workings.begin("The whole results and the chart series that the other sheets draw on.", self._next_working, 150)
        workings.sheet.print_area(0, 0, 30, 11)
        if self.inputs:
            raise KeyError(f"the template has no input named {', '.join(self.inputs)}")


class Page:
    def __init__(self, template: Template, sheet: Any) -> None:
        self.template, self.sheet = template, sheet
        self.column_pixels = 0

    def begin(self, purpose: str, columns: int, pixels: int = 84) -> None:
        self.column_pixels = pixels
        self.sheet.set_column_pixels(0, columns - 1, pixels)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_row(0, 24)
        self.put(Cells(0, 0), self.sheet.name, "title")
        self.put(Cells(1, 0), purpose, "label")

    def name(self, name: str, cells: Cells) -> None:
        if name:
            self.template.names[name] = self.sheet.name, cells
            self.template.workbook.define_name(
                name, f"={quote_sheetname(self.sheet.name)}!{xl_range_abs(*cells.edges)}"
            )

    def _look(self, cells: Cells, style: str, number: str) -> Any:
        """The format for one value, with its cells merged."""
        look = self.template.format(style, number)
        if cells.rows * cells.columns > 1:
            self.sheet.merge_range(*cells.edges, "", look)
        return look

    def put(self, cells: Cells, value: Any, style: str = "label", number: str = "") -> None:
        """A constant. Text is written as text, whatever it looks like."""
        look = self._look(cells, style, number)
        if isinstance(value, str) and value:
            self.sheet.write_string(cells.row, cells.column, value, look)
        else:
            self.sheet.write(cells.row, cells.column, value, look)

    def formula(self, cells: Cells, formula: str, name: str = "", number: str = "", style: str = "result") -> None:
        self.sheet.write_formula(cells.row, cells.column, f"={formula}", self._look(cells, style, number))
        self.name(name, Cells(cells.row, cells.column))

    def array(
        self, cells: Cells, formula: str, name: str = "", number: str | Sequence[str] = "", style: str = "result"
    ) -> None:
        """An array formula of fixed size, with one number format or one per column."""
        numbers = [number] * cells.columns if isinstance(number, str) else number
        self.sheet.write_array_formula(*cells.edges, f"{{={formula}}}", self.template.format(style, numbers[0]))
        for column, each in enumerate(numbers, cells.column):
            for row in range(cells.row + (column == cells.column), cells.row + cells.rows):
                self.sheet.write_number(row, column, 0, self.template.format(style, each))
        self.name(name, cells)

    def column(
        self, cells: Cells, formulas: Sequence[str], name: str = "", number: str = "", style: str = "result"
    ) -> None:
        """Plain formulas, one under the other."""
        for row, formula in enumerate(formulas, cells.row):
            self.formula(Cells(row, cells.column), formula, "", number, style)
        self.name(name, cells._replace(rows=len(formulas), columns=1))

    def input(self, cells: Cells, name: str, value: Any, rule: Rule = None, number: str = "", style: str = "") -> None:
        """One value, in merged cells if there are several."""
        self.put(cells, self.template.inputs.pop(name, value), style or "input", number)
        self.name(name, Cells(cells.row, cells.column))
        self._validate(Cells(cells.row, cells.column), rule)

    def inputs(self, cells: Cells, name: str, values: Sequence[Any], rule: Rule = None, number: str = "") -> None:
        """A range of inputs. `values` fill it row by row."""
        values = self.template.inputs.pop(name, values) or ()
        for i in range(max(cells.rows * cells.columns, len(values))):
            place = Cells(cells.row + i // cells.columns, cells.column + i % cells.columns)
            self.put(place, values[i] if i < len(values) else None, "input", number)
        self.name(name, cells)
        self._validate(cells, rule)

    def _validate(self, cells: Cells, rule: Rule) -> None:
        """Numbers only warn, because the functions also take text such as "1,2 bar"."""
        if isinstance(rule, Number):
            limits = {"validate": "decimal", "criteria": "between", "minimum": rule.low, "maximum": rule.high}
            message = f"Expected a number, {rule.domain()}. Choose Yes to keep a value typed with its unit."
            self.sheet.data_validation(*cells.edges, limits | {"error_type": "warning", "error_message": message})
        elif rule:
            source = f"={rule}" if isinstance(rule, str) else list(rule)
            self.sheet.data_validation(*cells.edges, {"validate": "list", "source": source})

    def mark_headings(self, cells: Cells) -> None:
        """For the first row of a table that a function gives."""
        look = self.template.workbook.add_format(HEADINGS)
        self.sheet.conditional_format(*cells.edges, {"type": "formula", "criteria": "=TRUE", "format": look})

    def colour_verdicts(self, cells: Cells) -> None:
        for word, look in (("PASS", PASSED), ("FAIL", FAILED)):
            rule = {"type": "formula", "criteria": f'=LEFT({cells.address},4)="{word}"'}
            self.sheet.conditional_format(*cells.edges, rule | {"format": self.template.workbook.add_format(look)})


class Panel:
    """Rows of label, value and unit, written downwards. The value stands in the last column but one."""

    def __init__(self, page: Page, row: int, column: int, width: int = 5) -> None:
        self.page, self.row, self.column, self.width = page, row, column, width
        self._started = False

    def take(self, rows: int = 1) -> Cells:
        self.row += rows
        return Cells(self.row - rows, self.column, rows, self.width)

    def section(self, title: str) -> None:
        self.row += self._started
        self._started = True
        self.page.put(self.take(), title, "section")

    def line(self, label: str, unit: str = "", span: int = 1) -> Cells:
        """The cell for a value; with a `span`, it takes the unit's place too."""
        row, last = self.take().row, self.column + self.width - 1
        self.page.put(Cells(row, self.column), label)
        if span > 1:
            return Cells(row, last - span + 1, 1, span)
        self.page.put(Cells(row, last), unit, "unit")
        return Cells(row, last - 1)

    def input(self, label: str, name: str, value: Any, rule: Rule = None, unit: str = "", number: str = "") -> None:
        self.page.input(self.line(label, unit or getattr(rule, "unit", "")), name, value, rule, number)

    def choice(self, label: str, name: str, value: str, choices: Rule, span: int = 2) -> None:
        self.page.input(self.line(label, span=span), name, value, choices, style="typed")

    def result(self, label: str, name: str, formula: str, number: str = "", unit: str = "", main: bool = False) -> None:
        self.page.formula(self.line(label, unit), formula, name, number, "main" if main else "result")

    def words(self, label: str, name: str, formula: str) -> None:
        self.page.formula(self.line(label, span=2), formula, name, style="strong")

    def note(self, text: str, rows: int = 1) -> None:
        self.page.put(self.take(rows), text, "note")

    def source(self, name: str, text: str) -> None:
        """Where the readings come from. It is an input, to be overwritten with them."""
        self.page.input(self.take(2), name, text, style="remark")

    def why(self, name: str, formula: str, rows: int = 2) -> None:
        self.page.formula(self.take(rows), formula, name, style="why")


class Readings:
    """A numbered table, written column by column. Each computed column is one array formula: one call to Python."""

    def __init__(self, page: Page, row: int, column: int, prefix: str, rows: int = ROWS) -> None:
        self.page, self.row, self.column, self.rows = page, row, column, rows
        self._key = ""
        page.sheet.set_row(row, 46)
        cells = self.add("#")
        for i in range(rows):
            page.put(Cells(cells.row + i, column), i + 1, "count")
        page.name(f"{prefix}_row", cells)

    def add(self, heading: str, columns: int = 1) -> Cells:
        self.page.put(Cells(self.row, self.column, 1, columns), heading, "heading")
        self.column += columns
        return Cells(self.row + 1, self.column - columns, self.rows, columns)

    def input(self, heading: str, name: str, values: Sequence[Any] = (), rule: Rule = None, number: str = "") -> None:
        self.page.inputs(self.add(heading), name, values, rule, number)

    def key(self, heading: str, name: str, values: Sequence[Any]) -> None:
        """The input without which a row shows nothing, even when the functions fail."""
        self._key = name
        self.input(heading, name, values)

    def computed(self, heading: str, name: str, formula: str, number: str) -> None:
        self.page.array(self.add(heading), f'IF({self._key}="","",{formula})' if self._key else formula, name, number)
