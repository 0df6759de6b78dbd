"""Planted values come back from a laboratory's readings, within the uncertainty that is stated."""

import numpy as np
import pytest
from pytest import approx
from rigs.references import emitter_flow

import dripudf as d

Q = np.linspace(400, 1400, 8)
PRESSURES = [25, 60, 100, 150, 200, 250, 300]


def losses(D, K):
    friction = d.HF_DARCY(Q, D, 10, 20, "blasius")
    return friction + 20 * d.HL_EMITTER(K, d.VELOCITY(Q, D)), friction


def test_a_wrong_bore_shows_in_the_uncertainty():
    total, blind = losses(13.8, 0.3)
    fit = d.FIT_K(Q, total, 13.6, 10, 20)
    assert fit["k1"] == approx(0.3 - 0.2 * fit["k1_per_mm"], abs=0.003) and fit["k1_se"] < 0.002
    assert fit["k1_u"] == approx((0.3 - fit["k1"]) / 2, rel=0.05)
    assert d.FIT_K(Q, total, 13.6, 10, 20, D_u_mm=0)["k1_u"] == fit["k1_se"]
    assert d.FIT_K(Q, total, 13.8, 10, 20, 20, blind)["k1_u"] == approx(4 * 0.3 * 0.1 / 13.8)  # K goes as D⁴


@pytest.mark.parametrize("with_blind_pipe", [False, True])
def test_the_range_of_lengths_covers_the_true_one(with_blind_pipe):
    """200 benches, each with its own true bore and noise. A 95 % range should miss about 10 times."""
    r, covered, widths = np.random.default_rng(7), 0, []
    emitter = {"spacing_m": 0.2, "k_flow": 0.1, "x": 0.5, "P_in_kPa": 100, "method": "blasius"}
    for _ in range(200):
        bore = r.normal(13.8, 0.1)
        total, blind = losses(bore, 0.3)
        fit = d.FIT_K(Q, total + r.normal(0, 0.05, 8), 13.8, 10, 20, 20, blind if with_blind_pipe else None)
        errors = {"k1_se": fit["k1_se"], "k1_per_mm": fit["k1_per_mm"], "n_readings": 8, "D_u_mm": 0.1}
        low, _, high = d.LMAX_RANGE(D_mm=13.8, K_local=fit["k1"], **emitter, **errors)
        covered += low <= d.LMAX(D_mm=bore, K_local=0.3, **emitter) <= high
        widths.append(high / low - 1)
    assert 184 <= covered <= 199 and max(widths) < 0.08


@pytest.mark.parametrize(("x", "P_reg"), [(0.015, 45), (-0.03, 80), (0, 60), (0.1, 130)])
def test_a_compensating_emitter_comes_back(x, P_reg):
    q = np.array([emitter_flow(2, x, P, P_reg) for P in PRESSURES])
    fit = d.FIT_COMPENSATING(PRESSURES, q)
    assert fit[["k_flow", "x", "P_reg_kPa", "r2"]].tolist() == approx([2, x, P_reg, 1], abs=1e-6)
    assert fit["q_mean_Lh"] == approx(q[np.array(PRESSURES) >= P_reg].mean())
    noisy = d.FIT_COMPENSATING(PRESSURES, q * (1 + np.random.default_rng(1).normal(0, 0.004, len(q))))
    assert noisy["x"] == approx(x, abs=0.015) and noisy["P_reg_kPa"] == approx(P_reg, rel=0.05)


def test_with_no_reading_below_the_range_none_is_claimed():
    P = np.array(PRESSURES[1:])
    fits = [d.FIT_COMPENSATING(P, 2 * P**0.015 * (1 + np.random.default_rng(i).normal(0, 0.005, 6))) for i in range(20)]
    assert all(np.isnan(fit["P_reg_kPa"]) and fit["x"] == approx(0.015, abs=0.012) for fit in fits)
    with pytest.raises(d.DripError, match="does not compensate"):
        d.FIT_COMPENSATING(P, 0.2 * P**0.5)


def test_pressure_is_told_from_clogging():
    r = np.random.default_rng(3)
    P = r.normal(100, 12, 4000)
    field = d.FIELD_UNIFORMITY(0.2 * P**0.5 * r.normal(1, 0.08, 4000), P, 0.5)
    assert field[["cv_pressure", "cv_emitter", "clogged"]].tolist() == approx([0.06, 0.08, 0], abs=0.003)
    P = np.array([100, 100, 100, 100, 16, 100])
    q = 0.2 * P**0.5 * [1, 1, 1, 0.4, 1, 0]  # the fifth is as low as the fourth, but only for want of pressure
    field = d.FIELD_UNIFORMITY(q, P, 0.5)
    assert field[["n", "clogged", "cv_total"]].tolist() == approx([6, 2, q.std(ddof=1) / q.mean()])
    with pytest.raises(d.DripError, match="empty beside 1 of the flows"):
        d.FIELD_UNIFORMITY([2, 2, 0.1], [100, 90, None], 0.5)
