import math

import pytest
from pytest import approx

import dripudf as d
from dripudf._data import table


@pytest.mark.parametrize("x", [-0.043, 0, 0.5, 1.1])
@pytest.mark.parametrize("P", [-9.8, 0])
def test_an_emitter_never_sucks_water_in(x, P):
    assert d.Q_EMITTER(0.2, x, P) == 0
    assert d.Q_EMITTER(0.2, x, [P, 100]).tolist() == [0, approx(0.2 * 100**x)]


def test_pressure_is_the_inverse_of_flow():
    for x in (-0.043, 0.5, 1.1):
        assert d.P_EMITTER(0.2, x, 0.2 * 87**x) == approx(87)
    with pytest.raises(d.DripError, match="x is 0"):
        d.P_EMITTER(2, 0, 2)


def test_the_coefficient_converts_by_x():
    assert d.K_FLOW(1, 0.45, "psi") / d.K_FLOW(1, 0.45, "m") == approx((9.80665 / 6.894757) ** 0.45)  # kPa in each unit
    for x in (0, 0.45, 1):
        assert d.Q_EMITTER(d.K_FLOW(0.3, x, "psi", "gph"), x, "15 psi") == approx(0.3 * 15**x * 3.785411784)
        assert d.Q_EMITTER(d.K_FLOW_NOMINAL(2.3, 100, x), x, 100) == approx(2.3)


def test_coefficients_from_geometry():
    assert d.K_OBSTRUCTION(0.75, 2, 0.5) == approx(2 / 3)
    assert d.K_PERBONI(0.735) == approx(0.0354 / 0.735**10.96)
    assert d.K_PERBONI(0.9, True) == approx(0.0354 / 0.9**10.96)
    with pytest.raises(d.DripError, match="extrapolate"):
        d.K_PERBONI(0.9)


@pytest.mark.parametrize("row", table("melo_2020_driplines"), ids=lambda row: row["sample"])
def test_melo_equivalent_lengths(row):
    f = d.F_BLASIUS(20_600, {26: 0.3154, 36: 0.3193}[row["wall_mil"]])  # about the top of the tested range
    assert d.L_EQUIVALENT(row["K"], row["D_hydraulic_mm"], f) == approx(row["L_equivalent_m"], rel=0.015)


def test_the_catalogue_invents_nothing():
    catalogue = d.DRIPLINES().set_index("model")
    assert catalogue["source"].str.len().min() > 10
    assert math.isnan(catalogue.loc["Melo AC1.6: Mexidrip", "k_flow"])
    assert d.DRIPLINE("ac1.6", "K_local") == 1.192  # Melo's Table 2
    assert d.DRIPLINE("irridrip plus", "d_mm") == 13.6
    assert [d.DRIPLINE(model, "spacing_m") for model in catalogue.index] == catalogue["spacing_m"].tolist()
    with pytest.raises(d.DripError, match="does not give it"):
        d.DRIPLINE("Hidrodrip II", "K_local")
    with pytest.raises(d.DripError, match="not known"):
        d.DRIPLINE("Hydro PC", "D_mm")  # three driplines have that name


def test_the_netafim_rows_give_their_nominal_flow():
    for row in d.DRIPLINES().iloc[24:].itertuples():
        assert d.Q_EMITTER(row.k_flow, row.x, row.P_in_kPa if row.x < 0.2 else 100) == approx(
            row.q_Lh, abs=0.025
        )  # nominal flows are printed to 0.05
        assert "not from the maker" in row.source and row.P_min_kPa < row.P_in_kPa < row.P_max_kPa


def test_the_range_of_K_by_kind():
    """As read from the tables of Netafim, Perboni and Melo in dripudf/_data."""
    assert d.K_RANGE("tape").tolist() == [0.01, 0.1, 0.1, 4]
    assert d.K_RANGE("flat").tolist() == [0.18, 0.4, 1.3, 7]
    assert d.K_RANGE("cilíndrico")[["K_low", "K_high", "n"]].tolist() == [0.0464, 1.5333, 20]


def test_a_barb_inside_the_studys_range_only():
    assert d.K_BARB(10, 19.7) == approx(1.23 * (19.7 / (25 * math.pi - 19.7)) ** 1.02)
    for sizes in ((25, 22), (14, 5)):
        with pytest.raises(d.DripError, match="outside the tested"):
            d.K_BARB(*sizes)


def test_perbonis_compensating_curves_start_at_98_kPa():
    rows = d.DRIPLINES().iloc[:12]
    assert (rows["P_min_kPa"] == 98.1).tolist() == [
        bool(row["compensating"]) for row in table("perboni_2015_driplines")
    ]
    first = rows.iloc[0]
    line = first[["D_mm", "spacing_m", "k_flow", "x", "K_local", "P_in_kPa"]]
    assert d.LMAX(*line, options={"P_reg_kPa": first["P_min_kPa"]}) == approx(179, rel=0.01)  # their Table 4
