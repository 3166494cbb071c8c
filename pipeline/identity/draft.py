"""Draft the profile of a new ETA from what its text states. A reader of the ETA confirms it."""

import json
from collections.abc import Sequence

from hangerdb.pipeline.identity.facts import Fact, Name, names_family
from hangerdb.pipeline.model import Identity
from hangerdb.pipeline.profile.model import FORMAT_VERSION

DRAFT = """\
# Drafted from the text of {eta}. Compare each line with the ETA, then run: hangerdb confirm {eta} --by "Your Name"
format = {format}
eta = "{eta}"
manufacturer = {manufacturer}
confirmed = false # capacities wait for true
checked_issues = [{issue}]
{families}
[design]
{equations}{density_cap}
# service_class_3 = ["stainless"] # steels that the ETA allows in service class 3
{printed}"""
FORM_FACTORS = """\
# Down, up and lateral load from n_H, n_J, k_H,1, k_H,2, e_1 and e_2. The ETA's equations must be these:
# see "form_factors" in docs/equations.md.
equations = "form_factors"
{seat}
{e_j0}
# Left out, each of these is on the safe side.
# thick_plate = true # the ETA allows the thick-plate equations of EN 1995-1-1 for its nails
# lateral_with_partial_nailing = true # it allows lateral load on a partly nailed hanger
# f_u_mpa = 360 # tensile strength of the steel, for bolted hangers
"""
AS_PRINTED = """\
equations = "printed" # the capacities are those of the tables, each for its own fastener and timber
# clauses.combined = "B.3" # the clause by which loads in several directions add as squares; left out, they add in full
"""
PRINTED = """
[design.printed]
{timber}{fastener}\
# lighter_timber = true # the ETA allows lighter timber, with the values reduced by the square of the densities' ratio
"""
NO_TIMBER = '# timber = "C24" # some tables name no timber: their values are flagged until you do\n'
NO_FASTENER = '# fastener = "4.0x50" # some tables name no fastener: their values are flagged until you do\n'
FAMILY = """
[families.{name}]
clause = {clause}
{thickness}
"""


def draft_profile(identity: Identity, manufacturer: str, families: Sequence[str], facts: Sequence[Fact]) -> str:
    """The TOML text. What the document does not state, or states in several ways, stands as a comment."""
    caps, distances = _about(facts, "density_cap_kg_m3"), _about(facts, "e_j0_mm")
    e_j0 = _single("e_j0_mm", distances, "left out, it comes from each table's caption")
    seat = _single("seat_nails", _about(facts, "seat_nails"), "left out, it is the 2 of (n_J + 2)")
    calculated = FORM_FACTORS.format(seat=seat, e_j0=e_j0)
    is_printed = bool(_about(facts, "printed_capacities"))
    timber, fastener = (
        NO_TIMBER * bool(_about(facts, "without_timber")),
        NO_FASTENER * bool(_about(facts, "without_fastener")),
    )
    return DRAFT.format(
        eta=identity.eta,
        format=FORMAT_VERSION,
        manufacturer=_quoted(manufacturer),
        issue=identity.issued or (_quoted(identity.issue) if identity.issue else ""),
        families="".join(_family(name, _about(facts, "thickness_mm")) for name in families),
        density_cap=_single("density_cap_kg_m3", caps, "left out, it is 350"),
        equations=AS_PRINTED if is_printed and not _about(facts, "form_factors") else calculated,
        printed=PRINTED.format(timber=timber, fastener=fastener) if is_printed else "",
    )


def _family(name: str, stated: Sequence[Fact]) -> str:
    own = [fact for fact in stated if names_family(fact.heading, name)] or stated
    listed = ", ".join(f"{value:g}" for value in sorted({fact.value for fact in own}))
    thickness = f"thickness_mm = [{listed}]" if own else "# thickness_mm = [] # not found in the text"
    return FAMILY.format(name=_quoted(name), clause=_quoted(own[0].place if own else "tables"), thickness=thickness)


def _single(key: Name, stated: Sequence[Fact], otherwise: str) -> str:
    places = {fact.value: fact.place for fact in reversed(stated)}
    if len(places) == 1:
        return f"{key} = {stated[0].value:g} # {stated[0].place}"
    found = " and ".join(f"{value:g} ({place})" for value, place in sorted(places.items()))
    return f"# {key} = # {f'the text states {found}' if found else 'not found in the text'}; {otherwise}"


def _about(facts: Sequence[Fact], name: Name) -> list[Fact]:
    return [fact for fact in facts if fact.name == name]


def _quoted(text: str) -> str:
    """A JSON string is a TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", " ")
