"""Sound jobs are green, and slipped ones are not. `pytest -n0 -s` on this file prints the counts of docs/validation.md."""

from collections import Counter

import pytest
from pytest import approx
from rigs import jobs
from rigs.jobs import results, slips, sound_job

from dripudf._job import reading
from dripudf._job.cells import Cells
from dripudf._job.design import Design
from dripudf._job.findings import reasons

BATCHES, JOBS_IN_A_BATCH = 4, 50

# Each gives another job that somebody could well mean, so no program can see it. The sheets say it back in words.
UNSEEN = {}
ORDERED = ("block_n_emitters", "block_Q_in_Lh", "block_valve_kPa", "block_area_ha", "report_hours", "manifold_cost")
ORDERED += tuple(f"materials.{column}[{line}]" for column in ("item", "quantity", "cost") for line in range(1, 7))


def doubted_at_once(job):
    """A doubt about the site or the dripline needs no solution, and test_verdicts.py shows that it reaches the Report."""
    inputs, tables = jobs.split(job)
    return bool(reasons(Design(reading.read(Cells(inputs, **tables))).line.findings))


def same_order(slip):
    return results(slip.typed, *ORDERED) == approx(results(slip.meant, *ORDERED), rel=0.01, nan_ok=True)


@pytest.mark.parametrize("batch", range(BATCHES))
def test_sound_jobs_are_green_and_slipped_ones_are_not(batch):
    counts, not_green, false_greens = Counter(), [], Counter()
    for seed in range(batch * JOBS_IN_A_BATCH, (batch + 1) * JOBS_IN_A_BATCH):
        job = sound_job(seed)
        verdict, why = results(job, "report_verdict", "report_warnings")
        not_green += [(seed, why)] * (verdict != "PASS")
        for slip in (each for each in slips(job) if each.typed != each.meant):
            if doubted_at_once(slip.typed) or results(slip.typed, "report_verdict") != "PASS":
                counts["not green"] += 1
            elif results(slip.meant, "report_verdict") == "PASS" and same_order(slip):
                counts["green, and harmless"] += 1
            elif slip.kind in UNSEEN and UNSEEN[slip.kind] in results(slip.typed, "report_assumptions"):
                counts[f"green, and said back: {slip.kind}"] += 1
            else:
                changed = {name: cell for name, cell in slip.typed.items() if slip.meant.get(name) != cell}
                false_greens[f"{slip.kind}: {changed} in family {seed % 10}"] += 1
    print(f"{JOBS_IN_A_BATCH - len(not_green)} of {JOBS_IN_A_BATCH} sound jobs are green. Slips: {dict(counts)}")
    assert len(not_green) <= 0.02 * JOBS_IN_A_BATCH, not_green
    assert not false_greens, "\n".join(sorted(false_greens))
