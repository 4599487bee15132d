"""Links, data tables, iteration, and one workbook's engine serving the next."""

import gc
import random

import pytest
from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula

import xlcalc
from tests.workbooks.books import (
    SHEET,
    edited,
    parts,
    save,
    stored,
    to_bytes,
    with_rows,
    workbook,
    zipped,
)
from xlcalc import templates
from xlcalc.workbooks.addresses import Area, cell_name
from xlcalc.workbooks.evaluation import evaluate
from xlcalc.workbooks.evaluation.engine.engine import Engine
from xlcalc.workbooks.evaluation.solve import order, reuse
from xlcalc.workbooks.evaluation.translate import compiler
from xlcalc.workbooks.package import Package

ONE_CALL = "xlcalc.functions.core.cells.call_from_cells"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CACHE = """<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
<externalBook><sheetNames><sheetName val="Unread"/><sheetName val="Unit prices"/></sheetNames>
<definedNames><definedName name="peak" refersTo="='Unit prices'!$B$2"/></definedNames>
<sheetDataSet><sheetData sheetId="0"/><sheetData sheetId="1">
<row r="1"><cell r="A1" t="str"><v>night</v></cell><cell r="B1"><v>0.25</v></cell></row>
<row r="2"><cell r="A2" t="str"><v>peak</v></cell><cell r="B2"><v>0.5</v></cell></row>
</sheetData></sheetDataSet></externalBook></externalLink>"""


def computed(cells, **options):
    """Values and problems by cell name. ``options`` are the workbook's for calculation."""
    book = workbook(cells)
    for name, value in options.items():
        setattr(book.calculation, name, value)
    return by_name(evaluate(Package.read(to_bytes(book))))


def by_name(found):
    return (
        {cell_name(*a[1:]): v for a, v in part.items()} for part in (found.values, found.problems)
    )


def linked(cells):
    def relation(kind, target, more=""):
        return f'<Relationship Id="link" Type="{RELATIONS}/{kind}" Target="{target}"{more}/>'

    files = parts(to_bytes(workbook(cells)))
    references = f'<externalReferences><externalReference xmlns:r="{RELATIONS}" r:id="link"/>'
    for part, end, added in (
        ("xl/workbook.xml", "<definedNames", references + "</externalReferences>"),
        ("xl/_rels/workbook.xml.rels", "</Rel", relation("externalLink", "externalLinks/1.xml")),
    ):
        files[part] = files[part].replace(end.encode(), (added + end).encode())
    path = relation(
        "externalLinkPath", "file:///C:\\Jobs\\My%20rates.xlsx", ' TargetMode="External"'
    )
    files["xl/externalLinks/1.xml"] = CACHE
    files["xl/externalLinks/_rels/1.xml.rels"] = f"<Relationships>{path}</Relationships>"
    return zipped(files)


def test_a_link_uses_its_cached_values_with_a_note(tmp_path):
    cells = {
        "A1": "=4000*'[1]Unit prices'!B1",
        "A2": "=VLOOKUP(\"PEAK\",'[1]Unit prices'!$A:$B,2,0)+'[1]Unit prices'!B9",
        "A3": "=[1]!peak*10",
        "A4": "=[1]Unread!A1",
        "A5": "=[1]!absent",
        "A6": "=SUMIF('[1]Unit prices'!B1:B2,0.5)",
    }
    path = save(tmp_path / "linked.xlsx", linked(cells))
    (report,) = xlcalc.recalc(path, tmp_path / "out")
    assert stored(tmp_path / "out" / "linked.xlsx") == {"A1": 1000, "A2": 0.5, "A3": 5, "A6": 0.5}
    assert [cell.cell for cell in report.cells] == ["A4", "A5", "A6"]
    assert any("My rates.xlsx" in note and "cached" in note for note in report.notes)


def test_a_damaged_link_lists_only_the_cells_that_need_it():
    files = parts(linked({"A1": "=[1]!peak", "A2": "=1+1"})) | {"xl/externalLinks/1.xml": "<cut"}
    values, problems = by_name(evaluate(Package.read(zipped(files))))
    assert (values["A2"], list(problems)) == (2, ["A1"])


def test_data_tables_of_each_kind_feed_the_model(tmp_path):
    cells = {"A1": 2, "A2": "=1+2", "A3": "=A1*10", "A4": "=A3+OFFSET(A1,1,0)^2"}
    cells |= {"D1": "=A4", "E1": "=UTILPHI(A1/10,3)", "C2": 5, "C3": 7}
    cells |= {"D2": DataTableFormula("D2:E3", r1="A1")}
    cells |= {"C6": "=A4", "D5": 1, "E5": 4, "D6": DataTableFormula("D6:E6", dtr="1", r1="A2")}
    cells |= {"C8": "=A4", "D8": 1, "E8": 2, "C9": 5, "C10": 6}
    cells |= {"D9": DataTableFormula("D9:E10", dt2D="1", dtr="1", r1="A1", r2="A2")}
    path = save(tmp_path / "tables.xlsx", workbook(cells | {"G1": "=SUM(D9:E10)+A4"}))
    (report,) = xlcalc.recalc(path, tmp_path / "out")
    values = stored(tmp_path / "out" / "tables.xlsx")
    expected = {"D2": 59, "D3": 79, "E3": xlcalc.UTILPHI(0.7, 3), "D6": 21, "E6": 36}
    expected |= {"D9": 35, "E9": 45, "D10": 46, "E10": 56, "A4": 29, "G1": 182 + 29}
    assert {cell: values[cell] for cell in expected} == pytest.approx(expected)
    assert report.status == "ok"
    assert b't="dataTable"' in parts(tmp_path / "out" / "tables.xlsx")["xl/worksheets/sheet1.xml"]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"D1": "=A1*RAND()"}, "RAND"),
        ({"C3": "=A1+1"}, "own input cell"),
        ({"D1": "=OFFSET(F1,A1,0)", "F8": "=MYMACRO()"}, "MYMACRO"),
        ({"D2": DataTableFormula("D2:D3", r1="A1", del1="1")}, "can't compute"),
    ],
)
def test_a_data_table_that_cannot_be_trusted_is_listed(cells, reason):
    table = {"A1": 2, "D1": "=A1*2", "C2": 5, "C3": 7, "D2": DataTableFormula("D2:D3", r1="A1")}
    _, problems = computed(table | {"G1": "=D3"} | cells)
    assert reason in problems["D3"].reason
    assert not problems["G1"].computed


def test_interest_on_the_mean_balance_of_many_periods_converges():
    cells, balance = {"A1": 1000, "E1": 0.06}, 1000
    for row in range(2, 152):
        cells |= {f"B{row}": f"=E$1*AVERAGE(A{row - 1},A{row})/12"}
        cells |= {f"A{row}": f"=A{row - 1}+B{row}-10"}
        balance = (balance * 1.0025 - 10) / 0.9975
    values, problems = computed(cells, iterate=True)
    assert (values["A151"], len(values), problems) == (pytest.approx(balance, rel=1e-10), 300, {})


def test_a_circle_may_divide_by_itself_and_call_our_functions():
    colebrook = "=1/(-2*LOG10(0.001/3.7+2.51/(1E5*SQRT(A1))))^2"
    values, problems = computed({"A1": colebrook, "B1": "=IFERROR(UTILPHI(B1,2),9)"}, iterate=True)
    assert values["A1"] == pytest.approx(0.022175, abs=1e-6)  # Moody's chart has 0.022
    assert (values["B1"], problems) == (pytest.approx(xlcalc.UTILPHI(values["B1"], 2)), {})


def test_a_data_table_over_a_circle():
    cells = {"A1": 0.05, "A2": "=1000+A3", "A3": "=A1*A2", "D1": "=A2", "C2": 0.2, "C3": 0.5}
    values, problems = computed(cells | {"D2": DataTableFormula("D2:D3", r1="A1")}, iterate=True)
    expected = [1000 / 0.95, 1250, 2000]
    assert ([values[f"D{n}"] for n in (1, 2, 3)], problems) == (pytest.approx(expected), {})


@pytest.mark.parametrize(
    ("formula", "options", "reason"),
    [
        ("=A1+1", {}, "doesn't converge"),
        ("=1-A1", {}, "doesn't converge"),
        ("=(A1+9)/2", {"iterateCount": 1}, "doesn't converge"),
        ("=A1/2+1/0", {}, "doesn't converge"),
        ("=IF(C1,5,A1)", {}, "another start"),
        ("=A1/2+MYMACRO()", {}, "MYMACRO"),
    ],
)
def test_a_circle_with_no_one_answer_is_listed(formula, options, reason):
    cells = {"A1": formula, "B1": "=A1*2", "A5": "=A5/2+1"}
    values, problems = computed(cells, iterate=True, **options)
    assert reason in problems["A1"].reason
    assert "B1" in problems
    assert options or (values["A5"], "A5" in problems) == (pytest.approx(2), False)


def with_spills(cells, spills):
    """Values and problems with iteration on. ``spills`` are the array formulas that are dynamic."""
    book = workbook(cells)
    book.calculation.iterate = True
    data = to_bytes(book)
    for cell in spills:
        data = edited(data, SHEET, f'<c r="{cell}"', f'<c r="{cell}" cm="1"')
    return by_name(evaluate(Package.read(data)))


@pytest.mark.parametrize("spills", [(), ("A2",), ("A2", "A3")])
def test_a_circle_through_arrays_and_a_data_table_over_it(spills):
    cells = {"A1": 100, "B1": 200, "C1": 400, "E1": 0.2, "E2": "=SUM(A3:C3)"}
    cells |= {"A2": ArrayFormula("A2:C2", "=E1*A3:C3"), "A3": ArrayFormula("A3:C3", "=A1:C1+A2:C2")}
    cells |= {"H1": "=C3", "G2": 0.5, "G3": 0.6, "H2": DataTableFormula("H2:H3", r1="E1")}
    values, problems = with_spills(cells, spills)
    expected = {"A2": 25, "B2": 50, "C2": 100, "A3": 125, "B3": 250, "C3": 500, "E2": 875}
    assert (values, problems) == (pytest.approx(expected | {"H1": 500, "H2": 800, "H3": 1000}), {})


@pytest.mark.parametrize("spills", [(), ("B2",)])
def test_a_circle_from_one_cell_of_an_array_to_the_next(spills):
    cells = {"A1": 1000, "B2": ArrayFormula("B2:D2", "=0.05*(A1:C1+B1:D1)")}
    cells |= {"B1": "=A1+B2", "C1": "=B1+C2", "D1": "=C1+D2"}
    values, problems = with_spills(cells, spills)
    assert (values["D1"], problems) == (pytest.approx(1000 * (1.05 / 0.95) ** 3), {})


@pytest.mark.parametrize(
    ("formula", "reason"),
    [("=A1:B1*{0.5,1}+1", "doesn't converge"), ("=A1/2+SEQUENCE(1,3)", "changed its size")],
)
def test_a_circle_through_a_spill_with_no_answer_is_listed(formula, reason):
    _, problems = with_spills({"A1": ArrayFormula("A1:B1", formula), "A2": "=B1"}, ["A1"])
    assert sorted(problems) == ["A1", "A2", "B1"]
    assert reason in problems["A1"].reason


def test_a_circle_that_needs_more_iterations_is_computed_and_doubtful():
    values, problems = computed({"A1": "=(A1+9)/2", "B1": "=A1*2"}, iterate=True, iterateCount=5)
    assert values == pytest.approx({"A1": 9, "B1": 18}, rel=1e-12)
    assert problems["B1"].computed
    assert "several recalculations" in problems["A1"].reason


def test_a_circle_that_creeps_for_ever_is_not_computed():
    _, problems = computed({"A1": "=A1+0.02/(1+A1*200)"}, iterate=True, iterateCount=2)
    assert not problems["A1"].computed


def test_a_balance_check_on_a_circle_is_exactly_zero():
    cells = {"A1": 3e9, "A2": "=A1+A3", "A3": "=0.3*A2", "A4": "=A2-A1/0.7", "A5": "=A4=0"}
    values, problems = computed(cells, iterate=True)
    assert (values["A4"], values["A5"], problems) == (0, True, {})


def test_a_latch_keeps_its_stored_value():
    files = parts(with_rows('<row r="1"><c r="A1"><f>IF(C1,5,A1)</f><v>7</v></c></row>'))
    files["xl/workbook.xml"] = files["xl/workbook.xml"].replace(b"<calcPr", b'<calcPr iterate="1"')
    values, _ = by_name(evaluate(Package.read(zipped(files))))
    assert values == {"A1": 7}


def test_a_kept_engine_gives_what_a_new_one_does():
    formulas = {
        "C1": "=IF(A1>0.5,UTILPHI(A2,3),SUM(A:A))",
        "C2": '=COUNTA(A1:A6)&A3&COUNTIF(A1:A6,"")',
        "C3": "=IFERROR(OFFSET(A1,1+(A4>0.5),0)*2,-1)",
        "C4": "=IFERROR(IRR(B1:B3),0)+C1",
        "C5": ArrayFormula("C5:D6", "=IFERROR(MMULT(A1:A2,TRANSPOSE(A5:A6)),0)"),
        "E1": ArrayFormula("E1:E3", "=UTILPHI(A4:A6,2)"),
        "F1": "=SUM(C5:D6)+ISBLANK(A6)+ISLOGICAL(A5)",
    }
    rng, books = random.Random(1), []
    for _ in range(25):
        odd = [None, None, "x", True, 1, "#N/A"]
        cells = {f"A{n}": rng.choice([rng.random()] * 12 + odd) for n in range(1, 7)}
        cells |= {"B1": -1, "B2": rng.random(), "B3": 1}
        books.append(Package.read(to_bytes(workbook(formulas | cells))))
    kept = [evaluate(book) for book in books]
    for book, found in zip(books, kept, strict=True):
        reuse.forget()
        assert evaluate(book) == found


def test_a_batch_loads_its_engine_once_and_keeps_one_workbook(monkeypatch):
    loads, load = [], Engine.__init__
    monkeypatch.setattr(Engine, "__init__", lambda *a: loads.append(1) or load(*a))
    reuse.forget()
    for number in range(1, 6):
        values, _ = computed({"A1": number, "B1": "=A1*2+UTILPHI(0,3)"})
        assert values == {"B1": 2 * number + 1}
    assert len(loads) == 1
    for number in range(3):
        computed({"B1": f"={number}+UTILPHI(0,3)"})
    gc.collect()
    assert sum(type(each) is Engine for each in gc.get_objects()) == 1


def test_a_row_hidden_in_the_next_workbook_is_seen():
    book = workbook({"A1": 1, "A2": 2, "A3": "=SUBTOTAL(109,A1:A2)"})
    for hidden, total in ((False, 3), (True, 1)):
        book.active.row_dimensions[2].hidden = hidden
        assert evaluate(Package.read(to_bytes(book))).values == {("Calc", 3, 1): total}


def test_a_filled_column_with_an_odd_formula_in_it():
    cells = {f"A{row}": row for row in range(1, 14)}
    cells |= {f"B{r}": f'=A{r}+A$1+SUM(A$1:A{r},{{1,2}})+LEN("A{r}")' for r in range(1, 13)}
    values, _ = computed(cells | {"B7": '=A8+A$1+SUM(A$1:A7,{1,2})+LEN("A7")'})
    expected = [r + 4 + r * (r + 1) / 2 + len(f"A{r}") + (r == 7) for r in range(1, 13)]
    assert list(values.values()) == expected


def test_large_arrays_that_feed_each_other_in_any_order():
    cells = {
        "A1": ArrayFormula("A1:A300", "=B1:B300+OFFSET(D1,0,-1,300)"),
        "B1": ArrayFormula("B1:B300", "=UTILPHI(C1:C300/300,3)"),
        "C1": ArrayFormula("C1:C300", "=ROW(G1:G300)*E1"),
        "F1": "=SUM(A2:A300)",
    }
    for scale in (1, 0.5):
        values, problems = computed(cells | {"E1": scale})
        levels = [row * scale for row in range(2, 301)]
        expected = sum(level + xlcalc.UTILPHI(level / 300, 3) for level in levels)
        assert (values["F1"], problems) == (pytest.approx(expected), {})


def test_a_data_table_over_a_circle_that_is_not_iterated_is_listed():
    cells = {"A1": 0, "A2": "=IF(A1>5,IFERROR(A2,1),A1)", "D1": "=A2", "C2": 3, "C3": 7, "C4": 9}
    _, problems = computed(cells | {"D2": DataTableFormula("D2:D4", r1="A1")})
    assert "circular" in problems["D4"].reason


def test_a_data_table_reads_another_without_computing_it_again():
    cells = {"A1": 1, "A2": 2, "D1": "=A1*A2", "C2": 5, "D2": DataTableFormula("D2", r1="A1")}
    cells |= {"D5": "=D2+A2", "C6": 7, "D6": DataTableFormula("D6", r1="A2")}
    values, problems = computed(cells)
    assert (values["D6"], problems) == (17, {})


def test_a_kept_call_is_made_again_only_for_other_arguments(monkeypatch):
    made = []
    monkeypatch.setattr(ONE_CALL, lambda _, given: made.append(given) or 1.0)
    reuse.forget()
    for first, other in ((1, 5), (1, 6), (True, 6)):
        computed({"A1": first, "A2": other, "B1": "=UTILPHI(A1,2)", "B2": "=UTILPHI(B1*1,3)+A2"})
    reuse.forget()
    assert repr(made) == "[[1.0, 2.0], [1.0, 3.0], [True, 2.0]]"


def test_a_spare_row_is_computed_once_its_cell_is_filled():
    for given, expected in ((None, 0), (4, 8), ("=2+1", 6), (None, 0)):
        cells = {"A1": given, "B1": '=IF(A1="",0,A1*2)'}
        assert evaluate(Package.read(to_bytes(workbook(cells)))).values["Calc", 1, 2] == expected
    given = evaluate(Package.read(to_bytes(workbook(cells))), constants={("Calc", 1, 1): 5.0})
    assert given.values["Calc", 1, 2] == 10


def test_a_long_array_of_empty_text_has_one_value():
    for text, count in (('""', 1), ('IF(ROW(A1:A2000)=9,1,"")', 2000)):
        book = workbook({"C1": ArrayFormula("C1:C2000", f"={text}")})
        assert len(evaluate(Package.read(to_bytes(book))).values) == count


def test_a_templates_formulas_are_compiled_once_for_all_runs(monkeypatch, tmp_path):
    monkeypatch.setenv("XLCALC_CACHE_DIR", str(tmp_path))
    package, found = Package.read(templates.build("sample")), []
    for _ in range(2):  # each as in a new process
        reuse.forget()
        compiler.compiler_for.cache_clear()
        found.append(evaluate(package))
        monkeypatch.setattr(compiler.Compiler, "_compile", None)
        monkeypatch.setattr(order, "_Search", None)
    assert found[0] == found[1]
    assert len(found[0].values) > 1000


def test_what_is_cached_of_a_template_follows_an_edited_formula(monkeypatch, tmp_path):
    monkeypatch.setenv("XLCALC_CACHE_DIR", str(tmp_path))
    package = Package.read(templates.build("sample"))
    part, cell = package.sheets["Load"], ("Load", 17, 11)
    sheet, formula = package.parts[part], b"INDEX(load_kw,K$5+1)*$B17"
    before = evaluate(package)
    package.parts[part] = sheet.replace(formula, b"2*" + formula)
    assert evaluate(package).values[cell] == 2 * before.values[cell] > 0
    package.parts[part] = sheet.replace(formula, b"COUNT(K16:K17)")  # only the order shows this
    assert "circular" in evaluate(package).problems[cell].reason
    assert not before.problems


def test_the_calls_of_a_filled_range_are_one_call_and_fail_alone(monkeypatch):
    given = [0.5, 1.25, -1, "x", None, "=1/0", 2.0]
    sheet = {f"A{row}": value for row, value in enumerate(given, 1)}
    together = sheet | {f"B{row}": f"=UTILPHI(A{row},3.77)" for row in range(1, 8)}
    values, _ = computed(together)
    for row in range(1, 8):
        alone, _ = computed(sheet | {f"B{row}": together[f"B{row}"]})
        expected = alone[f"B{row}"]
        is_number = isinstance(expected, float)
        assert values[f"B{row}"] == (pytest.approx(expected, 1e-14) if is_number else expected)
    made = []
    monkeypatch.setattr(ONE_CALL, lambda _, given: made.append(given) or [[0.25], [0.75]])
    values, _ = computed({"B1": "=UTILPHI(1,2)", "B2": "=UTILPHI(3,4)"})
    assert (made, values) == ([[[[1], [3]], [[2], [4]]]], {"B1": 0.25, "B2": 0.75})


def test_a_range_that_ends_at_an_index_needs_only_its_table():
    sheet = {"A1": "=1+1", "A2": "=2+1", "A3": "=3+1", "C1": "=SUM(A1:INDEX(A3:A4,B1))", "B1": 1}
    package = Package.read(to_bytes(workbook(sheet | {"E5": "=5+1"})))
    values, _ = by_name(evaluate(package, only=[Area("Calc", 1, 3, 1, 3)]))
    assert values == {"A1": 2, "A2": 3, "A3": 4, "C1": 9}
