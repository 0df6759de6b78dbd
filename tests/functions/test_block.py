import numpy as np
import pytest
from pytest import approx
from rigs import references
from rigs.references import G

import dripudf as d

LINE = (13.6, 0.5, 0.4, 0.5, 0.3, 150)
LENGTHS = [60, 60, 55, 50, 0, 45, 40, 40]
OTHERS = [30, 30, 30, 0, 20, 20, 10, 10]
MANIFOLD = [40, 40, 40, 32, 32, 32, 25, 25]
IRREGULAR = (*LINE, LENGTHS, MANIFOLD, 4, 8, -0.02, OTHERS, 0.015)


def epanet(lengths, others, manifold, manifold_slope, z):
    stretches = []
    for row, (length, other, D) in enumerate(zip(lengths, others, manifold), 1):
        base = manifold_slope * 4 * row
        stretches.append((f"m{row - 1}" if row > 1 else "in", f"m{row}", 4, D, 0, base, False))
        for name, L, sign in ((f"a{row}_", length, 1), (f"b{row}_", other, -1)):
            height = lambda distance, base=base, sign=sign: base + z(sign * distance)  # noqa: E731
            stretches += references.lateral_stretches(name, f"m{row}", round(L / 0.5), 0.5, 13.6, 0.3, height)
    return references.epanet_network(150, 0.4, 0.5, stretches)


@pytest.mark.parametrize("terrain", [None, [[-30, 9], [0, 10], [30, 10.8], [60, 9.5]]])
def test_an_irregular_two_sided_block_agrees_with_epanet(terrain):
    def z(distance):
        return 0.015 * distance if terrain is None else np.interp(distance, *np.transpose(terrain)) - 10

    theirs = epanet(LENGTHS, OTHERS, MANIFOLD, -0.02, z)
    block, rows, flows = (function(*IRREGULAR, terrain=terrain) for function in (d.BLOCK, d.BLOCK_ROWS, d.BLOCK_MAP))
    tolerance = 0.02 * G * (block["manifold_loss_m"] + block["hf_m"] + block["hl_m"])
    assert rows["P_in_kPa"].tolist() == approx([theirs[f"m{row}"] for row in range(1, 9)], abs=tolerance, rel=0)
    names = [("b", i) for i in range(60, 0, -1)] + [("a", i) for i in range(1, 121)]
    expected = np.array([[theirs.get(f"{side}{row}_{i}", np.nan) for side, i in names] for row in range(1, 9)])
    np.testing.assert_allclose((flows / 0.4) ** 2, expected, atol=tolerance, rtol=0)


def test_each_row_is_a_lateral_at_its_own_inlet_pressure():
    rows = d.BLOCK_ROWS(*IRREGULAR)
    for row, length, other in zip(rows.itertuples(), LENGTHS, OTHERS):
        sides = [d.LATERAL(*LINE[:5], row.P_in_kPa, L, slope) for L, slope in ((length, 0.015), (other, -0.015)) if L]
        assert row.Q_in_Lh == approx(sum(side["Q_in_Lh"] for side in sides))
        assert row.P_min_kPa == approx(min(side["P_min_kPa"] for side in sides))
        assert row.q_var == approx(1 - min(s["q_min_Lh"] for s in sides) / max(s["q_max_Lh"] for s in sides))


def test_the_summary():
    block, rows = d.BLOCK(*IRREGULAR), d.BLOCK_ROWS(*IRREGULAR)
    area = 4 * (sum(LENGTHS) + sum(OTHERS))
    assert block["n_emitters"] == 2 * (sum(LENGTHS) + sum(OTHERS))
    assert block["area_ha"] == approx(area / 1e4)
    assert block["rate_mmh"] == approx(rows["Q_in_Lh"].sum() / area)
    assert block["V_in_ms"] == approx(d.VELOCITY(block["Q_in_Lh"], 40))
    assert block["manifold_loss_m"] == approx(d.HF_DARCY(rows["Q_in_Lh"][::-1].cumsum()[::-1], MANIFOLD, 4).sum())
    assert "Manifold velocity" in d.BLOCK(*LINE, 60, 32, 1, 20)["notes"]


def test_rows_split_over_several_bundles():
    rows = d.BLOCK_ROWS(22.2, 0.3, 0.1, 0.5, 0.1, 100, 150, 100, 1, 60)
    assert rows["Q_in_Lh"].iloc[-1] == approx(
        d.LATERAL(22.2, 0.3, 0.1, 0.5, 0.1, rows["P_in_kPa"].iloc[-1], 150)["Q_in_Lh"]
    )


def test_points_picks_the_maps_columns():
    whole = d.BLOCK_MAP(*IRREGULAR)
    np.testing.assert_array_equal(d.BLOCK_MAP(*IRREGULAR, options={"points": 2}), whole[:, [0, -1]])


def test_a_row_with_no_lateral_is_blank():
    row = d.BLOCK_ROWS(*LINE, [20, 0, 20], 40, 2, 3).iloc[1]
    assert row["Q_in_Lh"] == 0 and np.isnan(row["q_var"])


@pytest.mark.parametrize(
    ("arguments", "site", "message"),
    [
        (([60, 50], 40, 2, 3), {}, "L_m has 2 values, but n_rows is 3"),
        ((1000, 400, 2, 1001), {}, "limit is 2,000,000"),
        ((0, 40, 2, 3), {}, "0 in every row"),
        ((60, 40, 2, 3, 0, 20), {"terrain": [[0, 0], [60, 1]]}, "negative distances"),
        ((60, 0.04, 2, 3), {}, "metres"),
    ],
)
def test_refusals(arguments, site, message):
    with pytest.raises(d.DripError, match=message):
        d.BLOCK(*LINE, *arguments, **site)
