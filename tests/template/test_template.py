"""The workbook as a file: sound, quiet, and printed only as far as it is filled."""

from lxml import etree
from pytest import approx
from rigs.workbooks import assert_excel_would_open

from dripudf._headless.formula import area_of


def test_the_example_is_complete_and_cheap(workbook):
    assert workbook.errors() == [] and workbook.reasons() == {}
    assert workbook["lengths_worst"] < 0.02 and workbook["loss_k1"] == approx(0.445, abs=1e-3)
    assert len(workbook["profile_table"]) == 11 * (1 + workbook["lateral_n_emitters"])
    assert workbook["selftest_verdict"].startswith("NOT RUN")
    assert [workbook[f"{name}_verdict"] for name in ("lateral", "field", "block", "report")] == ["PASS"] * 4
    assert sum(map(len, workbook.calculation.calls.values())) < 300


def test_nothing_that_excel_would_refuse_and_nothing_volatile(package):
    assert_excel_would_open(package)


def test_charts_hold_their_points(package, workbook):
    charts = [etree.fromstring(data) for name, data in package.items() if name.startswith("xl/charts/")]
    assert len(charts) == 15
    for series in (each for chart in charts for each in chart.iter("{*}numRef")):
        cells = workbook[series.findtext("{*}f")]
        assert [float(each.text) for each in series.iter("{*}v")] == approx(
            cells if isinstance(cells, list) else [cells]
        )


def test_it_prints_down_to_the_last_filled_row(workbook):
    def last_row(sheets, name):
        return area_of(sheets.book, sheets.book.names[name.lower(), "_xlnm.print_area"].text).bottom

    more = workbook.typed(
        catch_volume=[190] * 300, block_n_rows=4, field_distance=[0, 400], field_elevation=[0, 0], L_m=49
    )
    growth = {
        "Uniformity": 300 - 32,
        "Block": 4 - 24,
        "Field": 2,
        "Profile": 50 - workbook["lateral_n_emitters"],
        "Pipe test": 0,
    }
    assert {name: last_row(more, name) - last_row(workbook, name) for name in growth} == growth
    assert last_row(workbook, "Emitter loss") == area_of(workbook.book, "INDEX(loss_flow,8)").top
