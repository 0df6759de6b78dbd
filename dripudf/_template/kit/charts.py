"""Native scatter charts, and the series that feed them."""

from typing import Any, NamedTuple

from ..._files import Parts
from .page import ROWS, Cells, Page

GRID = {"visible": True, "line": {"color": "#E4E4E4"}}
_EMPTY_CACHE = b'<c:numCache><c:formatCode>General</c:formatCode><c:ptCount val="0"/></c:numCache>'


class Series(NamedTuple):
    """`x` and `y` are defined names."""

    label: str
    x: str
    y: str
    colour: str
    line: bool = False


def axis(title: str, number: str = "General", **more: Any) -> dict[str, Any]:
    return {
        "name": title,
        "name_font": {"bold": False},
        "num_format": number,
        "label_position": "low",
        "major_gridlines": GRID,
        **more,
    }


def points(page: Page, name: str, x: str, y: str, numbers: str, rows: int = ROWS) -> tuple[str, str]:
    """Series for the rows that hold both x and y; `numbers` names the table's row numbers.

    One text among its x makes Excel plot a series against 1, 2, 3..., and #N/A would be a stray error. So the empty
    rows repeat the first point.
    """
    filled = f'IFERROR(({x}<>"")*({y}<>""),0)'
    first = page.template.working(f"{name}_first", f"MIN(IF({filled},{numbers},{rows + 1}))")
    feeds = [
        page.template.working(
            f"{name}_{side}", f'IF({first}>{rows},"",IF({filled},{values},INDEX({values},{first})))', rows
        )
        for side, values in (("x", x), ("y", y))
    ]
    return feeds[0], feeds[1]


def scatter(page: Page, cells: Cells, title: str, x: dict[str, Any], y: dict[str, Any], *series: Series) -> None:
    chart = page.template.workbook.add_chart({"type": "scatter"})

    def source(name: str) -> list[Any]:
        sheet, where = page.template.names[name]
        return [sheet, *where.edges]

    for each in series:
        marker = {"type": "circle", "size": 5, "fill": {"color": each.colour}, "border": {"color": each.colour}}
        chart.add_series(
            {
                "name": each.label,
                "categories": source(each.x),
                "values": source(each.y),
                "categories_data": [],  # or XlsxWriter stores its placeholder zeros in the chart
                "values_data": [],
                "line": {"color": each.colour, "width": 1.75} if each.line else {"none": True},
                "marker": {"type": "none"} if each.line else marker,
            }
        )
    chart.set_title({"name": title, "name_font": {"size": 11}})
    chart.set_x_axis(x)
    chart.set_y_axis(y)
    chart.set_legend({"position": "bottom"} if len(series) > 1 else {"none": True})
    chart.set_chartarea({"border": {"color": "#D0D0D0"}})
    chart.set_size({"width": cells.columns * page.column_pixels - 8, "height": cells.rows * 20 - 6})
    page.sheet.insert_chart(cells.row, cells.column, chart, {"x_offset": 4, "description": title})


def without_caches(parts: Parts) -> Parts:
    """A chart with no copy of its points is drawn from its cells, so it is neither empty nor stale after `calc`."""
    return {name: data.replace(_EMPTY_CACHE, b"") if "/charts/" in name else data for name, data in parts.items()}
