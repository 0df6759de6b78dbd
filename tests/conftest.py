import sys

import pytest

from dripudf import _files, _template
from dripudf._cli import main
from dripudf._excel import project
from dripudf._excel.settings import Machine


@pytest.fixture(autouse=True)
def machine(tmp_path_factory, monkeypatch):
    """A system other than Windows, so that no test touches the real user's settings. Tests may replace it."""
    home = tmp_path_factory.getbasetemp() / "home"
    monkeypatch.setattr(Machine, "current", lambda: Machine(False, home, home, sys.executable, "cp1252"))


@pytest.fixture
def run(capsys):
    """The command line: gives the exit status, the output and the error output."""
    return lambda *arguments: (main([str(each) for each in arguments]), *capsys.readouterr())


@pytest.fixture(scope="session")
def built():
    """The template's package, and its calculation."""
    return _template.build()


@pytest.fixture(scope="session")
def template(built, tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "design.xlsm"
    _files.write(path, project.with_functions(built[0], path))
    return path
