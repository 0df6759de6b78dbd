"""The Design's lateral, emitter by emitter."""

from .design import DRIPLINE, SITE, options_with
from ..kit.formulas import why
from ..kit.page import Cells, Page

NAME = "Profile"

_ROWS = 2000
_NUMBERS = ("0", "0.00", "0.00", "0.00", "0.000", "0.0", "0.000", "0", "0.0000", "0.000", "0.000")


def write(page: Page) -> None:
    page.begin(
        "The lateral on Design. Q, V, Re and f are just upstream of each emitter; losses add up from the inlet.", 11, 90
    )
    too_long = f"N(lateral_n_emitters)>{_ROWS}"
    options = options_with(page, "options_profile", points=f'IF({too_long},{_ROWS},"")')
    call = f"PROFILE({DRIPLINE},P_in_kPa,used_L_m,{SITE},{options})"
    page.array(Cells(4, 0, _ROWS + 1, 11), f'IFERROR(DRIP_PAD({call},{_ROWS + 1}),"")', "profile_table", _NUMBERS)
    page.mark_headings(Cells(4, 0, 1, 11))
    thinned = f'"The lateral has "&lateral_n_emitters&" emitters: {_ROWS} of them are shown, evenly picked."'
    reason = why('INDEX(profile_table,1,1)=""', call, f'IF({too_long},{thinned},"")')
    page.formula(Cells(2, 0, 2, 11), f'IF(used_L_m="",max_length_why,{reason})', "profile_why", style="why")
    page.sheet.freeze_panes(5, 0)
    page.sheet.repeat_rows(4)
    page.sheet.set_portrait()
