"""A number that the other inputs contradict. Such checks run when computing, so that old files still open."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fescf.errors import InputError

Range = tuple[float, float]
_LBF, _KGF = 4.448222, 9.80665  # N


@dataclass(frozen=True)
class Doubt:
    text: str  # names the key, the value, what the other inputs imply, and the mend
    impossible: bool = False  # a refusal; else a warning


def refuse(doubts: Iterable[Doubt]) -> None:
    if faults := dict.fromkeys(doubt.text for doubt in doubts if doubt.impossible):
        raise InputError("\n".join(faults))


@dataclass(frozen=True)
class Quantity:
    unit: str = ""
    others: dict[str, float] = field(default_factory=dict)  # the units mistaken for it, each in `unit`

    def check(
        self,
        key: str,
        value: float | None,
        basis: str,
        usual: Range,
        scale: float = 1,
        possible: Range = (0, math.inf),
        otherwise: str = "",
    ) -> Iterator[Doubt]:
        """`usual` and `possible` are multiples of `scale`, which follows from what `basis` names."""
        low, high = usual[0] * scale, usual[1] * scale
        if value is None or low <= abs(value) <= high:
            return
        impossible = not possible[0] * scale <= abs(value) <= possible[1] * scale
        span = f"{_rounded(low)} to {_rounded(high)}" if low else f"up to {_rounded(high)}"
        fitting = {
            name: value * size for name, size in self.others.items() if low <= abs(value * size) <= high
        }
        middle = math.sqrt(low * high) or high
        likely = sorted(fitting, key=lambda name: abs(math.log(abs(fitting[name]) / middle)))[:2]
        guess = " or ".join(f"in {name} (then write {fitting[name]:.4g})" for name in likely)
        yield Doubt(
            f"{key} = {value:g} is {'impossible' if impossible else 'unlikely'}: {basis} implies "
            f"{f'{span} {self.unit}'.strip()}. {f'It may be {guess}. ' if guess else ''}"
            f"{'Correct' if impossible else 'Check'} it{f', {otherwise}' if otherwise else ''}.",
            impossible,
        )


def _rounded(limit: float) -> str:
    return f"{float(f'{limit:.3g}'):g}"


NUMBER = Quantity()
RATIO = Quantity(others={"per cent": 0.01})
LENGTH = Quantity("mm", {"µm": 1e-3, "cm": 10, "inches": 25.4, "m": 1e3})
ANGLE = Quantity("degrees", {"radians": math.degrees(1)})
SPEED = Quantity("r/min", {"rev/s": 60, "rad/s": 30 / math.pi})
MASS = Quantity("kg", {"g": 1e-3, "N": 1 / _KGF, "lb": 0.453592, "tonnes": 1e3})
FORCE = Quantity("N", {"kN": 1e3, "MN": 1e6, "kgf": _KGF, "lbf": _LBF})
MOMENT = Quantity("N·m", {"N·mm": 1e-3, "kN·m": 1e3, "MN·m": 1e6, "kgf·m": _KGF, "lbf·in": _LBF * 0.0254})
STRESS = Quantity(
    "N/mm²",
    {"GPa": 1e3, "Pa": 1e-6, "ksi": 6.894757, "psi": 6.894757e-3, "kgf/mm²": _KGF, "kgf/cm²": _KGF / 100},
)
HARDNESS = Quantity("HV", {"N/mm²": 1 / 3.2})
STIFFNESS = Quantity(
    "N·m/rad",
    {
        "kN·m/rad": 1e3,
        "MN·m/rad": 1e6,
        "GN·m/rad": 1e9,
        "N·m/degree": math.degrees(1),
        "kN·m/degree": math.degrees(1e3),
        "N·mm/rad": 1e-3,
        "kgf·m/rad": _KGF,
        "lbf·in/rad": _LBF * 0.0254,
    },
)
INERTIA = Quantity(
    "kg·m²",
    {
        "kg·cm²": 1e-4,
        "kg·mm²": 1e-6,
        "t·m²": 1e3,
        "kgf·m² as GD²": 0.25,
        "kgf·m·s²": _KGF,
        "lb·ft²": 0.0421401,
        "lbf·in·s²": _LBF * 0.0254,
    },
)
DAMPING = Quantity("N·m·s/rad", {"kN·m·s/rad": 1e3, "N·mm·s/rad": 1e-3, "lbf·in·s/rad": _LBF * 0.0254})
