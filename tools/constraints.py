"""python -m tools.constraints: renew constraints.txt, the versions that setup.cmd installs. Then run .ci/run.

They are the newest that the oldest Python we claim can use on Windows. With --check nothing is written. Either way, it
fails unless each has a Windows wheel for every Python that we claim.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterable
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
FILE = ROOT / "constraints.txt"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
PYTHONS = [each.split()[-1] for each in PROJECT["project"]["classifiers"] if ":: Python :: 3." in each]
NEEDS = PROJECT["project"]["dependencies"] + PROJECT["build-system"]["requires"]
_HEADING = "# The versions that setup.cmd installs, and CI tests. To renew them: python -m tools.constraints\n"


def on_windows(requirements: Iterable[str], python: str) -> set[str]:
    """Those that apply there, without their markers."""
    windows = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "platform_machine": "AMD64"}
    windows |= {"python_version": python, "python_full_version": f"{python}.0", "extra": ""}
    parsed = map(Requirement, requirements)
    return {f"{each.name}{each.specifier}" for each in parsed if not each.marker or each.marker.evaluate(windows)}


def resolved(python: str, pins: Iterable[str] = ()) -> set[str]:
    """pip reads markers for the system that it runs on, so what Windows needs is added until nothing is missing."""
    wanted = on_windows(NEEDS, python)
    while True:
        with tempfile.TemporaryDirectory() as folder:
            (limits := Path(folder, "pins.txt")).write_text("\n".join(pins))
            command = [sys.executable, "-m", "pip", "install", "--quiet", "--dry-run", "--report", "-", "-c", limits]
            command += ["--target", folder, "--only-binary", ":all:", "--platform", "win_amd64"]
            done = subprocess.run([*map(str, command), "--python-version", python, *wanted], capture_output=True)
        if done.returncode:
            sys.exit(f"{done.stderr.decode(errors='replace')}A Windows wheel is missing for Python {python}.")
        found = [each["metadata"] for each in json.loads(done.stdout)["install"]]
        versions = {canonicalize_name(each["name"]): each["version"] for each in found}
        needs = on_windows((need for each in found for need in each.get("requires_dist", ())), python)
        if all(canonicalize_name(Requirement(need).name) in versions for need in needs):
            return {f"{name}=={version}" for name, version in versions.items()}
        wanted |= needs


def pinned() -> set[str]:
    return {line for line in FILE.read_text().splitlines() if not line.startswith("#")}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.constraints", description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    pins = pinned() if check else resolved(PYTHONS[0])
    for python in PYTHONS:
        if loose := resolved(python, pins) - pins:
            sys.exit(f"On Python {python}, {FILE.name} would lack {', '.join(sorted(loose))}.")
    if not check:
        FILE.write_text(_HEADING + "".join(f"{pin}\n" for pin in sorted(pins)), newline="\n")
    print(f"{FILE.name} has Windows wheels for Python {', '.join(PYTHONS)}.")


if __name__ == "__main__":
    main()
