"""Writing a sheet: constants, named inputs and formulas."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from xlsxwriter.utility import quote_sheetname

from ... import _language
from ..._functions.glossary import NUMBERS
from ..._functions.verdicts import FAIL, PASS
from .cells import Cells
from .styles import FAILED, HEADINGS, PASSED
from .words import Verbatim, language, own

if TYPE_CHECKING:
    from .workbook import Template

TOP = 3  # the first row under the title, the purpose, and the line for unreadable inputs


class Listed(str):
    """The name of a range that a drop-down offers."""


Rule = str | Listed | Sequence[str] | None  # what an input should be: a quantity of the glossary, or one of a list


class Page:
    def __init__(self, template: "Template", sheet: Any) -> None:
        self.template, self.sheet = template, sheet
        self.column_pixels, self.columns = 0, 0
        self.bottom = TOP  # the first row that no panel has taken
        self.unread: list[str] = []  # formulas for why an input cannot be read
        self.filled: list[str] = []  # formulas for the last row in use of each table
        self.last_row = 0  # that a table could reach

    def begin(self, purpose: str, columns: int, pixels: int = 84) -> None:
        self.column_pixels, self.columns = pixels, columns
        self.sheet.set_column_pixels(0, columns - 1, pixels)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_row(0, 24)
        self.put(Cells(0, 0), Verbatim(self.sheet.name), "title")
        self.put(Cells(1, 0), purpose, "line")

    def finish(self) -> None:
        if self.unread:
            self.formula(Cells(TOP - 1, 0, 1, self.columns), "&".join(self.unread), style="why")
        if self.filled:  # the print area ends with the last row that is filled
            last = self.template.step(f"MAX({self.bottom},{','.join(self.filled)})")
            edge = Cells(0, self.columns - 1, self.last_row).on(self.sheet.name)
            area = f"={Cells(0, 0).on(self.sheet.name)}:INDEX({edge},{last})"
            self.template.workbook.define_name(f"{quote_sheetname(self.sheet.name)}!_xlnm.Print_Area", area)

    def name(self, name: str, cells: Cells) -> None:
        if name:
            self.template.names[name] = self.sheet.name, cells
            self.template.workbook.define_name(name, f"={cells.on(self.sheet.name)}")

    def _look(self, cells: Cells, style: str, number: str) -> Any:
        """The format for one value, with its cells merged."""
        look = self.template.format(style, number)
        if cells.rows * cells.columns > 1:
            self.sheet.merge_range(*cells.edges, "", look)
        return look

    def put(self, cells: Cells, value: Any, style: str = "label", number: str = "") -> None:
        """A constant. Text is translated, and written as text whatever it looks like."""
        look = self._look(cells, style, number)
        if isinstance(value, str) and value:
            self.sheet.write_string(cells.row, cells.column, str(own(value)), look)
        else:
            self.sheet.write(cells.row, cells.column, value, look)

    def formula(self, cells: Cells, formula: str, name: str = "", number: str = "", style: str = "result") -> None:
        self.sheet.write_formula(cells.row, cells.column, f"={formula}", self._look(cells, style, number))
        self.name(name, cells.corner)

    def array(
        self, cells: Cells, formula: str, name: str = "", number: str | Sequence[str] = "", style: str = "result"
    ) -> None:
        """An array formula of fixed size, with one number format or one per column."""
        numbers = [number] * cells.columns if isinstance(number, str) else number
        self.sheet.write_array_formula(*cells.edges, f"{{={formula}}}", self.template.format(style, numbers[0]))
        for column, each in enumerate(numbers, cells.column):
            look = self.template.format(style, each)
            for row in range(cells.row, cells.row + cells.rows) if each != numbers[0] else ():
                self.sheet.write_number(row, column, 0, look)
        self.name(name, cells)

    def column(
        self, cells: Cells, formulas: Sequence[str], name: str = "", number: str = "", style: str = "result"
    ) -> None:
        """Plain formulas, one under the other."""
        for row, formula in enumerate(formulas):
            self.formula(cells.at(row), formula, "", number, style)
        self.name(name, cells._replace(rows=len(formulas), columns=1))

    def input(
        self,
        cells: Cells,
        name: str,
        value: Any,
        rule: Rule = None,
        number: str = "",
        style: str = "",
        setting: bool = False,
    ) -> None:
        """One value, in merged cells if there are several. It is an example, unless it is a `setting`."""
        self.put(cells, self.template.filling(value, setting), style or "input", number)
        self.name(name, cells.corner)
        self._validate(cells.corner, rule)

    def inputs(
        self, cells: Cells, name: str, values: Sequence[Any], rule: Rule = None, number: str = "", setting: bool = False
    ) -> None:
        """A range of inputs. `values` fill it row by row."""
        values = self.template.filling(values, setting) or ()
        for i in range(max(cells.rows * cells.columns, len(values))):
            self.put(cells.at(*divmod(i, cells.columns)), values[i] if i < len(values) else None, "input", number)
        self.name(name, cells)
        self._validate(cells, rule)

    def _validate(self, cells: Cells, rule: Rule) -> None:
        """Numbers only warn, and text passes: the functions read its unit, or say why they cannot."""
        if isinstance(rule, str) and not isinstance(rule, Listed):
            number, cell = NUMBERS[rule], cells.address
            within = f"=OR(ISTEXT({cell}),AND({cell}>={number.low:.10g},{cell}<={number.high:.10g}))"
            expected = own("Expected a number, or a number with its unit")
            message = f"{expected}: {_language.message(number.domain(), language())}."
            self.sheet.data_validation(
                *cells.edges, {"validate": "custom", "value": within, "error_type": "warning", "error_message": message}
            )
        elif rule:
            source = f"={rule}" if isinstance(rule, Listed) else [str(own(choice)) for choice in rule]
            self.sheet.data_validation(*cells.edges, {"validate": "list", "source": source})

    def colour_verdicts(self, cells: Cells) -> None:
        for word, look in ((own(PASS), PASSED), (own(FAIL), FAILED)):
            rule = {"type": "formula", "criteria": f'=LEFT({cells.address},{len(word)})="{word}"'}
            self.sheet.conditional_format(*cells.edges, rule | {"format": self.template.workbook.add_format(look)})

    def mark_headings(self, cells: Cells) -> None:
        """For the first row of a table that a function gives."""
        look = self.template.workbook.add_format(HEADINGS)
        self.sheet.conditional_format(*cells.edges, {"type": "formula", "criteria": "=TRUE", "format": look})
