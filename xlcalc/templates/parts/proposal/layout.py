"""The pieces of a Proposal sheet: twelve equal columns, in pages that fit both A4 and Letter.

Every text is a formula, less its "=". Heights are in points.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.pagebreak import Break

from xlcalc.templates.kit import Book, Chart, Sheet, add_charts, formatting, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.proposal.figures import money
from xlcalc.templates.parts.proposal.wording import SHOWN, Lines, Topic, add_sentences, when
from xlcalc.templates.parts.proposal.words import phrase
from xlcalc.workbooks.pages import PAGE_PREFIX

COLUMNS = 12
PAGE_HEIGHT = 700
"""What Letter has between its margins. A4 has more."""
_COLUMN_WIDTH = 7.05
"""Twelve of them lie within A4's margins, so that no page is scaled."""
_LOGO_COLUMNS = 3
_LINE, _ROW = 12.2, 15
_GUTTER = Side("thick", color="FFFFFF")
_WHITE = DifferentialStyle(fill=PatternFill("solid", start_color="FFFFFF", end_color="FFFFFF"))
"""It has no border, since LibreOffice saves a conditional border as black."""
_RULED = DifferentialStyle(font=Font(), border=Border(bottom=Side("thin", color=styles.RULE)))


class Tile(NamedTuple):
    """A headline figure."""

    title: str
    figure: str
    caption: str


class PrintedColumn(NamedTuple):
    """A column of a printed table. Its title and rows are as a cell takes them, with any "="."""

    title: str
    width: int
    formulas: Sequence[str]
    is_text: bool = False


def field(title: str, width: int, rows: Sequence[str], is_text: bool = False) -> PrintedColumn:
    """A ``PrintedColumn`` of formulas that lack their "="."""
    return PrintedColumn(f"={title}", width, [f"={row}" for row in rows], is_text)


def add_proposal_sheet(book: Book, title: str) -> Sheet:
    """The sheet and its letterhead, which ends in any notice. ``title`` is a phrase's key."""
    purpose = "The pages for a client, in the language that is chosen on Inputs."
    sheet = book.sheet("Proposal", f"={phrase(title)}", purpose, (_COLUMN_WIDTH,) * COLUMNS)
    sheet.cells.unmerge_cells(area(2, 1, 1, COLUMNS, fixed=False))
    sheet.cells.print_options.horizontalCentered = True
    assert sheet.cells.oddFooter is not None
    sheet.cells.oddFooter.left.text = None
    sheet.cells.oddFooter.right.text = "&P / &N"
    formatting.restyle(sheet, 1, 1, size=24)
    sheet.cells.row_dimensions[1].height = 34
    sheet.row, last = 2, COLUMNS - _LOGO_COLUMNS
    client = when('client<>""', phrase("for_client", client="client"))
    write(sheet, 1, last, _joined(", ", client, "project", "_place"), 32, size=12,
           colour=styles.GREY, vertical="top")  # fmt: skip
    sheet.name("_logo", 1, last + 1, sheet.row, _LOGO_COLUMNS)
    sheet.row += 1
    installer = when('installer<>""', phrase("prepared_by", installer="installer"))
    reference = when('reference<>""', phrase("reference", reference="reference"))
    add_paragraph(sheet, _joined(" · ", installer, "installer_contact"), 2, styles.GREY)
    formatting.restyle(sheet, sheet.row - 1, 1, vertical="bottom")
    add_paragraph(sheet, _joined(" · ", reference, "_date", "_validity"), 1, styles.GREY)
    sheet.warning_row = sheet.row
    _add_notice(sheet)
    gap(sheet, 6)
    return sheet


def _joined(separator: str, *texts: str) -> str:
    """Those that aren't empty. Excel 2016 has no TEXTJOIN."""
    each = "&".join(when(f'{text}<>""', f'"{separator}"&{text}') for text in texts)
    return f"MID({each},{len(separator) + 1},999)"


def _add_notice(sheet: Sheet) -> None:
    write(sheet, 1, COLUMNS, "_notice", 29, bold=True, colour=formatting.ALERT)
    sheet.row += 1


def write(sheet: Sheet, first: int, last: int, text: str, height: float, **look: Any) -> None:
    """Text across columns of the current row. ``look`` is as for ``formatting.restyle``."""
    sheet.span(first, last, f"={text}", styles.TEXT)
    sheet.cells.row_dimensions[sheet.row].height = height
    formatting.restyle(sheet, sheet.row, first, **look)


@contextmanager
def page(sheet: Sheet, shown: str = SHOWN) -> Iterator[None]:
    """The rows that are added within it end a page. They are blank unless ``shown``."""
    breaks, start = sheet.cells.row_breaks, sheet.row
    is_first = f"{PAGE_PREFIX}1" not in sheet.cells.parent.defined_names  # type: ignore[union-attr]
    top = 1 if is_first else start
    if not is_first:
        breaks.append(Break(start - 1))
    yield
    for cells in sheet.cells.iter_rows(start, sheet.row - 1):
        for cell in cells:
            if cell.data_type == "f":
                cell.value = f"={when(shown, str(cell.value)[1:])}"
    formatting.where(
        sheet, area(start, 1, sheet.row - start, COLUMNS, fixed=False), f"NOT({shown})", _WHITE
    )
    sheet.name(f"{PAGE_PREFIX}{len(breaks.brk) + 1}", top, 1, sheet.row - top, COLUMNS)
    height = sum(sheet.cells.row_dimensions[row].height for row in range(top, sheet.row))
    assert height <= PAGE_HEIGHT, f"The page from row {top} is {height} points tall"


def gap(sheet: Sheet, points: float = 8) -> None:
    """A little white space."""
    sheet.cells.row_dimensions[sheet.row].height = points
    sheet.row += 1


def add_title(sheet: Sheet, text: str, first: int = 1, last: int = COLUMNS) -> None:
    """A section's title, over some of the columns."""
    sheet.span(first, last, f"={text}", styles.HEADING)
    _fit(sheet, first, is_text=True)
    sheet.cells.cell(sheet.row, first).border = Border(left=_GUTTER if first > 1 else None)
    formatting.where(
        sheet, area(sheet.row, first, fixed=False), _is_blank(sheet.row, first), _WHITE
    )
    sheet.tall(20)
    sheet.row += 1


def add_paragraph(sheet: Sheet, text: str, lines: int, colour: str = "") -> None:
    """Text, with room for so many lines."""
    write(sheet, 1, COLUMNS, text, lines * _LINE + 3, colour=colour)
    sheet.row += 1


def add_chart(sheet: Sheet, chart: Chart, height: float) -> None:
    """A chart across the page, over two rows, since one can be at most 409 points tall."""
    for row in (sheet.row, sheet.row + 1):
        sheet.cells.row_dimensions[row].height = height / 2
    add_charts(sheet, replace(chart, framed=False), rows=2)


def add_tiles(sheet: Sheet, tiles: Sequence[Tile]) -> None:
    """Headline figures, side by side. Narrow ones have room for another line above and below."""
    top, width = sheet.row, COLUMNS // len(tiles)
    more = _LINE if len(tiles) > 3 else 0
    for place, tile in enumerate(tiles):
        first = 1 + place * width
        lines = ((tile.title, 10, 18 + more), (tile.figure, 20, 27), (tile.caption, 8, 23 + more))
        for sheet.row, (text, size, height) in enumerate(lines, top):
            write(sheet, first, first + width - 1, text, height, size=size, bold=size > 8,
                   colour=styles.NAVY if size > 8 else styles.GREY, fill=formatting.PALE,
                   align="center")  # fmt: skip
            sheet.cells.cell(sheet.row, first).border = Border(left=_GUTTER if place else None)
        sheet.cells.cell(top + 1, first).alignment = Alignment("center", "center", shrinkToFit=True)
    sheet.row += 1
    gap(sheet, 6)


def add_lists(sheet: Sheet, *lists: tuple[str, Lines, int]) -> None:
    """Lists side by side: each has a title, its lines, and the columns that its labels take."""
    top, width = sheet.row, COLUMNS // len(lists)
    bottom = top
    for place, (title, lines, label_width) in enumerate(lists):
        sheet.row, first = top, 1 + place * width
        add_title(sheet, title, first, first + width - 1)
        labels, texts = (
            [lines.pick(cells, n) for n in range(1, lines.rows + 1)]
            for cells in (lines.labels, lines.texts)
        )
        fields = [field("", label_width, labels, True), field("", width - label_width, texts)]
        _add_rows(sheet, fields, first, 9, _ROW)
        bottom = max(bottom, sheet.row)
    sheet.row = bottom


def add_printed_table(
    sheet: Sheet,
    fields: Sequence[PrintedColumn],
    *,
    total: bool = False,
    title_lines: int = 1,
    row_height: float = _ROW,
) -> None:
    """A table across the page. With ``total``, its last row is bold."""
    first = 1
    for each in fields:
        sheet.span(first, first + each.width - 1, each.title, styles.COLUMN, lines=title_lines)
        _fit(sheet, first, each.is_text, wrap=title_lines > 1)
        first += each.width
    formatting.where(
        sheet, area(sheet.row, 1, 1, COLUMNS, fixed=False), _is_blank(sheet.row + 1, 1), _WHITE
    )
    sheet.row += 1
    _add_rows(sheet, fields, 1, 10, row_height)
    if total:
        for column in range(1, COLUMNS + 1):
            formatting.restyle(sheet, sheet.row - 1, column, bold=True)
    gap(sheet)


def _add_rows(
    sheet: Sheet, fields: Sequence[PrintedColumn], left: int, size: int, height: float
) -> None:
    """A row is ruled only while its first cell has text, so that no empty box is printed."""
    top = sheet.row
    for formulas in zip(*(each.formulas for each in fields), strict=True):
        first = left
        for each, formula in zip(fields, formulas, strict=True):
            write(sheet, first, first + each.width - 1, formula[1:], height, size=size)
            _fit(sheet, first, each.is_text)
            first += each.width
        sheet.row += 1
    rows = area(top, left, sheet.row - top, sum(each.width for each in fields), fixed=False)
    formatting.where(sheet, rows, f"NOT({_is_blank(top, left)})", _RULED)


def _is_blank(row: int, column: int) -> str:
    return f'${area(row, column, fixed=False)}=""'


def _fit(sheet: Sheet, column: int, is_text: bool, wrap: bool = False) -> None:
    """Indent a cell, so that no figure touches the next label, and shrink text that is too long."""
    sheet.cells.cell(sheet.row, column).alignment = Alignment(
        "left" if is_text else "right", "center", indent=1, wrapText=wrap, shrinkToFit=not wrap
    )


def add_terms(sheet: Sheet, wording: Sheet, topics: Sequence[Topic]) -> None:
    """What was assumed, and the place to sign."""
    wording.heading("What is assumed")
    add_title(sheet, phrase("assumptions"))
    top = sheet.row
    for title, lines, sentences in topics:
        height = lines * _LINE + 5
        write(sheet, 3, COLUMNS, add_sentences(wording, title, sentences), height, indent=1)
        label = when(f"NOT({_is_blank(sheet.row, 3)})", phrase(title))
        write(sheet, 1, 2, label, height, size=9, bold=True, colour=styles.NAVY, indent=1)
        sheet.row += 1
    rows = area(top, 1, len(topics), COLUMNS, fixed=False)
    formatting.where(sheet, rows, f"NOT({_is_blank(top, 1)})", _RULED)
    gap(sheet)
    add_title(sheet, phrase("acceptance"))
    terms = ["_validity", phrase("by_signing", price=money("_cost"))]
    add_paragraph(sheet, add_sentences(wording, "acceptance", terms), 4)
    _add_notice(sheet)
    gap(sheet, 40)
    for first, last, key in ((1, 5, "client_signs"), (8, COLUMNS, "installer_signs")):
        write(sheet, first, last, phrase(key), _ROW, size=9, colour=styles.GREY, vertical="top")
        signed_on = area(sheet.row - 1, first, 1, last - first + 1, fixed=False)
        line = DifferentialStyle(font=Font(), border=Border(bottom=Side("thin", color=styles.GREY)))
        formatting.where(sheet, signed_on, SHOWN, line)
    sheet.row += 1
