"""A profile's `[design]`: which equations apply, with which coefficients and under which conditions."""

from pipeline.profile.base import Part


class Design(Part):
    """The design rules of one ETA."""

    density_cap_kg_m3: float | None = None
    e_j0_mm: float | None = None
