"""The exported file, run in EPANET, against our own pressures."""

import numpy as np
import pytest
import xlsxwriter
from rigs import references
from rigs.references import G

import dripudf as d
from dripudf import _epanet
from dripudf._functions import FUNCTIONS
from dripudf._functions.block_flushing import BlockFlush
from dripudf._functions.layout import read_block
from dripudf._headless.named import value
from dripudf._workbook import reader


@pytest.mark.parametrize(
    ("k", "x", "slope", "warning"),
    [
        (0.4, 0.5, 0.01, ""),
        (0.02, 1.1, -0.01, ""),
        (3, 0.064, 0, ""),
        (3.5, 0.021, 0, ""),
        (4, 0.001, 0, "x = 0.001"),
        (4, 0, 0, "x = 0"),
        (4.5, -0.043, 0, "x = -0.043"),
        (0.4, 0.5, 0.3, "dry"),
        (3, 0.064, 0.2, "below their compensating range"),
    ],
)
def test_epanet_gives_our_pressures(run, tmp_path, k, x, slope, warning):
    with xlsxwriter.Workbook(tmp_path / "block.xlsx") as book:
        book.add_worksheet().write(
            "A1",
            f'=BLOCK(13.6,0.5,{k},{x},0.3,150,60,{{40;40;32;32}},4,4,-0.02,30,{slope},30,,{{"K_inlet",2}},,{{40,12}})',
        )
    status, _, error = run("epanet", tmp_path / "block.xlsx", "-o", tmp_path / "block.inp")
    assert status == 0 and warning in error and bool(error) == bool(warning)
    theirs = references.run_epanet((tmp_path / "block.inp").read_text())
    site = {"T_C": 30, "options": {"K_inlet": 2}, "sections": [[40, 12]]}
    arguments = (13.6, 0.5, k, x, 0.3, 150, 60, [40, 40, 32, 32], 4, 4, -0.02, 30, slope)
    loss = G * d.BLOCK(*arguments, **site)[["manifold_loss_m", "hf_m", "hl_m"]].sum()
    for row in d.BLOCK_ROWS(*arguments, **site).itertuples():
        for side, length, sign in (("A", 60, 1), ("B", 30, -1)):
            ours = d.PROFILE(*arguments[:5], row.P_in_kPa, length, sign * slope, **site)
            found = [theirs[f"R{row.row}{side}{i}"] for i in ours["emitter"]]
            np.testing.assert_allclose(found, ours["P_kPa"], atol=0.02 * loss, rtol=0)


@pytest.mark.parametrize("method", ["avci_karagoz", "hazen_williams"])
def test_the_offices_methods_agree_with_epanet(run, tmp_path, method):
    options = {"L_eq_m": 0.3, "manifold_K": 0.5, "manifold_L_eq_m": 1} | ({"C_hw": 140} if "hazen" in method else {})
    written = ";".join(f'"{name}",{each}' for name, each in options.items())
    with xlsxwriter.Workbook(tmp_path / "block.xlsx") as book:
        book.add_worksheet().write("A1", f'=BLOCK(13.6,0.5,0.4,0.5,0.3,150,60,28,2,8,,,,,"{method}",{{{written}}})')
    status, _, error = run("epanet", tmp_path / "block.xlsx", "-o", tmp_path / "block.inp")
    assert status == 0 and "includes the equivalent length" in error
    theirs = references.run_epanet((tmp_path / "block.inp").read_text())
    rows = d.BLOCK_ROWS(13.6, 0.5, 0.4, 0.5, 0.3, 150, 60, 28, 2, 8, method=method, options=options)
    for label, node in (("P_in_kPa", "M{}"), ("P_min_kPa", "R{}A120")):
        lost = [150 - theirs[node.format(row)] for row in rows["row"]]
        assert (150 - rows[label]).tolist() == pytest.approx(lost, rel=0.02)


def test_the_templates_block(run, template, package, tmp_path):
    assert run("epanet", template, "-o", tmp_path / "block.inp")[::2] == (0, "")
    theirs = [P for node, P in references.run_epanet((tmp_path / "block.inp").read_text()).items() if node[0] == "R"]
    count, lowest = (value(reader.read(package, template), name) for name in ("block_n_emitters", "block_P_min_kPa"))
    assert len(theirs) == count and min(theirs) == pytest.approx(lowest, abs=0.02 * (200 - lowest))


def test_a_workbook_without_a_block(run, tmp_path):
    xlsxwriter.Workbook(tmp_path / "empty.xlsx").close()
    status, _, error = run("epanet", tmp_path / "empty.xlsx", "-o", tmp_path / "block.inp")
    assert status == 1 and "no BLOCK" in error


ZONES = [[12, 12, None, None, 0], [21.3, 14, None, 0.6, 0.7], [41, 12, None, None, 0]]
LAYOUT = ("hazen_williams", {"group_size": 3, "group_every_m": 4, "laterals_per_row": 2}, None, ZONES)
BLOCK = (13.6, 0.5, 0.4, 0.5, 0.3, 150, [50, 40, 35], 26, 4, 3)


def test_groups_twins_and_zones_are_exported():
    arguments = (*BLOCK, -0.02, 30, 0.01, 20, *LAYOUT)
    text, warnings = _epanet.export(read_block(*FUNCTIONS["BLOCK"].given(arguments)))
    P, Q = references.solve_in_epanet(text)
    emitters, ours = [P[node] for node in P if node[0] == "R" and "J" not in node], d.BLOCK(*arguments)
    assert not warnings and len(emitters) == ours["n_emitters"] and P["R3B7"] == pytest.approx(P["R3B7_2"])
    assert [Q["PM1"], 150 - min(emitters)] == pytest.approx([ours["Q_in_Lh"], 150 - ours["P_min_kPa"]], rel=0.01)


@pytest.mark.parametrize("flushing", [(2, None), (None, 35)], ids=["open rows", "flush manifold"])
def test_a_flush_is_exported(flushing):
    arguments = (*BLOCK, 0.3, 20, *flushing, -0.02, 30, 0.01, 20, *LAYOUT)
    flush = BlockFlush(*FUNCTIONS["BLOCK_FLUSH"].given(arguments))
    text, warnings = _epanet.export(flush.block, flush.solved)
    _, Q = references.solve_in_epanet(text)
    bores = {line.split()[0]: float(line.split()[4]) for line in text.splitlines() if line.startswith("End")}
    slowest = min(d.VELOCITY(Q[name], D) for name, D in bores.items())
    assert not warnings and len(bores) == 4 * (flushing[0] or 3)
    assert [slowest, Q["PM1"]] == pytest.approx(d.BLOCK_FLUSH(*arguments)[["V_end_ms", "Q_in_Lh"]].tolist(), rel=0.01)
