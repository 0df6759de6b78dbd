"""The Design's lateral, emitter by emitter."""

from ..kit.formulas import why
from ..kit.page import Page
from ..kit.panel import panels
from ..kit.words import when
from ..line import DRIPLINE, SITE, options_with

NAME = "Profile"

_ROWS = 2000
_COLUMNS = {
    "Emitter": "0",
    "Distance (m)": "0.00",
    "Elevation (m)": "0.00",
    "Pressure (kPa)": "0.00",
    "Emitter flow (L/h)": "0.000",
    "Flow Q (L/h)": "0.0",
    "Velocity V (m/s)": "0.000",
    "Re": "0",
    "Friction factor f": "0.0000",
    "Friction hf (m)": "0.000",
    "Local loss (m)": "0.000",
}


def write(page: Page) -> None:
    purpose = "The lateral on Design. Q, V, Re and f are just upstream of each emitter; losses add up from the inlet."
    (panel,) = panels(page, purpose, len(_COLUMNS), pixels=90)
    too_long = f"N(lateral_n_emitters)>{_ROWS}"
    options = options_with(page, "options_profile", points=f'IF({too_long},{_ROWS},"")')
    call = f"PROFILE({DRIPLINE},P_in_kPa,used_L_m,{SITE},{options})"
    thinned = when(
        too_long,
        "The lateral has {0} emitters: {1} of them are shown, evenly picked.",
        "lateral_n_emitters",
        str(_ROWS),
    )
    reason = why('INDEX(profile_table,1,1)=""', call, thinned)
    panel.why("profile_why", f'IF(IFERROR(used_L_m="",FALSE),max_length_why,{reason})')
    page.sheet.set_row(panel.row, 46)
    panel.headings(*_COLUMNS)
    table = panel.take()._replace(rows=_ROWS + 1)
    # No IFERROR around it: Excel might then call Python once for each of its cells.
    page.array(table, f"DRIP_PAD({call},{_ROWS + 1},TRUE)", "profile_table", list(_COLUMNS.values()))
    page.mark_headings(table._replace(rows=1))
    page.filled.append(f"{page.bottom}+MIN(N(lateral_n_emitters),{_ROWS})")
    page.last_row = table.row + table.rows
    page.sheet.freeze_panes(panel.row, 0)
    page.sheet.repeat_rows(table.row - 1, table.row)
    page.sheet.set_portrait()
