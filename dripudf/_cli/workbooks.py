"""dripudf new, attach, add and epanet"""

import datetime
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import _epanet, _files, _language, _template
from .._errors import DripError
from .._excel import project
from .._functions import FUNCTIONS
from .._functions.layout import read_block
from .._headless import named
from .._headless.calculation import Calculation
from .._job import reading
from .._job.design import Design
from .._job.findings import reasons
from .._job.record import Display
from .._job.wording import Wording
from .._template import listing
from .._template.sheets import functions
from .._workbook import reader, writer
from .._workbook.book import Book
from .output import print_table, warn
from .setup import make_sure_of_settings

_EXAMPLE_RESULTS = {
    "dripline_name": "Dripline",
    "P_in_kPa": "Inlet pressure (kPa)",
    "max_length_m": "Maximum length (m)",
    "max_length_no_local_m": "Ignoring local loss (m)",
    "max_length_limit_words": "Limited by",
    "lateral_Q_in_Lh": "Inlet flow (L/h)",
    "lateral_P_end_kPa": "End pressure (kPa)",
    "lateral_q_var": "Flow variation",
}


def write_template(path: Path, lang: str, inputs: Mapping[str, Any] | None = None) -> Book:
    parts, calculation = _template.build(inputs, lang)
    _files.write(path, project.with_functions(parts, path, lang=lang))
    print(f"Wrote {path}.")
    make_sure_of_settings()
    return calculation.book


def new(options: Namespace) -> None:
    _files.check_output(options.file, (".xlsm",), options.force)
    book = write_template(options.file, options.lang)
    values = {label: named.value(book, name) for name, label in _EXAMPLE_RESULTS.items()}
    print("\nThe example design:")
    print_table([[label, f"{value:.6g}" if isinstance(value, float) else value] for label, value in values.items()])


def in_place(options: Namespace) -> bool:
    return options.output.exists() and options.output.samefile(options.book)


def check_output(options: Namespace, *suffixes: str) -> None:
    """Naming the input as the output is telling us to change it."""
    _files.check_output(options.output, suffixes, options.force or in_place(options))


def recalculated(parts: _files.Parts, path: Path, changes: list[str]) -> Calculation:
    book = reader.read(parts, path)
    for change in changes:
        named.change(book, change)
    return _template.recalculate(book, project.own_functions(parts, path))


def attach(options: Namespace) -> None:
    parts = _files.read_workbook(options.book)
    check_output(options, ".xlsm")
    names = [each.name for each in reader.read(parts, options.book).names.values()]
    _files.write(options.output, project.with_functions(parts, options.book, names, options.lang))
    print(f"Wrote {options.output}, with {len(FUNCTIONS)} functions.")
    make_sure_of_settings()


def add(options: Namespace) -> None:
    parts = _files.read_workbook(options.book)
    check_output(options, options.book.suffix.lower())
    first = recalculated(parts, options.book, [])
    if first.kept:
        raise DripError(f"{options.book} cannot be recalculated whole. See why with dripudf calc")
    figures = listing.add_tested(first.book, options.model, f"{options.book.name}, {datetime.date.today()}")
    second = _template.recalculate(first.book, earlier=first)
    _files.write(options.output, _files.pack(writer.with_values(parts, second.book)))
    print_table(list(figures.items()))
    print(f"Wrote {options.output}.")


def epanet(options: Namespace) -> None:
    parts = _files.read_workbook(options.book)
    _files.check_output(options.output, (".inp",), options.force)
    calculation = recalculated(parts, options.book, [])
    text, warnings = _epanet.export(read_block(*_first_block(calculation, options.book)))
    _files.write(options.output, text.encode("ascii"))
    for warning in warnings:
        warn(f"warning: {warning}")
    print(f"Wrote {options.output}.")


def _first_block(calculation: Calculation, path: Path) -> list[Any]:
    """BLOCK's arguments: of the template's job, or else of the workbook's first formula for a block."""
    kinds = ("JOB_VALUES", "BLOCK", "BLOCK_ROWS", "BLOCK_MAP")
    calls = [
        (formula.area, call)
        for formula, made in calculation.calls.items()
        for call in made
        if call.function in kinds and formula not in calculation.kept
    ]
    if _template.is_template(calculation.book):
        examples = [_language.text(functions.NAME, lang) for lang in _language.LANGUAGES]
        calls = [(area, call) for area, call in calls if area.sheet not in examples]
    if not calls:
        raise DripError(f"{path} has no BLOCK formula that can be evaluated. Check it with dripudf calc")
    area, call = min(calls, key=lambda each: kinds.index(each[1].function))
    if any(other.function == call.function and other != call for _, other in calls):
        warn(f"the workbook has several blocks. This is the first, at {area}")
    arguments = FUNCTIONS[call.function].given(call.arguments)
    if call.function != "JOB_VALUES":
        return arguments
    block = Design(reading.read(arguments[1])).block
    why = Wording(Display()).paragraph(reasons(block.findings))
    if block.rows is None:
        raise DripError(f"the block of {path} has no result. {why.removesuffix('.')}")
    if why:
        warn(f"warning: {why}")
    return [block.line.dripline, block.P_kPa, block.rows, block.sides, block.site]
