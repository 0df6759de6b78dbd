"""The template workbook: a file per sheet, and the helpers that they share."""

import datetime
from collections.abc import Mapping
from io import BytesIO
from typing import Any

import xlsxwriter

from .. import _files
from .._workbook import reader, writer
from .._workbook.book import Book
from .._headless.calculation import Calculation
from .kit import charts
from .sheets import (
    block,
    design,
    driplines,
    emitter_flow,
    emitter_loss,
    field,
    functions,
    geometry,
    lengths,
    pipe_test,
    profile,
    self_test,
    start,
    uniformity,
)
from .kit.page import Template

_SHEETS = (
    start,
    design,
    profile,
    lengths,
    functions,
    field,
    block,
    pipe_test,
    emitter_loss,
    geometry,
    emitter_flow,
    uniformity,
    driplines,
    self_test,
)
# Saved as if by a current Excel, and with no full calculation on load: without Python that would wipe every value.
_CALCULATION = b'<calcPr calcId="124519" fullCalcOnLoad="1"/>', b'<calcPr calcId="191029"/>'
# The example readings of the other bench sheets, which must not be taken for part of a user's own test.
_OTHER_EXAMPLES = (
    "pipe_flow pipe_T pipe_reading pipe_fluid pipe_remark pipe_source inline_full inline_empty inline_length "
    "inline_own_K inline_source barb_area_mm2 barb_source flow_gross flow_source trial_T trial_block trial_q "
    "catch_volume catch_source"
)


def without_examples() -> dict[str, Any]:
    """Inputs for `build` that empty every bench sheet but Emitter loss."""
    return dict.fromkeys(_OTHER_EXAMPLES.split())


def build(inputs: Mapping[str, Any] | None = None) -> tuple[_files.Parts, Calculation]:
    """The .xlsx with its values. `inputs` replace the examples, by defined name: a value, or a list for a range."""
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "dripudf", "created": datetime.datetime(2026, 1, 1)})
        template = Template(workbook, [sheet.NAME for sheet in _SHEETS], inputs or {})
        for sheet in _SHEETS:
            sheet.write(template.pages[sheet.NAME])
        template.finish()
    parts = charts.without_caches(_files.unpack(buffer.getvalue(), "the template"))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(*_CALCULATION)
    book = reader.read(parts, "the template")
    part = book.sheet(self_test.NAME).part
    parts[part] = parts[part].replace(b"<f>NOW()", b'<f ca="1">NOW()')  # Excel's mark for "calculate on opening"
    calculation = recalculate(book)
    return writer.with_values(parts, book), calculation


def is_template(book: Book) -> bool:
    return book.name("dripline_table") is not None


def recalculate(book: Book, foreign: set[str] | None = None) -> Calculation:
    """Any workbook; but if it has our Self-test, that is left at "not run": only Excel can pass it."""
    return Calculation(book, foreign or (), self_test.hold_back(book))
