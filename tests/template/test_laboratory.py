"""The bench sheets, Compare and Step by step: what is planted comes back."""

import numpy as np
import pytest
from pytest import approx
from rigs.references import emitter_flow
from rigs.workbooks import Sheets, parts

import dripudf as d
from dripudf import _files
from dripudf._workbook import writer

P = np.array([20, 40, 60, 80, 100, 120, 150, 200, 250, 300])
MINUTES = np.array([16, 12, 10, 8, 7, 6, 5, 4, 4, 3])


def readings(count, flows=0.2 * P**0.5):
    """A bench with K = 0.3, with `count` rows on every sheet."""
    Q = np.linspace(400, 1400, count)
    hf = d.HF_DARCY(Q, 14.2192, 10, 20, "blasius")
    spread = 1 + 0.02 * np.linspace(-1, 1, count)
    inputs = {
        "pipe_flow": Q / 1000,
        "pipe_reading": hf / 12.6 * 1000,
        "loss_flow": Q / 1000,
        "loss_total": hf + 18 * d.HL_EMITTER(0.3, d.VELOCITY(Q, 14.2192)),
        "loss_blind": hf,
        "inline_full": 3 + 4 * spread,
        "inline_empty": np.full(count, 3),
        "inline_length": np.full(count, 35),
        "flow_gross": (45 + spread[:, None] * flows * MINUTES / 60 * d.WATER_DENSITY(25)).ravel(),
        "trial_T": 30 + 30 * (np.arange(count) % 2),
        "trial_q": 2 * spread,
        "catch_volume": 200 * spread,
        "catch_P": 100 * spread**2,
    }
    emptied = ("pipe_T", "pipe_fluid", "pipe_remark", "loss_T", "trial_block")
    return {name: cells.tolist() for name, cells in inputs.items()} | {name: [] for name in emptied}


@pytest.mark.parametrize("count", [3, 500])
def test_the_bench_sheets_recover_what_was_planted(workbook, count):
    friction = "Blasius" if count == 3 else "Pipe test's fit"
    units = {
        "loss_L_m": "1000 cm",
        "pipe_D_mm": "1.42192 cm",
        "inline_D_mm": "1,36 cm",
        "catch_default_minutes": "300 s",
    }
    sheets = workbook.typed(**readings(count), **units, dripline_name="Measured on the bench", loss_friction=friction)
    assert sheets.errors() == [] and sheets.reasons() == {} and sheets["test_warnings"] == ""
    cv = np.std(0.02 * np.linspace(-1, 1, count), ddof=1)
    length = d.LMAX(14.2192, 0.5, 0.2, 0.5, 0.3, 200)
    expected = {
        "pipe_a": 0.3164,
        "pipe_D_hydraulic_mm": 14.2192,
        "pipe_beta": 1.75,
        "loss_k1": 0.3,
        "loss_n": count,
        "inline_area_mm2": 4 / 0.998204 / 35 * 1000,
        "flow_k": 0.2,
        "flow_log_x": 0.5,
        "test_deviation": 2 / 2.3 - 1,
        "test_cv": cv,
        "catch_mean_Lh": 2.4,
        "catch_q_var": 0.04 / 1.02,
        "max_length_m": length,
        "lateral_EU": d.LATERAL(14.2192, 0.5, 0.2, 0.5, 0.3, 200, length, options={"cv": cv})["EU"],
    }
    assert {name: sheets[name] for name in expected} == approx(expected, rel=1e-5)
    assert sheets["loss_K"] == approx([0.3] * count) and sheets["flow_count"] == [count] * 10
    assert sheets["pipe_compared_method"][0] == "blasius" and sheets["catch_cause"] == "pressure"
    assert (sheets["test_cv_check"], sheets["test_deviation_check"]) == ("within", "outside")


def test_with_no_readings_the_sheets_show_nothing(workbook):
    emptied = {name: [] for name in ("known_D_mm", "known_area", "known_K")} | {
        "barb_area_mm2": None,
        "pipe_D_mm": None,
    }
    sheets = workbook.typed(**readings(0), **emptied)
    assert sheets.errors() == [] and sheets.reasons() == {}
    for (
        name
    ) in "pipe_a pipe_alpha loss_k1 inline_K barb_K flow_k trial_change catch_CUC test_K_u test_cv_check".split():
        assert sheets[name] == ""
    for name in ("moody_points_x", "moody_points_y", "error_points_x"):  # on a logarithmic axis
        assert len(sheets[name]) == 500 and min(sheets[name]) > 0


def test_missing_figures_are_explained(workbook):
    typed = {"dripline_name": "Melo AC1.6", "loss_blind": [], "catch_minutes": [6 / 1440], "barb_D_mm": 25}
    sheets = workbook.typed(**typed, flow_minutes=[16 / 1440, *MINUTES[1:]], compare_3_model="Hidrodrip II")
    assert "k_flow is empty" in sheets["max_length_why"] == sheets["profile_why"]
    assert (
        sheets["loss_k1"] == "" and "No friction yet" in sheets["loss_why"] and sheets["block_verdict"] == "No result"
    )
    assert "0:06" in sheets["catch_why"] and "0:06" in sheets["flow_why"] and sheets["catch_CUC"] == ""
    assert (
        sheets["barb_K"] == sheets["barb_K_study"] == "" and "outside" in sheets["barb_why"] + sheets["barb_study_why"]
    )
    assert "K_local is empty" in sheets["compare_3_why"] and "regulate from 50 kPa" in sheets["compare_1_assumptions"]


def test_a_compensating_dripline_is_tested_listed_and_compared(workbook, package, run, tmp_path):
    flows = np.array([emitter_flow(2, 0.015, each, 35) for each in P])
    sheets = workbook.typed(
        **readings(6, flows),
        loss_sample=["a", "b"] * 3,
        flow_rating_kPa="3 bar",
        dripline_name="Measured on the bench",
    )
    line, options = (14.2192, 0.5, 2, 0.015, 0.3, 200), {"P_reg_kPa": 35}
    assert [sheets[name] for name in ("flow_x", "used_P_reg_kPa", "used_P_max_kPa")] == approx([0.015, 35, 300])
    assert sheets["max_length_m"] == d.LMAX(*line, options=options) and sheets["loss_samples_why"] == ""
    book = tmp_path / "test.xlsm"
    book.write_bytes(_files.pack(writer.with_values(package, sheets.book)))
    assert run("add", book, "=Ours", "-o", book)[0] == 0
    listed = Sheets(parts(book), loss_total=[], flow_gross=[], compare_2_model="=Ours", compare_3_model="Netafim 1")
    assert listed["compare_2_length_m"] == sheets["max_length_m"] and listed["compare_2_EU"] == approx(
        sheets["lateral_EU"]
    )
    netafim = [d.DRIPLINE("Netafim 1", field) for field in ("D_mm", "spacing_m", "k_flow", "x", "K_local")]
    assert listed["compare_3_length_m"] == d.LMAX(*netafim, 200)


def test_the_example_cannot_be_listed_as_tested(run, template, tmp_path):
    status, _, error = run("add", template, "Ours", "-o", tmp_path / "out.xlsm")
    assert status == 1 and "still holds the example" in error


def test_step_by_step_agrees_with_profile_on_a_slope(workbook):
    typed = {"dripline_name": "Perboni 5", "slope": "-0,5 %", "T_C": 35, "step_L_m": 130, "step_loss_max_m": None}
    sheets = workbook.typed(**typed)
    lateral = d.LATERAL(13.65, 0.5, 0.045, 0.625, 0.3616, sheets["step_P_in_kPa"], 130, -0.005, 35, "blasius")
    assert lateral["P_end_kPa"] == approx(100, abs=0.005) and abs(sheets["step_difference_kPa"]) < 0.005
    assert sheets["step_line_q_var"] == approx(lateral["q_var"], rel=1e-3)
    within = [each <= 0.1 for each in sheets["step_variation"]]
    assert sheets["step_longest_variation_m"] == 0.5 * within.index(False)
