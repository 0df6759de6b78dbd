"""dripudf new, calc, attach and epanet"""

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import _epanet, _files, _template
from .._errors import DripError
from .._excel import project
from .._functions import FUNCTIONS, blocks
from .._headless import named
from .._headless.calculation import Calculation
from .._workbook import reader, writer
from .._workbook.book import Book
from .output import print_table, shown, warn
from .setup import make_sure_of_settings

_EXAMPLE_RESULTS = {
    "dripline_name": "Dripline",
    "P_in_kPa": "Inlet pressure (kPa)",
    "max_length_m": "Maximum length (m)",
    "max_length_no_local_m": "Ignoring local loss (m)",
    "lateral_Q_in_Lh": "Inlet flow (L/h)",
    "lateral_P_end_kPa": "End pressure (kPa)",
    "lateral_q_var": "Flow variation",
}


def write_template(path: Path, inputs: Mapping[str, Any] | None = None) -> Book:
    parts, calculation = _template.build(inputs)
    _files.write(path, project.with_functions(parts, path))
    print(f"Wrote {path}.")
    make_sure_of_settings()
    return calculation.book


def new(options: Namespace) -> None:
    _files.check_output(options.file, (".xlsm",), options.force)
    book = write_template(options.file)
    values = {label: named.value(book, name) for name, label in _EXAMPLE_RESULTS.items()}
    print("\nThe example design:")
    print_table([[label, f"{value:.6g}" if isinstance(value, float) else value] for label, value in values.items()])


def _in_place(options: Namespace) -> bool:
    return options.output.exists() and options.output.samefile(options.book)


def _check_output(options: Namespace, suffix: str) -> None:
    """Naming the input as the output is telling us to change it."""
    _files.check_output(options.output, (suffix,), options.force or _in_place(options))


def _recalculated(parts: _files.Parts, path: Path, changes: list[str]) -> Calculation:
    book = reader.read(parts, path)
    for change in changes:
        named.change(book, change)
    return _template.recalculate(book, project.own_functions(parts, path))


def calc(options: Namespace) -> int:
    parts = _files.read_workbook(options.book)
    if options.output:
        _check_output(options, options.book.suffix.lower())
    if options.values and (not options.output or _in_place(options)):
        raise DripError("--values drops every formula, so it needs -o with another file than BOOK")
    calculation = _recalculated(parts, options.book, options.set)
    if options.output:
        save = writer.without_formulas if options.values else writer.with_values
        _files.write(options.output, _files.pack(save(parts, calculation.book)))
    skipped = _template.kit.page.WORKINGS if _template.is_template(calculation.book) else ""
    for name, value, formula in named.results(calculation.book, skipped):
        if value not in ("", None):
            print(f"{name} = {shown(value)}{' (saved value)' if formula in calculation.kept else ''}")
    for formula, reason in calculation.kept.items():
        print(f"kept {formula.area}: {reason}")
    failures = list(calculation.failures())
    for cell, error in failures:
        print(f"error {cell}: {error.code} {error.reason}")
    print(f"Wrote {options.output}." if options.output else "Nothing was saved: give -o for that.")
    return int(bool(failures))


def attach(options: Namespace) -> None:
    parts = _files.read_workbook(options.book)
    _check_output(options, ".xlsm")
    names = [each.name for each in reader.read(parts, options.book).names.values()]
    _files.write(options.output, project.with_functions(parts, options.book, names))
    print(f"Wrote {options.output}, with {len(FUNCTIONS)} functions.")
    make_sure_of_settings()


def epanet(options: Namespace) -> None:
    parts = _files.read_workbook(options.book)
    _files.check_output(options.output, (".inp",), options.force)
    calculation = _recalculated(parts, options.book, [])
    calls = [
        (formula.area, call)
        for formula, made in calculation.calls.items()
        for call in made
        if call.function in blocks.__all__ and formula not in calculation.kept
    ]
    if _template.is_template(calculation.book):
        calls = [(area, call) for area, call in calls if area.sheet != _template.functions.NAME]  # only examples there
    if not calls:
        raise DripError(f"{options.book} has no BLOCK formula that can be evaluated. Check it with dripudf calc")
    calls.sort(key=lambda each: each[1].function != "BLOCK")
    area, call = calls[0]
    if any(other.function == call.function and other != call for _, other in calls):
        warn(f"the workbook has several blocks. This is the first, at {area}")
    text, warnings = _epanet.export(blocks.read_block(FUNCTIONS[call.function].given(call.arguments)))
    _files.write(options.output, text.encode("ascii"))
    for warning in warnings:
        warn(f"warning: {warning}")
    print(f"Wrote {options.output}.")
