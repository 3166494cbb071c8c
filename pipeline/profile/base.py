"""The base of every part of a profile."""

from pydantic import BaseModel, ConfigDict


class Part(BaseModel):
    """Unknown keys are errors: a misspelt key must not pass for a default."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
