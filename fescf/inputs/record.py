"""The base of every TOML table and every saved record, and the kinds of number that they hold."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

# Strict, so that `true` or "1,200" is never taken for a number.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]


class Record(BaseModel):
    """Frozen and validated. It refuses keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
