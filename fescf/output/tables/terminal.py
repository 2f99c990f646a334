"""Results as tables in a terminal of 80 columns."""

import sys
from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.verdict import Assessment
from fescf.output.documents.result import fe_part_of
from fescf.output.tables import assessment as assessment_tables
from fescf.output.tables import factors as factor_tables
from fescf.output.tables.sheet import ALARMS, Sheet

UNTRUSTWORTHY = "UNTRUSTWORTHY: these FE factors must not be used."


def sheets(result: ScfResult | Assessment) -> Iterator[Sheet]:
    scf = fe_part_of(result)
    yield from factor_tables.range_sheets(result.crank)
    if scf:
        yield from factor_tables.mesh_sheets(result.crank, scf.fe)
        yield factor_tables.peak_sheet(scf.fe)
    yield from factor_tables.comparison_sheets(result.crank, scf.fe if scf else None)
    if isinstance(result, Assessment):
        for topic in assessment_tables.SHEETS:
            yield from topic(result)


def print_result(result: ScfResult | Assessment) -> None:
    if isinstance(result, Assessment):
        verdict = assessment_tables.verdict_line(result), "bold green" if result.accepted else "bold red"
        print_sheets(result.crank.name, sheets(result), result.warnings, verdict)
    else:
        alarm = UNTRUSTWORTHY, "bold red"
        print_sheets(
            result.crank.name, sheets(result), result.fe.warnings, alarm if result.fe.faults else None
        )


def print_sheets(
    name: str, tables: Iterable[Sheet], warnings: Iterable[str], closing: tuple[str, str] | None = None
) -> None:
    """`closing` is a last line and its style."""
    # Rich exits 1 on a closed pipe, so it only renders, and the text is written here.
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = 80
    with console.capture() as captured:
        console.print(name, style="bold")
        for sheet in tables:
            print_sheet(console, sheet)
        for warning in warnings:
            console.print(f"\nWarning: {warning}", style="yellow")
        if closing:
            # Unbroken, so that whoever picks out this line gets its reservations too.
            console.print("\n" + closing[0], style=closing[1], soft_wrap=True)
    sys.stdout.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))
    sys.stdout.flush()


def print_sheet(console: Console, sheet: Sheet) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading, align in zip(sheet.header, sheet.align, strict=True):
        table.add_column(Text(heading), justify="left" if align == "l" else "right", overflow="fold")
    for row in sheet.rows:
        table.add_row(*(Text(cell, style="red" if cell.startswith(ALARMS) else "") for cell in row))
    console.print(f"\n{sheet.title}", style="bold")
    console.print(table)
    for note in sheet.notes:
        console.print(note)
