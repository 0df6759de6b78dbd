"""Hundreds of seeded benches: clean ones raise no doubt, and a slip is harmless or is named. `-s` prints the counts."""

import pytest
from pytest import approx
from rigs.benches import FRICTIONS, FlowBench, LossBench


@pytest.mark.parametrize("friction", FRICTIONS)
def test_clean_loss_tests_raise_no_doubt_and_cover_the_true_K(friction):
    benches = [LossBench(seed, friction) for seed in range(300)]
    results = [bench.results() for bench in benches]
    clean, covered = sum(not each["why"] for each in results), sum(map(LossBench.covers, benches, results))
    print(f"{friction}: of 300, {clean} raise no doubt and {covered} cover K")
    assert clean >= 285 and 276 <= covered < 300


@pytest.mark.parametrize("compensating", [False, True])
def test_clean_flow_tests_raise_no_doubt_and_give_x(compensating):
    benches = [FlowBench(seed, compensating) for seed in range(150)]
    results = [bench.results() for bench in benches]
    clean = sum(not each["why"] for each in results)
    print(f"compensating {compensating}: of 150, {clean} raise no doubt")
    assert clean >= 143
    assert [each["flow_x"] for each in results] == approx([bench.x for bench in benches], abs=0.03)
    assert all((each["flow_regime"] == "compensating") == compensating for each in results)


def one_reading(column, factor, table="rows"):
    def slip(bench):
        rows = getattr(bench, table)
        row = int(bench.random.integers(len(rows)))
        rows[row][column] *= factor
        return f"In row {row + 1},"

    return slip


def setting(name, change, cause):
    def slip(bench):
        bench.settings[name] = change(bench.settings[name])
        return cause

    return slip


def blind_pipe_at_other_flows(bench):
    factor = bench.random.choice([0.85, 0.9, 1.1, 1.15])
    for row, loss in zip(bench.rows, bench.loss(bench.friction(bench.flows * factor, bench.celsius))):
        row[3] = loss
    return "blind pipe"


def columns_swapped(bench):
    for row in bench.rows:
        row[2], row[3] = row[3], row[2]
    return "no more than the friction"


LOSS_SLIPS = {
    "a flow ten times too large": ("Blasius", one_reading(0, 10)),
    "a flow ten times too small": ("blind pipe", one_reading(0, 0.1)),
    "a loss ten times too large": ("blind pipe", one_reading(2, 10)),
    "a loss 20 % too small": ("Blasius", one_reading(2, 0.8)),
    "a blind loss ten times too large": ("blind pipe at its own flows", one_reading(3, 10)),
    "a Pipe test reading ten times too large": ("Pipe test's fit", one_reading(2, 10, "pipe_rows")),
    "L/h read as m3/h": ("blind pipe", setting("loss_flow_unit", lambda _: "m3/h", "Unit of the flow readings")),
    "metres read as kPa": ("blind pipe", setting("loss_unit", lambda _: "kPa", "smooth pipe")),
    "water read as mercury": ("Pipe test's fit", setting("pipe_default_fluid", lambda _: "mercury", "smooth pipe")),
    "half the count": ("blind pipe", setting("loss_n_emitters", lambda n: n // 2, "Emitters between the taps")),
    "a wrong spacing": ("Blasius", setting("loss_spacing_m", lambda s: s * 1.5, "Emitter spacing")),
    "a wrong length": ("Blasius", setting("loss_L_m", lambda L: L * 0.8, "Length between the taps")),
    "the outer diameter": ("blind pipe", setting("loss_D_mm", lambda D: D + 2, "Check the diameter")),
    "total and blind swapped": ("blind pipe", columns_swapped),
}


@pytest.mark.parametrize("name", LOSS_SLIPS)
def test_a_slip_in_a_loss_test_is_named_or_harmless(name):
    (friction, slip), named = LOSS_SLIPS[name], 0
    for seed in range(1000, 1060):
        bench = LossBench(seed, friction, K=0.6)
        cause, results = slip(bench), bench.results()
        named += cause in results["doubts"]
        assert cause in results["doubts"] or (bench.covers(results) and "spacing" not in name), (seed, results["why"])
    print(f"{name}: named in {named} of 60")


def test_a_blind_pipe_at_other_flows_is_named_unless_the_bore_hides_it():
    """Flows 10 % away change its loss by 17 %. A bore that is off the other way can make that a smooth pipe's again."""
    named = 0
    for seed in range(1000, 1060):
        bench = LossBench(seed, "blind pipe", K=0.6)
        cause, results = blind_pipe_at_other_flows(bench), bench.results()
        named += cause in results["doubts"]
        assert cause in results["doubts"] or abs(bench.bore - bench.settings["loss_D_mm"]) > 0.15, seed
    print(f"a blind pipe at other flows: named in {named} of 60")


def duration(place, minutes):
    def slip(bench):
        bench.conditions[1][place] = minutes
        return f"At {bench.conditions[0][place]} kPa"

    return slip


def one_catch(change):
    def slip(bench):
        row = int(bench.random.integers(len(bench.rows)))
        bench.rows[row][3] = change(bench.rows[row][3])
        return f"In row {row + 1}, the catch at 100 kPa"

    return slip


FLOW_SLIPS = {
    "7 minutes for 6 at the top pressure": duration(-1, 7),
    "5 minutes for 6 at a middle pressure": duration(2, 5),
    "7 minutes for 6 at the lowest pressure": duration(0, 7),
    "an empty catch": one_catch(lambda _: 45),
    "a catch ten times too heavy": one_catch(lambda mass: 10 * mass),
}


@pytest.mark.parametrize("name", FLOW_SLIPS)
def test_a_slip_in_a_flow_test_is_named(name):
    for seed in range(1000, 1060):
        bench = FlowBench(seed)
        cause, results = FLOW_SLIPS[name](bench), bench.results()
        assert cause in results["doubts"] and results["test_cv_check"] == "in doubt", (seed, results["why"])
        assert results["flow_regime"] != "compensating", seed
