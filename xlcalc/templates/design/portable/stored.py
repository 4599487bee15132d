"""The Stored sheet: the formulas whose results are stored, and what is now out of date."""

from openpyxl.formula.tokenizer import Token, Tokenizer

from xlcalc.templates.design.portable.watched import watched
from xlcalc.templates.design.year import simulation
from xlcalc.templates.kit import Book, Column, Outdates, Sheet, add_table, formatting, styles
from xlcalc.templates.parts.messages import add_flag
from xlcalc.workbooks.addresses import Area, parse_area


def add_stored_sheet(book: Book, sheet: Sheet) -> None:
    """Finish the sheet. Call it once every other sheet is laid out."""
    sheet.heading("xlcalc's own results, for Checks")
    for figure in ("fraction", "saving"):
        call = f"=PVSIMULATE({simulation(figure)})"
        sheet.figure(figure.capitalize(), call, name=f"_stored_{figure}", format="#,##0.0000")
    _add_flags(sheet)
    _add_watches(book, sheet)
    _add_formulas(book, sheet)


def changed(*kinds: Outdates) -> str:
    """A formula for whether an input of any of these kinds has changed since the last fill."""
    return "+".join(f'COUNTIF(_changed,"{kind}")' for kind in kinds) + ">0"


def _add_flags(sheet: Sheet) -> None:
    """Names what ``design.staleness`` lists."""
    sheet.heading("What is out of date")
    hours = changed(Outdates.EVERYTHING)
    flows = changed(Outdates.MAPS)
    maps = changed(Outdates.EVERYTHING, Outdates.MAPS, Outdates.PRICES)
    add_flag(sheet, "The maps are", f"={maps}", "_maps_stale")
    add_flag(sheet, "The advice is", f"=OR(_maps_stale,{changed(Outdates.ADVICE)})",
             "_advice_stale")  # fmt: skip
    as_filled = f"=NOT(OR(_maps_stale,{changed(Outdates.PLAN)}))"
    add_flag(sheet, "The design is as it was filled", as_filled, "_as_filled")
    stale = f"=OR({hours},AND(_has_existing,{flows}),AND(_planned,NOT(_as_filled)))"
    add_flag(sheet, "Its results are out of date", stale, "_stale")
    first = f'INDEX(_watched,MATCH("{Outdates.EVERYTHING}",_changed,0))'
    cause = f'IF({hours},"an edit of "&{first},IF(_planned,"an edit, with the battery run to a '
    cause += 'stored plan,","an edit of the use or the settings, with a system there already,"))'
    sheet.remark("Because of", f'=IF(_stale,{cause},"")', name="_stale_cause")


def _add_watches(book: Book, sheet: Sheet) -> None:
    watches = watched(book)
    sheet.heading("The inputs; a range is summed up in one number")
    sheet.figure("Rounding allowed", 1e-10, name="_same_within", format="0E+00")
    numbers = "ABS({now}-{then})>_same_within*MAX(ABS({then}),1)"
    differs = (
        f"IF(COUNT({{now}},{{then}})=2,{numbers},OR(COUNT({{now}},{{then}})=1,{{now}}<>{{then}}))"
    )
    table = add_table(
        sheet,
        [
            Column("label", "Input", [w.label for w in watches], style=styles.LABEL,
                   name="_watched"),
            Column("now", "Now", [f"={w.formula}" for w in watches], name="_watched_now"),
            Column("then", "At the last fill", [None] * len(watches)),
            Column("outdates", "Outdates", [w.outdates.value for w in watches]),
            Column("changed", "Changed", f'=IF(IFERROR({differs},TRUE),{{outdates}},"")',
                   name="_changed"),
        ],
    )  # fmt: skip
    sheet.store("=_watched_now", table.first_row, table.positions["then"], table.rows)
    sheet.end_printing()


def _add_formulas(book: Book, sheet: Sheet) -> None:
    """Each is text, in which only names stand for cells, so that an inserted row moves nothing."""
    names, texts = [], []
    arguments: dict[Area, str] = {}
    for number, (cells, formula) in enumerate(book.stored(), 1):
        names.append(f"_stored_{number}")
        _name(book, names[-1], cells)
        _shade(book, cells)
        tokens = Tokenizer(formula).items
        for token in tokens:
            if token.subtype == Token.RANGE and (area := parse_area(token.value, cells.sheet)):
                token.value = arguments.setdefault(area, f"_argument_{len(arguments) + 1}")
        texts.append("".join(token.value for token in tokens))
    for area, name in arguments.items():
        _name(book, name, area)
    sheet.heading("What xlcalc fill computes, and the cells that it is for")
    table = add_table(
        sheet,
        [
            Column("name", "Cells", names, style=styles.LABEL),
            Column("formula", "Formula", texts, style=styles.LABEL),
        ],
    )
    for row in range(table.first_row, table.first_row + table.rows):
        sheet.cells.cell(row, 2).style = "Normal"  # so that it runs on to the right
    sheet.name("_stored_formulas", table.first_row, 1, table.rows, 2)


def _name(book: Book, name: str, area: Area) -> None:
    book.find(area.sheet).name(name, area.top, area.left, *area.shape)


def _shade(book: Book, area: Area) -> None:
    """Cells that have plain formulas of their own are not stored."""
    sheet = book.find(area.sheet)
    for (row, column), cell in sheet.cells._cells.items():
        if cell.value is None and area.holds((area.sheet, row, column)):
            formatting.restyle(sheet, row, column, fill=formatting.STORED)
