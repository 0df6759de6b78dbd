"""What has been released keeps working: released.json is only ever added to."""

import json
from pathlib import Path

import dripudf
from dripudf import udfs
from dripudf._cli import parser
from dripudf._functions import FUNCTIONS
from dripudf._functions.examples import example

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())


def labels(function):
    if function.kind not in ("summary", "table"):
        return []
    return list(getattr(dripudf, function.name)(*example(function)).keys())


def test_functions_keep_their_arguments_and_labels():
    assert set(RELEASED["arguments"]) == set(FUNCTIONS) <= set(dripudf.__all__) & set(vars(udfs))
    for name, usage in RELEASED["arguments"].items():
        assert FUNCTIONS[name].usage == usage
        assert labels(FUNCTIONS[name]) == RELEASED["labels"].get(name, "").split()


def test_commands_keep_their_flags():
    (commands,) = [action.choices for action in parser()._actions if action.choices]
    flags = {
        name: " ".join(flag for action in command._actions[1:] for flag in action.option_strings)
        for name, command in commands.items()
    }
    assert flags == RELEASED["flags"]
