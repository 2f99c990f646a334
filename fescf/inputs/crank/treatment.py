"""The crank file's surface treatments and tested strengths. Lengths in mm, angles in degrees."""

from collections.abc import Collection
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from fescf.inputs.record import NonNegative, Number, Positive, Record
from fescf.rule.testing import DECADE_DEDUCTION, RUNOUT_CYCLES, long_life_share
from fescf.rule.treatment import NITRIDING_STEP

Method = Literal["induction-hardening", "nitriding", "cold-rolling", "stroke-peening"]

ENDS = ("ends_before_fillet", "ends_at_angle", "ends_after_fillet")
# What a cold-forming process must state, for both cranks, before a test is reused.
PROCESS_KEYS: dict[Method, tuple[str, ...]] = {
    "cold-rolling": ("depth", "angle_along", "angle_around"),
    "stroke-peening": ("ball_diameter", "angle_along", "angle_around", "feed", "force", "core_hardness"),
}
_NEEDED: dict[Method, tuple[str, ...]] = {
    "induction-hardening": ("surface_hardness", "depth", "max_depth"),
    "nitriding": ("surface_hardness", "core_hardness", "depth"),
}
_OPTIONAL = PROCESS_KEYS | {
    "induction-hardening": (*ENDS, "depth_in_bore", "transition_deduction", "oil_bore_left_soft")
}
_HARDEST_QUENCHED = 850  # HV


def _within(low: float, high: float, unit: str) -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"must lie between {low:g} and {high:g}, {unit}")
        return value

    return AfterValidator(check)


TensileStrength = Annotated[Number, _within(300, 1600, "in N/mm²")]
Hardness = Annotated[Number, _within(100, 1300, "in HV")]
Amplitude = Annotated[Number, _within(30, 2000, "in N/mm²")]
Deduction = Annotated[Number, _within(0, 0.5, "as a ratio: 0.05 is 5 %")]


def check_keys(table: Record, needed: Collection[str], optional: Collection[str], user: str) -> None:
    """Raises ValueError for a key that `user` needs and lacks, or has and would pass over."""
    given = [key for key, value in table if value is not None]
    if missing := [key for key in needed if key not in given]:
        raise ValueError(f"{user} needs {', '.join(missing)}. Add {'them' if missing[1:] else 'it'}")
    if unused := [key for key in given if key not in (*needed, *optional)]:
        raise ValueError(f"{user} has no use for {', '.join(unused)}. Leave that out")


class Process(Record):
    depth: Annotated[Number, Field(ge=0.01)] | None = None  # the specified minimum
    core_hardness: Hardness | None = None
    angle_along: Annotated[Positive, Field(le=270)] | None = None  # cold-formed, of the fillet's contour
    angle_around: Annotated[Positive, Field(le=360)] | None = None  # cold-formed, round the shaft
    ball_diameter: Positive | None = None
    feed: Positive | None = None
    force: Positive | None = None  # N


class Treatment(Process):
    method: Method
    surface_hardness: Hardness | None = None  # the specified minimum
    max_depth: Positive | None = None
    ends_before_fillet: NonNegative | None = None  # only the pin or journal is hardened
    ends_at_angle: Annotated[Positive, Field(le=90)] | None = None  # in the fillet: 0 at the shaft
    ends_after_fillet: NonNegative | None = None  # on the web's face
    depth_in_bore: Positive | None = None  # below the pin's surface, on the oil bore's wall
    transition_deduction: Deduction | None = None
    oil_bore_left_soft: Annotated[bool, Field(strict=True)] | None = None  # on a hardened pin

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        needed = ("method", *_NEEDED.get(self.method, ()))
        check_keys(self, needed, _OPTIONAL.get(self.method, ()), f'method = "{self.method}"')
        least, most = self.depth, self.max_depth
        if least and most and most < least:
            raise ValueError(f"max_depth = {most:g} is less than depth = {least:g}. Correct one")
        surface, core = self.surface_hardness, self.core_hardness
        if surface and core and surface <= core + NITRIDING_STEP:
            raise ValueError(
                f"surface_hardness = {surface:g} must exceed core_hardness = {core:g} by more than "
                f"{NITRIDING_STEP:g} HV, which defines the nitriding depth. Correct one"
            )
        if surface and self.method == "induction-hardening" and not 300 <= surface <= _HARDEST_QUENCHED:
            raise ValueError(
                f"surface_hardness = {surface:g} is outside 300 to {_HARDEST_QUENCHED} HV, the range "
                "taken for induction hardening. Correct it"
            )
        return self

    @property
    def hardens(self) -> bool:
        return self.method not in PROCESS_KEYS


class Treatments(Record):
    """Each holds for both webs, or both outlets."""

    crankpin_fillet: Treatment | None = None
    journal_fillet: Treatment | None = None
    oil_bore: Treatment | None = None


class SimilarCrank(Process):
    """The crank that was tested, where it is not the one being assessed."""

    radius: Positive  # of the fillet, or of the outlet's rounding
    initiation: Literal["surface", "transition"] | None = None
    diameter: Positive | None = None  # of the pin or journal
    tensile_strength: TensileStrength | None = None
    oil_bore_diameter: Positive | None = None


class FatigueTest(Record):
    """Amplitudes of the local stress at the surface: the factor times the nominal stress."""

    origin: Literal["this-design", "similar-crank"]
    bending: Amplitude | None = None
    torsion: Amplitude | None = None  # a shear stress at a fillet, a principal stress at the oil bore
    similar_crank: SimilarCrank | None = None


class FatigueTests(Record):
    form: Literal["rev5", "earlier"] = "rev5"
    service_cycles: Annotated[Number, Field(ge=1e7, le=1e12)] | None = None
    deduction_per_decade: Annotated[Number, _within(0, 0.15, "as a ratio: 0.05 is 5 %")] | None = None
    crankpin_fillet: FatigueTest | None = None
    journal_fillet: FatigueTest | None = None
    oil_bore: FatigueTest | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.deduction_per_decade is not None and self.service_cycles is None:
            raise ValueError("deduction_per_decade needs service_cycles. Add it")
        return self

    @property
    def decade_deduction(self) -> float:
        return DECADE_DEDUCTION if self.deduction_per_decade is None else self.deduction_per_decade

    @property
    def life_share(self) -> float:
        return long_life_share(self.service_cycles or RUNOUT_CYCLES, self.decade_deduction)
