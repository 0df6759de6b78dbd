"""Blocks"""

from dataclasses import replace

import numpy as np

from .._cells.ranges import Data
from .._errors import VALUE, DripError
from .._hydraulics import Array, G
from .._hydraulics.block import MAX_BLOCK_EMITTERS, Block, lay_out
from .._hydraulics.friction import DEFAULT_METHOD, area
from .._hydraulics.notes import FAST
from .declare import Cell, Labelled, grid, summary, table
from .glossary import LATERAL_D, NUMBERS, at_least_zero, readings
from .line import Given, describe, option, picked, pressure, read_line
from .pipe import LH, MM, check_roughness

__all__ = ["BLOCK", "BLOCK_ROWS", "BLOCK_MAP"]

_ARGUMENTS = {
    "D_mm": LATERAL_D,
    "P_in_kPa": replace(NUMBERS["P_in_kPa"], help="pressure at the manifold's inlet"),
    "L_m": readings(at_least_zero("length of the laterals, by row", "m"), or_single=True),
    "L_other_m": readings(at_least_zero("length of the laterals on the other side, by row", "m"), or_single=True),
    "manifold_D_mm": readings(replace(LATERAL_D, help="the manifold's inner diameter up to each row"), or_single=True),
}
_MAX_MAP_CELLS = 2 * MAX_BLOCK_EMITTERS


def _per_row(given: Given, name: str) -> Array:
    value, rows = given[name], int(given["n_rows"])
    if not isinstance(value, Data):
        return np.full(rows, value or 0.0)
    cells = value.body().cells
    filled = cells[~np.isnan(cells)]
    if len(filled) == rows:
        return filled
    if name == "L_other_m" and len(cells) >= rows and np.isnan(cells[rows:]).all():
        return np.nan_to_num(cells[:rows])  # a blank: no lateral on that side
    raise DripError(f"{name} has {len(filled):,} values, but n_rows is {rows:,}. Give one, or one per row", VALUE)


def read_block(given: Given) -> Block:
    lengths, others, diameters = (_per_row(given, name) for name in ("L_m", "L_other_m", "manifold_D_mm"))
    check_roughness(given["method"], option(given, "eps_mm"), diameters.min())
    return lay_out(read_line(given), lengths, others, diameters * MM, given["row_spacing_m"], given["manifold_slope"])


@summary(**_ARGUMENTS)
def BLOCK(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell, manifold_D_mm: Cell, row_spacing_m: Cell, n_rows: Cell,
    manifold_slope: Cell = 0.0, L_other_m: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Summary of a manifold with its laterals, solved emitter by emitter.

    The first row is one row_spacing_m from the inlet. On the other side `slope` changes sign, and `terrain` is read at
    negative distances. V_in_ms is the manifold's; hf_m, hl_m and local_share are those of the lateral that loses most.

    >>> BLOCK(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20)["area_ha"]
    0.18
    """
    given = locals()
    block = read_block(given)
    laterals = block.solve()
    heads, carried = block.feed(laterals)
    velocity = carried / area(block.manifold.diameter)
    remarks = [f"Manifold velocity of {velocity.max():.2f} m/s is over {FAST} m/s."] if velocity.max() > FAST else []
    if ((heads < 0) & (carried > 0)).any():
        remarks.append("The manifold rises above the pressure line.")
    figures = describe(given, block.line, laterals, remarks)
    del figures["P_end_kPa"]
    square_metres = figures["n_emitters"] * spacing_m * row_spacing_m
    return figures | {
        "V_in_ms": velocity[0],
        "manifold_loss_m": block.manifold.loss(carried)[0].sum(),
        "area_ha": round(square_metres / 1e4, 14),
        "rate_mmh": figures["Q_in_Lh"] / square_metres,
    }


@table(**_ARGUMENTS)
def BLOCK_ROWS(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell, manifold_D_mm: Cell, row_spacing_m: Cell, n_rows: Cell,
    manifold_slope: Cell = 0.0, L_other_m: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Table of a block, a line per row, with both sides together.

    The arguments are those of BLOCK.

    >>> BLOCK_ROWS(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20).shape
    (20, 5)
    """
    block = read_block(locals())
    laterals = block.solve()
    heads, _ = block.feed(laterals)
    lowest, least, most = np.full(len(heads), np.inf), np.full(len(heads), np.inf), np.zeros(len(heads))
    for bundle, (_, flows) in zip(block.network.bundles, laterals):
        np.minimum.at(lowest, bundle.outlets, flows.head.min(axis=1))
        np.minimum.at(least, bundle.outlets, flows.emitted.min(axis=1))
        np.maximum.at(most, bundle.outlets, flows.emitted.max(axis=1))
    planted = np.isfinite(lowest)
    return {
        "row": np.arange(1, len(heads) + 1),
        "P_in_kPa": heads * G,
        "Q_in_Lh": block.network.by_outlet([flows.carried[:, 0] for _, flows in laterals]) / LH,
        "P_min_kPa": np.where(planted, pressure(lowest), np.array(None)).tolist(),
        "q_var": np.where(planted, np.where(most > 0, 1 - least / most, 1.0), np.array(None)).tolist(),
    }


@grid(**_ARGUMENTS)
def BLOCK_MAP(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell, manifold_D_mm: Cell, row_spacing_m: Cell, n_rows: Cell,
    manifold_slope: Cell = 0.0, L_other_m: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Array:  # fmt: skip
    """Grid of a block's emitter flows in L/h, a line per row, for a heat map.

    The arguments are those of BLOCK. The other side is on the left, far end first. Past a short row's end the cells
    are blank.

    >>> BLOCK_MAP(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20).shape
    (20, 200)
    """
    given = locals()
    block = read_block(given)
    counts = [len(bundle.pipe.distance) for bundle in block.network.bundles]
    right, left = (max((n for n, side in zip(counts, block.sides) if side == which), default=0) for which in (0, 1))
    place = np.arange(-left, right)[picked(given, left + right)]  # from the manifold; the other side is negative
    if n_rows * len(place) > _MAX_MAP_CELLS:
        raise DripError(
            f"n_rows by {len(place):,} columns is over {_MAX_MAP_CELLS:,} cells. Set the option points lower"
        )
    flows = np.full((int(n_rows), len(place)), np.nan)
    for bundle, side, n, solved in zip(block.network.bundles, block.sides, counts, block.solve()):
        emitter = -1 - place if side else place
        columns = np.flatnonzero((emitter >= 0) & (emitter < n))
        flows[np.ix_(bundle.outlets, columns)] = solved.flows.emitted[:, emitter[columns]] / LH
    return flows
