"""The whole template, recalculated by another spreadsheet through the shipped wrappers and xlwings' call path."""

import sys

from rigs import libreoffice
import pytest
import xlsxwriter
from pytest import approx

import dripudf
from dripudf._functions import FUNCTIONS
from dripudf._workbook.references import named_area

CHANGES = {"dripline_name": "Perboni 5: Naandan Naantif", "P_in_kPa": "1,2 bar", "slope": -0.005, "T_C": 30}


@pytest.fixture(scope="module")
def office(template, tmp_path_factory):
    return libreoffice.recalculate(template, tmp_path_factory.mktemp("office"), [{}, CHANGES, {"q_var": 10}])


@pytest.fixture
def named(built):
    def value(sheets, name):
        area = named_area(built[1].book, built[1].book.name(name))
        return sheets[area.sheet][area.top - 1][area.left - 1]

    return value


def test_every_formula_gives_the_saved_value(office, built):
    (sheets, *_), called = office
    assert set(called) == set(FUNCTIONS)
    for sheet in built[1].book.sheets.values():
        for formula in sheet.formulas.values() if sheet.name != "Self-test" else ():
            theirs = [sheets[sheet.name][row - 1][column - 1] for row, column in formula.area.places()]
            assert theirs == approx([sheet.values[place] for place in formula.area.places()]), formula.area


def test_changed_inputs_give_pythons_values(office, named):
    changed, line, site = office[0][1], (13.65, 0.5, 0.045, 0.625, 0.3616, 120), {"slope": -0.005, "T_C": 30}
    length = dripudf.LMAX(*line, 0.1, 10.2, **site)
    assert named(changed, "max_length_m") == length != named(office[0][0], "max_length_m")
    assert named(changed, "lateral_CUC") == approx(dripudf.LATERAL(*line, length, **site)["CUC"], rel=1e-12)


def test_a_slip_gives_an_error_and_its_reason(office, named):
    assert named(office[0][2], "max_length_m") is None
    assert "for 10 % give 0.1" in named(office[0][2], "max_length_why")


def test_the_self_test_passes_only_with_python(office, named, template, tmp_path):
    assert named(office[0][0], "selftest_verdict").startswith("PASS")
    (sheets,), called = libreoffice.recalculate(template, tmp_path, [{}], worker=[sys.executable, "-c", ""])
    assert named(sheets, "selftest_verdict").startswith("FAIL")
    assert "dripudf doctor" in named(sheets, "max_length_why")
    assert len(called) <= 4  # not one attempt per cell


def test_an_attached_workbook_with_a_whole_column(run, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "mine.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["q (L/h)", 2, None, "2,5"])
        sheet.write_column("B1", ["=FLOW_VARIATION(A:A)", "=IFERROR(F_COLEBROOK(A2),7)"])
    run("attach", tmp_path / "mine.xlsx", "-o", tmp_path / "mine.xlsm")
    (sheets,), _ = libreoffice.recalculate(tmp_path / "mine.xlsm", tmp_path, [{}])
    assert [row[1] for row in sheets["Sheet1"][:2]] == approx([0.2, 7])
