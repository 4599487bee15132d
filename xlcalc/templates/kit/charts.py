"""Native charts of a table's columns."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from openpyxl.chart import AreaChart, BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties

from xlcalc.templates.kit import styles
from xlcalc.templates.kit.sheet import Sheet
from xlcalc.templates.kit.tables import PlacedTable

Kind = Literal["line", "bar", "stacked", "area", "scatter"]
_LINE_WIDTH = 22000
"""[EMU]."""


@dataclass(frozen=True)
class Chart:
    """``x``, ``series`` and ``lines`` are column keys; the legend shows the columns' titles."""

    kind: Kind
    """``area`` is stacked too, and ``scatter`` joins its points over a numeric axis."""
    title: str
    table: PlacedTable
    x: str
    series: Sequence[str]
    x_title: str = ""
    y_title: str = ""
    _: KW_ONLY
    lines: Sequence[str] = ()
    """Drawn as lines over bars or areas."""
    y_format: str = "General"
    y_max: float | None = None
    label_every: int | None = None
    right: Sequence[str] = ()
    """Drawn as dashed lines against a second axis, which ``right_title`` names."""
    right_title: str = ""
    colours: Sequence[str] = styles.SERIES_COLOURS
    """For ``series``, ``lines`` and ``right``, in that order."""
    legend: Sequence[str] | None = ()
    """In the same order, the addresses of cells to show in place of the columns' titles. None
    shows no legend."""
    framed: bool = True
    labelled: bool = False
    """Each bar has its figure over it, in its cell's format, in place of an axis."""
    signed: bool = False
    """The bars may be negative. The axis of any other bars or areas starts at 0."""
    baseline: str = ""
    """A column of zeros, drawn as an unseen line. It keeps 0 on a ``signed`` axis."""


def add_charts(sheet: Sheet, *charts: Chart, rows: int = 16) -> None:
    """Draw charts side by side across the sheet, over its next ``rows`` rows."""
    edges = [sum(sheet.widths[:column]) for column in range(len(sheet.widths) + 1)]

    def nearest_edge(share: float) -> int:
        return min(range(len(edges)), key=lambda at: abs(edges[at] - share * edges[-1]))

    for place, chart in enumerate(charts):
        drawn = _draw(chart)
        left, right = nearest_edge(place / len(charts)), nearest_edge((place + 1) / len(charts))
        drawn.anchor = TwoCellAnchor(
            _from=AnchorMarker(col=left, row=sheet.row - 1, rowOff=40000),
            to=AnchorMarker(col=right, row=sheet.row + rows - 1),
        )
        sheet.cells.add_chart(drawn)
    sheet.row += rows


def _draw(chart: Chart) -> Any:
    drawn = _frame(chart.kind)
    _add_series(drawn, chart, chart.series, 0)
    if chart.lines:
        over = LineChart()
        _add_series(over, chart, chart.lines, len(chart.series))
        drawn += over
    if chart.baseline:
        _add_baseline(drawn, chart)
    if chart.right:
        drawn += _against_right_axis(chart)
    drawn.roundedCorners = False
    frame = LineProperties(solidFill=styles.RULE) if chart.framed else LineProperties(noFill=True)
    drawn.graphical_properties = GraphicalProperties(ln=frame)
    _entitle(drawn, chart.title, 1100)
    for axis, title in ((drawn.x_axis, chart.x_title), (drawn.y_axis, chart.y_title)):
        axis.delete = False  # openpyxl's default hides the axes in Excel
        axis.txPr = _small_text()
        _entitle(axis, title, 900)
    drawn.x_axis.majorGridlines, drawn.x_axis.tickLblPos = None, "low"
    if chart.label_every:
        drawn.x_axis.tickLblSkip = drawn.x_axis.tickMarkSkip = chart.label_every
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E6E6E6"))
    drawn.y_axis.number_format, drawn.y_axis.scaling.max = chart.y_format, chart.y_max
    drawn.y_axis.numFmt.sourceLinked = False
    if chart.kind in ("bar", "stacked", "area") and not chart.signed:
        # Left to itself, an axis starts just under values that are alike, and magnifies them.
        drawn.y_axis.scaling.min = 0
    drawn.legend.position, drawn.legend.overlay = "b", False
    drawn.legend.txPr = _small_text()
    if chart.legend is None or len(chart.series) + len(chart.lines) + len(chart.right) == 1:
        drawn.legend = None
    if chart.labelled:
        _label_bars(drawn)
    return drawn


def _add_baseline(drawn: Any, chart: Chart) -> None:
    line: Any = LineChart()
    _add_series(line, chart, [chart.baseline], 0)
    line.series[0].graphicalProperties.ln = LineProperties(noFill=True)
    drawn.legend.legendEntry = [LegendEntry(len(chart.series) + len(chart.lines), delete=True)]
    drawn += line


def _label_bars(drawn: Any) -> None:
    drawn.y_axis.delete, drawn.y_axis.majorGridlines = True, None
    for series in drawn.series:
        series.dLbls = DataLabelList(
            txPr=_small_text(), dLblPos="outEnd", showVal=True, showSerName=False,
            showCatName=False, showLegendKey=False, showPercent=False,
        )  # fmt: skip


def _against_right_axis(chart: Chart) -> Any:
    drawn: Any = LineChart()
    _add_series(drawn, chart, chart.right, len(chart.series) + len(chart.lines))
    for series in drawn.series:
        series.graphicalProperties.ln.prstDash = "sysDash"
    across, up = drawn.x_axis, drawn.y_axis
    across.axId, across.crossAx, across.delete = 500, 200, True
    up.axId, up.crossAx, up.delete = 200, 500, False
    up.axPos, up.crosses, up.majorGridlines, up.scaling.min = "r", "max", None, 0
    up.txPr = _small_text()
    up.number_format = chart.y_format
    up.numFmt.sourceLinked = False
    _entitle(up, chart.right_title, 900)
    return drawn


def _frame(kind: Kind) -> Any:
    if kind == "bar":
        return BarChart(gapWidth=60, varyColors=False)
    if kind == "stacked":
        return BarChart(grouping="stacked", overlap=100, gapWidth=40, varyColors=False)
    if kind == "area":
        return AreaChart(grouping="stacked", varyColors=False)
    if kind == "line":
        return LineChart(varyColors=False)
    return ScatterChart(scatterStyle="lineMarker", varyColors=False)


def _add_series(drawn: Any, chart: Chart, keys: Sequence[str], first_colour: int) -> None:
    table = chart.table

    def cells(key: str) -> Reference:
        at, last = table.positions[key], table.first_row + table.rows - 1
        return Reference(table.sheet.cells, at, table.first_row, at, last)

    for number, key in enumerate(keys, first_colour):
        if isinstance(drawn, ScatterChart):
            series = Series(cells(key), cells(chart.x))
        else:
            series = Series(cells(key))
            series.cat = AxDataSource(strRef=StrRef(table.range(chart.x)))
        title = table.sheet.reference(table.title_row, table.positions[key])
        series.tx = SeriesLabel(StrRef(chart.legend[number] if chart.legend else title))
        colour = chart.colours[number % len(chart.colours)]
        if isinstance(drawn, LineChart | ScatterChart):
            series.graphicalProperties = GraphicalProperties(
                ln=LineProperties(solidFill=colour, w=_LINE_WIDTH)
            )
            series.marker.symbol, series.smooth = "none", False
        else:
            series.graphicalProperties = GraphicalProperties(solidFill=colour)
            series.invertIfNegative = False
        drawn.series.append(series)


def _font(size: int, bold: bool = False) -> ParagraphProperties:
    face = Font(typeface=styles.FONT)
    return ParagraphProperties(defRPr=CharacterProperties(sz=size, b=bold, latin=face))


def _small_text() -> RichText:
    return RichText(p=[Paragraph(pPr=_font(900), endParaRPr=CharacterProperties())])


def _entitle(owner: Any, title: str, size: int) -> None:
    if title:
        owner.title = title
        owner.title.overlay = False
        paragraph = owner.title.tx.rich.p[0]
        paragraph.pPr = _font(size, bold=size > 1000)
