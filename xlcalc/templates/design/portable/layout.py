"""The sheets that a portable design has in place of the simulation."""

from xlcalc.inputs.tariffs.rows import HEADER
from xlcalc.templates.design.inputs import RECORDS
from xlcalc.templates.design.portable import billing, totals
from xlcalc.templates.design.portable.stored import add_stored_sheet
from xlcalc.templates.design.year import Simulated
from xlcalc.templates.kit import Book, Outdates, PlacedTable
from xlcalc.templates.kit.inputs import grey_out

WORKINGS = ("Hours", "Flows", "Billing", "Stored")
LIMITS = (
    "The sizes, the battery's settings, the yearly use, the prices and the finance are live. The "
    "array's output per kW, the load's shape, the tariff's hours, a planned dispatch and all of "
    "Sizing are stored by xlcalc fill. A red line says when an edit has made them out of date.",
)


def add_workings(book: Book, hours: PlacedTable, year: Simulated) -> None:
    """Add Flows, Billing and Stored, and give the tables of the year their formulas."""
    flows = totals.add_flows(book, hours)
    billing.add_billing(book, hours)
    sheet = book.sheet(
        "Stored",
        "What is stored",
        "Grey cells in the workings hold what xlcalc fill worked out. Here each input that they "
        "rest on stands beside its value at that time.",
        (36, 32, 32, 11, 11),
    )
    totals.write_year(year, hours, flows, sheet)
    add_stored_sheet(book, sheet)
    _grey_out_what_only_fill_follows(book)


def _grey_out_what_only_fill_follows(book: Book) -> None:
    for record in RECORDS.values():
        if record.outdates == Outdates.EVERYTHING:
            grey_out(book, book.area(record.name))
    grey_out(book, book.area("_meter_export"))
    tariff = book.area("tariff")
    price = tariff.left + HEADER.index("price")
    grey_out(book, tariff._replace(right=price - 1))
    grey_out(book, tariff._replace(left=price + 1))
