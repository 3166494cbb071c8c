"""The base of every part of a profile."""

from datetime import date

from pydantic import BaseModel, ConfigDict


class Part(BaseModel):
    """Unknown keys are errors: a misspelt key must not pass for a default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Decision(Part):
    """The record of what a person has decided: who, when and why."""

    by: str | None = None
    on: date | None = None
    reason: str | None = None
