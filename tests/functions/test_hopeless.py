"""A hopeless search is refused from a bound, and a bound never refuses a search that has an answer."""

import numpy as np
import pytest
from pytest import approx

import dripudf as d
from dripudf._hydraulics import solver

TAPE = (16.2, 0.3, 0.139, 0.45, 0.1)


@pytest.mark.parametrize(
    ("function", "arguments", "emitters"),
    [
        (d.BLOCK_INLET, (*TAPE, 720, 35, 1.5, 100, 1.1), 240_000),
        (d.BLOCK_INLET, (*TAPE, 720, 90, 1.5, 100, None, 60), 240_000),
        (d.P_INLET, (*TAPE, 7200, 1.1), 24_000),
        (d.P_INLET, (*TAPE, 7200, None, 60), 24_000),
        (d.FLUSH, (*TAPE, 100, 7200), 24_000),
        (d.DIAMETER_MIN, ([12, 16, 20], *TAPE[1:], 100, 7200), 24_000),
        (d.MANIFOLD, (*TAPE, 100, 720, [26, 35], 1.5, 100), 240_000),
    ],
)
def test_it_is_refused_without_solving_the_whole_network(monkeypatch, function, arguments, emitters):
    sizes, balance = [0], solver.balance

    def counted(network, heads, *rest):
        sizes.append(sum(each.size for each in heads))
        return balance(network, heads, *rest)

    monkeypatch.setattr(solver, "balance", counted)
    with pytest.raises(d.DripError, match="no inlet pressure up to|far below what the limits need"):
        function(*arguments)
    assert max(sizes) < emitters / 4


@pytest.mark.parametrize("seed", range(24))
def test_what_the_highest_pressures_give_is_found_again(seed):
    r = np.random.default_rng(seed)
    x, P = (0.5, 0.1, 0.8, -0.04)[seed % 4], r.uniform(9000, 9990)
    line, site = (r.uniform(9, 13), 1.0, 4 / 100**x, x, 0.3), {"slope": r.uniform(-0.1, 0.1)}
    length = r.uniform(100, 200) if x > 0.5 else r.uniform(250, 400)
    layout = ((r.uniform(0.6, 1, 12) * length).tolist(), r.uniform(18, 30), 5, 12)
    sides = {"manifold_slope": r.uniform(-0.1, 0.1), "L_other_m": 50, "options": {"laterals_per_row": seed % 2 + 1}}
    for solve, search, size, more in (
        (d.LATERAL, d.P_INLET, (2 * length,), {}),
        (d.BLOCK, d.BLOCK_INLET, layout, sides),
    ):
        found = solve(*line, P, *size, **site, **more)
        if x > 0:
            assert search(*line, *size, found["q_mean_Lh"], **site, **more) == approx(P, rel=1e-5)
        if found["P_min_kPa"] > 1:
            assert search(*line, *size, None, found["P_min_kPa"], **site, **more) == approx(P, rel=1e-5)
