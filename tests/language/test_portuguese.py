import re

import polib
import pytest
import xlsxwriter
from pyopenvba import ExcelFile
from pytest import approx
from rigs import libreoffice
from rigs.workbooks import Sheets, assert_excel_would_open, parts

import dripudf as d
from dripudf import _files, _language, _template
from dripudf._excel import project
from dripudf._headless import named
from dripudf._workbook import reader
from tools import catalogues

pytestmark = pytest.mark.xdist_group("builds")


@pytest.mark.parametrize("lang", _language.LANGUAGES[1:])
def test_no_entry_is_missing_or_stale(lang):
    """If this fails, run `python -m tools`, and fill in the new entries."""
    entries = polib.pofile(str(_language.FOLDER / f"{lang}.po"))
    assert [entry.msgid for entry in entries.translated_entries()] == catalogues.english()
    for entry in entries:
        assert sorted(re.findall(r"\{\d\}", entry.msgid)) == sorted(re.findall(r"\{\d\}", entry.msgstr)), entry.msgid


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            ("LMAX", 15.2, 0.3, 0.21, 0.5, 0.2, 100, 10),
            "q_var é 10, mas deve ser maior que 0 e menor que 1. É uma fração: para 10 % informe 0,1 ou 10%",
        ),
        (("LMAX", None), "D_mm está vazio, mas LMAX precisa dele: diâmetro interno, em mm"),
        (
            ("CUC", [1, "water. It is 2.5"]),
            'a linha 2 de q_Lh é "water. It is 2.5", que não é um número. Informe um número em L/h',
        ),
    ],
)
def test_a_reason_is_translated_and_the_users_text_is_not(arguments, expected):
    english = d.DRIP_WHY(*arguments)
    assert d.DRIP_TRANSLATE(english, "pt-BR") == expected and d.DRIP_TRANSLATE(english, "en") == english


@pytest.fixture(scope="module")
def built():
    return _template.build(lang="pt")


@pytest.fixture(scope="module")
def portuguese(built, tmp_path_factory):
    path = tmp_path_factory.mktemp("pt") / "projeto.xlsm"
    _files.write(path, project.with_functions(built[0], path, lang="pt"))
    return path


@pytest.fixture(scope="module")
def projeto(built):
    return Sheets(built[1].book, built[1])


def test_both_workbooks_have_the_same_names_and_numbers(portuguese, package):
    ours, english = (reader.read(each, "") for each in (parts(portuguese), package))
    assert [name for scope, name in ours.names if not scope] == [name for scope, name in english.names if not scope]
    for own, other in zip(ours.sheets.values(), english.sheets.values()):
        numbers = [
            {place: each for place, each in sheet.values.items() if type(each) is float} for sheet in (own, other)
        ]
        assert numbers[0].keys() == numbers[1].keys() and own.name != other.name
        assert [place for place, each in numbers[0].items() if not abs(each - numbers[1][place]) <= 1e-7] == []
    assert "Derivação, linhas 1 a 3: 72,5 mm de diâmetro interno, PVC DN 75" in ours.sheet("Relatório").values.values()
    assert "=LMAX(13,6;0,98;2,048;0,064;1,1941;200;;10,2)" in ours.sheet("Funções").values.values()
    assert_excel_would_open(parts(portuguese))
    with ExcelFile(portuguese) as file:
        assert '"Comprimento máximo de uma linha lateral' in file.get_module("DripFunctions")


def test_verdicts_notes_and_reasons_are_portuguese_and_a_script_works(projeto):
    typed = {"dripline_name": "Measured on the bench", "L_m": 300, "loss_friction": "blind pipe", "flush_V": "rápido"}
    sheets = projeto.typed(**typed)
    assert sheets["used_K_local"] == approx(0.445, abs=1e-3) and sheets["lateral_verdict"] == "REPROVADO"
    assert sheets["lateral_notes"].startswith("A variação de vazão é")
    assert "que não é um número" in sheets["flush_why"]
    for name in (
        "lateral_notes",
        "block_notes",
        "report_warnings",
        "report_assumptions",
        "manifold_why",
        "paired_notes",
    ):
        assert sheets[name] and not re.search(r"\b(the|is|are|of|with)\b", sheets[name]), name


def test_libreoffice_in_a_brazilian_locale_gives_the_same_numbers(portuguese, projeto, tmp_path):
    changes = {"spacing_m": "75 cm", "report_depth_mm": 3.5}
    (sheets,), _ = libreoffice.recalculate(portuguese, tmp_path, [changes], locale="pt-BR")
    book = projeto.typed(**changes).book
    assert sheets["decimal mark"] == "," and named.value(book, "report_hours") > 0
    libreoffice.assert_agrees(sheets, book, text=False)
    assert libreoffice.value(sheets, book, "selftest_verdict").startswith("APROVADO")


def test_attach_and_the_add_in_have_portuguese_help(run, tmp_path):
    xlsxwriter.Workbook(tmp_path / "meu.xlsx").close()
    assert run("attach", tmp_path / "meu.xlsx", "-o", tmp_path / "meu.xlsm", "--lang", "pt")[0] == 0
    (tmp_path / "dripudf.xlam").write_bytes(project.add_in("pt"))
    for name in ("meu.xlsm", "dripudf.xlam"):
        with ExcelFile(tmp_path / name) as file:
            assert '"Comprimento máximo de uma linha lateral' in file.get_module("DripFunctions")
