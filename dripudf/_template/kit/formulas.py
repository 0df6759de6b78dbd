"""Formula patterns that the sheets share."""

BLANK = '""'


def or_default(name: str, default: str) -> str:
    return f'IF({name}="",{default},{name})'


def blank_on_error(formula: str) -> str:
    return f'IFERROR({formula},"")'
