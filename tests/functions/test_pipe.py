import math

import fluids
import iapws
import mpmath
import numpy as np
import pytest
from pytest import approx
from rigs import references

import dripudf as d
from dripudf._data import table

METHODS = d.F_METHODS()["method"].tolist()
RE = np.geomspace(4e3, 1e8, 41)
EPS = np.append(0, np.geomspace(1e-7, 0.05, 19))


def colebrook(Re, e, constant=3.7):
    y = np.full(np.broadcast(Re, e).shape, 8.0)
    for _ in range(200):
        y = -2 * np.log10(e / constant + 2.51 * y / Re)
    return y**-2


@pytest.mark.parametrize("T", [0.01, 4, 10, 20, 35, 50, 65, 80])
def test_water_agrees_with_iapws(T):
    water = iapws.IAPWS95(T=T + 273.15, P=0.101325)
    assert d.WATER_DENSITY(T) == approx(water.rho, rel=1e-4)
    assert d.WATER_NU(T) == approx(water.nu, rel=3e-3)


@pytest.mark.parametrize("Re", [2000, 4000, 1e5, 1e8, 1e12])
@pytest.mark.parametrize("e", [0, 1e-6, 1e-3, 0.1])
def test_colebrook_is_solved_to_1e_13(Re, e):
    with mpmath.workdps(40):
        y = mpmath.findroot(lambda y: y + 2 * mpmath.log10(mpmath.mpf(e) / 3.7 + 2.51 * y / Re), 6)
    assert d.F_COLEBROOK(Re, e) == approx(float(y**-2), rel=1e-13, abs=0)


# The constant that each method was fitted to, and its worst error, from an independent coding of the equations.
@pytest.mark.parametrize(
    ("method", "constant", "error"),
    [
        ("serghides", 3.7, 3.2e-5),
        ("goudar_sonnad", 3.7, 1.1e-12),
        ("clamond", 3.7, 3e-15),
        ("colebrook", 3.7, 1e-13),
        ("mikata_walczak", 3.71, 5e-4),
        ("biberg", 3.7, 6.1e-5),
        ("vatankhah_1", 3.71, 4.9e-4),
        ("vatankhah_2", 3.71, 2.8e-5),
        ("brkic_praks", 3.71, 8.5e-5),
        ("praks_brkic_1", 3.71, 1.2e-5),
        ("praks_brkic_2", 3.71, 4e-6),
        ("lamri_easa", 3.7, 2e-5),
        ("avci_karagoz", 3.7, 3.0e-2),
    ],
)
def test_each_method_meets_its_error(method, constant, error):
    worst = np.abs(d.F_DARCY(RE[:, None], EPS, method) / colebrook(RE[:, None], EPS, constant) - 1).max()
    assert float(f"{worst:.1e}") <= error  # the figures are quoted to two digits


def test_default_method_in_smooth_pipe():
    assert round(np.abs(d.F_DARCY(RE) / colebrook(RE, 0) - 1).max(), 3) <= 0.010


def test_other_methods_match_their_published_forms():
    for Re in (5e3, 1e5):
        assert d.F_DARCY(Re, 1e-3, "swamee_jain") == approx(fluids.Swamee_Jain_1976(Re, 1e-3), rel=1e-5)
        assert d.F_DARCY(Re, 0, "blasius") == d.F_BLASIUS(Re) == approx(fluids.Blasius(Re))
    for Re in (500, 3000, 5e4):
        fanning = 0.0076 * (3170 / Re) ** 0.165 / (1 + (3170 / Re) ** 7) + 16 / Re
        assert d.F_DARCY(Re, 0, "morrison") == approx(4 * fanning)
        assert d.F_DARCY(Re, 0.002) == approx(references.avci_karagoz(Re, 0.002))


@pytest.mark.parametrize(("method", "tolerance"), [("avci_karagoz", 0.03), ("jardim", 0.02)])
def test_lima_highest_blind_pipe_points(method, tolerance):
    rows = [row for row in table("lima_2023_bench") if row["Re"] > 4000]
    assert len(rows) == 12
    for row in rows:
        loss = d.HF_DARCY(row["Q_m3h"] * 1000, row["D_mm"], 10, row["T_C"], method)
        assert loss == approx(row["hf_blind_m"], rel=tolerance)


@pytest.mark.parametrize("method", METHODS)
def test_f_is_laminar_at_low_Re_and_never_jumps(method):
    Re = np.geomspace(1e-3, 1e8, 200_001)
    f = d.F_DARCY(Re, 0, method, 16)
    np.testing.assert_allclose(f[Re < 1000], 64 / Re[Re < 1000], rtol=1e-3)
    assert np.abs(np.diff(np.log(f)) / np.diff(np.log(Re))).max() < 3


def test_turbulent_only_methods_bridge_the_transition():
    assert d.F_DARCY(1000, 0, "colebrook") == 0.064
    assert d.F_DARCY(3000, 0, "colebrook") == approx((0.032 + fluids.Clamond(4000, 0)) / 2)


def test_the_table_of_methods_reports_real_errors():
    errors = d.F_METHODS().set_index("method")["worst_error"]
    assert len(errors) == 17
    assert errors["serghides"] == approx(3.2e-5, rel=0.05)
    assert errors["praks_brkic_2"] == approx(1.25e-3, rel=0.01)  # the two constants


def test_plain_formulas():
    V = 1000 / 3.6e6 / (math.pi * 0.016**2 / 4)
    assert d.VELOCITY(1000, 16) == approx(V)
    assert d.REYNOLDS(V, 16, 30) == approx(V * 0.016 / 8.007e-7, rel=1e-3)
    assert d.HL_EMITTER(0.5, V) == approx(fluids.head_from_K(0.5, V)) == d.VELOCITY_HEAD(V) / 2
    f = fluids.Clamond(d.REYNOLDS(V, 16), 0.01 / 16)
    assert d.HF_DARCY(1000, 16, 50, 20, "colebrook", 0.01) == approx(fluids.head_from_K(f * 50 / 0.016, V))
    assert d.HF_DARCY(0, 16, 50) == 0
    feet = 4.727 * (100 / 0.3048) * (10 / 3600 / 0.3048**3) ** 1.852 / 150**1.852 / (0.05 / 0.3048) ** 4.871  # EPANET's
    assert d.HF_HAZEN(10_000, 50, 100) == approx(feet * 0.3048, rel=5e-3)
    for n in (1, 5, 100):
        assert d.CHRISTIANSEN_F(n) == approx(sum(i**1.75 for i in range(1, n + 1)) / n**2.75, rel=5e-4)


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (1, "bar", "psi", 14.50377),
        (10, "m", "kPa", 98.0665),
        (1, "kgf/cm2", "m.c.a.", 10),
        (1, "psi", "ft", 2.30666),
        (1, "gpm", "L/h", 227.1247),
        (1, "m³/h", "L s-1", 1 / 3.6),
        (12, "in", "cm", 30.48),
        (1, "ft/s", "m/s", 0.3048),
        (212, "°F", "C", 100),
        (0, "ºC", "K", 273.15),
    ],
)
def test_conversions(value, source, target, expected):
    assert d.DRIP_CONVERT(value, source, target) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (d.F_COLEBROOK, (1999,), "F_DARCY"),
        (d.F_BLASIUS, (1999,), "F_DARCY"),
        (d.F_DARCY, (-5,), "Re is -5"),
        (d.F_DARCY, (1e4, 1e-3, "blasius"), "smooth pipe"),
        (d.HF_DARCY, (100, 16, 10, 20, "morrison", 0.01), "smooth pipe"),
        (d.F_DARCY, (1e4, 0, "jardim"), "D_mm"),
        (d.WATER_NU, (81,), "T_C is 81"),
        (d.DRIP_CONVERT, (1, "bar", "L/h"), "one kind"),
    ],
)
def test_refusals(function, arguments, message):
    with pytest.raises(d.DripError, match=message):
        function(*arguments)
