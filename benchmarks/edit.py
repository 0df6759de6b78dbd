"""python -m benchmarks.edit, on Windows or under Wine: one edit of Design's pressure, through the DLL and COM."""

import sys
from importlib import metadata
from pathlib import Path
from typing import Any

from dripudf import _files, _template
from dripudf._excel import com, vba
from dripudf._headless import named
from dripudf._workbook import reader

from .timing import report

TEMPLATE = Path(__file__).parents[1] / "workbook" / "dripudf.xlsm"


def calls(*changes: str) -> dict[str, Any]:
    """The template's different calls. The VBA answers one that it has seen from memory."""
    book = reader.read(_files.read_workbook(TEMPLATE), TEMPLATE)
    for change in changes:
        named.change(book, change)
    return {repr(call): call for made in _template.recalculate(book).calls.values() for call in made}


def as_vba_passes(argument: Any) -> Any:
    return argument[0][0] if isinstance(argument, list) and len(argument) == len(argument[0]) == 1 else argument


before = calls()
new = [call for key, call in calls("P_in_kPa=150").items() if key not in before]
server = com.Server(Path(sys.prefix, f"xlwings64-{metadata.version('xlwings')}.dll"), vba.command_line(sys.executable))
edit = [server.packed(call.function, *map(as_vba_passes, call.arguments)) for call in new]
empty = [server.packed("DRIP_VERSION")] * len(edit)
report(
    f"one edit: {len(edit)} calls",
    "as many empty calls",
    lambda: [server.send(each) for each in edit],
    lambda: [server.send(each) for each in empty],
    rounds=5,
)
server.stop()
