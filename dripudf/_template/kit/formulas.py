"""Formula patterns that the sheets share."""

from .page import Page, Panel

BLANK = '""'
_NOT_RUNNING = "The functions are not running: see Start."


def blank_if_blank(formula: str, *ranges: str) -> str:
    any_blank = "+".join(f'({name}="")' for name in ranges)
    return f'IF({any_blank},"",{formula})'


def or_default(name: str, default: str) -> str:
    return f'IF({name}="",{default},{name})'


def why(failed: str, call: str, otherwise: str = BLANK) -> str:
    """The reason for a call's failure, asked for only when it has failed."""
    function, _, arguments = call.partition("(")
    return f'IF({failed},IFERROR(DRIP_WHY("{function}",{arguments},"{_NOT_RUNNING}"),{otherwise})'


class Summary:
    """A summary kept whole on the Workings sheet, whose figures a panel shows. It is blank unless `ready`."""

    def __init__(self, page: Page, name: str, call: str, rows: int, ready: str = "TRUE") -> None:
        self.name, self._call, self._ready = name, call, ready
        formula = f'IFERROR({call},"")'
        page.template.working(name, formula if ready == "TRUE" else f'IF({ready},{formula},"")', rows, 2)

    def __getitem__(self, label: str) -> str:
        return f'IFERROR(VLOOKUP("{label}",{self.name},2,FALSE),"")'

    @property
    def why(self) -> str:
        failed = f'INDEX({self.name},1,1)=""'
        return why(failed if self._ready == "TRUE" else f"AND({self._ready},{failed})", self._call)

    def show(self, panel: Panel, prefix: str, *figures: tuple[str, str, str, str]) -> None:
        """Each figure is (label in the summary, label on the sheet, number format, unit)."""
        for key, label, number, unit in figures:
            panel.result(label, f"{prefix}_{key}", self[key], number, unit)
