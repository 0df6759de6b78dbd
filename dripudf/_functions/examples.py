"""A function's example, taken from the first call to it in its docstring."""

import ast
from typing import Any

from .._cells.function import Function


def example(function: Function) -> list[Any]:
    source = function.doc.split(">>> ")[1].split("\n")[0]
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    call = next(node for node in calls if isinstance(node.func, ast.Name) and node.func.id == function.name)
    return [ast.literal_eval(argument) for argument in call.args]


def example_formula(function: Function, skipped: str = "", decimal_comma: bool = False) -> str:
    def written(value: Any) -> str:
        if isinstance(value, list):
            beside = "\\" if decimal_comma else ","
            return (
                "{"
                + ";".join(beside.join(map(written, row if isinstance(row, list) else [row])) for row in value)
                + "}"
            )
        if isinstance(value, str | None):
            return skipped if value is None else f'"{value}"'
        return f"{value:.10g}".replace(".", "," if decimal_comma else ".")

    return f"={function.name}({(';' if decimal_comma else ',').join(map(written, example(function)))})"
