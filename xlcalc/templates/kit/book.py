"""A template workbook: its sheets, its About page, its properties and its print set-up."""

import io
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Font
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.properties import PageSetupProperties

from xlcalc.templates.kit import addin, styles
from xlcalc.templates.kit.arrays import finish_arrays, formula_cells, formula_text
from xlcalc.templates.kit.cautions import literal
from xlcalc.templates.kit.names import undefined_names
from xlcalc.templates.kit.sheet import Sheet, area
from xlcalc.version import FORMAT_VERSION, VERSION
from xlcalc.workbooks.addresses import Area, parse_area
from xlcalc.workbooks.package import Package

_WITH_ADDIN = (
    "To change inputs and see new results, install the add-in (xlcalc addin install), or save the "
    "file and run xlcalc recalc on it. With no add-in, a result that is recalculated shows #NAME?. "
    "LibreOffice recalculates many of them as it opens the file."
)
_WITH_LAMBDAS = (
    "This workbook is portable: its functions are named LAMBDAs, so it needs nothing installed in "
    "Excel 365 or 2024. Older Excel and LibreOffice have no LAMBDA, and show errors."
)
_PLAIN = (
    "This workbook is portable: it has plain formulas alone, so it needs nothing installed in "
    "Excel 2016 or later, or in LibreOffice."
)
_SHEETS_OF_INPUTS = ("Inputs", "Tariff", "Meter", "Hourly")


class Book:
    """Sheets are added in their order, after About. ``cells`` is the openpyxl workbook."""

    def __init__(self, name: str, title: str, portable: bool = False) -> None:
        self.name, self.title, self.portable = name, title, portable
        self.cells = Workbook()
        self.cells.remove(self.cells.worksheets[0])
        # The default font sets the unit of every column's width. openpyxl has no call for it.
        font = Font(name=styles.FONT, size=11)
        self.cells._fonts = IndexedList([font])  # type: ignore[attr-defined]
        self.cells._named_styles["Normal"].font = font  # type: ignore[attr-defined]
        for style in styles.named_styles():
            self.cells.add_named_style(style)
        # Calculating on opening turns stored results to #NAME? where there is no add-in.
        self.calculate_on_opening = False
        self.opens_on = "Results"
        self.calls_functions = True
        """False for a workbook of plain formulas. Set it before any sheet is added."""
        self.without_addin = addin.USE_RECALC
        """What to do instead of installing the add-in."""
        self._sheets: list[tuple[Sheet, str]] = []

    def sheet(
        self,
        name: str,
        title: str,
        purpose: str,
        widths: Sequence[float],
        *,
        label_span: int = 1,
        landscape: bool = False,
    ) -> Sheet:
        """Add a sheet that prints one page wide. ``purpose`` shows under its title and on About."""
        cells = self.cells.create_sheet(name)
        cells.sheet_view.showGridLines = False
        cells.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        cells.page_setup.orientation = "landscape" if landscape else "portrait"
        cells.page_setup.paperSize = cells.PAPERSIZE_A4
        cells.page_setup.fitToHeight = 0
        margins = cells.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.7, 0.35
        assert cells.oddFooter is not None
        cells.oddFooter.left.text = f"{self.title}: &A"
        cells.oddFooter.right.text = "Page &P of &N"
        sheet = Sheet(cells, widths, label_span)
        sheet.stores_calls = not self.calls_functions
        sheet.put(1, 1, title, styles.TITLE)
        sheet.tall(26)
        sheet.row += 1
        sheet.text(purpose)
        self._sheets.append((sheet, purpose))
        return sheet

    def about(self, purpose: str, sections: dict[str, Sequence[str]], use: str = "") -> None:
        """Add the About sheet. Call it last, since it lists the others.

        ``use`` says how to use a workbook that has no inputs.
        """
        others = sorted(self._sheets, key=lambda added: self.cells.index(added[0].cells))
        sheet = self.sheet("About", self.title, purpose, (23, 79))
        if self.opens_on == "Results":  # an arranged workbook keeps About last
            self.cells.move_sheet(sheet.cells, -len(others))
        sheet.heading("How to use it")
        if not use:
            sheet.span(1, 1, "Input", styles.TEXT_INPUT)
            sheet.span(2, 2, "Change only cells like this one. The rest follow.", styles.TEXT)
            sheet.row += 1
        with_functions = _WITH_LAMBDAS if self.portable else _WITH_ADDIN
        sheet.text(use or (with_functions if self.calls_functions else _PLAIN))
        sheet.heading("Sheets")
        for other, summary in others:
            sheet.remark(other.cells.title, summary)
        for heading, paragraphs in sections.items():
            sheet.heading(heading)
            for paragraph in paragraphs:
                sheet.text(paragraph)
        sheet.heading("This file")
        sheet.remark("Template", self.name)
        sheet.remark("Format version", str(FORMAT_VERSION))
        sheet.remark("Computed by xlcalc", VERSION, name="xlcalc_version")
        if self.calls_functions:
            sheet.remark("A test call, which gives 1", addin.PROBE, name="_probe")

    def arrange(self, front: Sequence[str], workings: Sequence[str]) -> None:
        """Put sheets first, in this order: those that a person uses, then the workings.

        Each kind has its own tab colour, and the workbook opens on the first sheet.
        """
        for place, name in enumerate([*front, *workings]):
            cells = self.cells[name]
            self.cells.move_sheet(cells, place - self.cells.index(cells))
            cells.sheet_properties.tabColor = styles.FRONT_TAB if name in front else styles.RULE
        self.opens_on = front[0]

    def find(self, name: str) -> Sheet:
        """A sheet that has been added."""
        return next(sheet for sheet, _ in self._sheets if sheet.cells.title == name)

    def area(self, name: str) -> Area:
        """The cells of a defined name."""
        found = parse_area(self.cells.defined_names[name].attr_text)
        assert found is not None
        return found

    def cell(self, name: str) -> Cell:
        """The first cell of a defined name."""
        found = self.area(name)
        cell = self.cells[found.sheet].cell(found.top, found.left)
        assert isinstance(cell, Cell)
        return cell

    def stored(self) -> list[tuple[Area, str]]:
        """Each formula whose results ``fill`` stores, with its cells."""
        return [stored for sheet, _ in self._sheets for stored in sheet.stored]

    def formulas(self) -> list[str]:
        """The text of every formula in a cell."""
        return [formula_text(c) for sheet in self.cells.worksheets for c in formula_cells(sheet)]

    def to_bytes(self) -> bytes:
        """The xlsx file, with no stored values."""
        for sheet, _ in self._sheets:
            if not sheet.cells.print_area:
                sheet.cells.print_area = area(1, 1, sheet.row - 1, len(sheet.widths))
        if self.calls_functions:
            self._warn_of_missing_functions()
        lambdas = self.calls_functions and self.portable
        volatile = not self.calls_functions or (self.calculate_on_opening and not lambdas)
        finish_arrays(self.cells, volatile=volatile, lambdas=lambdas)
        if undefined := undefined_names(self.cells):
            raise NameError(f"The {self.name} template doesn't define {sorted(undefined)}")
        self.cells.active = self.cells[self.opens_on]
        for cells in self.cells:
            cells.sheet_view.tabSelected = cells is self.cells.active
        self.cells.properties.title, self.cells.properties.creator = self.title, "xlcalc"
        recorded = {"template": self.name, "format": str(FORMAT_VERSION), "version": VERSION}
        for key, value in recorded.items():
            custom = self.cells.custom_doc_props
            custom.append(StringProperty(name=f"xlcalc_{key}", value=value))
        self.cells.calculation.fullCalcOnLoad = self.calculate_on_opening
        self.cells.calculation.calcId = 191029
        stream = io.BytesIO()
        self.cells.save(stream)
        package = Package.read(stream.getvalue())
        for path in package.sheets.values():
            # openpyxl calls a blank cell a number, as Excel doesn't, and some readers then see 0.
            package.parts[path] = package.parts[path].replace(b' t="n"', b"")
        return package.to_bytes()

    def _warn_of_missing_functions(self) -> None:
        text = addin.NO_LAMBDA if self.portable else addin.NO_ADDIN.format(other=self.without_addin)
        first = self.cells.sheetnames[0]
        shown_on = (first, self.opens_on, "Results", "Sizing", *_SHEETS_OF_INPUTS)
        for sheet, _ in self._sheets:
            if sheet.cells.title in shown_on:
                addin.add_warning(
                    sheet, literal(text), unless=addin.FUNCTIONS_WORK, length=len(text)
                )
        addin.withhold_cautions(self.cells)
