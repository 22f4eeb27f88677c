"""An SVG bar chart, with a panel for each table that names columns to plot."""

from collections.abc import Iterable
from html import escape

from measure import Spread
from tables import Row, Table, number, printable

WIDTH = 900
MARGIN = 16
BARS_LEFT = 300
BARS_WIDTH = 520
LINE = 16
LABEL_LENGTH = 40
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"]


def text(x: float, top: int, content: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{top + 11}" {style}>{escape(printable(content))}</text>'


def box(x: float, top: int, width: float, series: int) -> str:
    colour = COLOURS[series % len(COLOURS)]
    return f'<rect x="{x}" y="{top}" width="{width:.1f}" height="{LINE - 3}" fill="{colour}"/>'


def bar(top: int, value: Spread, scale: float, series: int) -> list[str]:
    least, most = BARS_LEFT + value.least * scale, BARS_LEFT + value.most * scale
    return [
        box(BARS_LEFT, top, value.median * scale, series),
        f'<path d="M{least:.1f} {top + 6.5}H{most:.1f}" stroke="black"/>',
        text(most + 5, top, number(value.median)),
    ]


def label(row: Row) -> str:
    """The row's text, or its end if that is long."""
    whole = ", ".join(cell for cell in row if isinstance(cell, str))
    return whole if len(whole) <= LABEL_LENGTH else "…" + whole[1 - LABEL_LENGTH :]


def plotted(table: Table, row: Row) -> dict[int, Spread]:
    """The row's values, by the number of their series."""
    cells = (row[table.columns.index(column)] for column in table.plot)
    return {
        series: cell if isinstance(cell, Spread) else Spread.of([cell])
        for series, cell in enumerate(cells)
        if cell is not None and not isinstance(cell, str)
    }


def panel(table: Table, top: int) -> tuple[list[str], int]:
    """The elements, and where the next panel starts."""
    elements = [text(MARGIN, top, table.title, 'font-weight="bold"')]
    for series, column in enumerate(table.plot):
        top += LINE
        elements += [box(MARGIN, top, LINE - 3, series), text(MARGIN + LINE + 2, top, column)]
    top += 2 * LINE
    groups = [(label(row), values) for row in table.rows if (values := plotted(table, row))]
    longest = max((value.most for _, values in groups for value in values.values()), default=0)
    for name, values in groups:
        elements.append(text(BARS_LEFT - 8, top, name, 'text-anchor="end"'))
        for series, value in values.items():
            elements += bar(top, value, BARS_WIDTH / (longest or 1), series)
            top += LINE
        top += LINE // 2
    return elements, top + LINE


def svg(tables: Iterable[Table]) -> str:
    elements, height = [], MARGIN
    for table in tables:
        if table.plot:
            drawn, height = panel(table, height)
            elements += drawn
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        'font-family="sans-serif" font-size="12">'
    )
    background = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([opening, background, *elements, "</svg>", ""])
