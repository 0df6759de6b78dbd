"""Workbooks of format 2 go on working. The folder 2 holds the template of version 0.2.1, with its macros.

Its settings are those of format 1, and its command line is run in tests/excel/test_windows.py.
"""

import re
import shutil
from pathlib import Path

import pytest
from pytest import approx
from rigs import libreoffice
from rigs.vba import FORMAT_2
from rigs.workbooks import parts

import dripudf as d
from dripudf._excel import project, vba
from dripudf._headless import named
from dripudf._workbook import reader

# Two changes to its sheet Design, and the line that LMAX is then given.
CHANGES = {"dripline_name": "Perboni 5: Naandan Naantif", "P_in_kPa": 150}
LINE = (13.65, 0.5, 0.045, 0.625, 0.3616, 150)


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copyfile(FORMAT_2, tmp_path / "old.xlsm"))


@pytest.fixture(scope="module")
def then():
    return reader.read(parts(FORMAT_2), "")


def test_its_named_cells_are_all_still_there(then, package):
    """Those on Workings are private."""
    names = [each.name for each in then.names.values() if not each.sheet]
    public = [name for name in names if named.area(then, name).sheet != "Workings"]
    now = reader.read(package, "")
    assert len(public) > 300 and [name for name in public if not now.name(name)] == []


def test_calc_recalculates_it_and_sends_it_on(old, run, tmp_path):
    changes = [f"{name}={value}" for name, value in CHANGES.items()]
    status, output, _ = run("calc", old, "--set", *changes, "--values", "-o", tmp_path / "client.xlsx")
    assert status == 0 and f"max_length_m = {d.LMAX(*LINE):g}" in output
    sent = reader.read(parts(tmp_path / "client.xlsx"), "")
    assert "self-test" not in sent.sheets and not re.search("Python|doctor", str(sent.sheet("Start").values))


def test_doctor_advises_a_refresh_and_attach_changes_only_the_macros(old, run):
    status, output, _ = run("doctor", old)
    assert status == 0 and "format 2" in output and "dripudf attach" in output
    before = parts(old)
    assert run("attach", old, "-o", old)[0] == 0 and "macros of format" not in run("doctor", old)[1]
    assert vba.modules().items() <= project.read_modules(parts(old), old).items()
    assert {name for name, data in parts(old).items() if before[name] != data} == {"xl/vbaProject.bin"}


def test_its_vba_works_with_todays_python(old, then, tmp_path):
    (sheets,), _ = libreoffice.recalculate(old, tmp_path, [CHANGES])
    assert libreoffice.value(sheets, then, "max_length_m") == d.LMAX(*LINE)
    assert libreoffice.value(sheets, then, "selftest_verdict").startswith("PASS")
    assert libreoffice.value(sheets, then, "loss_k1") == approx(named.value(then, "loss_k1"))
