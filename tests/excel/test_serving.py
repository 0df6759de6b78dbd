"""What xlwings is kept from as it is imported, in our server and elsewhere."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import dripudf

HOOK = Path(dripudf.__file__).parent / "_excel" / "xlwings_dripudf.pth"
# Our server is known by the text of its command, so a comment stands in for the part that needs Windows.
FORMAT_3, FORMAT_2 = "import dripudf.udfs, xlwings", "import xlwings, dripudf.udfs"
SERVES = "  # server.serve('')"
HOOKED = f"import site; site.addpackage({str(HOOK.parent)!a}, {HOOK.name!a}, None); "


def output(code, home):
    environment = os.environ | {"HOME": str(home), "USERPROFILE": str(home)}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("start", [FORMAT_3, HOOKED + FORMAT_2])
def test_our_server_starts_without_pandas_but_can_still_import_it(start, tmp_path):
    code = f"{start}, sys; print('pandas' in sys.modules); import pandas{SERVES}"
    assert output(code, tmp_path) == ["False"]


def test_in_our_server_scipy_loads_none_of_numpys_extras_until_they_are_used(tmp_path):
    loaded = "print('numpy.f2py.f2py2e' in sys.modules, 'numpy.ma.core' in sys.modules)"
    code = f"{FORMAT_3}, sys, numpy, scipy.linalg; {loaded}; print(numpy.ma.masked_less([1, 2], 2).sum()); {loaded}"
    assert output(code + SERVES, tmp_path) == ["False", "False", "2", "False", "True"]


@pytest.mark.parametrize("start", [FORMAT_3 + "{}", HOOKED + "import xlwings{}" + SERVES])
def test_a_script_or_another_server_keeps_xlwings_whole(start, tmp_path):
    assert output(start.format("; print(xlwings.conversion.pd.__name__)"), tmp_path) == ["pandas"]


def test_an_unreadable_xlwings_conf_does_not_matter(tmp_path):
    (tmp_path / ".xlwings").mkdir()
    (tmp_path / ".xlwings" / "xlwings.conf").write_bytes(b'"ONEDRIVE","\x81rea"\r\n')  # neither UTF-8 nor cp1252
    assert output("import dripudf.udfs as udfs; print(udfs.CUC(2))", tmp_path) == ["1.0"]
