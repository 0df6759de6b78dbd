"""MANIFOLD against an exhaustive search, and the other design aids for blocks."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from pytest import approx
from rigs.references import G

import dripudf as d

LINE = (15.2, 0.3, 0.21, 0.515, 0.2, 120)


def random_block(seed):
    r = np.random.default_rng(seed)
    x, P, n = r.choice([-0.04, 0, 0.06, 0.5, 0.5, 0.8]), r.uniform(65, 130), int(r.integers(4, 8))
    line = (13.6, 1.0, r.uniform(6, 10) / P**x, x, 0.3, P)
    lengths = r.integers(20, 45, n).tolist() if seed % 3 == 0 else 35
    sizes = np.array([40, 32, 26, 20, 16])[: r.integers(4, 6)]
    prices = sizes**1.5 * r.uniform(0.6, 1.4, len(sizes)) if seed % 2 else None
    options = {"max_sizes": int(r.integers(1, 5)), "manifold_K": r.choice([0, 0.3])}
    others = {"V_max": r.uniform(1, 2.5), "P_min_kPa": 0.8 * P, "q_var": r.uniform(0.08, 0.3) * max(abs(x), 0.03)}
    given = {name: value for name, value in others.items() if r.random() < 0.5}
    options |= {"cv": 0.03, "EU_min": 0.9619 * (1 - 0.08 * max(x, 0.02))} if seed % 5 == 0 else {}
    options |= {"P_max_kPa": P + 6} if seed % 4 == 1 else {}
    given |= {"manifold_slope": r.uniform(-0.08, 0.01), "L_other_m": r.choice([0, 20]), "options": options}
    return line, lengths, sizes, prices, n, given


@pytest.mark.parametrize("seed", range(40))
def test_manifold_equals_an_exhaustive_search(seed):
    line, lengths, sizes, prices, n, given = random_block(seed)
    price = dict(zip(sizes, np.pi * sizes**2 / 4000 if prices is None else prices))
    designs = [
        each for each in combinations_with_replacement(sizes, n) if len(set(each)) <= given["options"]["max_sizes"]
    ]
    designs.sort(key=lambda design: sum(map(price.get, design)))

    def passes(design):
        return d.BLOCK_CHECK(*line, lengths, list(design), 5, n, **given)["verdict"][0] == "PASS"

    best = next(filter(passes, designs), None)
    pipes = sizes if prices is None else np.column_stack([sizes, prices])
    if best is None:
        with pytest.raises(d.DripError, match="no manifold from pipes will do: with 40 mm all along, the"):
            d.MANIFOLD(*line, lengths, pipes, 5, n, **given)
    else:
        found = d.MANIFOLD(*line, lengths, pipes, 5, n, **given)
        assert found["cost"].sum() == approx(5 * sum(map(price.get, best))) and tuple(found["D_mm"]) in designs
        assert passes(found["D_mm"])


def test_the_table_feeds_block():
    found = d.MANIFOLD(*LINE, 60, [["D (in)", "price (R$/m)"], [3, 9], [1.5, 3], [2, 5]], 1.5, 20, V_max=1.5)
    carried = d.BLOCK_ROWS(*LINE, 60, found["D_mm"], 1.5, 20)["Q_in_Lh"][::-1].cumsum()[::-1]
    assert found["V_ms"].to_numpy() == approx(d.VELOCITY(carried, found["D_mm"])) and found["V_ms"].max() <= 1.5
    assert found["cost"].tolist() == [{76.2: 13.5, 50.8: 7.5, 38.1: 4.5}[round(D, 1)] for D in found["D_mm"]]
    with pytest.raises(d.DripError, match="no price for 40 mm"):
        d.MANIFOLD(*LINE, 60, [[50, 2], [40, None]], 1.5, 20)
    with pytest.raises(d.DripError, match="too many manifolds"):
        d.MANIFOLD(*LINE, 60, list(range(20, 120)), 1.5, 20)


@pytest.mark.parametrize("slope", [0.02, -0.03])
def test_the_valves_pressure_put_back_in(slope):
    layout, site = ([60, 50, 40], 25, 4, 3), {"manifold_slope": slope, "L_other_m": 30, "slope": 0.01}
    by_flow, by_pressure = (d.BLOCK_INLET(*LINE[:5], *layout, *target, **site) for target in ((2.3,), (None, 80)))
    assert d.BLOCK(*LINE[:5], by_flow, *layout, **site)["q_mean_Lh"] == approx(2.3, rel=1e-8)
    assert d.BLOCK(*LINE[:5], by_pressure, *layout, **site)["P_min_kPa"] == approx(80, abs=1e-5)


def test_an_equivalent_length():
    plain, more = (d.LATERAL(13.8, 0.5, 1.6, 0, 0, 300, 80, options={"L_eq_m": L}) for L in (0, 0.8))
    assert more["hf_m"] == approx(plain["hf_m"]) and more["hf_m"] + more["hl_m"] == approx(2.6 * plain["hf_m"])
    both, by_K = (d.LATERAL(13.8, 0.5, 1.6, 0, 0.4, 300, 80, options={"L_eq_m": L}) for L in (0.8, 0))
    assert both["hl_m"] == approx(more["hl_m"] + by_K["hl_m"])


def test_hazen_williams_and_the_take_offs():
    options = {"C_hw": 140, "manifold_K": 0.4, "manifold_L_eq_m": 0.5}
    block = d.BLOCK(13.8, 0.5, 1.6, 0, 0, 300, 80, 30, 2, 10, method="hazen_williams", options=options)

    def hazen(Q, D, L):
        return np.sum(10.67 * L * (Q / 3.6e6 / 140) ** 1.852 / (D / 1000) ** 4.87)

    carried = 256 * np.arange(1, 11)
    take_offs = np.sum(0.4 * (carried / 3.6 / (np.pi * 15**2)) ** 2 / 2 / G)
    assert block["hf_m"] == approx(hazen(1.6 * np.arange(1, 161), 13.8, 0.5))
    assert block["manifold_loss_m"] == approx(hazen(carried, 30, 2.5) + take_offs)
    assert "hazen_williams" not in d.F_COMPARE([5e3, 1e4], [0.037, 0.031], 16)["method"].tolist()
    with pytest.raises(d.DripError, match="Set method"):
        d.LMAX(*LINE, options={"C_hw": 140})


def test_pipes_that_are_too_narrow_for_the_flow_do_not_swamp_the_search():
    """The longer list holds the shorter, so its best design passes too and is no dearer."""
    block, options = (15.875, 0.3048, 0.1376, 0.5, 0.1, 55.2, 91.44), {"cv": 0.03, "EU_min": 0.9, "manifold_V_max": 1.5}
    wide = [35.7, 48.1, 72.5, 97.6, 120, 144]
    few, many = (d.MANIFOLD(*block, pipes, 1.524, 40, options=options) for pipes in (wide, [13.6, 17.4, 22, 28, *wide]))
    assert many["cost"].sum() <= few["cost"].sum()
    assert d.BLOCK_CHECK(*block, many["D_mm"], 1.524, 40, options=options)["verdict"][0] == "PASS"
