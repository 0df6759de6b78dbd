"""Workbooks and settings of format 1 go on working. The folder 1 holds its template, our modules and settings."""

import re
from importlib import metadata
from pathlib import Path

import pytest
from pyopenvba import ExcelFile, VBAModuleKind
from pytest import approx
from rigs import libreoffice
from rigs.vba import command_line
from rigs.workbooks import parts, with_macro

import dripudf as d
from dripudf._excel import settings, vba
from dripudf._excel.settings import Machine
from dripudf._headless import named
from dripudf._workbook import reader

FOLDER = Path(__file__).with_name("1")
PERBONI = (13.6, 0.98, 2.048, 0.064, 1.1941)


@pytest.fixture
def old(tmp_path):
    """With xlwings' two modules from the installed package, as that release took them."""
    (tmp_path / "old.xlsx").write_bytes((FOLDER / "dripudf.xlsx").read_bytes())
    path = with_macro(tmp_path / "old.xlsx", "Sub Mine()\r\nEnd Sub\r\n")
    theirs = Path(metadata.distribution("xlwings").locate_file("xlwings"))
    with ExcelFile(path) as book:
        add = book.vba_project().add_module
        for name in ("DripFunctions", "DripRuntime"):
            add(name, (FOLDER / f"{name}.bas").read_bytes().decode())
        add("xlwings", (theirs / "xlwings.bas").read_text().replace('As String = "xlwings"', 'As String = "dripudf"'))
        dictionary = (theirs / "addin/Dictionary.cls").read_text("ascii", "ignore")
        add("DripDictionary", dictionary.replace('= "Dictionary"', '= "DripDictionary"'), kind=VBAModuleKind.other)
        book.save()
    return path


def test_its_named_cells_are_all_still_there(package):
    then, now = (reader.read(each, "").names for each in (parts(FOLDER / "dripudf.xlsx"), package))
    assert {name for name in then if not name[0]} <= set(now)


def test_calc_recalculates_it_and_sends_it_on(old, run, tmp_path):
    status, output, _ = run("calc", old, "--set", "P_in_kPa=1,5 bar", "--values", "-o", tmp_path / "client.xlsx")
    assert status == 0 and f"max_length_m = {d.LMAX(*PERBONI, 150, 0.1, 10.2)}" in output
    sent = reader.read(parts(tmp_path / "client.xlsx"), "")
    assert "self-test" not in sent.sheets and not re.search("Python|macros", str(sent.sheet("Start").values))


def test_doctor_advises_a_refresh_and_attach_removes_what_we_put_there(old, run):
    status, output, _ = run("doctor", old)
    assert status == 0 and "format 1" in output and "dripudf attach" in output
    before = parts(old)
    assert run("attach", old, "-o", old)[0] == 0 and "format 1" not in run("doctor", old)[1]
    with ExcelFile(old) as book:
        with_code = {name for name, source in book.vba_modules().items() if re.search("Function|Sub", source)}
    assert with_code == {*vba.modules(), "Module1"}
    assert {name for name, data in parts(old).items() if before[name] != data} == {"xl/vbaProject.bin"}


def test_one_settings_file_serves_both_formats(tmp_path):
    saved, python = (FOLDER / "dripudf.conf").read_bytes(), "C:\\Users\\João\\dripudf\\.venv\\Scripts\\python.exe"
    assert command_line(saved.decode("cp1252")) == vba.command_line(python)
    machine = Machine(True, tmp_path, tmp_path, python, "cp1252")
    settings.write(machine)
    assert machine.settings_file.read_bytes() == saved


def test_its_vba_works_with_todays_python(old, tmp_path):
    (sheets,), _ = libreoffice.recalculate(old, tmp_path, [{"P_in_kPa": 150}])
    book = reader.read(parts(old), "")
    assert libreoffice.value(sheets, book, "max_length_m") == d.LMAX(*PERBONI, 150, 0.1, 10.2)
    assert libreoffice.value(sheets, book, "selftest_verdict").startswith("PASS")
    assert libreoffice.value(sheets, book, "loss_k1") == approx(named.value(book, "loss_k1"))
