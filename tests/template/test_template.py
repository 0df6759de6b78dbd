"""The workbook as a file: sound, quiet, and printed only as far as it is filled."""

import pytest
from lxml import etree
from pytest import approx
from rigs.workbooks import Sheets, assert_excel_would_open

from dripudf._headless.formula import area_of


@pytest.fixture(scope="module")
def example(package):
    return Sheets(package)


def test_the_example_is_complete_and_cheap(example):
    assert example.errors() == [] and example.reasons() == {}
    assert example["lengths_worst"] < 0.02 and example["loss_k1"] == approx(0.445, abs=1e-3)
    assert len(example["profile_table"]) == 11 * (1 + example["lateral_n_emitters"])
    assert example["selftest_verdict"].startswith("NOT RUN")
    assert [example[f"{name}_verdict"] for name in ("lateral", "field", "block", "report")] == ["PASS"] * 4
    assert sum(map(len, example.calculation.calls.values())) < 300


def test_nothing_that_excel_would_refuse_and_nothing_volatile(package):
    assert_excel_would_open(package)


def test_charts_hold_their_points(package, example):
    charts = [etree.fromstring(data) for name, data in package.items() if name.startswith("xl/charts/")]
    assert len(charts) == 15
    for series in (each for chart in charts for each in chart.iter("{*}numRef")):
        cells = example[series.findtext("{*}f")]
        assert [float(each.text) for each in series.iter("{*}v")] == approx(
            cells if isinstance(cells, list) else [cells]
        )


def test_it_prints_down_to_the_last_filled_row(package, example):
    def last_row(sheets, name):
        return area_of(sheets.book, sheets.book.names[name.lower(), "_xlnm.print_area"].text).bottom

    more = Sheets(
        package, catch_volume=[190] * 300, block_n_rows=4, field_distance=[0, 400], field_elevation=[0, 0], L_m=49
    )
    growth = {
        "Uniformity": 300 - 32,
        "Block": 4 - 24,
        "Field": 2,
        "Profile": 50 - example["lateral_n_emitters"],
        "Pipe test": 0,
    }
    assert {name: last_row(more, name) - last_row(example, name) for name in growth} == growth
    assert last_row(example, "Emitter loss") == area_of(example.book, "INDEX(loss_flow,8)").top
