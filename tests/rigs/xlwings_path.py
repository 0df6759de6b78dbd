"""xlwings' own Windows call path, with COM mocked. Run as a worker: a line of JSON in, a line of JSON out.

A request is [function, arguments], or "wrappers" for the VBA that xlwings' "Import Functions" would write.
"""

import ctypes
import gc
import io
import json
import sys
from unittest import mock

from dripudf._excel import serving

sys.orig_argv[-1:] = ["-c", "import dripudf.udfs; server.serve()"]  # so that it does without what our server does
xw = serving.import_xlwings()

gc.set_threshold(200_000)
for name in "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone".split():
    sys.modules[name] = mock.MagicMock()
win32com = sys.modules["win32com"] = mock.MagicMock()
for name in ("client", "server", "server.util", "server.dispatcher", "server.policy"):
    module = win32com
    for part in name.split("."):
        module = getattr(module, part)
    sys.modules[f"win32com.{name}"] = module
for name in ("CDispatch", "DispatchBaseClass", "CoClassBaseClass"):
    setattr(win32com.client, name, type(name, (), {}))
win32com.server.util.unwrap.side_effect = ValueError
sys.modules["pywintypes"].TimeType = type("TimeType", (), {})
sys.modules["pywintypes"].com_error = sys.modules["pythoncom"].com_error = type("com_error", (Exception,), {})
sys.modules["pythoncom"].__file__ = "pythoncom.dll"
ctypes.oledll = ctypes.windll = ctypes.PyDLL = mock.MagicMock()

from xlwings import _xlwindows, com_server, udfs  # noqa: E402

xw.engines.add(xw.Engine(impl=_xlwindows.engine))
xw.engines["excel"].activate()
xw.func, xw.arg, xw.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list) else value


def answer(request):
    if request == "wrappers":
        text = io.StringIO()
        udfs.generate_vba_wrapper("dripudf.udfs", udfs.get_udf_module("dripudf.udfs", None), text, mock.MagicMock())
        return text.getvalue()
    return com_server.XLPython().CallUDF("dripudf.udfs", request[0], as_com(request[1]))


def only_what_com_takes(value):
    if isinstance(value, list | tuple):
        return [only_what_com_takes(each) for each in value]
    assert type(value) in (float, int, str, bool), type(value)
    return value


for line in sys.stdin:
    print(json.dumps(only_what_com_takes(answer(json.loads(line))), allow_nan=False), flush=True)
