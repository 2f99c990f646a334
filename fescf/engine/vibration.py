"""Forced torsional vibration over the speed range (M53 2.2.2). Torques in N·m, speeds in r/min."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fescf.engine.excitation import Excitation
from fescf.engine.linkage import Cylinder, Floats
from fescf.engine.shaftline import Shaftline
from fescf.errors import InputError
from fescf.inputs.loads import Loads
from fescf.inputs.torsion import Torsion

_EVEN_STEPS = 120
_AROUND_RESONANCE = np.array([-3, -1.5, -0.7, -0.3, 0, 0.3, 0.7, 1.5, 3])  # in half bandwidths
_LEAST_DAMPING = 1e-4
_COARSE, _FINE = 480, 5760  # samples of a cycle: within 1.3 % and 0.01 % of the highest order's peak
_CONTENDER = 0.95  # of the highest value; such peaks are searched again, finely


@dataclass(frozen=True)
class Extreme:
    torque: float  # half range
    speed: float
    shaft: str
    misfiring: str | None  # the cylinder


@dataclass(frozen=True, eq=False)
class Vibration:
    frequencies: tuple[float, ...]  # natural, undamped, Hz
    speeds: Floats
    normal: Floats  # the largest half range in the crankshaft at each speed, barred or not
    misfiring: Floats  # likewise, with whichever cylinder is worst
    extremes: tuple[Extreme, ...]  # outside barred ranges: in normal firing, and misfiring
    maximum_torque: float  # M_max, with the mean torque, at any speed
    warnings: tuple[str, ...]

    @property
    def governing(self) -> Extreme:
        return max(self.extremes, key=lambda extreme: extreme.torque)


@dataclass(frozen=True, eq=False)
class Response:
    torsion: Torsion
    line: Shaftline
    excitation: Excitation

    def torques(self, speeds: Floats, samples: int) -> tuple[Floats, Floats]:
        """Half ranges and largest magnitudes (speeds, cases, crankshaft shafts).

        Case 0 is normal firing. Then each throw misfires in turn, bank by bank.
        """
        source, shafts = self.excitation, self.torsion.crankshaft_shafts
        throws = [index for index, mass in enumerate(self.torsion.masses) if mass.throw]
        phases = np.outer(np.arange(1, len(source.orders)), np.arange(samples) * (2 * np.pi / samples))
        waves = np.vstack([np.cos(phases), -np.sin(phases)])
        size = (1 + len(throws) * len(source.inertia)) * len(shafts) * samples
        ranges, peaks = [], []
        for some in np.array_split(speeds, min(len(speeds), 1 + len(speeds) * size // 500_000)):
            transfer = self.line.transfer(np.outer(some * np.pi / 30, source.orders[1:]), throws)[
                :, :, shafts
            ]
            # The mean torque runs from each throw to the last mass.
            steady = np.broadcast_to(np.greater_equal.outer(shafts, throws), transfer[:, :1].shape)
            by_throw = np.concatenate([steady, transfer], axis=1) * source.delays[:, None]
            firing, change = source.at(some)
            normal = np.einsum("vost,vo->vso", by_throw, firing)[:, None]
            lost = np.einsum("vost,vbo->vtbso", by_throw, change).reshape(len(some), -1, *normal.shape[2:])
            cases = np.concatenate([normal, normal + lost], axis=1)
            parts = np.concatenate([cases[..., 1:].real, cases[..., 1:].imag], axis=-1)
            history = parts.reshape(-1, len(waves)) @ waves
            high, low = (end(history, axis=1).reshape(cases.shape[:3]) for end in (np.max, np.min))
            ranges.append((high - low) / 2)
            peaks.append(np.maximum(cases[..., 0].real + high, -cases[..., 0].real - low))
        return np.concatenate(ranges), np.concatenate(peaks)


def sweep(cylinders: Sequence[Cylinder], loads: Loads, torsion: Torsion) -> Vibration:
    response = Response(torsion, Shaftline.of(torsion), Excitation.of(cylinders, loads, torsion))
    speeds = _speeds(response, torsion.highest_speed or loads.points[0].speed)
    ranges, peaks = response.torques(speeds, _COARSE)
    groups = (
        (slice(0, 1), torsion.barred_ranges),
        (slice(1, None), torsion.barred_ranges + torsion.misfiring_barred_ranges),
    )
    curves = [ranges[:, cases].max(axis=(1, 2)) * _allowed(speeds, barred) for cases, barred in groups]
    closer = np.unique(np.concatenate([_near_top(speeds, c) for c in (*curves, peaks.max(axis=(1, 2)))]))
    fine_ranges, fine_peaks = response.torques(closer, _FINE)
    speeds, kept = np.unique(np.concatenate([closer, speeds]), return_index=True)
    ranges = np.concatenate([fine_ranges, ranges])[kept]

    banks = [cylinder.bank for cylinder in cylinders] if len(cylinders) > 1 else [""]
    names = [None, *(f"{bank}{mass.throw}" for mass in torsion.masses if mass.throw for bank in banks)]
    extremes = []
    for cases, barred in groups:
        if not (allowed := _allowed(speeds, barred)).any():
            raise InputError("torsion.misfiring_barred_ranges leave no speed to run at. Narrow them.")
        found = ranges[:, cases] * allowed[:, None, None]
        speed, case, shaft = np.unravel_index(found.argmax(), found.shape)
        place = torsion.shaft_name(torsion.crankshaft_shafts[shaft])
        extremes.append(Extreme(float(found.max()), float(speeds[speed]), place, names[cases][case]))
    warnings = []
    if (excess := response.excitation.compression_excess) > 1.1:
        warnings.append(
            f"Compression alone gives {excess:.2g} times the firing curve's peak. Check "
            f"torsion.compression_ratio = {torsion.compression_ratio:g}; it is the effective one."
        )
    return Vibration(
        frequencies=tuple((response.line.frequencies / (2 * np.pi)).tolist()),
        speeds=speeds,
        normal=ranges[:, 0].max(axis=1),
        misfiring=ranges[:, 1:].max(axis=(1, 2)),
        extremes=tuple(extremes),
        maximum_torque=float(max(peaks.max(), fine_peaks.max())),
        warnings=tuple(warnings),
    )


def _allowed(speeds: Floats, barred: Sequence[tuple[float, float]]) -> NDArray[np.bool_]:
    """The engine may run at the very edge of a barred range."""
    allowed = np.ones(len(speeds), bool)
    for low, high in barred:
        allowed &= (speeds <= low) | (speeds >= high)
    return allowed


def _speeds(response: Response, highest: float) -> Floats:
    """Even steps, the edges of barred ranges, and steps across every resonance of every order."""
    torsion, orders = response.torsion, response.excitation.orders[1:]
    edges = np.ravel(torsion.barred_ranges + torsion.misfiring_barred_ranges)
    found = [np.linspace(torsion.lowest_speed, highest, _EVEN_STEPS + 1), edges, response.excitation.speeds]
    for omega, ratio in zip(*response.line.resonances(), strict=True):
        critical = omega * 30 / np.pi / orders
        if ratio < _LEAST_DAMPING and ((critical >= torsion.lowest_speed) & (critical <= highest)).any():
            raise InputError(
                f"The mode at {omega / (2 * np.pi):.4g} Hz resonates in the speed range with next to no "
                "damping. Give torsion.damping_ratio, or damping in torsion.masses."
            )
        found.append(np.outer(critical, 1 + ratio * _AROUND_RESONANCE).ravel())
    speeds = np.unique(np.concatenate(found))
    return np.asarray(speeds[(speeds >= torsion.lowest_speed) & (speeds <= highest)], float)


def _near_top(speeds: Floats, values: Floats) -> Floats:
    """Small steps around the highest few summits of a curve."""
    padded = np.pad(values, 1)
    summits = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    summits = summits[values[summits] >= _CONTENDER * values.max()]
    highest = summits[np.argsort(-values[summits])[:4]]
    return np.asarray(
        np.interp(np.add.outer(highest, np.arange(-5, 6) / 5).ravel(), range(len(speeds)), speeds)
    )
