"""The built VBA, checked as far as it can be without Excel. Each check must also catch a planted fault."""

import json
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from openpyxl.utils import FORMULAE
from pyopenvba import ExcelFile, check_file
from pyopenvba.apps.excel import ExcelApplication

from dripudf._cells.values import ERROR_NUMBERS
from dripudf._excel import project, vba
from dripudf._functions import FUNCTIONS

# The reserved identifiers of [MS-VBAL] 3.3.5.2, and other names that the compiler refuses.
RESERVED = set(
    """abs access addressof and any append array as attribute base binary boolean byref byte byval call case cbool cbyte
    ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug
    decimal declare defbool dim do doevents double each else elseif empty end endif enum eqv erase error event exit
    false fix for friend function get global gosub goto if imp implements in input inputb int integer is lbound len lenb
    let like line local lock long longlong longptr loop lset me mod name new next not nothing null object on open option
    optional or output paramarray preserve print private property pset public put raiseevent redim rem resume return
    rset scale seek select set sgn shared single spc static step stop string sub tab then time to true type typeof
    ubound unlock until variant wend while width with withevents write xor""".split()
)
CELL_LIKE = re.compile(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|R\d+(C\d*)?_.*", re.I)


def name_faults(source):
    faults, seen = [], set()
    for name, declared in re.findall(r"^Public Function (\w+)\((.*?)\) As", source, re.M | re.S):
        arguments = [each.lower() for each in re.findall(r"(\w+) As Variant", declared)]
        taken = RESERVED | {name.lower()} | {each.lower() for each in (*vba.PUBLIC_HELPERS, *vba.modules())}
        faults += [each for each in arguments if each in taken or arguments.count(each) > 1]
        if CELL_LIKE.fullmatch(name) or name.upper() in FORMULAE or name.lower() in RESERVED | seen:
            faults.append(name)
        faults += [name] * (declared.count("_\r\n") > 24)
        seen.add(name.lower())
    return faults + [line for line in source.splitlines() if len(line) > 1023 or not line.isascii()]


def modules_of(path):
    parser = VBA_Parser(str(path))
    try:
        return {Path(name).stem: source for _, _, name, source in parser.extract_macros()}
    finally:
        parser.close()


def tool(name, *arguments):
    command = [Path(sysconfig.get_path("scripts")) / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8", errors="replace")


def pyvbaanalysis_passes(path, folder):
    result = tool("pyvbaanalysis", path, "--fail-level", "error", "--format", "json")
    assert json.loads(result.stdout)
    return result.returncode == 0


def vbalidator_passes(path, folder):
    (folder / "source").mkdir()
    with ExcelFile(path) as book:
        book.pull_modules(folder / "source")
    for file in (folder / "source").iterdir():
        if file.stem == vba.XLWINGS:  # vbalidator cannot compare a #Const's text, and has Choose take a Long ByRef
            source = file.read_bytes().replace(b'#If App = "Microsoft Excel"', b"#If True")
            file.write_bytes(source.replace(b"Choose(i_env_var", b"Choose((i_env_var)"))
        elif file.stem not in vba.modules():  # it takes ThisWorkbook's empty module for a class with no members
            assert all(line.startswith("Attribute ") for line in file.read_text().splitlines() if line.strip())
            file.unlink()
    report = folder / "report.json"
    constants = "VBA7=True,Win64=True,Mac=False"
    result = tool(
        "vbalidator", folder / "source", "--host", "excel", "--no-strict", "--define", constants, "--output", report
    )
    assert json.loads(report.read_text())
    return result.returncode == 0


@pytest.fixture(scope="module")
def add_in(tmp_path_factory):
    path = tmp_path_factory.mktemp("add_in") / "dripudf.xlam"
    path.write_bytes(project.add_in())
    return path


@pytest.fixture(params=["template", "add_in"])
def product(request):
    return request.getfixturevalue(request.param)


def planted(path, folder, module, old, new):
    with ExcelFile(path) as book:
        source = book.get_module(module)
        assert old in source
        book.set_module(module, source.replace(old, new, 1))
        book.save(folder / path.name)
    return folder / path.name


def reads_back(path):
    found = modules_of(path)
    return all(
        found[name].split("Option", 1)[-1].split() == text.split("Option", 1)[-1].split()
        for name, text in vba.modules().items()
    )


def test_oletools_reads_the_modules_back(product, tmp_path):
    assert reads_back(product)
    assert not reads_back(planted(product, tmp_path, vba.RUNTIME, "86400", "8640"))


def test_the_package_is_sound_and_keeps_the_licences(product):
    assert not check_file(product).issues
    found = modules_of(product)
    assert "BSD 3-clause" in found["xlwings"] and "license: MIT" in found[vba.DICTIONARY]
    assert sys.prefix not in "".join(found.values())


@pytest.mark.parametrize("passes", [pyvbaanalysis_passes, vbalidator_passes])
def test_the_checkers_find_no_error(product, passes, tmp_path):
    assert passes(product, tmp_path)


@pytest.mark.parametrize(
    ("passes", "module", "old", "new"),
    [
        (pyvbaanalysis_passes, vba.WRAPPERS, "DripIn(Re)", "DripIn(Ree)"),
        (vbalidator_passes, vba.RUNTIME, "        failedAt = Now\r\n    End If", "        failedAt = Now"),
    ],
)
def test_the_checkers_catch_a_planted_fault(add_in, passes, module, old, new, tmp_path):
    assert not passes(planted(add_in, tmp_path, module, old, new), tmp_path)


def test_names():
    assert name_faults(vba.wrappers()) == []
    assert vba.public_names(vba.wrappers()) == sorted(FUNCTIONS)
    helpers = [name for module in (vba.RUNTIME, vba.XLWINGS) for name in vba.public_names(vba.modules()[module])]
    assert helpers == list(vba.PUBLIC_HELPERS)
    assert vba.wrappers().count("VB_Description") == len(FUNCTIONS)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("CUC(", "CU1("),
        ("CUC(", "SLOPE("),
        ("CUC(", "Lmax("),
        ("CUC(q_Lh", "CUC(cuc"),
        ("CUC(q_Lh", "CUC(Local"),
        ("K As", "v As"),
    ],
)
def test_the_name_checks_catch_a_planted_fault(old, new):
    assert name_faults(vba.wrappers().replace(old, new))


STAND_IN = """
Public Calls As Long
Public Function XLPy()
    Set XLPy = New Server
End Function
"""
SERVER = """
Public Function CallUDF(moduleName, functionName, arguments)
    Dim grid(0 To 1, 0 To 1) As Variant
    Calls = Calls + 1
    {}
End Function
"""


def interpreter(body, probe):
    """Our wrappers and runtime in pyOpenVBA's interpreter, with `body` in place of Python."""
    app = ExcelApplication()
    app.add_workbook()
    app.add_module(SERVER.format(body), name="Server", kind="class")
    app.add_module(STAND_IN, name="xlwings")
    for name in (vba.WRAPPERS, vba.RUNTIME):
        app.add_module(re.sub(r"^Attribute .*\n", "", vba.modules()[name], flags=re.M), name=name)
    app.add_module(f"Public Function Probe()\nDim r\n{probe}\nEnd Function", name="Test")
    return app.run("Probe")


@pytest.mark.parametrize(("code", "number"), ERROR_NUMBERS.items())
def test_error_text_becomes_the_error_value(code, number):
    assert (
        interpreter(f'CallUDF = "{code} the reason"', "r = WATER_NU()\nProbe = IsError(r) & CStr(r)")
        == f"TrueError {number}"
    )


def test_other_text_stays_text():
    assert interpreter('CallUDF = "#1 plot"', "Probe = CV_CLASS(0.1)") == "#1 plot"


def test_errors_inside_arrays():
    grid = 'grid(0, 0) = 1.5: grid(0, 1) = "#NUM! low": grid(1, 0) = "": grid(1, 1) = "#N/A": CallUDF = grid'
    probe = 'r = F_BLASIUS(1)\nProbe = r(0, 0) & "|" & CStr(r(0, 1)) & "|" & r(1, 0) & "|" & CStr(r(1, 1))'
    assert interpreter(grid, probe) == "1.5|Error 2036||Error 2042"
    assert (
        interpreter('CallUDF = Array(2, "#VALUE! x")', "r = F_BLASIUS(1)\nProbe = r(0) & CStr(r(1))") == "2Error 2015"
    )


def test_arguments_reach_python_as_values():
    describe = 'CallUDF = moduleName & " " & functionName & " " & {}'.format
    assert (
        interpreter(describe("IsEmpty(arguments(1)) & arguments(2)"), "Probe = F_BLASIUS(1, , 3)")
        == "dripudf.udfs F_BLASIUS True3"
    )
    cells = 'Range("A1").Value = 1.23456789\nRange("A1").NumberFormat = "$0.00"\nRange("A2").Formula = "=1/0"\n'
    cells += 'Range("A3").Value = 46082\nRange("A3").NumberFormat = "yyyy-mm-dd"\n'
    listed = describe('arguments(0)(1, 1) & " " & CStr(arguments(0)(2, 1)) & " " & arguments(0)(3, 1)')
    assert (
        interpreter(listed, cells + 'Probe = CUC(Range("A1:A3"))') == "dripudf.udfs CUC 1.23456789 Error 2007 2026-3-1"
    )
    assert interpreter("CallUDF = arguments(0)", 'Probe = CStr(CUC(Range("A1:A2,A4:A5")))') == "Error 2023"


def test_without_python_cells_fail_at_once_and_say_what_to_run():
    probe = 'r = CStr(WATER_NU()) & CStr(WATER_NU()) & "|" & DRIP_VERSION() & "|" & DRIP_WHY("LMAX")\n'
    probe += 'Probe = r & "|" & Calls'
    errors, version, why, calls = interpreter('Err.Raise 1000, , "Could not load the DLL"', probe).split("|")
    assert errors == "Error 2042" * 2
    assert version == why and "dripudf doctor" in why and "Could not load the DLL" in why
    assert calls == "2"  # the first call, and one more to see whether Python is there at all
    assert not re.search("MsgBox|InputBox", vba.modules()[vba.RUNTIME])


def test_one_failing_call_does_not_stop_the_others():
    body = 'If functionName = "CUC" Then Err.Raise 1000\nCallUDF = 7'
    assert interpreter(body, "Probe = CStr(CUC(1)) & WATER_NU()") == "Error 20297"
