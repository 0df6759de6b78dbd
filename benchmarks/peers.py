"""EPANET on the benchmark's networks. Only its hydraulic solve is timed: the network is built and opened before."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from epanet_plus import EpanetConstants, EPyT

import dripudf

LINE = D_MM, SPACING_M, K_FLOW, X, K_LOCAL, P_KPA = 22.2, 0.3, 0.1, 0.5, 0.1, 100
DRIPLINE = D_MM, SPACING_M, K_FLOW, X, K_LOCAL
VALVE_KPA = 7
_G = 9.80665


def epanet(emitters: int, rows: int = 0, flushed: bool = False) -> tuple[Callable[[], object], float]:
    """A solve from scratch, and the lowest pressure of its emitters in kPa. If `flushed`, its inflow in L/h instead.

    It is a lateral, or rows 1 m apart on a 100 mm pipe. Flushed rows end in another such pipe, held at VALVE_KPA.
    """
    pipes = [(f"m{row}", f"m{row - 1}", 1.0, 100.0, 0.0) for row in range(1, rows + 1)]
    for row in range(1, rows + 1) if rows else [0]:
        nodes = [f"m{row}", *(f"e{row}_{i}" for i in range(emitters))]
        pipes += [(node, before, SPACING_M, D_MM, K_LOCAL) for before, node in zip(nodes, nodes[1:])]
    lines = ["[RESERVOIRS]", f"m0 {P_KPA / _G}", *([f"valve {VALVE_KPA / _G}"] if flushed else [])]
    lines += ["[JUNCTIONS]", *(f"{pipe[0]} 0" for pipe in pipes), "[PIPES]"]
    lines += [f"p{node} {before} {node} {length} {D} 1e-6 {K}" for node, before, length, D, K in pipes]
    if flushed:
        ends = [*(f"e{row}_{emitters - 1}" for row in range(1, rows + 1)), "valve"]
        lines += [f"f{end} {end} {after} 1 100 1e-6 0" for end, after in zip(ends, ends[1:])]
    lines += ["[EMITTERS]", *(f"{pipe[0]} {K_FLOW * _G**X / 3600:.12f}" for pipe in pipes[rows:])]
    viscosity = dripudf.WATER_NU() / (1.1e-5 * 0.3048**2)
    lines += ["[OPTIONS]", "UNITS LPS", "HEADLOSS D-W", f"VISCOSITY {viscosity}", "[END]"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "network.inp"
        path.write_text("\n".join(lines))
        project = EPyT(str(path), use_project=True, rpt_file_out=str(path.with_suffix(".rpt")))
    project.openH()

    def solve() -> object:
        project.initH(EpanetConstants.EN_INITFLOW)  # or it would start from its last answer
        return project.runH()

    solve()
    if flushed:
        return solve, 3600 * project.getlinkvalue(1, EpanetConstants.EN_FLOW)
    return solve, _G * min(project.getnodevalues(EpanetConstants.EN_PRESSURE)[: len(pipes)])
