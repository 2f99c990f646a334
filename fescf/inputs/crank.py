"""The crank file: a throw's geometry, with its name, material and any measured factors."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from fescf.errors import InputError
from fescf.inputs.geometry import Geometry
from fescf.inputs.joints import Coupling, ShrinkFit
from fescf.inputs.reader import FORMAT_VERSION, FormatVersion, Label, Source, read_table
from fescf.inputs.settings import Elasticity
from fescf.inputs.table import Number, Table
from fescf.inputs.treatment import FatigueTest, FatigueTests, Place, TensileStrength, Treatment, Treatments
from fescf.inputs.treatment_checks import check_treatments

Forging = Literal["continuous-grain-flow", "drop-forged", "free-form", "cast-cold-rolled"]
Measured = Annotated[Number, Field(ge=0.01, le=100)]


class Material(Elasticity):
    """Strength and forging are needed only to assess."""

    tensile_strength: TensileStrength | None = None  # N/mm²
    forging: Forging | None = None


class MeasuredFactors(Table):
    """Factors from the user's own tests or calculations (M53 3.1). They hold for both webs."""

    alpha_B: Measured | None = None
    alpha_T: Measured | None = None
    beta_B: Measured | None = None
    beta_T: Measured | None = None
    beta_Q: Measured | None = None
    beta_BQ: Measured | None = None
    gamma_B: Measured | None = None
    gamma_T: Measured | None = None

    @property
    def given(self) -> dict[str, float]:
        return {factor: value for factor, value in self if value is not None}


class Crank(Geometry):
    format_version: FormatVersion = FORMAT_VERSION
    name: Label = "Crank"
    material: Material = Field(default_factory=Material)
    measured_factors: MeasuredFactors = Field(default_factory=MeasuredFactors)
    shrink_fit: ShrinkFit | None = None
    coupling: Coupling | None = None
    treatment: Treatments | None = None
    tested: FatigueTests | None = None

    @model_validator(mode="after")
    def _shrink_fit_suits(self) -> Self:
        if self.shrink_fit and not self.semi_built:
            raise InputError(
                '[shrink_fit] is for a semi-built throw. Set throw.construction = "semi-built", or remove it.'
            )
        if self.shrink_fit and self.shrink_fit.diameter <= self.journal.bore:
            raise InputError(
                f"shrink_fit.diameter = {self.shrink_fit.diameter:g} must exceed journal.bore = "
                f"{self.journal.bore:g}. Correct one of them."
            )
        return self

    @model_validator(mode="after")
    def _measured_places_exist(self) -> Self:
        for factor, value in self.measured_factors.given.items():
            if factor not in self.factors:
                part = "[oil_bore]" if factor.startswith("gamma") else "journal fillet"
                raise InputError(
                    f"measured_factors.{factor} = {value:g}, but the throw has no {part}. "
                    "Describe it, or remove the factor."
                )
        return self

    @model_validator(mode="after")
    def _treatments_suit(self) -> Self:
        check_treatments(self)
        return self

    def treatment_at(self, place: Place) -> Treatment | None:
        return getattr(self.treatment, place, None)

    def test_at(self, place: Place) -> FatigueTest | None:
        return getattr(self.tested, place, None)

    @property
    def defaults(self) -> dict[str, float]:
        """The keys that bear on a verdict and that the file leaves out, each with the value taken."""
        deciding = {
            "oil_bore": ("angle", "position"),
            "shrink_fit": ("friction", "slip_safety"),
            "material": ("youngs_modulus",) if self.shrink_fit else (),
        }
        return {
            f"{name}.{key}": getattr(table, key)
            for name, keys in deciding.items()
            if (table := getattr(self, name))
            for key in keys
            if key not in table.model_fields_set
        }

    @property
    def factors(self) -> tuple[str, ...]:
        """The names of the factors that this throw has."""
        journal = () if self.semi_built else ("beta_B", "beta_T", "beta_Q", "beta_BQ")
        return "alpha_B", "alpha_T", *journal, *(("gamma_B", "gamma_T") if self.oil_bore else ())

    @property
    def elasticity(self) -> Elasticity:
        return Elasticity(**{key: getattr(self.material, key) for key in Elasticity.model_fields})


def without_keys(data: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    """A crank's data with these dotted keys left out again, as `Crank.defaults` names them."""
    return {
        name: {key: value for key, value in table.items() if f"{name}.{key}" not in keys}
        if isinstance(table, dict)
        else table
        for name, table in data.items()
    }


def read_crank(source: Crank | Source) -> Crank:
    """Read a crank file, or a mapping with the same keys. Raises InputError."""
    if isinstance(source, Crank):
        return source
    if isinstance(source, Mapping):
        return read_table(Crank, source)
    stem = "".join(letter for letter in Path(source).stem[:200] if letter.isprintable())
    return read_table(Crank, source, name=stem)
