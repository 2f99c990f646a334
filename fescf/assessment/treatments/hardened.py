"""Stress against strength, step by step through a hardened layer and along it (LR guidance Ch 3, 3.1.5)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.fatigue_tests.tested import TestedStrength, equivalent_strength
from fescf.assessment.places import Check, Stresses
from fescf.assessment.treatments import local
from fescf.assessment.treatments.layers import Layer
from fescf.errors import FeError
from fescf.inputs.crank.crank import Crank
from fescf.rule import treatment as rule
from fescf.rule.fatigue import REQUIRED_Q
from fescf.scf.profiles.probe import Curves, Profile

Zone = Literal["surface", "hard_layer", "transition", "core", "end_of_hardening", "unhardened_surface"]


@dataclass(frozen=True)
class LayerPoint:
    zone: Zone
    depth: float  # along the surface's normal, mm
    position: float | None  # as in `Probe`; None for the worst place at that depth
    stresses: Stresses
    strength: float  # N/mm²
    hardness: float | None = None  # HV

    @property
    def Q(self) -> float:
        # Past the end of a blind bore, or in an axial bore, there is no stress to read.
        return self.strength / max(self.stresses.equivalent, 1e-6)

    @property
    def passed(self) -> bool:
        return self.Q >= REQUIRED_Q


@dataclass(frozen=True)
class Survey:
    layer: Layer
    peak: LayerPoint  # the rule's own point: the surface, with both peak stresses
    below: tuple[LayerPoint, ...]
    along: tuple[LayerPoint, ...]  # without FE, at most the end of an oil bore's hardening
    depths: tuple[float, ...]
    formula: Curves  # equations 3.1 to 3.4 at those depths, from the factors used
    fe: Profile | None

    @property
    def bore_case(self) -> Literal["shallow", "deep"] | None:
        return _bore_case(self.layer)

    @property
    def key_points(self) -> tuple[LayerPoint, ...]:
        """The weakest point of each zone. The hard layer and the core appear only where they govern."""
        weakest: dict[Zone, LayerPoint] = {}
        for point in sorted((self.peak, *self.below, *self.along), key=lambda point: round(point.Q, 9)):
            weakest.setdefault(point.zone, point)
        worst = next(iter(weakest))
        shown = [p for zone, p in weakest.items() if zone == worst or zone not in ("hard_layer", "core")]
        return tuple(sorted(shown, key=lambda point: (point.position is not None, point.depth)))


def survey(
    crank: Crank,
    layer: Layer,
    untreated: Check,
    factors: Mapping[str, float],
    scf: ScfResult | None,
    tested: TestedStrength | None,
) -> Survey:
    surface, core = untreated.stresses, untreated.fatigue_strength

    def hard(at: Stresses) -> float:
        return equivalent_strength(crank, tested, at) if tested else _surface_strength(layer)

    profile = _profile(scf, layer) if scf else None
    depths = (profile.probe if profile else layer.probe).depths
    formula = local.formula_curves(crank, layer, factors, depths)
    peak, along = _at_depth(layer, 0, surface, hard(surface), core), []
    if scf and profile:
        below = local.by_fe(crank, surface, scf.fe, profile.under_layer or profile.below, profile.below)
        contour = local.by_fe(crank, surface, scf.fe, profile.along, profile.below)
        along = [
            _at_position(layer, s, at, hard(at), core)
            for s, at in zip(profile.probe.positions, contour, strict=True)
        ]
        if soft := [point for point in along[_between_peaks(profile.along)] if point.zone != "surface"]:
            weakest = min(soft, key=lambda point: (point.strength, -point.stresses.equivalent))
            peak = replace(weakest, stresses=surface)
    else:
        below = local.by_formula(surface, formula)
    if not layer.shaft_only:
        below[0] = surface
    case = _bore_case(layer)
    if layer.end is not None and (case == "shallow" or (case == "deep" and not profile)):  # 3.3.5
        share = 1 if case == "shallow" else rule.deep_hardening_share(layer.end, surface.diameter)
        at_end = replace(surface, bending=share * surface.bending, torsion=share * surface.torsion)
        along.append(_at_position(layer, layer.end, at_end, hard(at_end), core))
    points = tuple(_at_depth(layer, t, at, hard(at), core) for t, at in zip(depths, below, strict=True))
    return Survey(layer, peak, points, tuple(along), depths, formula, profile)


def _between_peaks(along: Curves) -> slice:
    """Where the rule's point may lie. That must not move with the loads, or more load could raise Q."""
    peaks = [curve.index(max(curve)) for curve in along.values()]
    return slice(min(peaks), max(peaks) + 1)


def _bore_case(layer: Layer) -> Literal["shallow", "deep"] | None:
    if layer.place != "oil_bore" or layer.end is None:
        return None
    return "deep" if layer.end > layer.notch_end else "shallow"


def _profile(scf: ScfResult, layer: Layer) -> Profile:
    for profile in scf.profiles:
        if (profile.probe.place, profile.probe.web) == (layer.place, layer.web):
            return profile
    place = layer.place.replace("_", " ")
    raise FeError(f"The FE result has no stresses below the {place}. Compute it again.")


def _surface_strength(layer: Layer) -> float:
    assert layer.treatment.surface_hardness
    if layer.treatment.method == "nitriding":
        return rule.NITRIDED_STRENGTH
    return rule.induction_surface_strength(layer.treatment.surface_hardness)


def transition_deduction(layer: Layer) -> float:
    """4.2.7. A nitrided layer has none (5.2.4)."""
    if layer.treatment.method == "nitriding":
        return 0
    given = layer.treatment.transition_deduction
    return rule.TRANSITION_DEDUCTION if given is None else given


def _at_depth(layer: Layer, t: float, stresses: Stresses, hard: float, core: float) -> LayerPoint:
    treatment, in_layer = layer.treatment, t < layer.transition
    zone: Zone
    if in_layer:
        zone = "hard_layer" if t else "surface"
    else:
        zone = "transition" if t <= layer.max_depth else "core"
    core *= layer.life_share  # Ch 2, 5.1.4
    if treatment.method != "nitriding":
        # The transition may lie anywhere from the least depth on, and its residual stress reaches below it.
        strength = hard if in_layer else core * (1 - transition_deduction(layer))
        return LayerPoint(zone, t, None, stresses, strength, treatment.surface_hardness if in_layer else None)
    assert treatment.depth and treatment.surface_hardness and treatment.core_hardness
    spec = treatment.depth, treatment.surface_hardness, treatment.core_hardness
    hardness, last = rule.nitrided_hardness(t, *spec), rule.nitrided_hardness(layer.transition, *spec)
    # The guidance gives the strength at both ends of the layer; between them it follows the hardness.
    part = max(hardness - last, 0) / (treatment.surface_hardness - last)
    return LayerPoint(zone, t, None, stresses, core + part * (hard - core), hardness)


def _at_position(layer: Layer, position: float, stresses: Stresses, hard: float, core: float) -> LayerPoint:
    if layer.end is None or position < layer.end - 1e-9:
        return LayerPoint("surface", 0, position, stresses, hard, layer.treatment.surface_hardness)
    deduction = rule.end_zone_deduction(position - layer.end, layer.max_depth)
    # A steel that loses more than 20 % under the layer loses more beside it too.
    deduction *= max(1, transition_deduction(layer) / rule.TRANSITION_DEDUCTION)
    if not deduction:
        return LayerPoint("unhardened_surface", 0, position, stresses, core)
    # The transition zone comes to the surface here (Ch 2, 5.1.3).
    return LayerPoint("end_of_hardening", 0, position, stresses, core * (1 - deduction) * layer.life_share)
