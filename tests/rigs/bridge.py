"""Runs inside LibreOffice, and forwards the wrappers' calls to the worker in xlwings_path.py."""

import json
import math
import os
import struct
import subprocess
from pathlib import Path

OFFICE_ERRORS = {2007: 532, 2015: 519, 2023: 524, 2029: 525, 2036: 503, 2042: 32767}
EXCEL_ERRORS = {code: number - 2146828288 for number, code in OFFICE_ERRORS.items()}
settings = json.loads(os.environ["DRIPUDF_RIG"])
workers = []


def _as_com(value):
    if isinstance(value, tuple):
        return [_as_com(each) for each in value]
    if isinstance(value, float) and math.isnan(value):
        return EXCEL_ERRORS.get(struct.unpack("<HHI", struct.pack("<d", value))[0], EXCEL_ERRORS[519])
    return float(value) if type(value) is int else value


def _as_uno(value):
    return tuple(map(_as_uno, value)) if isinstance(value, list) else value


def call(function, arguments):
    if function == "error":
        return struct.unpack("<d", struct.pack("<HHI", OFFICE_ERRORS[arguments], 0, 0x7FF80000))[0]
    with Path(settings["log"]).open("a") as log:
        print(function, file=log)
    if function == "start":  # as the DLL does, it fails if Python does
        function, arguments = "DRIP_VERSION", ()
    if not workers:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        workers.append(subprocess.Popen(settings["worker"], env=settings["environment"], text=True, **pipes))
    print(json.dumps([function, _as_com(arguments)]), file=workers[0].stdin, flush=True)
    return _as_uno(json.loads(workers[0].stdout.readline()))
