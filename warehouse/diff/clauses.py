"""Find the sentences of an issue on which a fact of the profile rests."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from hangerdb.warehouse.diff.facts import Fact
from hangerdb.warehouse.diff.sentences import Sentence, numbers_in

MOST_SENTENCES = 4
NEARBY = 12
"""The coefficients of an equation are defined within so many sentences after it."""
_NAIL = r"(?:nail|screw|nägel|nagel|søm|spik|pointe|chiod|clavo|gwo[źz]d).*\d[.,]\d ?[x×] ?\d\d"
CUES = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "density_cap_kg_m3": r"(?:densi[td]|dichte|volumi|gęsto|dichtheid|ρ).*\d{3}|\d{3} ?kg ?/ ?m",
        "f_u_mpa": r"(?:tensile|zugfestigkeit|traction|træk|brott|R_\{m\}).*\d{3}",
        "e_j0_mm": r"\be_?\{? ?[J1I] ?[,.] ?0\}? *=",
        "thickness_mm": r"\d ?mm (?:thick|dick|stark|tyk)|(?:thickness|dicke|épaisseur|tykkelse|tjocklek)\D{0,30}\d",
        "thick_plate": r"thick (?:steel )?plate|dicke\w* (?:stahl)?blech|plaque épaisse",
        "service_class_3": r"(?:service class|nutzungsklasse|classe de service|anvendelsesklasse|klimatklass)\w* 3",
        "lateral_with_partial_nailing": r"partial.*(?:lateral|sideway)|(?:lateral|sideway).*(?:partial|full) nail",
        "least_e_j90": r"e_?\{? ?J ?[,.] ?90\}?.*(?:≥|>|less than|least|minimum)",
        "seat_nails": r"\( ?n[_{ ]*J[} ]*\+",
        "table_nail": _NAIL,
        "fastener": _NAIL,
        "timber": r"\b(?:C|GL ?)\d\d|\d{3} ?kg ?/ ?m",
        "lighter_timber": r"(?:lower|other|different) (?:characteristic )?densit|k_?\{?dens",
        "fire": r"\bR ?30\b",
    }.items()
}
"""Words by which the sentences on a fact are found, where the profile's clause number does not lead to them."""
DIRECTIONS = {
    "down": re.compile(r"(?i)down|nach unten|vers le bas|nedad|nedåt"),
    "up": re.compile(r"(?i)\bup(?:ward|lift|:)|nach oben|abheb|vers le haut|opad|uppåt"),
    "lateral": re.compile(r"(?i)lateral|sideway|seitlich|latéral|sideværts"),
}
_BOLT = re.compile(r"(?i)bolt|anchor|bolzen|boulon")
_EQUATION_NUMBER = re.compile(r"(?:[A-Z]\.)?\d+(?:\.\d+)*")
_DEFINITION = re.compile(r"([^\W\d_]+_\{[^{}]*\}) ?= ?\d")
_CAPTION = re.compile(r"(?i)tab\w*\.? \w?[ .-]?\d")
_VALUE = re.compile(r"(\w+) = ([\d.]+)")


def about(fact: Fact, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The sentences that state a fact, each wording once: by the number of its equation, else by its words."""
    if not fact.is_rule:
        return _once(_by_cue(fact, sentences))
    equations = _numbered(fact.clause or "", sentences) or (_by_direction(fact, sentences) if fact.is_equation else [])
    if equations:
        return _once([*equations, *(one for equation in equations for one in _definitions(equation, sentences))])
    if "lateral load needs full nailing" in fact.value:
        return _once(_by_cue(fact._replace(name="lateral_with_partial_nailing"), sentences))
    return _once(_by_value(fact, sentences))


def values_of(fact: Fact) -> dict[str, float]:
    """The coefficients that a rule gives by symbol."""
    return {symbol: float(number) for symbol, number in _VALUE.findall(fact.value.partition("refused:")[0])}


def states(sentences: Iterable[Sentence], value: float) -> bool:
    """Whether one of the sentences has the number. A force in N may be printed in kN."""
    return any({value, value / 1000} & set(numbers_in(sentence.text)) for sentence in sentences)


def _once(found: Sequence[Sentence]) -> list[Sentence]:
    return list({sentence.keys: sentence for sentence in reversed(found)}.values())[::-1]


def _by_cue(fact: Fact, sentences: Sequence[Sentence]) -> list[Sentence]:
    cue = CUES.get(fact.name.rpartition(".")[2])
    found = [s for s in sentences if cue and (s.kind != "table" or "e_j0" in fact.name) and cue.search(s.text)]
    family = fact.name.split(".")[1] if fact.name.startswith("families.") else None
    named = re.compile(rf"(?<![A-Za-z]){re.escape(family or '')}(?![A-Za-z])")
    own = [s for s in found if _is_in(s, fact.clause) or (family and named.search(f"{s.clause} {s.text}"))]
    has_section = family and (own or any(_is_in(sentence, fact.clause) for sentence in sentences))
    return own if has_section else sorted(found, key=lambda sentence: sentence not in own)


def _numbered(clause: str, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The equations that a clause such as `Eq 35` or `Eq B.1.4, B.1.5` names."""
    named = _EQUATION_NUMBER.findall(clause.partition(":")[0]) if "Eq" in clause else []
    for stem, first, last in re.findall(r"([\w.]*?)(\d+) to \1(\d+)", clause) if named else ():
        named += [f"{stem}{number}" for number in range(int(first), min(int(last), int(first) + 20))]
    numbers = "|".join(map(re.escape, named))
    if not numbers:
        return []
    label = re.compile(rf"(?:Eq\w*\.? ?(?:{numbers})\.?|(?<![\w}}])\((?:{numbers})\))\s*$")
    found = []
    for above, sentence in zip([None, *sentences], sentences, strict=False):
        if match := sentence.kind != "table" and label.search(sentence.text, len(sentence.text) - 30):
            found.append(above if above and match.start() < 3 else sentence)  # The number may stand on its own line.
    return [sentence for sentence in found if sentence.kind == "equation" or "=" in sentence.text]


def _by_direction(fact: Fact, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The equations that begin with the direction's name, or stand under it."""
    cue, found = DIRECTIONS.get(fact.name.removeprefix("equation ")), []
    for above, sentence in pairwise(sentences):
        if cue and sentence.kind == "equation":
            lead = sentence.text[:30]
            if above.kind != "equation" and not any(other.search(lead) for other in DIRECTIONS.values()):
                lead = above.text[-80:]
            is_bolted = bool(_BOLT.search(f"{lead} {sentence.text}"))
            found += [sentence] if cue.search(lead) and is_bolted == ("bolted" in fact.value) else []
    return found if len(found) <= MOST_SENTENCES else []


def _definitions(equation: Sentence, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The lines after an equation that give one of its symbols a number: `c_1 = 0.9`."""
    start = next(index for index, sentence in enumerate(sentences) if sentence is equation) + 1
    return [
        sentence
        for sentence in sentences[start : start + NEARBY]
        if sentence.kind != "equation" and sentence.clause == equation.clause and not _CAPTION.match(sentence.text)
        if any(symbol in equation.text for symbol in _DEFINITION.findall(sentence.text))
    ]


def _by_value(fact: Fact, sentences: Sequence[Sentence]) -> list[Sentence]:
    """Within the rule's clause, the sentences with its coefficients; else those with their symbols."""
    values = values_of(fact)
    clause = [sentence for sentence in sentences if values and _is_in(sentence, fact.clause)]
    symbols = {symbol.replace("_", "") for symbol in values}
    named = [sentence for sentence in clause if symbols & set(sentence.keys) and numbers_in(sentence.text)]
    return [s for s in named or clause if any(states([s], value) for value in values.values())] or named


def _is_in(sentence: Sentence, clause: str | None) -> bool:
    return bool(clause) and sentence.clause.startswith(f"{(clause or '').removeprefix('II.')} ")
