"""What a change recalculates, and in what order. Expected values are from the same formulas written in Python."""

import random
from functools import cache

import pytest
from pytest import approx

from dripudf._headless import calculation
from dripudf._headless.calculation import Calculation
from dripudf._headless.filled import Dependencies
from dripudf._headless.tree import Reads, Scope
from dripudf._workbook.book import Area, Book, Formula, Sheet, address

ROWS = range(2, 32)  # enough for a column to count as filled down
# A formula of row r, which reads column `a` (named A) and the cell `b` (named B); `at` gives a value.
FORMS = [
    ("{A}{r}*0.5+{B}", lambda at, a, r, b: at(*a, r) * 0.5 + at(*b)),
    ("SUM({A}$2:{r_only})/9", lambda at, a, r, b: sum(at(*a, i) for i in range(2, r + 1)) / 9),
    ("{A}{below}-{A}{r}", lambda at, a, r, b: at(*a, r + 1) - at(*a, r)),
    ("IF({B}>4,{A}{r},1)", lambda at, a, r, b: at(*a, r) if at(*b) > 4 else 1),
    ("INDEX({A}$2:{last},{ordinal})", lambda at, a, r, b: at(*a, r)),
    ("SUM(OFFSET({A}$1,{ordinal},0))", lambda at, a, r, b: at(*a, r)),
    ("VELOCITY_HEAD(ABS({A}{r})/99)", lambda at, a, r, b: (at(*a, r) / 99) ** 2 / 19.6133),
]


class Model:
    """Three sheets of columns and totals, each of which reads any that was made before it, wherever that lies."""

    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        free = chance.sample([(sheet, column) for sheet in "STU" for column in range(1, 9)], 14)
        columns, singles = free[:2], [(*free[0], 1), (*free[1], 1)]
        self.inputs = {(*column, row): float(chance.randint(1, 9)) for column in columns for row in (1, *ROWS)}
        self.formulas = {}
        for own in free[2:]:
            a, b, (text, value) = chance.choice(columns), chance.choice(singles), chance.choice(FORMS)
            letter, running = address((1, a[1]))[:-1], chance.random() < 0.3
            for r in ROWS:
                fields = {"A": f"{a[0]}!{letter}", "B": f"{b[0]}!${address((b[2], b[1]))[0]}${b[2]}", "r": r}
                fields |= {"below": r + 1, "r_only": f"{letter}{r}", "last": f"{letter}$31", "ordinal": "ROW()-1"}
                above = running and r > 2
                self.formulas[*own, r] = (
                    text.format(**fields) + f"+{address((r - 1, own[1]))}/2" * above,
                    lambda at, f=value, a=a, r=r, b=b, own=own, above=above: (
                        f(at, a, r, b) + (at(*own, r - 1) / 2 if above else 0)
                    ),
                )
            total = f"AVERAGE({address((2, own[1]))}:{address((31, own[1]))})"
            self.formulas[*own, 1] = total, lambda at, own=own: sum(at(*own, r) for r in ROWS) / len(ROWS)
            columns.append(own)
            singles.append((*own, 1))

    def values(self):
        @cache
        def at(*cell):
            return float(self.formulas[cell][1](at) if cell in self.formulas else self.inputs.get(cell, 0))

        return {cell: at(*cell) for cell in (*self.inputs, *self.formulas)}

    def change(self, book):
        for sheet, column, row in self.random.sample(list(self.inputs), 2) + [next(iter(self.inputs))] * (
            self.random.random() < 0.4
        ):
            self.inputs[sheet, column, row] = float(self.random.randint(1, 9))
            book.sheet(sheet).put((row, column), self.inputs[sheet, column, row])


def book_of(values, texts, saved=True):
    """Both are by sheet, column and row."""
    book = Book({name.lower(): Sheet(name, last_row=99, last_column=9) for name in "STU"})
    for (sheet, column, row), value in values.items():
        book.sheet(sheet).values[row, column] = float(value)
    for sheet, column, row in sorted(texts, key=lambda cell: cell[::-1]):
        area = Area(sheet, row, column, row, column)
        book.sheet(sheet).formulas[row, column] = Formula(texts[sheet, column, row], area, saved=saved)
    return book


def typed(book, sheet, place, value):
    """As the only change since the book was saved."""
    for each in book.sheets.values():
        each.changed, each.replaced = set(), {}
    book.sheet(sheet).put(place, float(value))


def column_of(book, sheet, column):
    return [book.sheet(sheet).values[row, column] for row in ROWS]


def reasons(done):
    return {str(formula.area): reason for formula, reason in done.kept.items()}


@pytest.fixture
def evaluated(monkeypatch):
    """The cells whose formulas were evaluated."""
    cells, result = set(), calculation.Evaluator.result
    monkeypatch.setattr(calculation.Evaluator, "result", lambda self: cells.add(str(self.formula.area)) or result(self))
    return cells


@pytest.mark.parametrize("seed", range(12))
def test_one_change_after_another_gives_what_python_does(seed):
    model, saved, done = Model(seed), bool(seed % 3), None
    texts = {cell: text for cell, (text, _) in model.formulas.items()}
    book = book_of(model.values() if saved else model.inputs, texts, saved)
    for _ in range(3):
        model.change(book)
        done = Calculation(book, earlier=done)
        expected = model.values()
        assert reasons(done) == {}
        assert {(s, c, r): book.sheet(s).values[r, c] for s, c, r in expected} == approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    "form", ["=A{0}+SUM(A$1:A{0})", "=SUM(A{0}:A$6)+$A{0}", "=SUM(A{0}:A{1})", "=A$9+A{1}", "=SUM({0}:{0})"]
)
def test_a_formula_filled_down_reads_what_each_row_says(form):
    formulas = [Formula(form.format(row, row + 2), Area("S", row, 3, row, 3)) for row in (*range(1, 40), 44, 45, 46)]
    scope = Scope(Book({"s": Sheet("S")}))
    dependencies = Dependencies(scope, formulas)
    assert [dependencies[each] for each in formulas] == [Reads.of(scope, each) for each in formulas]


def test_only_what_a_change_reaches_is_evaluated(evaluated):
    values = {("S", column, row): column * row for column in (1, 2) for row in ROWS} | {("T", 1, 1): 1, ("T", 2, 1): 2}
    book = book_of(values, {("S", 2, row): f"A{row}*2" for row in ROWS} | {("T", 2, 1): "A1*2"})
    book.sheet("T").put((1, 1), 5.0)
    first = Calculation(book)
    assert evaluated == {"T!B1"}
    for row in (ROWS[0], ROWS[-1]):
        evaluated.clear()
        typed(book, "S", (row, 1), 0.5)
        Calculation(book, earlier=first)
        assert evaluated == {f"S!B{row}"} and book.sheet("S").values[row, 2] == 1


@pytest.mark.parametrize(("text", "saved", "expected"), [("ROUND(F_BLASIUS(1E4),3)", True, 0.032), ("1+1", False, 2)])
def test_a_column_of_our_functions_or_with_no_values_needs_no_change(text, saved, expected):
    texts = {("S", 1, row): text for row in ROWS}
    book = book_of(dict.fromkeys(texts, 77), texts, saved)
    Calculation(book)
    assert column_of(book, "S", 1) == [expected] * len(ROWS)


def test_a_branch_that_was_not_taken_is_read_once_it_is():
    values = {("S", 1, 1): 0, ("S", 1, 2): 3, ("S", 1, 3): 6, ("S", 2, 1): 7}
    book, done, found = book_of(values, {("S", 2, 1): "IF(A1,A3,7)", ("S", 1, 3): "A2*2"}), None, []
    for place, value in (((2, 1), 4.0), ((1, 1), 1.0), ((2, 1), 5.0)):
        typed(book, "S", place, value)
        done = Calculation(book, earlier=done)
        found.append(book.sheet("S").values[1, 2])
    assert found == [7, 8, 10]


def test_a_column_that_reads_a_kept_cell_is_kept_and_stays_so():
    texts = {("S", 2, row): f"T!$B$1+A{row}" for row in ROWS} | {("T", 2, 1): "TheirMacro(A1)", ("U", 1, 1): "S!B9"}
    book = book_of(dict.fromkeys(texts, 77), texts)
    book.sheet("T").put((1, 1), 5.0)
    first = Calculation(book)
    typed(book, "U", (9, 9), 1)
    for done in (first, Calculation(book, earlier=first)):
        assert len(done.kept) == len(texts) and reasons(done)["S!B31"] == "it depends on T!B1"
        assert done.is_stale(Area("U", 1, 1, 1, 1)) and column_of(book, "S", 2) == [77] * len(ROWS)


def test_columns_of_two_sheets_may_read_each_other():
    """As wholes they form a circle, but cell by cell they do not."""
    texts = {("S", 1, row): f"T!A{row - 1}+1" for row in ROWS} | {("T", 1, row): f"S!A{row}+1" for row in ROWS}
    book = book_of({(sheet, 1, row): 2 * row - 2 - (sheet == "S") for sheet, _, row in texts}, texts)
    book.sheet("T").put((1, 1), 100.0)
    assert not Calculation(book).kept and column_of(book, "T", 1) == [98 + 2 * row for row in ROWS]


def test_a_circle_within_filled_columns_is_kept():
    texts = {("S", 1, row): f"B{row}*$C$1" for row in ROWS} | {("S", 2, row): f"A{row}" for row in ROWS}
    book = book_of(dict.fromkeys(texts, 77) | {("S", 3, 1): 1}, texts)
    book.sheet("S").put((1, 3), 2.0)
    kept = reasons(Calculation(book))
    assert len(kept) == len(texts) and sum("circular" in reason for reason in kept.values()) == len(ROWS)
    assert column_of(book, "S", 1) == [77] * len(ROWS)


def test_a_spill_that_grows_reaches_a_column_that_was_passed_over():
    texts = {("S", 1, row): f"N(T!A{row})*2" for row in ROWS} | {("T", 1, 1): "U!A1:INDEX(U!A1:A9,B1)"}
    values = dict.fromkeys(texts, 0) | {("U", 1, row): row for row in range(1, 10)} | {("T", 1, 1): 1, ("T", 2, 1): 1}
    book = book_of(values, texts)
    spill = book.sheet("T").formulas[1, 1]
    spill.array = spill.dynamic = True
    book.sheet("T").put((1, 2), 3.0)
    assert not Calculation(book).kept and column_of(book, "S", 1)[:3] == [4, 6, 0]
