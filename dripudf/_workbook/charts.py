"""The copy of its points that a chart holds, from which previews and Protected View draw it."""

from lxml import etree

from .._files import Parts
from . import reader
from .book import Area, Book
from .references import Unsupported, resolve


def refreshed(parts: Parts, book: Book) -> Parts:
    """The charts whose cells have changed, with their new points."""
    charts = {}
    for name in (name for name in parts if name.startswith("xl/charts/chart") and name.endswith(".xml")):
        root = reader.parse(parts[name])
        if any([_refresh(series, book) for series in root.iter("{*}numRef", "{*}strRef")]):  # noqa: C419 (all must run)
            charts[name] = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
    return charts


def _refresh(series: reader.Element, book: Book) -> bool:
    try:
        area = resolve(book, series.findtext("{*}f") or "", Area(next(iter(book.sheets)), 1, 1, 1, 1))
    except Unsupported:
        return False
    if not isinstance(area, Area):
        return False
    sheet, places = book.sheet(area.sheet), list(book.used(area).places())
    if sheet.changed.isdisjoint(places):
        return False
    tag = str(series.tag)
    namespace, kind = tag[: -len("numRef")], float if tag.endswith("numRef") else str
    cache = series.find(tag.replace("Ref", "Cache"))
    if cache is None:
        series.insert(1, cache := etree.Element(tag.replace("Ref", "Cache")))
    for old in list(cache.iterchildren("{*}ptCount", "{*}pt", "{*}extLst")):
        cache.remove(old)
    etree.SubElement(cache, f"{namespace}ptCount", val=str(len(places)))
    for i, value in enumerate(map(sheet.values.get, places)):
        if isinstance(value, float | kind):
            point = etree.SubElement(cache, f"{namespace}pt", idx=str(i))
            etree.SubElement(point, f"{namespace}v").text = value if isinstance(value, str) else f"{value:.15g}"
    return True
