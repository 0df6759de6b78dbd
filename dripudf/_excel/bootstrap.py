"""What setup.cmd runs, as a script, with a Python that has nothing installed yet."""

import ctypes
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

UNFIT = 9  # the exit status on which setup.cmd tries another Python
_PROJECT = Path(__file__).resolve().parents[2]
_LANGUAGES = {0x16: "pt"}  # by Windows' primary language
_DOCUMENTS = 5  # CSIDL_PERSONAL


class _Stopped(Exception):
    pass


def _run(mend: str, *command: str | Path) -> None:
    if subprocess.run([str(each) for each in command]).returncode:
        raise _Stopped(mend)


def _works(python: Path) -> bool:
    try:
        return not subprocess.run([str(python), "-m", "pip", "--version"], capture_output=True).returncode
    except OSError:
        return False


def set_up(home: Path, workbook: Path, add_in: Path, lang: str) -> bool:
    """Tells whether it made the workbook: it never touches one that is there."""
    python = home / "venv" / "Scripts" / "python.exe"
    if not _works(python):  # such as after the Python that it was made from is removed
        print(f"Making a private Python in {home}...", flush=True)
        shutil.rmtree(home / "venv", ignore_errors=True)
        _run(f"Close Excel, and check that you may write to {home}.", sys.executable, "-m", "venv", home / "venv")
    print("Installing dripudf. This takes a few minutes...", flush=True)
    pip = (python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-warn-script-location")
    _run("Close Excel, and check the internet connection. Behind a proxy, set HTTPS_PROXY.", *pip, _PROJECT)
    (home / "dripudf.cmd").write_text('@"%~dp0venv\\Scripts\\python.exe" -P -m dripudf %*\n')
    dripudf, mend = (python, "-P", "-m", "dripudf"), "Follow the mend above."
    _run(mend, *dripudf, "install", *(("--addin", "--lang", lang) if add_in.exists() else ()))
    _run(mend, *dripudf, "doctor")
    if workbook.exists():
        print(f"dripudf is up to date. {workbook} is left as it is. Restart Excel.")
        return False
    workbook.parent.mkdir(parents=True, exist_ok=True)
    _run(mend, *dripudf, "new", workbook, "--lang", lang)
    return True


def main() -> int:
    if reason := import_module("pythons").unfit_here():  # beside this script
        print(f"Passing over {sys.executable}: {reason}.")
        return UNFIT
    windows: Any = vars(ctypes)["windll"]
    documents = ctypes.create_unicode_buffer(32_768)
    windows.shell32.SHGetFolderPathW(None, _DOCUMENTS, None, 0, documents)
    workbook = Path(documents.value or Path.home()) / "dripudf.xlsm"
    add_in = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "dripudf.xlam")
    lang = _LANGUAGES.get(windows.kernel32.GetUserDefaultUILanguage() & 0x3FF, "en")
    try:
        made = set_up(Path(os.environ["LOCALAPPDATA"], "dripudf"), workbook, add_in, lang)
    except (_Stopped, OSError) as mend:
        print(f"\nSet-up has stopped. {mend} Then double-click setup.cmd again.")
        return 1
    if made:
        try:
            vars(os)["startfile"](workbook)
        except OSError:
            print(f"Open {workbook} in Excel.")
    print("Done. The downloaded folder can be deleted.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
