"""Tables of results, as Markdown and CSV."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import Spread

Cell = str | float | Spread | None
Row = Sequence[Cell]


@dataclass(frozen=True)
class Table:
    """`name` is the CSV file's. The chart shows the columns in `plot`, which share a unit."""

    name: str
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    note: str = ""
    plot: Sequence[str] = ()


# What a section gives: tables, and remarks in plain text.
Block = Table | str


def printable(text: str) -> str:
    """Spells out control characters and the undecodable bytes of file names."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def number(value: float) -> str:
    if isinstance(value, int) or value >= 1000:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def markdown_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", printable(cell))
    if isinstance(cell, Spread):
        return f"{number(cell.median)} ({number(cell.least)} to {number(cell.most)})"
    return number(cell)


def markdown(block: Block) -> str:
    if isinstance(block, str):
        return markdown_cell(block) + "\n"
    rules = [
        "---" if any(isinstance(row[i], str) for row in block.rows) else "---:"
        for i in range(len(block.columns))
    ]
    rows = [block.columns, rules, *block.rows]
    lines = ["| " + " | ".join(map(markdown_cell, row)) + " |" for row in rows]
    note = ["", markdown_cell(block.note)] if block.note else []
    return "\n".join([f"### {block.title}", "", *lines, *note, ""])


def csv_cell(cell: str | float | None) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        # A spreadsheet would take these for formulas.
        return ("'" if cell.startswith(("=", "+", "-", "@")) else "") + printable(cell)
    return str(round(cell, 4))


def csv_columns(heading: str, cells: Sequence[Cell]) -> list[list[str]]:
    """One column with its heading, and two more for the extremes if it holds spreads."""
    medians = [cell.median if isinstance(cell, Spread) else cell for cell in cells]
    columns = [[heading, *map(csv_cell, medians)]]
    spreads = [cell if isinstance(cell, Spread) else None for cell in cells]
    if any(spreads):
        columns.append([f"{heading} min", *(csv_cell(s.least if s else None) for s in spreads)])
        columns.append([f"{heading} max", *(csv_cell(s.most if s else None) for s in spreads)])
    return columns


def write_csv(table: Table, folder: Path) -> None:
    columns = [
        column
        for i, heading in enumerate(table.columns)
        for column in csv_columns(heading, [row[i] for row in table.rows])
    ]
    with (folder / f"{table.name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(zip(*columns))
