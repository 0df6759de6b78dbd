"""Seeded properties of the solver, on ordinary and absurd designs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from rigs.references import G, emitter_flow

import dripudf as d
from dripudf._hydraulics import solver

seeded = settings(derandomize=True, deadline=None, max_examples=120, database=None)
methods = st.sampled_from(["avci_karagoz"] * 8 + d.F_METHODS()["method"].tolist())


@st.composite
def lines(draw):
    x = draw(st.sampled_from([-0.043, 0, 0.2, 0.5, 1.1]) | st.floats(-0.1, 1.2))
    D, spacing, q, K, P = (draw(st.floats(*ends)) for ends in ((8, 25), (0.1, 1), (0.5, 8), (0, 2), (5, 400)))
    return D, spacing, q / 100**x, x, K, P


@st.composite
def sites(draw):
    heights = draw(st.none() | st.lists(st.floats(-15, 15), min_size=9, max_size=9))
    terrain = heights and list(zip(range(-600, 601, 150), heights))
    return {"slope": draw(st.floats(-0.1, 0.1)), "terrain": terrain, "method": draw(methods)}


@seeded
@given(lines(), st.floats(1, 600), sites())
def test_a_lateral_conserves_flow_and_energy(line, length, site):
    D, spacing, k, x, K, P = line
    profile = d.PROFILE(*line, length, **site)
    assert np.isfinite(profile.to_numpy()).all()
    flow = profile["q_Lh"].to_numpy()
    np.testing.assert_allclose(flow, [emitter_flow(k, x, each) for each in profile["P_kPa"]], atol=1e-9)
    np.testing.assert_allclose(profile["Q_pipe_Lh"], flow[::-1].cumsum()[::-1], atol=1e-8)
    loss = d.HF_DARCY(profile["Q_pipe_Lh"], D, spacing, 20, site["method"]) + d.HL_EMITTER(K, profile["V_ms"])
    np.testing.assert_allclose(profile["P_kPa"] / G + profile["elevation_m"] + loss.cumsum(), P / G, atol=1e-6)


@settings(seeded, max_examples=50)
@given(lines(), st.lists(st.floats(1, 80), min_size=2, max_size=6), st.floats(15, 60), st.floats(-0.3, 0.3), sites())
def test_a_block_conserves_flow_and_energy(line, lengths, D, slope, site):
    arguments = (*line, lengths, D, 5, len(lengths), slope, 20)
    block, rows, flows = (function(*arguments, **site) for function in (d.BLOCK, d.BLOCK_ROWS, d.BLOCK_MAP))
    assert np.isfinite(block.drop("notes").to_numpy(float)).all() and np.isfinite(rows.to_numpy()).all()
    assert np.nansum(flows, axis=1) == approx(rows["Q_in_Lh"].to_numpy(), abs=1e-8)
    assert block["Q_in_Lh"] == approx(rows["Q_in_Lh"].sum(), abs=1e-8)
    loss = d.HF_DARCY(rows["Q_in_Lh"][::-1].cumsum()[::-1], D, 5, 20, site["method"]).cumsum()
    np.testing.assert_allclose(rows["P_in_kPa"] / G + slope * 5 * rows["row"] + loss, line[5] / G, atol=1e-6)


@settings(seeded, max_examples=60)
@given(lines(), st.floats(0, 2))
def test_more_K_never_lengthens_a_level_line(line, more):
    limits = {"q_var": 0.1, "P_min_kPa": line[5] / 2}
    assert d.LMAX(*line[:4], line[4] + more, line[5], **limits) <= d.LMAX(*line, **limits)


def test_an_unconverged_result_is_never_returned(monkeypatch):
    monkeypatch.setattr(solver, "_PLAIN_STEPS", 1)
    monkeypatch.setattr(solver, "_INTERIOR_STEPS", 3)
    with pytest.raises(d.DripError, match="do not settle"):
        d.LATERAL(15.2, 0.3, 0.21, 0.515, 0.2, 100, 90)
