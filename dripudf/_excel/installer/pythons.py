"""The Pythons on a Windows computer, and which of them can serve Excel."""

import ast
import os
import subprocess
import sys
import sysconfig
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

MEND = "Install 64-bit (x64) Python from python.org, or let setup.cmd do it"
OLDEST = (3, 11)
_DESCRIBE = "import sys, sysconfig; print(ascii((sys.version_info[:2], sysconfig.get_platform(), sys.base_prefix)))"


class Python(NamedTuple):
    version: tuple[int, int]
    platform: str
    home: str
    program: str

    def __str__(self) -> str:
        return f"Python {self.version[0]}.{self.version[1]} in {self.home}"

    @property
    def fault(self) -> str:
        return "it is too old" if self.version < OLDEST else unfit(self.platform, self.home)


def unfit(platform: str, home: str) -> str:
    """Why a Python of that sysconfig platform, installed there, cannot work; or an empty string."""
    if "windowsapps" in home.lower():
        return "this is the Microsoft Store's Python, which cannot serve Excel's functions"
    if platform != "win-amd64":
        return f"this is {'an ARM64' if 'arm' in platform else 'a 32-bit'} Python, for which xlwings has no DLL"
    return ""


def unfit_here() -> str:
    return unfit(sysconfig.get_platform(), sys.base_prefix)


def described(program: str | Path) -> Python | None:
    """None if it does not run."""
    try:
        command = [str(program), "-I", "-c", _DESCRIBE]
        output = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=60).stdout
        version, platform, home = ast.literal_eval(output.decode("ascii", "replace").splitlines()[-1])
    except (OSError, subprocess.TimeoutExpired, IndexError, SyntaxError, ValueError):
        return None
    return Python(version, platform, home, str(program))


def installed() -> list[Python]:
    """Those of the registry and the PATH, and this one. The newest is first."""
    on_path = [Path(folder, "python.exe") for folder in os.get_exec_path()]
    # Those in WindowsApps only stand for a Python, and may open the Store or start a download.
    programs = [sys.executable, *_registered(), *(str(each) for each in on_path if "WindowsApps" not in each.parts)]
    by_home: dict[str, Python] = {}
    for program in dict.fromkeys(programs):
        if python := described(program):
            by_home.setdefault(os.path.normcase(python.home), python)
    return sorted(by_home.values(), key=lambda python: python.version, reverse=True)


def _registered() -> list[str]:
    """python.org's installers list their Pythons as PEP 514 says. Those that other programs bring are left alone."""
    programs: list[str] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
            with suppress(OSError), winreg.OpenKey(hive, r"Software\Python\PythonCore", 0, access) as core:
                for i in count():  # until there is none, which is an OSError
                    tag = winreg.EnumKey(core, i)
                    with suppress(OSError):
                        programs.append(str(Path(winreg.QueryValue(core, rf"{tag}\InstallPath"), "python.exe")))
    return programs
