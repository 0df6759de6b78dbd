"""Values as people type them, and the rules that every function shares."""

import datetime
import inspect
import random
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import dripudf as d
from dripudf import udfs
from dripudf._functions import FUNCTIONS, layout
from dripudf._functions.examples import example

LINE = (15.2, 0.3, 0.21, 0.515, 0.2, 100)


def number(cells):
    return d.DRIP_CONVERT(cells, "m", "m")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("13,6", 13.6),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        (" 1 234,5 ", 1234.5),
        ("1\u00a0234\u202f567", 1234567),
        ("1.234.567", 1234567),
        ("10%", 0.1),
        ("\u22120,043", -0.043),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        (",5", 0.5),
        ("1,200E-3", 0.0012),
        (Decimal("1.5"), 1.5),
        (np.float32(1.5), 1.5),
    ],
)
def test_numbers_as_text(text, expected):
    assert number(text) == approx(expected)


@pytest.mark.parametrize(
    "text", ["1,200", "1.200", "1,2,3", "1 2", "12..5", "10²", "1½", "nan", "inf", "1_000", "2-3", "5 x"]
)
def test_doubtful_text_is_refused(text):
    with pytest.raises(d.DripError, match="value is") as error:
        number(text)
    assert error.value.code == "#VALUE!"


def test_the_rest_of_a_range_settles_a_separator():
    assert number(["1,200", "0,95", "1.200"]).tolist() == [1.2, 0.95, 1200]
    assert number(["1,200", "0.95", "1.200"]).tolist() == [1200, 0.95, 1.2]
    assert d.FLOW_VARIATION([["1,200", "1,5"]]) == approx(0.2)
    with pytest.raises(d.DripError, match="could be 1.2 or 1200"):
        number(["1,200", "0,95", "0.95"])


def test_values_with_units():
    clean = d.LATERAL(15.24, 0.3, 0.21, 0.515, 0.2, 120, 60.96, 0.02, 20)
    typed = d.LATERAL("0.6 in", "30 cm", "0,21", "0,515", 0.2, "1,2 bar", "200 ft", "2 %", "68 °F")
    assert typed.to_dict() == approx(clean.to_dict())
    assert d.Q_EMITTER(1, 1, ["10 m.c.a.", "15 psi", "10 m"]).tolist() == approx([98.0665, 103.42136, 98.0665])
    assert d.VELOCITY(["1,4 m³/h", "0.6 gph"], 16).tolist() == approx(d.VELOCITY([1400, 2.271247], 16).tolist())
    assert d.LMAX(*LINE, loss_max_m="9,80665 kPa") == d.LMAX(*LINE, loss_max_m=1)
    assert d.FLOW_FROM_MASS("0,25 kg", "50 g", "360 s") == d.FLOW_FROM_MASS(250, 50, 6)


def test_names_in_any_spelling():
    for name in ("Avci; Karagöz", "AVCI-KARAGOZ", "Avcı and Karagöz"):
        assert d.F_DARCY(5000, 0, name) == d.F_DARCY(5000)
    assert d.F_DARCY(5000, 0, "Praks & Brkić 2") == d.F_DARCY(5000, 0, "praks_brkic_2")
    assert d.LMAX(*LINE, options=[["Option", "Value"], ["k INLET", "2,5"], [None, ""], ["cv", None]]) == d.LMAX(
        *LINE, options={"K_inlet": 2.5}
    )


@pytest.mark.parametrize(
    ("change", "message", "code"),
    [
        ({"D_mm": 0.0136}, "D_mm is 0.0136.*millimetres", "#NUM!"),
        ({"spacing_m": 30}, "spacing_m is 30.*centimetres", "#NUM!"),
        ({"q_var": 10}, "q_var is 10.*give 0.1", "#NUM!"),
        ({"slope": 2}, "slope is 2.*give 0.02", "#NUM!"),
        ({"P_in_kPa": 100_000}, "in Pa", "#NUM!"),
        ({"x": True}, "x is TRUE", "#VALUE!"),
        ({"spacing_m": datetime.date(2026, 3, 1)}, "spacing_m is a date", "#VALUE!"),
        ({"D_mm": "13/06/2026"}, "D_mm is a date", "#VALUE!"),
        ({"D_mm": "2 bar"}, "D_mm.*unit of pressure", "#VALUE!"),
        ({"D_mm": "10%"}, "D_mm.*unit of ratio", "#VALUE!"),
        ({"P_in_kPa": "30 cm"}, "P_in_kPa.*unit of length", "#VALUE!"),
        ({"method": "colebrok"}, 'Did you mean "colebrook"', "#VALUE!"),
        ({"k_flow": None}, "k_flow is empty", "#VALUE!"),
        ({"D_mm": -1, "T_C": "#N/A"}, "T_C holds the error", "#N/A"),
        ({"terrain": [[0, 0], [90, -2146826243]]}, "row 2 of terrain", "#SPILL!"),
    ],
)
def test_usual_slips(change, message, code):
    given = dict(zip(inspect.signature(d.LMAX).parameters, LINE))
    with pytest.raises(d.DripError, match=message) as error:
        d.LMAX(**given | change)
    assert error.value.code == code


def test_data_ranges_as_people_select_them():
    clean = d.FIT_EMITTER([50, 100, 200], [1.5, 2.2, 3.1]).to_dict()
    whole_column = [None] * (1_048_576 - 6)
    for P, q in [
        (["P (kPa)", 50, "", 100, None, 200, *whole_column], ["Vazão", 1.5, "", "2,2", 9, 3.1, *whole_column]),
        (["Pressão (bar)", 0.5, 1, 2], [1.5, 2.2, 3.1]),
        ([[50, 100, 200]], pd.Series([1.5, 2.2, 3.1, None])),
    ]:
        assert d.FIT_EMITTER(P, q).to_dict() == approx(clean)
    survey = pd.DataFrame({"distance (ft)": [0, 100], "elevation (cm)": [0, 60.96]})
    assert d.LATERAL(*LINE, 30, terrain=survey).to_dict() == approx(d.LATERAL(*LINE, 30, 0.02).to_dict())


@pytest.mark.parametrize(
    ("P", "q", "message"),
    [
        ([50, 100, 200], [1.5, "clogged", 3.1], 'row 2 of q_Lh is "clogged"'),
        ([50, 100, 200], ["lost", 2.2, 3.1], 'row 1 of q_Lh is "lost"'),
        (["q (L/h)", 1.5, 2.2], ["P (kPa)", 50, 100], "P_kPa is headed.*flow"),
        (["P (mmHg)", 300, 700], ["q", 1.5, 2.2], "mercury"),
    ],
)
def test_other_text_among_numbers(P, q, message):
    with pytest.raises(d.DripError, match=message):
        d.FIT_EMITTER(P, q)


def test_broadcasting():
    grid = d.LMAX(*LINE[:5], [[80], [100]], slope=[0, 0.01, None])
    assert grid.shape == (2, 3) and grid[1, 1] == d.LMAX(*LINE, slope=0.01) and np.isnan(grid[:, 2]).all()
    mixed = d.F_DARCY([[5e3], [1e5]], 0, ["blasius", "colebrook"])
    assert mixed.tolist() == [
        [approx(d.F_DARCY(Re, 0, name)) for name in ("blasius", "colebrook")] for Re in (5e3, 1e5)
    ]
    assert type(d.WATER_NU()) is float and d.WATER_NU() == d.WATER_NU("") == d.WATER_NU(None) != d.WATER_NU(0)
    with pytest.raises(d.DripError, match=r"Re is 500.*at \[20000\]"):
        d.F_COLEBROOK([1e4] * 20_000 + [500])
    with pytest.raises(d.DripError, match="Q_Lh is 2, D_mm is 3"):
        d.VELOCITY([1, 2], [10, 11, 12])


def test_in_a_sheet_only_the_bad_cells_fail():
    cells = [row[0] for row in udfs.F_BLASIUS([[1e4], [500.0], [None], ["x"], ["#DIV/0!"], [-1.0], [16e4]])]
    assert cells[0] == approx(0.03164) and cells[6] == approx(0.01582)
    assert [cell.split(" ")[0] for cell in cells[1:6]] == ["#NUM!", "", "#VALUE!", "#DIV/0!", "#NUM!"]
    assert udfs.CUC([[1.0], ["x"], ["#REF!"]]).startswith("#REF! row 3 of q_Lh")


def test_why():
    assert d.DRIP_WHY("lmax", *LINE) == "OK"
    assert "q_var is 10" in d.DRIP_WHY("LMAX", *LINE, [0.1, 10])
    assert 'Did you mean "LMAX"' in d.DRIP_WHY("LMAXX")
    assert "too many arguments" in d.DRIP_WHY("WATER_NU", 1, 2)
    assert "spacing_m is empty" in d.DRIP_WHY("LMAX", 16)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: d.PROFILE(*LINE, 1e9), "100,000"),
        (lambda: d.BLOCK(*LINE, 30_000, 500, 1, 10_000), "2,000,000"),
        (lambda: d.VELOCITY(np.ones((50_000, 1)), np.ones(50_000)), "1,048,576"),
        (lambda: d.VELOCITY_HEAD(range(10**12)), "1,048,576"),
        (lambda: d.LMAX(*LINE[:5], np.full((101, 1), 100), slope=np.zeros(100)), "10,000"),
    ],
)
def test_limits_are_refused_before_memory_is_taken(call, limit):
    tracemalloc.start()
    with pytest.raises(d.DripError, match=limit):
        call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


cells = st.one_of(
    st.sampled_from([None, "", " ", True, 0, -1, 1, 2, 0.5, 20, 1e-320, 1e-9, 1e9, 1e308, 10**400, 1j, b"1", object()]),
    st.sampled_from(["#N/A", -2146826238, "1,200", "13,6", "2 bar", "10%", "1e999", "blasius", "jardim", "m", "cv"]),
    st.sampled_from(
        [datetime.datetime(2026, 1, 1), pd.NA, np.float64("inf"), np.array(2.0), Decimal("sNaN"), {}, {1: 2}]
    ),
    st.floats(),
    st.floats(0, 3),
    st.text(max_size=5),
)
values = st.one_of(
    cells,
    cells,
    st.lists(cells, max_size=4),
    st.lists(st.floats(0, 1e4), max_size=6),
    st.lists(st.lists(cells, min_size=1, max_size=3), max_size=3),
    st.lists(st.tuples(st.floats(-5, 300), st.floats(-5, 30)), max_size=4).map(sorted),
)


@pytest.fixture(scope="module")
def replacements():
    """Drawn once for all functions, because drawing costs more than most calls."""
    drawn = []

    @settings(derandomize=True, deadline=None, max_examples=200, database=None, suppress_health_check=list(HealthCheck))
    @given(st.dictionaries(st.integers(0, 19), values, min_size=1, max_size=3))
    def draw(changes):
        drawn.append(changes)

    draw()
    return drawn


@pytest.mark.xdist_group("replacements")
@pytest.mark.filterwarnings("error", "ignore:It looks like `register_random`")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_cells_give_a_finite_result_or_a_drip_error(name, replacements, monkeypatch):
    monkeypatch.setattr(layout, "MAX_BLOCK_EMITTERS", 50_000)  # "1,200" rows would run dry, and take many seconds
    for changes in random.Random(name).sample(replacements, 60):
        print(changes)  # the last line is the one that failed
        assert_finite_or_refused(name, changes)


def assert_finite_or_refused(name, changes):
    """The function's own example, with up to three arguments replaced."""
    arguments = example(FUNCTIONS[name])
    arguments += [None] * (len(FUNCTIONS[name].parameters) - len(arguments))
    for position, value in changes.items() if arguments else ():
        lone = isinstance(value, list) and len(value) == 1 and isinstance(value[0], list) and len(value[0]) == 1
        arguments[position % len(arguments)] = value[0][0] if lone else value  # to a sheet, that is one cell
    in_sheet = getattr(udfs, name)(*arguments)
    for cell in np.array(in_sheet, dtype=object).flat:
        assert isinstance(cell, str) or np.isfinite(float(cell))
    try:
        result = getattr(d, name)(*arguments)
    except d.DripError as error:
        assert error.code in str(in_sheet)
    else:  # NaN stands for a blank, and only in a range
        assert not any(cell in (np.inf, -np.inf) for cell in np.array(result, dtype=object).flat)
        assert not isinstance(result, float) or np.isfinite(result)
