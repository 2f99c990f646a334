"""The cylinder pressure, in MPa above the atmosphere, at angles from firing top dead centre."""

from collections.abc import Iterator

import numpy as np

from fescf.engine.linkage import Cylinder, Floats
from fescf.errors import InputError
from fescf.inputs.loads.pressure import ATMOSPHERE, Pressure
from fescf.inputs.loads.torsion import Torsion

_RULE_STEP = 5  # degrees (M53 1.4)
_USUAL_PEAK = 2, 35  # MPa
_USUAL_PEAK_ANGLE = -10, 40


def _samples(pressure: Pressure) -> tuple[Floats, Floats]:
    """Noise below a vacuum counts as a vacuum."""
    if pressure.refusal:
        raise InputError(pressure.refusal)
    zero = pressure.gauge(0)
    values = zero + (pressure.gauge(1) - zero) * np.array(pressure.values)
    return np.array(pressure.angles) - pressure.firing_tdc, np.maximum(values, -ATMOSPHERE)


def firing(pressure: Pressure, cycle: int, angles: Floats) -> Floats:
    return np.asarray(np.interp(angles, *_samples(pressure), period=cycle))


def misfiring(pressure: Pressure, cycle: int, angles: Floats, cylinder: Cylinder, torsion: Torsion) -> Floats:
    """Compression only (M53 2.2.2): polytropic from the curve's pressure at bottom dead centre, and back."""
    height = cylinder.height(angles + cylinder.firing)
    swept = (height.max() - height) / np.ptp(height)
    ratio = torsion.compression_ratio
    charge = firing(pressure, cycle, np.arange(-180.0, -170)).mean() + ATMOSPHERE
    compressed = charge * (ratio / (1 + (ratio - 1) * swept)) ** torsion.polytropic_exponent - ATMOSPHERE
    closed = np.abs((angles + cycle / 2) % cycle - cycle / 2) <= 180
    return np.where(closed, compressed, firing(pressure, cycle, angles))


def curve_cautions(pressure: Pressure, cycle: int) -> Iterator[str]:
    angles, values = _samples(pressure)
    yield from pressure.cautions or ()
    curve = f"The pressure curve ({pressure.read_from})" if pressure.read_from else "The pressure curve"
    step = np.diff(angles, append=angles[0] + cycle).max()
    if step > _RULE_STEP + 1e-6:
        yield f"{curve} has steps of up to {step:.3g}°, and the rule asks for at most {_RULE_STEP}° (1.4)."
    at = (angles[values.argmax()] + cycle / 2) % cycle - cycle / 2
    if not _USUAL_PEAK_ANGLE[0] <= at <= _USUAL_PEAK_ANGLE[1]:
        yield (
            f"{curve} peaks {abs(at):.0f}° {'after' if at > 0 else 'before'} the stated top dead centre. "
            f"Check pressure.firing_tdc = {pressure.firing_tdc:g}."
        )
    if not _USUAL_PEAK[0] <= values.max() <= _USUAL_PEAK[1]:
        yield (
            f"{curve} peaks at {values.max():.3g} MPa, and engines at {_USUAL_PEAK[0]} to {_USUAL_PEAK[1]}. "
            f'Check pressure.unit = "{pressure.unit}".'
        )
