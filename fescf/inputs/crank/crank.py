"""The crank file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Self

from pydantic import model_validator

from fescf.errors import InputError
from fescf.inputs.crank.checks.throw import check_buildable
from fescf.inputs.crank.checks.treatments import check_treatments
from fescf.inputs.crank.contents import CrankContents
from fescf.inputs.toml.reader import Source, read_table
from fescf.rule.factors import FACTORS


class Crank(CrankContents):
    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_buildable(self)
        self._check_shrink_fit()
        self._check_measured_places()
        check_treatments(self)
        return self

    def _check_shrink_fit(self) -> None:
        if self.shrink_fit and not self.semi_built:
            raise InputError(
                '[shrink_fit] is for a semi-built throw. Set throw.construction = "semi-built", or remove it.'
            )
        if self.shrink_fit and self.shrink_fit.diameter <= self.journal.bore:
            raise InputError(
                f"shrink_fit.diameter = {self.shrink_fit.diameter:g} must exceed journal.bore = "
                f"{self.journal.bore:g}. Correct one of them."
            )

    def _check_measured_places(self) -> None:
        for factor, value in self.measured_factors.given.items():
            if factor not in self.factors:
                part = "[oil_bore]" if FACTORS[factor].at_oil_bore else "journal fillet"
                raise InputError(
                    f"measured_factors.{factor} = {value:g}, but the throw has no {part}. "
                    "Describe it, or remove the factor."
                )


def read_crank(source: Crank | Source) -> Crank:
    """Read a crank file, or a mapping with the same keys. Raises InputError."""
    if isinstance(source, Crank):
        return source
    if isinstance(source, Mapping):
        return read_table(Crank, source)
    stem = "".join(letter for letter in Path(source).stem[:200] if letter.isprintable())
    return read_table(Crank, source, name=stem)
