"""Calling our functions as the VBA does: xlwings' DLL starts the COM server, and CallUDF gets true VARIANTs.

For a 64-bit Windows Python. It uses ctypes alone, so it works where pywin32 is what is broken. A tuple is VBA's
Array(), a list of rows is a range, and None is an empty cell.
"""

import ctypes
import struct
from ctypes import byref, c_long, c_uint, c_ushort, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

_EMPTY, _INTEGER, _DOUBLE, _TEXT, _ERROR, _BOOLEAN, _VARIANT, _ARRAY = 0, 3, 5, 8, 10, 11, 12, 0x2000
_LOOK_UP, _INVOKE = 5, 6  # IDispatch's GetIDsOfNames and Invoke
_START, _STOP = 1, -1
_windows: Any = ctypes  # other systems' ctypes lacks what is used here


class _Variant(ctypes.Structure):
    _fields_ = [("kind", c_ushort), ("unused", c_ushort * 3), ("bits", ctypes.c_uint64), ("more", ctypes.c_uint64)]


class _Parameters(ctypes.Structure):
    _fields_ = [("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint)]


class CVErr(int):
    """An error value, by VBA's number: 2042 is #N/A."""


@cache
def _ole() -> Any:
    ole = _windows.WinDLL("oleaut32")
    ole.SysAllocString.restype = ole.SafeArrayCreate.restype = c_void_p
    return ole


def _pack(value: Any) -> _Variant:
    if value is None:
        return _Variant(_EMPTY)
    if isinstance(value, CVErr):
        return _Variant(_ERROR, bits=0x800A0000 + value)
    if isinstance(value, bool):
        return _Variant(_BOOLEAN, bits=0xFFFF * value)
    if isinstance(value, int | float):
        return _Variant(_DOUBLE, bits=struct.unpack("Q", struct.pack("d", value))[0])
    if isinstance(value, str):
        return _Variant(_TEXT, bits=_ole().SysAllocString(ctypes.c_wchar_p(value)))
    items: dict[tuple[int, ...], Any]
    if isinstance(value, tuple):
        bounds, items = [len(value), 0], {(i,): item for i, item in enumerate(value)}
    else:
        bounds = [len(value), 1, len(value[0]), 1]
        items = {(i, j): item for i, row in enumerate(value, 1) for j, item in enumerate(row, 1) if item is not None}
    array = _ole().SafeArrayCreate(_VARIANT, len(bounds) // 2, (c_long * len(bounds))(*bounds))
    for place, item in items.items():
        packed = _pack(item)
        _ole().SafeArrayPutElement(c_void_p(array), (c_long * len(place))(*place), byref(packed))
        _ole().VariantClear(byref(packed))
    return _Variant(_ARRAY | _VARIANT, bits=array)


def _unpack(variant: _Variant, place: tuple[int, ...] = ()) -> Any:
    if variant.kind == _DOUBLE:
        return struct.unpack("d", struct.pack("Q", variant.bits))[0]
    if variant.kind == _TEXT:
        return ctypes.wstring_at(variant.bits) if variant.bits else ""
    if not variant.kind & _ARRAY:
        return {_INTEGER: ctypes.c_int32(variant.bits).value, _BOOLEAN: bool(variant.bits & 0xFFFF)}.get(variant.kind)
    array, item, last = c_void_p(variant.bits), _Variant(), c_long()
    if len(place) == _ole().SafeArrayGetDim(array):
        _ole().SafeArrayGetElement(array, (c_long * len(place))(*place), byref(item))
        return _unpack(item)
    _ole().SafeArrayGetUBound(array, len(place) + 1, byref(last))
    return [_unpack(variant, (*place, i)) for i in range(last.value + 1)]


class Server:
    """Any failure is an OSError."""

    def __init__(self, dll: Path, command: str) -> None:
        _windows.WinDLL("ole32").CoInitialize(None)
        self._activate, self._command = _windows.WinDLL(str(dll)).XLPyDLLActivateAuto, command.encode("mbcs")
        answer = _Variant()
        if self._activate(byref(answer), self._command, _START):
            raise OSError(_unpack(answer))
        self._object, self._no_interface, self._member = c_void_p(answer.bits), (ctypes.c_byte * 16)(), c_long()
        table = ctypes.cast(self._object, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]
        method = _windows.WINFUNCTYPE
        look_up = method(_windows.HRESULT, *[c_void_p] * 3, c_uint, c_uint, c_void_p)(table[_LOOK_UP])
        self._invoke = method(_windows.HRESULT, c_void_p, c_long, c_void_p, c_uint, c_ushort, *[c_void_p] * 4)(
            table[_INVOKE]
        )
        look_up(self._object, self._no_interface, byref(ctypes.c_wchar_p("CallUDF")), 1, 0, byref(self._member))

    def call(self, function: str, *arguments: Any) -> Any:
        return _unpack(self.send(self.packed(function, *arguments)))

    @staticmethod
    def packed(function: str, *arguments: Any) -> Any:
        return (_Variant * 3)(_pack(arguments), _pack(function), _pack("dripudf.udfs"))

    def send(self, values: Any) -> _Variant:
        """The round trip alone, as Excel pays for it."""
        parameters, result = _Parameters(ctypes.addressof(values), None, len(values), 0), _Variant()
        self._invoke(self._object, self._member, self._no_interface, 0, 3, byref(parameters), byref(result), None, None)
        return result

    def stop(self) -> None:
        self._activate(byref(_Variant()), self._command, _STOP)


def round_trip(dll: Path, command: str) -> object:
    """The version of the dripudf that answers."""
    server = Server(dll, command)
    try:
        return server.call("DRIP_VERSION")
    finally:
        server.stop()
