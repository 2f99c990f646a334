"""A sweep's results as CSV, JSON and plots."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from fescf.files import prepare_folder, refuse_foreign, write_text, writing_to
from fescf.output.documents.writing import as_json, heading, prepare_document
from fescf.output.exports.spreadsheet import Cell, write_csv
from fescf.output.plots.figures import write_figures
from fescf.study.result import SweepResult
from fescf.study.variants.keys import Base

POINTS = "points"
_FIRST_COLUMNS = "point", "name", "status"


def prepare_sweep(folder: Path) -> Path:
    """Refuse a folder in which a user's file, such as the table of variants, would be replaced."""
    refuse_foreign(prepare_folder(folder) / "sweep.csv", ",".join(_FIRST_COLUMNS))
    prepare_document(folder, "sweep.json")
    return folder


def sweep_json(result: SweepResult) -> str:
    return as_json(heading(result) | asdict(result))


def write_sweep(result: SweepResult, base: Base, folder: Path) -> None:
    from fescf.output.sweep.plots import sweep_figure

    with writing_to(folder):
        rows = _rows(result)
        write_csv(folder / "sweep.csv", list(map(str, next(rows))), rows)
        write_text(folder / "sweep.json", sweep_json(result) + "\n")
        drawn = {key: figure for key in result.keys if (figure := sweep_figure(result, base, key))}
        stems = {"_".join(["sweep", *re.findall("[A-Za-z0-9]+", key)]): drawn[key] for key in drawn}
        paths = write_figures(stems, folder)
    if stale := sorted(path.name for path in folder.glob("sweep_*.png") if path not in paths):
        warnings.warn(f"In {folder}, but not part of this sweep: {', '.join(stale)}", stacklevel=3)


def _rows(result: SweepResult) -> Iterator[list[Cell]]:
    """The heading first."""
    factors, places = result.factors, result.places
    yield [
        *_FIRST_COLUMNS,
        *result.keys,
        *(f"{source}.{factor}" for source in ("fe", "empirical") for factor in factors),
        "invalid_formulas",
        *(f"Q.{place}" for place in places),
        *("accepted", "failure", "warnings", "not_assessed"),
    ]
    for index, point in enumerate(result.points, 1):
        yield [
            *(index, point.name, "failed" if point.failure else "done"),
            *map(point.values.get, result.keys),
            *(values.get(factor) for values in (point.fe, point.empirical) for factor in factors),
            " ".join(point.invalid),
            *map(point.Q.get, places),
            *(point.accepted, point.failure, " ".join(point.warnings), " ".join(point.not_assessed)),
        ]
