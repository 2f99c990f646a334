"""The load file. Moments in N·m, forces in N."""

from typing import Annotated, Literal

from pydantic import Field

from fescf.inputs.reader import FORMAT_VERSION, FormatVersion, Source, read_table
from fescf.inputs.table import NonNegative, Table

Cycle = Literal["four-stroke", "two-stroke"]
EngineType = Literal["trunk-piston", "crosshead"]
HalfRange = Annotated[NonNegative, Field(le=1e12)]


class Engine(Table):
    cycle: Cycle
    type: EngineType


class Alternating(Table):
    """Half ranges over one working cycle (M53 2.1.2, 2.2.2)."""

    web_bending_moment: HalfRange  # M_BRFN
    web_radial_force: HalfRange  # Q_RFN
    oil_bore_bending_moment: HalfRange | None = None  # M_BON; needed only with an oil bore
    torque: HalfRange  # M_TN


class Loads(Table):
    format_version: FormatVersion = FORMAT_VERSION
    engine: Engine
    alternating: Alternating


def read_loads(source: Loads | Source) -> Loads:
    """Read a load file, or a mapping with the same keys. Raises InputError."""
    return source if isinstance(source, Loads) else read_table(Loads, source)
