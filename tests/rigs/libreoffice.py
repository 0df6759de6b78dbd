"""The shipped wrappers, run by LibreOffice against the real Python functions."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

RIGS = Path(__file__).parent
WORKER = [sys.executable, str(RIGS / "xlwings_path.py")]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(RIGS.parents[1])}
_SYSTEM_PYTHON = "/usr/bin/python3"


def require():
    probe = [_SYSTEM_PYTHON, "-c", "import uno, pythonscript"]
    tools = shutil.which("soffice") and Path(_SYSTEM_PYTHON).exists()
    environment = {"PYTHONPATH": "/usr/lib/libreoffice/program"}
    if not tools or subprocess.run(probe, capture_output=True, env=environment).returncode:
        (pytest.fail if os.environ.get("DRIPUDF_NEEDS_LIBREOFFICE") else pytest.skip)(
            "LibreOffice with Python scripting is missing"
        )


def recalculate(book, folder, steps, worker=WORKER):
    """The values of every sheet after each step's changes, and the names of the functions called."""
    require()
    with ExcelFile(book) as file:
        project = file.vba_project()
        project.delete_module("xlwings")
        project.delete_module("DripDictionary")
        project.add_module("XLPy", (RIGS / "XLPy.bas").read_text())
        file.set_module("DripRuntime", file.get_module("DripRuntime").replace("CVErr(", "OfficeError("))
        file.save(folder / "book.xlsm")
    (folder / "job.json").write_text(json.dumps(steps))
    rig = {"worker": worker, "environment": ENVIRONMENT, "log": str(folder / "calls")}
    environment = {"PATH": "/usr/bin:/bin", "HOME": str(folder), "LANG": "C.UTF-8", "DRIPUDF_RIG": json.dumps(rig)}
    driver = subprocess.Popen([_SYSTEM_PYTHON, RIGS / "office.py", folder], env=environment, start_new_session=True)
    try:
        assert driver.wait(timeout=900) == 0
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(driver.pid, signal.SIGKILL)
    return json.loads((folder / "values.json").read_text()), (folder / "calls").read_text().split()
