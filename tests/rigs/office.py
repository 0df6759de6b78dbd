"""Drives a private LibreOffice over UNO. Run by the system's python3: office.py FOLDER, with a job in job.json.

For each step of the job it sets named cells, recalculates, and writes every sheet's values to values.json.
"""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

folder = Path(sys.argv[1])
job = json.loads((folder / "job.json").read_text())
scripts = folder / "profile/user/Scripts/python"
scripts.mkdir(parents=True)
shutil.copy(Path(__file__).with_name("bridge.py"), scripts)
pipe = f"pipe,name=dripudf{time.time_ns()};urp;"
profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
subprocess.Popen(["soffice", profile, "--headless", "--norestore", f"--accept={pipe}"])


def connect():
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    while True:
        try:
            context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.2)
        else:
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)


def values(sheet):
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    used = sheet.getCellRangeByPosition(0, 0, cursor.RangeAddress.EndColumn, cursor.RangeAddress.EndRow)
    return used.getDataArray()  # an error is None


desktop = connect()
properties = PropertyValue(Name="Hidden", Value=True), PropertyValue(Name="MacroExecutionMode", Value=4)
book = desktop.loadComponentFromURL((folder / "book.xlsm").as_uri(), "_blank", 0, properties)
book.enableAutomaticCalculation(False)
results = []
for changes in job:
    for name, value in changes.items():
        cell = book.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0)
        cell.setString(value) if isinstance(value, str) else cell.setValue(value)
    book.calculateAll()
    results.append({sheet.Name: values(sheet) for sheet in book.Sheets})
(folder / "values.json").write_text(json.dumps(results))
