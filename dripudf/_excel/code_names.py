"""The names by which VBA knows a workbook and its sheets, for a workbook that has no macros yet."""

import re
from io import BytesIO
from itertools import count

import xlsxwriter

from .. import _files
from .._workbook import reader
from .._workbook.package import WORKBOOK

_USABLE = re.compile(r"[A-Za-zÀ-ÖØ-öø-ÿ][\wÀ-ÿ]{0,30}", re.ASCII)  # in a new project's code page
_PREFIXES = {"worksheet": "Sheet", "chartsheet": "Chart"}  # a dialog sheet or a macro sheet has no module


def given(parts: _files.Parts) -> tuple[_files.Parts, _files.Parts]:
    """The workbook with a code name on itself and on each sheet, and an empty one with the same, to build a project in.

    A name is kept if VBA can hold it. Any other is replaced, as without macros nothing refers to it.
    """
    links = reader.related(parts, WORKBOOK)
    keys = (value for sheet in reader.parse(parts[WORKBOOK]).iterfind("{*}sheets/{*}sheet") for value in sheet.values())
    sheets = {part: kind for kind, part in (links[key] for key in keys if key in links) if kind in _PREFIXES}
    tags = {WORKBOOK: "workbookPr"} | dict.fromkeys(sheets, "sheetPr")
    names: dict[str, str] = {}
    for part, tag in tags.items():
        found = re.search(rf"<(?:\w+:)?{tag}\b[^>]*\bcodeName=[\"']([^\"']*)".encode(), parts[part])
        name = found[1].decode(errors="replace") if found else ""
        if _USABLE.fullmatch(name) and name.lower() not in map(str.lower, names.values()):
            names[part] = name
    for place, part in enumerate(tags):
        wanted = (f"{_PREFIXES[sheets[part]]}{i}" if place else f"ThisWorkbook{i or ''}" for i in count(place))
        taken = [name.lower() for name in names.values()]
        names.setdefault(part, next(name for name in wanted if name.lower() not in taken))
    named = parts | {part: _named(parts[part], tag, names[part]) for part, tag in tags.items()}
    return named, _stand_in(names[WORKBOOK], [(kind, names[part]) for part, kind in sheets.items()])


def _named(data: bytes, tag: str, name: str) -> bytes:
    """Edited as bytes, so that all else stays as it is."""
    attribute = f' codeName="{name}"'.encode()
    if found := re.search(rf"<(?:\w+:)?{tag}\b[^>]*?(?=/?>)".encode(), data):
        element = (
            found[0]
            if attribute in found[0]
            else re.sub(rb"\scodeName=(\"[^\"]*\"|'[^']*')", b"", found[0]) + attribute
        )
        return data[: found.start()] + element + data[found.end() :]
    before = (
        rb"<(\w+:|)(?:workbook|worksheet|chartsheet)\b[^>]*>(?:\s*<\1file(?:Version|Sharing)\b[^>]*>(?:</\1file\w+>)?)*"
    )
    return re.sub(before, lambda start: b"%b<%b%b%b/>" % (start[0], start[1], tag.encode(), attribute), data, count=1)


def _stand_in(name: str, sheets: list[tuple[str, str]]) -> _files.Parts:
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_vba_name(name)
        for i, (kind, code) in enumerate(sheets):
            sheet = book.add_worksheet(f"S{i}") if kind == "worksheet" else book.add_chartsheet(f"S{i}")
            if kind == "chartsheet":
                chart = book.add_chart({"type": "line"})
                chart.add_series({"values": "={1}"})
                sheet.set_chart(chart)
            sheet.set_vba_name(code)
    return _files.unpack(buffer.getvalue(), "the stand-in")
