import pytest

import dripudf as d
from dripudf._data.result_labels import RESULT_LABELS
from dripudf._functions import FUNCTIONS
from dripudf._functions.examples import example

LABELLED = [
    name
    for name, function in FUNCTIONS.items()
    if function.kind in ("summary", "table") and function.declared.__module__.startswith("dripudf._functions")
]


@pytest.mark.parametrize("name", LABELLED)
def test_every_label_is_explained_in_its_order(name):
    function = FUNCTIONS[name]
    result = function.for_sheet(*example(function))
    assert list(RESULT_LABELS[name]) == (result[0] if function.kind == "table" else [row[0] for row in result])


def test_help_gives_arguments_and_results_with_their_units():
    assert "    D_mm: inner diameter, in mm\n" in d.LATERAL.__doc__
    assert "    Q_in_Lh: flow at the inlet, in L/h\n" in d.LATERAL.__doc__
