"""Groups, twin laterals, zones and blank pipe, and the water's travel time."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from pytest import approx
from rigs.references import block_in_epanet, laid_out

import dripudf as d
from dripudf._functions import FUNCTIONS
from dripudf._functions.solutions import BlockSolution, LateralSolution

HAZEN = {"method": "hazen_williams"}
ORCHARD = (13.6, 0.75, 0.4, 0.5, 0.3, 120)
TREES = {"group_size": 4, "group_every_m": 5}


def random_layout(seed, exponents=(0.5, 0.45, 0.7)):
    """A dripline, its options and its sections. Each kind of layout comes alone, and with each of the others."""
    r = np.random.default_rng(seed)
    x = float(r.choice(exponents))
    line = (r.uniform(12, 16), float(r.choice([0.5, 0.75, 1])), r.uniform(3, 6) / 100**x, x, r.uniform(0, 0.6))
    options = {"group_size": int(r.integers(2, 5)), "group_every_m": r.uniform(3.5, 5)} if seed & 1 else {}
    options |= {"laterals_per_row": 2} if seed & 2 else {}
    options |= {"first_m": r.uniform(0.2, 6)} if seed % 3 == 0 else {}
    zones = [[12, 12, 0.7, None, 0], [21.3, 14, None, 0.6, 1.6 * line[2]], [33, 12.5, 0.5, None, None]]
    zones += [[41, 11, None, None, 0], [47, 12, None, 1.1, 0.5 * line[2]]]
    return line, options, zones if seed & 4 else []


def test_the_groups_of_an_orchard():
    """EPANET gives 333.4 L/h, and 104.55 kPa at the last emitter."""
    found = d.LATERAL(*ORCHARD, 100, options=TREES, **HAZEN)
    assert found[["n_emitters", "L_m"]].tolist() == [80, 98]
    assert found["Q_in_Lh"] == approx(333.4, abs=0.1) and 120 - found["P_end_kPa"] == approx(120 - 104.55, rel=0.01)


@pytest.mark.parametrize("seed", range(24))
def test_a_block_agrees_with_epanet(seed):
    line, options, sections = random_layout(seed)
    r = np.random.default_rng(seed + 50)
    lengths, others, slopes = r.uniform(40, 80, 4).tolist(), [30] * 4, r.uniform(-0.02, 0.02, 2).tolist()
    theirs, inflow, _ = block_in_epanet(
        line, 120, lengths, 26, 4, slopes[0], others, slopes[1], options=options, sections=sections
    )
    P, q, k, minutes = theirs.T
    ours = d.BLOCK(
        *line, 120, lengths, 26, 4, 4, slopes[0], 30, slopes[1], options=options, sections=sections or None, **HAZEN
    )
    relative, area = q / k, 4 * (sum(lengths) + 120)
    assert ours["n_emitters"] == len(P) and ours["P_min_kPa"] == approx(P.min(), abs=0.01 * (P.max() - P.min()))
    assert ours[["Q_in_Lh", "q_min_Lh", "q_max_Lh", "travel_min"]].tolist() == approx(
        [inflow, q.min(), q.max(), minutes.max()], rel=0.002
    )
    assert ours["q_var"] == approx(1 - relative.min() / relative.max(), rel=0.01)
    assert 1 - ours["EU"] == approx(1 - relative.min() / relative.mean(), rel=0.01)
    assert 1 - ours["CUC"] == approx(np.abs(relative / relative.mean() - 1).mean(), rel=0.01)
    if sections or options.keys() - {"laterals_per_row"}:
        assert ours[["area_ha", "rate_mmh"]].tolist() == approx([area / 1e4, inflow / area], rel=0.002)


@pytest.mark.parametrize("seed", range(8))
def test_the_emitters_are_where_the_rules_put_them(seed):
    line, options, sections = random_layout(seed)
    for length in (15, 44, 61.3):
        nodes = laid_out(line, length, options, sections)
        site = {"options": options, "sections": sections or None}
        profile = d.PROFILE(*line, 120, length, **site)
        assert profile["distance_m"].tolist() == approx([at for at, _, _, k in nodes if k])
        assert (profile["q_Lh"] / profile["P_kPa"] ** line[3]).tolist() == approx([k for *_, k in nodes if k])
        at, D = np.transpose(nodes)[:2]
        assert d.LATERAL(*line, 120, length, **site)["volume_L"] == approx(np.diff(at, prepend=0) @ D**2 * np.pi / 4000)


@pytest.mark.parametrize("seed", range(48))
def test_lmax_equals_a_search_of_every_length(seed):
    line, options, sections = random_layout(seed, exponents=(-0.04, 0.06, 0.5, 0.5))
    r = np.random.default_rng(seed + 100)
    share = max(abs(line[3]), 0.02)
    options |= [{}, {"P_max_kPa": 100 + r.uniform(2, 15)}, {"cv": 0.0, "EU_min": 1 - r.uniform(0.05, 0.15) * share}][
        seed % 3
    ]
    terrain = np.column_stack([np.linspace(0, 200, 9), r.normal(-0.3, 0.5, 9).cumsum()])
    site = {"terrain": terrain if seed % 5 < 2 else None, "slope": r.uniform(-0.04, 0.02), "options": options}
    given = [
        *line,
        100,
        1,
        r.uniform(0.15, 0.3) * share,
        None,
        None,
        None,
        site["slope"],
        None,
        None,
        options,
        site["terrain"],
        sections or None,
    ]
    dripline, P, _, criteria, read = FUNCTIONS["LATERAL_CHECK"].given(given)
    places = [at for at, _, _, k in laid_out(line, 200 if seed % 5 < 2 else 600, options, sections) if k]
    passing = next(
        (n for n, at in enumerate(places) if LateralSolution(dripline, P, at, read).faults(criteria)), len(places)
    )
    # Emitters one spacing apart are of one group. The sections with spacings of their own have other ones.
    in_group = np.isclose(np.diff(places, append=np.inf), line[1])
    if "group_size" in options and passing == len(places) and not sections:
        in_group[-1] = passing % options["group_size"] > 0
    ends = [at for at, more in zip(places[:passing], in_group) if not (more and "group_size" in options)]
    assert d.LMAX(*line, 100, criteria.q_var, sections=sections or None, **site) == approx(ends[-1])


@pytest.mark.parametrize("seed", range(16))
def test_manifold_equals_a_search_of_every_design(seed):
    line, options, sections = random_layout(seed)
    options |= {"cv": 0.0, "EU_min": 0.96} if seed > 7 else {}
    sizes, given = [50, 32, 26, 20], {"options": options, "sections": sections or None, "manifold_slope": -0.02}
    designs = [each for each in combinations_with_replacement(sizes, 5) if len(set(each)) <= 3]
    passing = [
        each for each in designs if d.BLOCK_CHECK(*line, 120, 55, list(each), 6, 5, **given)["verdict"][0] == "PASS"
    ]
    if passing:
        litres = min(6 * np.pi * np.dot(each, each) / 4000 for each in passing)
        assert d.MANIFOLD(*line, 120, 55, sizes, 6, 5, **given)["cost"].sum() == approx(litres)
    else:
        with pytest.raises(d.DripError, match="no manifold"):
            d.MANIFOLD(*line, 120, 55, sizes, 6, 5, **given)


def test_groups_set_the_emitters_per_plant():
    def factor(**more):
        with_cv, without = (d.LATERAL(*ORCHARD, 98, options=TREES | more | {"cv": cv})["EU"] for cv in (0.1, 0))
        return with_cv / without

    assert [factor(), factor(emitters_per_plant=1)] == approx([1 - 0.127 / 2, 1 - 0.127])


def test_the_travel_time_of_eisenhauer():
    """Eisenhauer et al. print 75 min. The closed sum for n equal emitters is (A·s/q)·(1 + 1/2 + … + 1/n)."""
    line = ("0.859 in", "1.5 ft", 0.9993, 0, 0, 200, "1300 ft")
    minutes = np.pi * (0.859 * 25.4) ** 2 / 4000 * 0.4572 / 0.9993 * 60 * np.cumsum(1 / np.arange(866, 0, -1))
    assert d.PROFILE(*line)["travel_min"].to_numpy() == approx(minutes)
    assert d.LATERAL(*line)["travel_min"] == approx(minutes[-1]) == approx(75, abs=0.5)


def test_the_travel_time_stops_at_the_last_emitter_that_has_water():
    line = (15.2, 0.3, 0.21, 0.515, 0.2, 100, 120, 0.1)
    profile = d.PROFILE(*line)
    wet = profile[profile["q_Lh"] >= 0.01 * profile["q_Lh"].max()]
    assert d.LATERAL(*line)["travel_min"] == approx((0.3 / wet["V_ms"]).sum() / 60) == profile["travel_min"].iloc[-1]


def test_twin_laterals_count_twice_but_water_the_same_area():
    block = d.BLOCK(13.8, 0.5, 1.6, 0, 0.4, 200, 50, 40, 3, 4, options={"laterals_per_row": 2})
    volume = np.pi / 4000 * (8 * 50 * 13.8**2 + 12 * 40**2)
    assert block[["n_emitters", "Q_in_Lh", "area_ha", "volume_L"]].tolist() == approx([800, 1280, 0.06, volume])


def test_materials_follow_the_typed_lengths():
    sections = [[20, 16, None, None, 0], [30, 13.6, None, None, None], [45, 12, None, 1, 0.8]]
    given = [*ORCHARD, [50.2, 25, 0], 40, 4, 3, 0, None, 0, None, None, {"laterals_per_row": 2}, None, sections]
    found = BlockSolution(*FUNCTIONS["BLOCK"].given(given)).materials()
    assert found["laterals"] == 4 and found["emitters"] == {0.4: 2 * ((26 + 20) + 26), 0.8: 2 * 5}
    assert found["pipes"] == [(13.6, 0.75, 0.4, 2 * (20 + 15 + 20)), (16, None, 0, 2 * (10 + 5)), (12, 1, 0.8, 10.4)]


def test_blank_pipe_is_checked_along_the_ground():
    def site(height):
        terrain = [[0, 0], [10, 0], [20, height], [30, 0], [60, 0]]
        return {
            "terrain": terrain,
            "sections": [[10, 16, None, None, 0], [30, 13.6, None, None, None]],
            "options": {"P_max_kPa": 150},
        }

    assert d.LATERAL_CHECK(*ORCHARD, 50, **site(-5))["verdict"][0] == "FAIL"  # 120 kPa and 5 m more
    assert "crest is above the pressure line" in d.LATERAL(*ORCHARD, 50, **site(13))["notes"]
    assert d.LATERAL_CHECK(*ORCHARD, 50, **site(13))["note"][0] == "the water cannot pass a crest"  # 120 kPa is 12.2 m
    assert d.LMAX(*ORCHARD, **site(13)) == 9.75  # the last emitter before the blank pipe, at 13 × 0.75 m
    assert d.LATERAL(*ORCHARD, 50, **site(2))["notes"] == ""


def test_lmax_stops_where_only_blank_pipe_follows():
    site = {"sections": [[20, 13.6, None, None, 0]]}
    assert (d.LMAX(*ORCHARD, **site), d.LMAX_LIMIT(*ORCHARD, **site)) == (19.5, "sections")


@pytest.mark.parametrize(("closes", "warned"), [(24, True), (25, False)])
def test_a_fall_that_opens_anti_drain_emitters(closes, warned):
    """The manifold falls 1 m and the rows 1.5 m more, which is 24.5 kPa. So does the single row."""
    options = {"P_close_kPa": closes}
    assert ("drain" in d.BLOCK(*ORCHARD, 30, 40, 5, 4, -0.05, None, -0.05, options=options)["notes"]) == warned
    assert ("drain" in d.LATERAL(*ORCHARD, 60, -2.5 / 60, options=options)["notes"]) == warned


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ({"options": {"group_size": 4}}, "group_every_m is not"),
        ({"options": {"group_every_m": 5}}, "group_size is not"),
        ({"options": {"group_size": 4, "group_every_m": 2}}, "2.25 m long, so the groups overlap"),
        ({"sections": [[0, 16, None, None, 0]]}, "no emitters"),
        ({"sections": [[10, 16, None, 30]]}, "centimetres"),
    ],
)
def test_refusals(site, message):
    for call in (lambda: d.LATERAL(*ORCHARD, 50, **site), lambda: d.LMAX(*ORCHARD, **site)):
        with pytest.raises(d.DripError, match=message):
            call()
