"""Results as HTML tables, which a notebook shows in place of their repr."""

from collections.abc import Iterable
from html import escape

from fescf.output.tables.sheet import Sheet, Summary

_SIDES = {"l": "left", "r": "right"}


def summary_html(summary: Summary) -> str:
    parts = [f"<h3>{escape(summary.name)}</h3>"]
    parts += [f"<p><strong>{escape(summary.verdict)}</strong></p>"] if summary.verdict else []
    parts += [f"<p>Warning: {escape(warning)}</p>" for warning in summary.warnings]
    parts += map(_table, summary.sheets)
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
