"""Results as HTML tables, which a notebook shows in place of their repr."""

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.verdict import Assessment
from fescf.output.tables import assessment as assessment_tables
from fescf.output.tables import engine as engine_tables
from fescf.output.tables import terminal
from fescf.output.tables.sheet import Sheet

if TYPE_CHECKING:
    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads

_SIDES = {"l": "left", "r": "right"}


def result_html(result: "ScfResult | Assessment | EngineLoads | StaticResult") -> str:
    name = result.crank.name
    if isinstance(result, Assessment):
        return sheets_html(
            name, terminal.sheets(result), result.warnings, assessment_tables.verdict_line(result)
        )
    if isinstance(result, ScfResult):
        alarm = terminal.UNTRUSTWORTHY if result.fe.faults else ""
        return sheets_html(name, terminal.sheets(result), (*result.fe.faults, *result.fe.warnings), alarm)
    from fescf.engine.result import EngineLoads

    if isinstance(result, EngineLoads):
        return sheets_html(name, engine_tables.engine_sheets(result), result.warnings)
    return sheets_html(name, engine_tables.static_sheets(result), result.warnings)


def sheets_html(name: str, sheets: Iterable[Sheet], warnings: Iterable[str], verdict: str = "") -> str:
    parts = [f"<h3>{escape(name)}</h3>"]
    parts += [f"<p><strong>{escape(verdict)}</strong></p>"] if verdict else []
    parts += [f"<p>Warning: {escape(warning)}</p>" for warning in warnings]
    parts += map(_table, sheets)
    # These classes keep MathJax from reading a $ in a name as the start of a formula.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _table(sheet: Sheet) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        pairs = zip(cells, sheet.align, strict=True)
        inner = (f'<{tag} style="text-align:{_SIDES[side]}">{escape(cell)}</{tag}>' for cell, side in pairs)
        return f"<tr>{''.join(inner)}</tr>"

    body = "\n".join(row(cells, "td") for cells in sheet.rows)
    notes = "<br>".join(map(escape, sheet.notes))
    return (
        f"<h4>{escape(sheet.title)}</h4>\n"
        f"<table><thead>{row(sheet.header, 'th')}</thead><tbody>\n{body}\n</tbody></table>"
    ) + (f"\n<p><small>{notes}</small></p>" if notes else "")
