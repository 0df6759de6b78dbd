"""Which Windows Pythons can serve Excel. Standard library only: `bootstrap` runs it before any install."""

import sys
import sysconfig

MEND = "Install 64-bit (x64) Python from python.org, or let setup.cmd do it"


def unfit(platform: str, home: str) -> str:
    """Why a Python of that sysconfig platform, installed there, cannot work; or an empty string."""
    if "windowsapps" in home.lower():
        return "this is the Microsoft Store's Python, which cannot serve Excel's functions"
    if platform != "win-amd64":
        return f"this is {'an ARM64' if 'arm' in platform else 'a 32-bit'} Python, for which xlwings has no DLL"
    return ""


def unfit_here() -> str:
    return unfit(sysconfig.get_platform(), sys.base_prefix)
