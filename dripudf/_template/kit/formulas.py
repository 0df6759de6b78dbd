"""Formula patterns that the sheets share."""

from .words import text_formula, translated

BLANK = '""'


def or_default(name: str, default: str) -> str:
    return f'IF({name}="",{default},{name})'


def blank_on_error(formula: str) -> str:
    return f'IFERROR({formula},"")'


def read(cell: str, quantity: str) -> str:
    """One cell as a plain number. Only text needs Python, and any duration: it may be formatted as a time."""
    call = f'DRIP_READ({cell},"{quantity}")'
    return f'IF(TRIM({cell})="","",{call if quantity == "minutes" else f"IF(ISNUMBER({cell}),{cell},{call})"})'


def why(failed: str, call: str, otherwise: str = BLANK) -> str:
    """The reason for a call's failure, asked for only when it has failed."""
    function, _, arguments = call.partition("(")
    reason = translated(f'DRIP_WHY("{function}",{arguments}')
    return (
        f'IF({failed},IFERROR({reason}&". ",{text_formula("The functions are not running: see Start. ")}),{otherwise})'
    )
