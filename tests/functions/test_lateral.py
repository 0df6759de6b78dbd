import numpy as np
import pytest
from pytest import approx
from rigs import references
from rigs.references import G, march

import dripudf as d
from dripudf._data import table

LINE = (15.2, 0.3, 0.21, 0.515, 0.2, 100)
COMPENSATING = (13.6, 0.98, 2.048, 0.064, 1.1941, 200)
TERRAIN = [[0, 100], [20, 101.5], [50, 98], [90, 99]]
SECTIONS = [[30, 13.6, 0.5], [60, 12, None]]


def ground(distance):
    return np.interp(distance, *np.transpose(TERRAIN)) - 100


def diameter(distance):
    return 15.2 if distance < 30 else 13.6 if distance < 60 else 12


def coefficient(distance):
    return 0.5 if 30 < distance < 60 else 0.2


@pytest.mark.parametrize("method", ["avci_karagoz", "blasius"])
@pytest.mark.parametrize("row", table("perboni_2015_driplines"), ids=lambda row: f"{row['code']:.0f}")
def test_perboni_table_4(row, method):
    for K, printed in ((0, row["Lmax_no_local_m"]), (row["K_fit"], row["Lmax_m"])):
        line = (row["D_mm"], row["spacing_m"], row["k_flow_kPa"], row["x"], K, row["P_in_kPa"])
        assert d.LMAX(*line, loss_max_m=row["hf_max_m"], method=method) == approx(printed, rel=0.02)


@pytest.mark.parametrize("slope", [0, 0.03, -0.03])
@pytest.mark.parametrize(("k", "x"), [(0.21, 0.515), (2, 0), (2.5, -0.043), (0.013, 1.1), (1.5, 0.064)])
def test_profiles_agree_with_a_march(k, x, slope):
    P, q = march(15.2, 0.3, k, x, 0.2, 100, 400, lambda distance: slope * distance)
    profile = d.PROFILE(15.2, 0.3, k, x, 0.2, 100, 120, slope)
    assert profile["P_kPa"].to_numpy() == approx(P, abs=1e-6, rel=0)
    assert profile["q_Lh"].to_numpy() == approx(q, rel=1e-7)


@pytest.mark.parametrize(
    "options", [{"eps_mm": 0.05}, {"K_per_Re": -4e-6}, {"K_inlet": 3}, {"first_m": 5}, {"P_reg_kPa": 180}], ids=str
)
@pytest.mark.parametrize(
    ("method", "f"), [("avci_karagoz", references.avci_karagoz), ("colebrook", references.colebrook)]
)
def test_options_agree_with_a_march(options, method, f):
    count = 148 if "first_m" in options else 153  # the last within 150 m: 5 + 147 × 0.98, or 153 × 0.98
    P, _ = march(*COMPENSATING, count, f=f, T=35, **options)
    assert d.PROFILE(*COMPENSATING, 150, 0, 35, method, options)["P_kPa"].to_numpy() == approx(P, abs=1e-6, rel=0)


def test_a_pipes_own_blasius_fit():
    P, _ = march(*LINE, 200, f=references.bridged(lambda Re, e: 0.29 * Re**-0.24))
    options = [["blasius_a", 0.29], ["blasius_b", 0.24]]
    assert d.PROFILE(*LINE, 60, method="blasius", options=options)["P_kPa"].to_numpy() == approx(P, abs=1e-6, rel=0)


def test_terrain_and_sections_agree_with_a_march():
    P, _ = march(diameter, 0.3, 0.21, 0.515, coefficient, 100, 300, ground)
    profile = d.PROFILE(*LINE, 90, 0.5, terrain=TERRAIN, sections=SECTIONS)  # terrain replaces the slope
    assert profile["P_kPa"].to_numpy() == approx(P, abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("site", "z", "D", "K"),
    [
        ({}, lambda distance: 0, 15.2, 0.2),
        ({"slope": 0.02}, lambda distance: 0.02 * distance, 15.2, 0.2),
        ({"slope": -0.02}, lambda distance: -0.02 * distance, 15.2, 0.2),
        ({"terrain": TERRAIN}, ground, 15.2, 0.2),
        ({"terrain": TERRAIN, "sections": SECTIONS}, ground, diameter, coefficient),
    ],
    ids=["level", "uphill", "downhill", "terrain", "telescoped"],
)
def test_profiles_agree_with_epanet(site, z, D, K):
    theirs = references.epanet_network(100, 0.21, 0.515, references.lateral_stretches("e", "in", 300, 0.3, D, K, z))
    ours = d.PROFILE(*LINE, 90, **site)
    loss = G * (ours["hf_m"] + ours["hl_m"]).iloc[-1]
    assert ours["P_kPa"].tolist() == approx([theirs[f"e{i}"] for i in range(1, 301)], abs=0.02 * loss, rel=0)


def test_the_summary_describes_the_march():
    P, q = march(*LINE, 200)
    summary = d.LATERAL(*LINE, 60.1, options={"cv": 0.05, "emitters_per_plant": 4})
    expected = {
        "n_emitters": 200,
        "L_m": 60,
        "Q_in_Lh": q.sum(),
        "V_in_ms": q.sum() / 3.6 / (np.pi * 7.6**2),
        "P_min_kPa": P.min(),
        "P_mean_kPa": P.mean(),
        "P_max_kPa": P[0],
        "P_end_kPa": P[-1],
        "q_min_Lh": q.min(),
        "q_mean_Lh": q.mean(),
        "q_max_Lh": q.max(),
        "q_var": 1 - q.min() / q.max(),
        "CUC": 1 - np.abs(q - q.mean()).sum() / q.sum(),
        "DU_lq": q[-50:].mean() / q.mean(),
        "EU": (1 - 1.27 * 0.05 / 2) * q.min() / q.mean(),
        "hl_m": (hl := np.sum(0.2 * (q[::-1].cumsum() / 3.6 / (np.pi * 7.6**2)) ** 2 / 2 / G)),
        "hf_m": (100 - P[-1]) / G - hl,
        "local_share": hl * G / (100 - P[-1]),
        "dry_emitters": 0,
        "travel_min": np.sum(0.3 * np.pi * 7.6**2 / 1000 / q[::-1].cumsum()) * 60,
        "volume_L": 60 * np.pi * 7.6**2 / 1000,
    }
    assert summary.pop("notes") == ""
    assert summary.to_dict() == approx(expected, rel=1e-6)


def test_the_profiles_columns_follow_from_its_flows():
    profile = d.PROFILE(*LINE, 60, T_C=30)
    V = d.VELOCITY(profile["Q_pipe_Lh"], 15.2)
    f = [references.avci_karagoz(Re) for Re in d.REYNOLDS(V, 15.2, 30)]
    expected = np.column_stack([V, d.REYNOLDS(V, 15.2, 30), f, np.cumsum(f * V * V) * 300 / 15.2 / 2 / G])
    np.testing.assert_allclose(profile[["V_ms", "Re", "f", "hf_m"]], expected, rtol=1e-10)


def test_rounding_noise_is_forgiven():
    assert len(d.PROFILE(*LINE, 0.9)) == 3
    assert len(d.PROFILE(*LINE, 0.899)) == 2


def test_points_picks_rows_from_first_to_last():
    assert d.PROFILE(*LINE, 30.3, options={"points": 5})["emitter"].tolist() == [1, 26, 51, 76, 101]
    assert d.PROFILE(*LINE, 0.6, options={"points": 4})["emitter"].tolist() == [1, 1, 2, 2]


@pytest.mark.parametrize("slope", [0, 0.05, -0.02])
@pytest.mark.parametrize(("k", "x"), [(0.21, 0.515), (2, 0), (2.5, -0.043), (0.013, 1.1)])
def test_lines_far_too_long_converge(k, x, slope):
    profile = d.PROFILE(13.6, 0.3, k, x, 0.5, 100, 3000, slope)
    expected = [references.emitter_flow(k, x, P) for P in profile["P_kPa"]]
    assert profile["q_Lh"].tolist() == approx(expected, abs=1e-9)
    head = profile["P_kPa"] / G + profile["elevation_m"] + profile["hf_m"] + profile["hl_m"]
    assert head.to_numpy() == approx(100 / G, abs=1e-6)


def test_a_line_that_runs_dry_uphill():
    P, q = march(*LINE, 400, lambda distance: 0.1 * distance)
    profile, summary = d.PROFILE(*LINE, 120, 0.1), d.LATERAL(*LINE, 120, 0.1)
    assert profile["P_kPa"].to_numpy() == approx(P, abs=1e-6, rel=0)
    assert summary["dry_emitters"] == (q == 0).sum() == (profile["q_Lh"] == 0).sum() > 50
    assert summary["notes"] == f"{(q == 0).sum()} emitters are dry. Flow variation of 100.0% is over 20%."
    assert summary["q_var"] == 1


@pytest.mark.parametrize(
    ("arguments", "site", "note"),
    [
        ((*COMPENSATING, 330), {}, "below the compensating range (50 kPa)"),
        ((*LINE, 60), {"terrain": [[0, 0], [30, 11], [60, 0]]}, "crest is above the pressure line"),
        ((*LINE[:5], 200, 150), {}, "over 1.5 m/s"),
    ],
)
def test_notes(arguments, site, note):
    assert note in d.LATERAL(*arguments, **site)["notes"]


@pytest.mark.parametrize(
    ("length", "site", "message"),
    [
        (0.2, {}, "holds no emitter"),
        (30_001, {}, "limit is 100,000"),
        (91, {"terrain": TERRAIN}, "survey ends at 90 m"),
        (30, {"terrain": TERRAIN[1:]}, "include the inlet"),
        (30, {"terrain": [[0, 1], [50, 2], [40, 3]]}, "row 3 of terrain"),
        (30, {"terrain": [[0, 1], [50, None], [60, 3]]}, "row 2 of terrain is partly blank"),
        (30, {"sections": [[10, 0.012]]}, "metres"),
        (30, {"options": {"eps": 1}}, 'Did you mean "eps_mm".*K_inlet'),
        (30, {"options": [["cv", 0.1], ["CV", 0.2]]}, "twice"),
        (30, {"options": {"blasius_a": 0.3}}, "method"),
    ],
)
def test_refusals(length, site, message):
    with pytest.raises(d.DripError, match=message):
        d.LATERAL(*LINE, length, **site)
