"""Installing dripudf and its libraries with pip: from wheels only, and at the versions of constraints.txt."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

_BUILDER = "hatchling"  # pure Python, so it has a wheel for every Python
_NO_WHEEL = re.compile(r"No matching distribution found for ([\w.-]+)|\(constraint\) ([\w.-]+)|'(\S+)' requires a diff")


class Stopped(Exception):
    """Set-up cannot go on. The text gives the cause and its mend."""


class Unsuitable(Exception):
    """This Python will not do, but another may. The text says why."""


def run_quietly(python: str | Path, *arguments: str | Path) -> tuple[bool, str]:
    """Whether it succeeded, and its output. No variable that another program has set for its own Python is passed."""
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith("PYTHON")}
    try:
        done = subprocess.run(
            [str(each) for each in (python, "-P", *arguments)],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    except OSError as error:
        return False, str(error)
    return not done.returncode, done.stdout


def last_lines(output: str) -> str:
    return "".join(f"\n    {line[:300]}" for line in output.strip().splitlines()[-4:]) + "\n"


def _pip(python: Path, command: str, *arguments: str | Path) -> tuple[bool, str]:
    """With no cache, which uninstalling would leave behind."""
    options = ("--only-binary", ":all:", "--no-cache-dir", "--disable-pip-version-check", "--no-input")
    return run_quietly(python, "-m", "pip", command, *options, *arguments)


def install(python: Path, project: Path) -> None:
    # An isolated build would take the newest builder, whatever the constraints say.
    for wanted in ((_BUILDER,), ("--no-build-isolation", project)):
        succeeded, output = _pip(python, "install", "--constraint", project / "constraints.txt", *wanted)
        if not succeeded:
            raise _cause(python, output)


def _cause(python: Path, output: str) -> Exception:
    """pip says "no matching distribution" both where a wheel is missing and where it reaches no index."""
    missing = _NO_WHEEL.search(output)
    if not missing and not re.search("Connection|SSL|Proxy|timed out", output):
        return Stopped(f"pip failed:{last_lines(output)}Close Excel, and check that the disk is not full.")
    with tempfile.TemporaryDirectory() as folder:
        reached, _ = _pip(python, "download", "--no-deps", "--retries", "1", "--dest", folder, _BUILDER)
    if missing and reached:
        return Unsuitable(f"the library {missing[missing.lastindex or 0]} has no ready-made wheel for it")
    return Stopped(
        f"The libraries could not be downloaded:{last_lines(output)}"
        "Please check the internet connection. Behind a proxy, set HTTPS_PROXY."
    )


def are_whole(python: Path) -> bool:
    return run_quietly(python, "-m", "pip", "check")[0]
