"""The VBA modules of a workbook: our generated wrappers, our runtime, and xlwings' own code."""

import re
from importlib import metadata
from pathlib import Path

from .._cells.function import Function
from .._cells.values import clip
from .._functions import FUNCTIONS

PROJECT = "dripudf"  # xlwings' PROJECT_NAME: it names the settings file, and keeps ours apart from xlwings' own
WRAPPERS, RUNTIME, XLWINGS, DICTIONARY = "DripFunctions", "DripRuntime", "xlwings", "DripDictionary"
PUBLIC_HELPERS = ("DripCall", "DripIn", "XLPy")

_PACKAGE = Path(__file__).parents[1]
_COMMENT_OR_TEXT = re.compile(r'"[^"\n]*"|\'.*')
_PUBLIC = re.compile(
    r"^[ \t]*(?:(?:Public|Global|Friend|Static)\s+)*(?:Declare\s+(?:PtrSafe\s+)?)?"
    r"(?:Function|Sub|Enum|Type|Property\s+[GLS]et)\s+(\w+)"
    r"|^[ \t]*(?:Public|Global)\s+(?:Const\s+|WithEvents\s+)?(.+)",
    re.I | re.M,
)


def modules() -> dict[str, str]:
    """Source by module name."""
    runtime = next(path for path in (_PACKAGE / "_vba", _PACKAGE.parent / "vba") if path.is_dir()) / f"{RUNTIME}.bas"
    sources = {
        WRAPPERS: wrappers(),
        RUNTIME: runtime.read_text("ascii"),
        XLWINGS: _xlwings_module(),
        DICTIONARY: _from_xlwings("addin/Dictionary.cls").replace(
            'VB_Name = "Dictionary"', f'VB_Name = "{DICTIONARY}"'
        ),
    }
    return {name: "\r\n".join(source.splitlines()) + "\r\n" for name, source in sources.items()}


def is_ours(name: str, source: str) -> bool:
    """Whether a module of that name came from some release of dripudf."""
    marks = {
        WRAPPERS: "' dripudf:",
        RUNTIME: "' dripudf:",
        XLWINGS: f'PROJECT_NAME As String = "{PROJECT}"',
        DICTIONARY: "VBA-Dictionary",
    }
    return any(name.lower() == ours.lower() and mark in source for ours, mark in marks.items())


def public_names(source: str) -> list[str]:
    """What a standard module makes visible to the rest of its project."""
    code = _COMMENT_OR_TEXT.sub("", re.sub(r" _\r?\n", " ", source))
    names = []
    for procedure, variables in _PUBLIC.findall(code):
        names += [procedure] if procedure else re.findall(r"(?:^|,)\s*(\w+)", re.sub(r"\(.*?\)", "", variables))
    return names


def xlwings_version(source: str) -> str | None:
    match = re.search(r'XLWINGS_VERSION As String = "([^"]+)"', source)
    return match[1] if match else None


def wrappers() -> str:
    lines = [
        f'Attribute VB_Name = "{WRAPPERS}"',
        '\' dripudf: the worksheet functions, as generated. "dripudf attach" replaces this module.',
        "Option Explicit",
    ]
    for name in sorted(FUNCTIONS):
        lines += ["", *_wrapper(FUNCTIONS[name])]
    return "\r\n".join(lines) + "\r\n"


def _wrapper(function: Function) -> list[str]:
    name = function.name
    declared = [f"{'' if each.required else 'Optional '}{each.name} As Variant" for each in function.parameters]
    passed = [f"DripIn({each.name})" for each in function.parameters]
    return [
        f"Public Function {name}({_continued(declared)}) As Variant",
        f'Attribute {name}.VB_Description = "{clip(function.help).replace(chr(34), 2 * chr(34))}"',
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n14"',  # no shortcut; the category User Defined
        f'    {name} = DripCall("{name}", Array({_continued(passed)}))',
        "End Function",
    ]


def _continued(items: list[str]) -> str:
    return ", _\r\n        ".join(", ".join(items[start : start + 4]) for start in range(0, len(items), 4))


def _from_xlwings(name: str) -> str:
    """Taken from the installed xlwings, whose DLL it must match. Its licence notice stays in it."""
    return Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{name}"))).read_text("ascii", "replace")


def _xlwings_module() -> str:
    """With our settings file, and with nothing public but XLPy, so that it clashes with none of the user's macros."""
    source = _from_xlwings("xlwings.bas").replace(
        'PROJECT_NAME As String = "xlwings"', f'PROJECT_NAME As String = "{PROJECT}"'
    )
    source = re.sub(r"^Function sql\(.*?^End Function\n", "", source, flags=re.M | re.S)  # xlwings' own UDF
    source = re.sub(r"\b(As|New) Dictionary\b", rf"\1 {DICTIONARY}", source)
    source = re.sub(r"^( *)(?:Public )?(?=Declare |Sub |Function (?!XLPy\())", r"\1Private ", source, flags=re.M)
    return source.replace("\nPublic Const ", "\nPrivate Const ")
