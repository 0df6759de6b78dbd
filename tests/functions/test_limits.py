"""No unsafe design may look right. Every expected length is found by the march in rigs.references."""

from bisect import bisect_left

import numpy as np
import pytest
from pytest import approx
from rigs.references import G, march

import dripudf as d

TAPE = (15.875, 0.3048, 0.137617, 0.5, 0, "8 psi")
TAPE_KPA = (*TAPE[:5], 55.158058)
PC = (13.8, 0.5, 1.6, 0, 0.4)
FALL = (22.2, 0.5, 1.6, 0, 0.18, 150)


def marched_length(line, passes, slope=0.0):
    """The length at which `passes(P, q)` last holds, by bisection: each limit here only gets worse with length."""

    def fails(n):
        return not passes(*march(*line, n, lambda distance: slope * distance))

    high = next(n for n in (2**power for power in range(7, 13)) if fails(n))
    return approx(line[1] * bisect_left(range(1, high), True, key=fails))


def within_10_percent(P, q):
    return q.min() >= 0.9 * q.max()


def test_a_velocity_or_a_rating_only_adds_to_the_default_limit():
    length = d.LMAX(*TAPE, V_max=1.5)
    assert length == d.LMAX(*TAPE, options={"P_max_kPa": 80}) == marched_length(TAPE_KPA, within_10_percent)
    assert d.LMAX(*TAPE, V_max=0.3) < length < d.LMAX(*TAPE, loss_max_m=3)


def test_a_compensating_emitter_stays_in_its_range():
    assert d.LMAX(*PC, 120, 0.1, 10.2) == marched_length((*PC, 120), lambda P, q: P.min() >= 50)
    assert d.LMAX(*PC, 120, 0.1, 10.2, P_min_kPa=0) == marched_length((*PC, 120), within_10_percent)


def test_a_working_range_adds_to_the_default_limit():
    assert d.LMAX(*TAPE, options={"P_low_kPa": 20}) == marched_length(TAPE_KPA, within_10_percent)
    assert (
        d.LMAX(*TAPE, options={"P_low_kPa": 50})
        == d.LMAX(*TAPE, P_min_kPa=50)
        == marched_length(TAPE_KPA, lambda P, q: P.min() >= 50)
    )
    assert "below the working range" in d.LATERAL(*TAPE, 114, options={"P_low_kPa": 50})["notes"]


def test_a_rating():
    rated = {"slope": -0.05, "options": {"P_max_kPa": 180}}
    assert d.LMAX(*FALL, slope=-0.05) == marched_length(FALL, lambda P, q: P.min() >= 50, -0.05)
    assert d.LMAX(*FALL, **rated) == marched_length(FALL, lambda P, q: P.max() <= 180, -0.05)
    assert "Pressure reaches" in d.LATERAL(*FALL, 100, **rated)["notes"]
    for function, more in ((d.LMAX, ()), (d.LMAX_LIMIT, ()), (d.DIAMETER_MIN, (50,))):
        with pytest.raises(d.DripError, match=r"P_in_kPa is 200 kPa, above P_max_kPa \(180 kPa\)"):
            function(*FALL[:5], 200, *more, **rated)
    for function, more in ((d.LATERAL, ()), (d.PAIRED, ()), (d.BLOCK, (50, 2, 3))):
        assert "The inlet's 200 kPa is above P_max_kPa" in function(*FALL[:5], 200, 50, *more, **rated)["notes"]
    with pytest.raises(d.DripError, match="above P_max_kPa"):
        d.P_INLET(*FALL[:5], 100, P_min_kPa=170, **rated)
    assert d.FLUSH(*FALL[:5], 200, 50, **rated)["passes"] == 0 < d.FLUSH(*FALL, 50, **rated)["passes"]
    assert d.FLUSH(*FALL, 50, 9)["passes"] == 0


def test_emission_uniformity():
    options = {"cv": 0.03, "EU_min": 0.9}
    for slope in (0.02, 0.01, 0):
        length = d.LMAX(*TAPE, slope=slope, options=options)
        assert length == marched_length(TAPE_KPA, lambda P, q: (1 - 1.27 * 0.03) * q.min() / q.mean() >= 0.9, slope)
    assert d.DIAMETER_MIN([12, 15.875, 22], *TAPE[1:], length, options=options) == 15.875
    assert d.DIAMETER_MIN([12, 15.875, 22], *TAPE[1:], length + 0.3048, options=options) == 22
    with pytest.raises(d.DripError, match="cv is not"):
        d.LMAX(*TAPE, options={"EU_min": 0.9})


def test_downhill_a_rating_can_rule_out_the_wider_pipe():
    with pytest.raises(d.DripError, match="the highest pressure"):
        d.DIAMETER_MIN([22.2], *FALL[1:], 100, slope=-0.05, options={"P_max_kPa": 180})


@pytest.mark.parametrize(
    ("name", "line", "given"),
    [
        ("q_var", TAPE, {"V_max": 1.5}),
        ("loss_max_m", TAPE, {"loss_max_m": 1}),
        ("V_max", TAPE, {"V_max": 0.3}),
        ("P_min_kPa", (*PC, 120), {"P_min_kPa": 70}),
        ("P_reg_kPa", (*PC, 120), {"q_var": 0.1, "loss_max_m": 10.2}),
        ("P_max_kPa", FALL, {"slope": -0.05, "options": {"P_max_kPa": 180}}),
        ("EU_min", TAPE, {"options": {"cv": 0.03, "EU_min": 0.9}}),
        ("dry", TAPE, {"loss_max_m": 50}),
        ("terrain", TAPE, {"terrain": [[0, 0], [40, 0]]}),
    ],
)
def test_what_binds_is_what_fails_with_one_more_emitter(name, line, given):
    assert d.LMAX_LIMIT(*line, **given) == name
    length = d.LMAX(*line, **given)
    assert d.LATERAL_CHECK(*line, length, **given)["verdict"][0] == "PASS"
    if name != "terrain":
        checks = d.LATERAL_CHECK(*line, length + line[1], **given)
        assert checks[checks["verdict"] == "FAIL"]["check"].tolist() == ["all", name.replace("reg", "min")]


def test_a_trickle_is_dry_and_an_uneven_line_gets_a_note():
    q, summary = d.PROFILE(*TAPE, 744)["q_Lh"], d.LATERAL(*TAPE, 744)
    assert q.min() > 0 and summary["dry_emitters"] == (q < 0.01 * q.max()).sum() > 0
    assert "emitters are dry" in summary["notes"]
    assert "Flow variation" in d.LATERAL(*TAPE, 170)["notes"] and d.LATERAL(*TAPE, 140)["notes"] == ""


def test_a_block_below_the_compensating_range_fails():
    checks = d.BLOCK_CHECK(*PC, 40, 30, 50, 2, 5, q_var=0.1).set_index("check")
    assert checks["verdict"][["all", "q_var", "P_min_kPa"]].tolist() == ["FAIL", "PASS", "FAIL"]
    assert f"{5 * 60} emitters are below" in checks["note"]["P_min_kPa"]  # all of them: the inlet is under 50 kPa
    assert np.isnan(checks["value"]["EU_min"])


def test_a_grid_equals_its_single_calls():
    line, pressures = PC, [90, 55, 160]
    slopes = [-0.06, -0.02, -0.004, 0, 0.03, 0.2]
    grid = d.LMAX(*line, np.array(pressures)[:, None], slope=slopes)
    assert grid.tolist() == [[d.LMAX(*line, P, slope=slope) for slope in slopes] for P in pressures]


def test_in_a_grid_only_the_impossible_cells_fail():
    from dripudf import udfs

    (low,), (good,) = udfs.LMAX(*PC, [[40.0], [120.0]])
    assert low.startswith("#NUM! no length") and good == marched_length((*PC, 120), lambda P, q: P.min() >= 50)


@pytest.mark.parametrize("line", [(*PC, 120), (15.2, 0.3, 0.21, 0.515, 0.2, 120)], ids=["compensating", "plain"])
@pytest.mark.parametrize("option", ["P_reg_kPa", "P_low_kPa"])
def test_a_stated_range_holds_whatever_P_min_says(line, option):
    given = {"P_min_kPa": 1, "options": {option: 80}}
    length = d.LMAX(*line, **given)
    n = round(length / line[1])
    assert march(*line, n, **given["options"])[0].min() >= 80 > march(*line, n + 1, **given["options"])[0].min()
    assert d.LMAX_LIMIT(*line, **given) == option.replace("low", "min")
    assert d.LATERAL_CHECK(*line, length + 1, **given)["verdict"][0] == "FAIL"
    assert d.BLOCK_CHECK(*line, length + 1, 100, 1, 2, **given)["verdict"][0] == "FAIL"
    assert d.DIAMETER_MIN([line[0], 25], *line[1:], length + 1, **given) == 25
    assert "range (80 kPa)" in d.LATERAL(*line, length + 1, options=given["options"])["notes"]


def test_the_valves_pressure_holds_the_rating_along_a_falling_manifold():
    """The rows climb 1 m to their first emitter, so the pressure is highest in the manifold."""
    block = (*PC, 20, 100, 5, 10, None, 100, -0.1, None, 0.1)
    needed = d.BLOCK_INLET(*block, options={"first_m": 10})
    in_manifold = needed + 5 * G  # its fall of 5 m; so wide a pipe loses under 0.01 kPa
    assert d.BLOCK_INLET(*block, options={"first_m": 10, "P_max_kPa": in_manifold + 1}) == needed
    with pytest.raises(d.DripError, match="above P_max_kPa"):
        d.BLOCK_INLET(*block, options={"first_m": 10, "P_max_kPa": in_manifold - 1})


def test_flushing_holds_the_rating_in_a_dip():
    site = {"terrain": [[0, 0], [10, -5], [100, 0]]}
    flow = d.FLUSH(*FALL, 100, **site)["Q_end_Lh"]
    highest = march(*FALL, 199, lambda at: np.interp(at, [0, 10, 100], [0, -5, 0]), end_flow=flow)[0].max()
    assert highest > 160
    assert [d.FLUSH(*FALL, 100, **site, options={"P_max_kPa": highest + more})["passes"] for more in (-1, 1)] == [0, 1]
