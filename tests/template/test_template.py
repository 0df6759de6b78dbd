import re

import numpy as np
import pytest
from lxml import etree
from pytest import approx
from test_vba import CELL_LIKE

import dripudf as d
from dripudf import _template
from dripudf._functions import FUNCTIONS
from dripudf._headless import named
from dripudf._workbook import reader
from dripudf._workbook.book import Area
from dripudf._workbook.references import named_area, resolve


def values(calculation, name):
    area = named_area(calculation.book, calculation.book.name(name))
    cells = [calculation.book.sheet(area.sheet).values.get(place) for place in area.places()]
    return cells[0] if area.single else [cell for cell in cells if cell not in ("", None)]


def reasons(calculation):
    names = (name.name for name in calculation.book.names.values() if name.name.endswith("_why"))
    return {name: values(calculation, name) for name in names if values(calculation, name)}


def sound(calculation):
    return not calculation.kept and not list(calculation.failures())


def changed(built, *changes):
    book = reader.read(built[0], "the template")
    for change in changes:
        named.change(book, change)
    return _template.recalculate(book)


def test_the_example_is_complete_and_cheap(built):
    calculation = built[1]
    assert sound(calculation) and reasons(calculation) == {}
    assert values(calculation, "max_length_m") == approx(179, rel=0.02)
    assert values(calculation, "max_length_no_local_m") == approx(208, rel=0.02)
    assert values(calculation, "lengths_worst") < 0.02
    assert values(calculation, "loss_k1") == approx(0.445, abs=1e-3)
    assert len(values(calculation, "profile_table")) == 11 * (1 + values(calculation, "lateral_n_emitters"))
    assert values(calculation, "selftest_verdict").startswith("NOT RUN")
    assert sum(map(len, calculation.calls.values())) < 300


def test_nothing_that_excel_would_refuse_to_open(built):
    parts, book = built[0], built[1].book
    names = [
        each.lower() for each in re.findall(r'<definedName name="([^_"][^"]*)"', parts["xl/workbook.xml"].decode())
    ]
    assert len(names) == len(set(names)) > 200
    assert not [name for name in names if CELL_LIKE.fullmatch(name) or name.upper() in FUNCTIONS]
    for sheet in book.sheets.values():
        root = etree.fromstring(parts[sheet.part])
        merged = [resolve(book, each.get("ref"), Area(sheet.name, 1, 1, 1, 1)) for each in root.iter("{*}mergeCell")]
        filled = [place for formula in sheet.formulas.values() for place in formula.area.places()]
        arrays = {place for formula in sheet.formulas.values() if formula.array for place in formula.area.places()}
        assert len(filled) == len(set(filled)) and not arrays & {place for area in merged for place in area.places()}
        for formula in sheet.formulas.values():
            assert len(formula.text) < 8192 and all(len(text) <= 255 for text in formula.text.split('"')[1::2])
        assert all(len(each.text) <= 257 for each in root.iter("{*}formula1"))


def test_charts_are_drawn_from_their_cells(built):
    charts = [data for name, data in built[0].items() if name.startswith("xl/charts/")]
    assert len(charts) == 12 and all(b"<c:numRef>" in chart and b"Cache>" not in chart for chart in charts)


def readings(count):
    """A bench with K = 0.3 and q = 0.2·P^0.5, with `count` rows on every sheet."""
    Q = np.linspace(400, 1400, count)
    hf = d.HF_DARCY(Q, 14.2192, 10, 20, "blasius")
    ht = hf + 18 * d.HL_EMITTER(0.3, d.VELOCITY(Q, 14.2192))
    spread = 1 + 0.02 * np.linspace(-1, 1, count)
    P, minutes = np.array([20, 40, 60, 80, 100, 120, 150, 200, 250, 300]), np.array([16, 12, 10, 8, 7, 6, 5, 4, 4, 3])
    inputs = {
        "pipe_flow": Q / 1000,
        "pipe_reading": hf / 12.6 * 1000,
        "loss_flow": Q / 1000,
        "loss_total": ht,
        "loss_blind": hf,
        "inline_full": 3 + 4 * spread,
        "inline_empty": np.full(count, 3),
        "inline_length": np.full(count, 35),
        "flow_gross": (45 + spread[:, None] * 0.2 * P**0.5 * minutes / 60 * d.WATER_DENSITY(25)).ravel(),
        "trial_T": 30 + 30 * (np.arange(count) % 2),
        "trial_q": 2 * spread,
        "catch_volume": 200 * spread,
    }
    emptied = ("pipe_T", "pipe_fluid", "pipe_remark", "loss_T", "trial_block")
    return {name: cells.tolist() for name, cells in inputs.items()} | dict.fromkeys(emptied)


@pytest.mark.parametrize("count", [3, 500])
def test_the_bench_sheets_recover_what_was_planted(count):
    inputs = readings(count) | {
        "dripline_name": "Measured on the bench",
        "field_sizes": [25],
        "loss_friction": "Blasius" if count == 3 else "Pipe test's fit",
    }
    calculation = _template.build(inputs)[1]
    assert sound(calculation) and reasons(calculation) == {}
    expected = {
        "pipe_a": 0.3164,
        "pipe_D_hydraulic_mm": 14.2192,
        "pipe_beta": 1.75,
        "loss_k1": 0.3,
        "loss_n": count,
        "inline_area_mm2": 4 / 0.998204 / 35 * 1000,
        "flow_k": 0.2,
        "flow_log_x": 0.5,
        "catch_mean_Lh": 2.4,
        "catch_q_var": 0.04 / 1.02,
        "max_length_m": d.LMAX(14.2192, 0.5, 0.2, 0.5, 0.3, 200, 0.1, 10.2),
    }
    assert {name: values(calculation, name) for name in expected} == approx(expected, rel=1e-5)
    assert values(calculation, "loss_K") == approx([0.3] * count)
    assert values(calculation, "pipe_compared_method")[0] == "blasius"
    assert values(calculation, "flow_count") == [count] * 10


def test_with_no_readings_the_sheets_show_nothing():
    emptied = "field_distance field_elevation section_start section_D_mm known_D_mm known_area known_K field_sizes"
    emptied += " barb_area_mm2"
    calculation = _template.build(readings(0) | dict.fromkeys(emptied.split()))[1]
    assert sound(calculation) and reasons(calculation) == {}
    for name in ("pipe_a", "pipe_alpha", "loss_k1", "inline_K", "barb_K", "flow_k", "trial_change", "catch_CUC"):
        assert values(calculation, name) == ""
    assert values(calculation, "field_max_length_m") == values(calculation, "max_length_m")


def test_missing_figures_are_explained(built):
    cleared = [f"Emitter loss!E{row}=" for row in range(43, 51)]
    calculation = changed(built, "dripline_name=Melo AC1.6", *cleared)
    assert "k_flow is empty" in values(calculation, "max_length_why") == values(calculation, "profile_why")
    assert values(calculation, "loss_k1") == "" and "No friction yet" in values(calculation, "loss_why")
    assert values(calculation, "block_verdict") == "No result"


@pytest.mark.parametrize(
    ("change", "verdict"), [("q_var=2%", "FAIL"), ("V_max=1", "FAIL"), ("P_min_kPa=1,5 bar", "FAIL: give")]
)
def test_the_block_fails_a_limit(built, change, verdict):
    assert values(built[1], "block_verdict") == "PASS"
    assert values(changed(built, change), "block_verdict").startswith(verdict)


def test_field_and_block_take_their_dripline_from_design(built):
    calculation = changed(built, "D_mm=22", "spacing_m=0.1", "k_emitter=0.05", "x=0.5", "L_m=300", "block_n_rows=2")
    line, rows = (
        (22, 0.1, 0.05, 0.5, 1.1941, 200),
        zip(values(calculation, "field_distance"), values(calculation, "field_elevation")),
    )
    site = {"terrain": list(rows), "sections": [[120, 12]]}
    assert values(calculation, "field_q_var") == approx(d.LATERAL(*line, 160, **site)["q_var"])
    assert values(calculation, "paired_L_up_m") == d.PAIRED(*line, 160, **site)["L_up_m"]
    assert values(calculation, "block_Q_in_Lh") == approx(d.BLOCK(*line, 140, 72.5, 3, 2, 0.01, 100)["Q_in_Lh"])
    assert values(calculation, "profile_table")[-11:-9] == [3000, approx(300)] and "2000 of them" in values(
        calculation, "profile_why"
    )
