"""Saving values into a workbook's package. Only the cells that changed are touched."""

import re
from bisect import bisect
from dataclasses import replace
from typing import Any

from lxml import etree

from .._files import Parts
from . import reader
from .book import Book, ErrorValue, Place, Sheet, address
from .reader import Element

_STORABLE_ERRORS = (
    "#NULL!",
    "#DIV/0!",
    "#VALUE!",
    "#REF!",
    "#NAME?",
    "#NUM!",
    "#N/A",
)  # Excel stores others as #VALUE!
_UNSTORABLE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def with_values(parts: Parts, book: Book) -> Parts:
    return parts | {sheet.part: _patched(parts[sheet.part], sheet) for sheet in book.sheets.values() if sheet.changed}


def without_formulas(parts: Parts, book: Book) -> Parts:
    """The values alone, for programs that would recalculate without our functions."""
    parts = {name: data for name, data in parts.items() if name != "xl/calcChain.xml"}
    for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
        parts[name] = re.sub(rb"<[^<>]*calcChain\.xml[^<>]*/>", b"", parts[name])
    sheets = {
        key: replace(each, formulas={}, changed=each.changed | _computed(each)) for key, each in book.sheets.items()
    }
    return with_values(parts, Book(sheets))


def _computed(sheet: Sheet) -> set[Place]:
    return {place for formula in sheet.formulas.values() for place in formula.area.places()}


def _patched(data: bytes, sheet: Sheet) -> bytes:
    root = reader.parse(data)
    namespace = str(root.tag).removesuffix("worksheet")
    table, rows = root.findall("{*}sheetData")[0], dict(reader.rows(root))
    computed = _computed(sheet)
    by_row: dict[int, list[int]] = {}
    for number, column in sorted(sheet.changed):
        by_row.setdefault(number, []).append(column)
    for number, row in rows.items():  # or an inserted row would move those that do not state their place
        row.set("r", str(number))
    for number, columns in by_row.items():
        row = _child(table, rows, number, f"{namespace}row", str(number))
        cells = dict(reader.cells(row))
        for column, cell in cells.items():
            cell.set("r", address((number, column)))
        row.attrib.pop("spans", None)
        for column in columns:
            place = number, column
            cell = _child(row, cells, column, f"{namespace}c", address(place))
            _store(cell, namespace, sheet.values.get(place), place in computed)
            if place in sheet.formulas and sheet.formulas[place].dynamic:
                cell.findall("{*}f")[0].set("ref", sheet.formulas[place].area.reference)
    for dimension in root.iterfind("{*}dimension"):  # some readers stop at its edge
        dimension.set("ref", f"A1:{address((sheet.last_row, sheet.last_column))}")
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _child(parent: Element, children: dict[int, Element], number: int, tag: str, reference: str) -> Element:
    if number not in children:
        element = etree.Element(tag, r=reference)
        parent.insert(bisect(sorted(children), number), element)
        children[number] = element
    return children[number]


def _store(cell: Element, namespace: str, value: Any, computed: bool) -> None:
    for child in list(cell.iterchildren("{*}v", "{*}is", *(() if computed else ("{*}f",)))):
        cell.remove(child)
    for attribute in ("t", "vm", *(() if computed else ("cm",))):
        cell.attrib.pop(attribute, None)
    if value is None or (value == "" and not computed):
        return
    holder = text = etree.Element(f"{namespace}v")
    if isinstance(value, str):
        cell.set("t", "str" if computed else "inlineStr")
        if not computed:
            holder = etree.Element(f"{namespace}is")
            text = etree.SubElement(holder, f"{namespace}t")
        if value != value.strip():
            text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        text.text = _UNSTORABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    elif isinstance(value, ErrorValue):
        cell.set("t", "e")
        text.text = value.code if value.code in _STORABLE_ERRORS else "#VALUE!"
    elif isinstance(value, bool):
        cell.set("t", "b")
        text.text = str(int(value))
    else:
        text.text = repr(value).removesuffix(".0")
    cell.insert(len(cell.findall("{*}f")), holder)
