"""python -m benchmarks: our whole public calls beside their peers, in one run."""

import os
import platform
import subprocess
import sys
import timeit
import tracemalloc
from collections.abc import Callable
from statistics import median

import fluids
import fluids.vectorized
import numpy as np

import dripudf
from dripudf import _template, udfs
from dripudf._functions import FUNCTIONS
from dripudf._workbook import reader

from .peers import LINE, P_KPA, SPACING_M, epanet

Work = Callable[[], object]


def side_by_side(*works: Work, rounds: int = 15) -> list[float]:
    """Median seconds per call. The rounds alternate, so that a busy machine slows all alike."""
    timers = [timeit.Timer(work) for work in works]
    counts = [max(1, round(0.03 / min(timer.repeat(2, 1)))) for timer in timers]
    times = [[timer.timeit(count) / count for timer, count in zip(timers, counts)] for _ in range(rounds)]
    return [median(column) for column in zip(*times)]


def report(work: str, peer: str, ours: Work, theirs: Work, rounds: int = 15) -> None:
    a, b = side_by_side(ours, theirs, rounds=rounds)
    ratio = f"{b / a:.1f}x faster" if a < b else f"{a / b:.2f}x the time"
    print(f"{work:<34}{1e3 * a:>10.4g} ms   {peer:<30}{1e3 * b:>10.4g} ms   {ratio}")


def against_epanet(work: str, ours: Work, lowest: float, emitters: int, rows: int = 0) -> None:
    theirs, their_lowest = epanet(emitters, rows)
    if abs(lowest - their_lowest) > 0.02 * (P_KPA - lowest):
        sys.exit(f"{work}: EPANET solved another network ({their_lowest} kPa against {lowest})")
    report(work, "EPANET's solve", ours, theirs)


def block(rows: int, manifold_mm: float = 100) -> Work:
    return lambda: dripudf.BLOCK(*LINE, 150, manifold_mm, 1, rows)


def fresh(code: str) -> Work:
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    return lambda: subprocess.run([sys.executable, "-c", code], check=True, env=environment)


def solvers() -> None:
    against_epanet(
        "PROFILE, 1,000 emitters", lambda: dripudf.PROFILE(*LINE, 300), dripudf.LATERAL(*LINE, 300)["P_min_kPa"], 1000
    )
    length = dripudf.LMAX(*LINE)
    lowest = dripudf.LATERAL(*LINE, length)["P_min_kPa"]
    against_epanet("LMAX, the whole search", lambda: dripudf.LMAX(*LINE), lowest, round(length / SPACING_M))
    against_epanet("BLOCK, 100 rows of 500", block(100), dripudf.BLOCK(*LINE, 150, 100, 1, 100)["P_min_kPa"], 500, 100)
    # Each manifold is sized to lose about as much, so that both blocks are sound designs.
    report("BLOCK, 1,000,000 emitters", "ours with 100,000", block(2000, 630), block(200, 160), rounds=5)
    tracemalloc.start()
    block(2000, 630)()
    print(f"{'  its peak allocation':<34}{tracemalloc.get_traced_memory()[1] / 1e6:>10.0f} MB")
    tracemalloc.stop()
    pressures, slopes = np.linspace(50, 200, 20)[:, None], np.linspace(-0.02, 0.02, 20)
    grid = side_by_side(lambda: dripudf.LMAX(*LINE[:5], pressures, slope=slopes), rounds=5)[0]
    print(f"{'LMAX, a 20 by 20 grid':<34}{1e3 * grid:>10.4g} ms")


def calls() -> None:
    Re = np.geomspace(4e3, 1e8, 100_000)
    peer = vars(fluids.vectorized)["Clamond"]
    report(
        "F_COLEBROOK, 100,000 values",
        "fluids.vectorized.Clamond",
        lambda: dripudf.F_COLEBROOK(Re, 1e-4),
        lambda: peer(Re, 1e-4),
    )
    udf = vars(udfs)["F_COLEBROOK"]
    report(
        "one call through dripudf.udfs",
        "fluids.Colebrook",
        lambda: udf([[1e5]], [[1e-4]]),
        lambda: fluids.Colebrook(1e5, 1e-4),
    )
    for name, call in (("F_COLEBROOK", "F_COLEBROOK(1e5)"), ("LMAX", f"LMAX{LINE}")):
        ours = fresh(f"from dripudf import udfs; udfs.{call}")
        report(f"import and first {name}", "import xlwings", ours, fresh("import xlwings"), rounds=9)


def template() -> None:
    parts, calculation = _template.build()
    made = [call for each in calculation.calls.values() for call in each]
    in_python, whole = side_by_side(
        lambda: [FUNCTIONS[call.function].for_sheet(*call.arguments) for call in made],
        lambda: _template.recalculate(reader.read(parts, "the template")),
        rounds=3,
    )
    print(f"{f'the template: its {len(made)} UDF calls':<34}{1e3 * in_python:>10.4g} ms")
    print(f"{'  read and recalculated by calc':<34}{1e3 * whole:>10.4g} ms")


print(f"{platform.platform()}, Python {platform.python_version()}, NumPy {np.__version__}")
solvers()
calls()
template()
