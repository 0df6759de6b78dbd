"""The built VBA, checked as far as it can be without Excel. Each check must also catch a planted fault."""

import json
import re
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from openpyxl.utils import FORMULAE
from pyopenvba import ExcelFile, check_file
from rigs.vba import compiled
from rigs.workbooks import CELL_LIKE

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
        if file.stem not in vba.modules():  # it takes ThisWorkbook's empty module for a class with no members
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
    assert not reads_back(planted(product, tmp_path, vba.SERVER, "86400", "8640"))


def test_the_package_is_sound_and_wholly_ours(product):
    assert not check_file(product).issues
    with_code = {name: source for name, source in modules_of(product).items() if "Function" in source}
    assert set(with_code) == set(vba.modules()) and sys.prefix not in "".join(with_code.values())


@pytest.mark.parametrize(
    "constants", [{"VBA7": True, "Win64": True}, {"VBA7": True, "Win64": False}, {"VBA7": False, "Win64": False}]
)
def test_the_declarations_are_xlwings_own(constants):
    theirs = Path(metadata.distribution("xlwings").locate_file("xlwings/xlwings.bas")).read_text()
    theirs = theirs[theirs.index("#If VBA7") : theirs.index("Public Const XLWINGS_VERSION")]
    ours, theirs = (compiled(each, constants | {"Mac": False}) for each in (vba.modules()[vba.SERVER], theirs))
    declared = re.findall(r"Declare .*", ours)
    assert len(declared) == 2 and set(declared) <= set(re.findall(r"Declare .*", theirs))
    assert re.search(r'DLL_NAME As String = (".*")', ours)[1] in declared[0]


@pytest.mark.parametrize("passes", [pyvbaanalysis_passes, vbalidator_passes])
def test_the_checkers_find_no_error(product, passes, tmp_path):
    assert passes(product, tmp_path)


@pytest.mark.parametrize(
    ("passes", "module", "old", "new"),
    [
        (pyvbaanalysis_passes, vba.WRAPPERS, "DripIn(Re)", "DripIn(Ree)"),
        (vbalidator_passes, vba.RUNTIME, "CVErr(2042))\r\n    End If", "CVErr(2042))"),
    ],
)
def test_the_checkers_catch_a_planted_fault(add_in, passes, module, old, new, tmp_path):
    assert not passes(planted(add_in, tmp_path, module, old, new), tmp_path)


def test_names():
    assert name_faults(vba.wrappers()) == []
    assert vba.public_names(vba.wrappers()) == sorted(FUNCTIONS)
    helpers = [name for module in (vba.RUNTIME, vba.SERVER) for name in vba.public_names(vba.modules()[module])]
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
