"""What a profile says of an issue, and the sentences of the issue on which that rests."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.diff.sentences import Sentence, words_of

if TYPE_CHECKING:
    from hangerdb.pipeline.profile import Profile
    from hangerdb.pipeline.profile.design import Rule

STORED = "SELECT fact, value, clause FROM history.profile_facts WHERE doc_id = {doc_id} ORDER BY fact_no"
MOST_SENTENCES = 4
CUES = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "density_cap_kg_m3": r"(?:densit|dichte|volumique|gęsto|dichtheid|ρ).*\d{3}|\d{3} ?kg ?/ ?m",
        "f_u_mpa": r"(?:tensile|zugfestigkeit|traction|træk|brott|R_\{m\}).*\d{3}",
        "e_j0_mm": r"\be_?\{? ?[J1I] ?[,.] ?0\}? *=",
        "thickness_mm": r"\d ?mm (?:thick|dick|stark|tyk)|(?:thickness|dicke|épaisseur|tykkelse|tjocklek)\D{0,30}\d",
        "thick_plate": r"thick (?:steel )?plate|dicke\w* (?:stahl)?blech|plaque épaisse",
        "service_class_3": r"(?:service class|nutzungsklasse|classe de service|anvendelsesklasse|klimatklass)\w* 3",
        "lateral_with_partial_nailing": r"partial.*(?:lateral|sideway)|(?:lateral|sideway).*(?:partial|full) nail",
        "least_e_j90": r"e_?\{? ?J ?[,.] ?90\}?.*(?:≥|>|less than|least|minimum)",
        "table_nail": r"(?:nail|nägel|søm|pointe).*\d[.,]\d ?[x×] ?\d\d",
        "fire": r"\bR ?30\b",
        "down": r"down|nach unten|vers le bas|nedad|nedåt",
        "up": r"\bup(?:ward|lift)|nach oben|abheb|vers le haut|opad|uppåt",
        "lateral": r"lateral|sideway|seitlich|latéral|sideværts",
    }.items()
}
"""Words by which the sentences on a fact are found, where the profile's clause number does not lead to them."""
TOPICS = {"density_cap_kg_m3": "density", "service_class_3": "steel", "lateral_with_partial_nailing": "partial_nailing"}
LEFT_OUT = {"density_cap_kg_m3": "350 (not stated)"}
STATED_NUMBERS = ("density_cap_kg_m3", "f_u_mpa", "e_j0_mm", "thickness_mm")
_EQUATION_NUMBER = re.compile(r"(?:[A-Z]\.)?\d+(?:\.\d+)*")
_CONDITION = re.compile(
    r"[=≤≥] ?\d|\d ?kN|\bEq ?\d|\d[.,]\d+ ?[x×] ?\d\d|\b(?:C|GL ?)\d\d\b|\b(?:shall|must|muss|müssen|doit|skal)\b.*\d"
)
"""A coefficient, a force, a choice of equation, a fastener, a timber class, or a demand with a number."""
_ADDED_NUMBER = re.compile(r"(\w+) \+ (\d+(?:\.\d+)?)\b")


class Fact(NamedTuple):
    """One thing that a profile says. `name` is its key there, or the direction of an equation."""

    name: str
    value: str
    clause: str | None = None

    @property
    def is_equation(self) -> bool:
        """Whether the value is a formula."""
        return self.name.startswith("equation")


@dataclass(frozen=True)
class FactCheck:
    """A fact of the profile beside what the issue says. Without a fact: a condition that none cites."""

    fact: Fact | None
    sentences: tuple[Sentence, ...]

    @property
    def doubt(self) -> str | None:
        """Why the two do not seem to agree. None does not say that they do."""
        if self.fact is None or not self.sentences:
            return None
        text = " ".join(key for sentence in self.sentences for key in sentence.keys)
        if self.fact.is_equation:
            for symbol, number in _ADDED_NUMBER.findall(self.fact.value):
                printed = re.findall(rf"\b{re.escape(symbol.replace('_', ''))} ([-+] \d[\d.]*|[·*x] )", text, re.I)
                if printed and not any(term.startswith("+") and float(term[2:]) == float(number) for term in printed):
                    return f"the text does not have {symbol} + {number}"
        elif self.fact.name.rpartition(".")[2] in STATED_NUMBERS and self.fact.value not in LEFT_OUT.values():
            stated = {float(key) for key in text.split() if re.fullmatch(r"\d+(\.\d+)?", key)}
            if not any(float(word.key) in stated for word in words_of(self.fact.value)):
                return f"the text does not have {self.fact.value}"
        return None

    def as_dict(self, eta: str) -> dict[str, Any]:
        """One flat object, with the fields of a changed value: `old` is the profile's, and `new` the issue's."""
        name, value, clause = self.fact or (self.sentences[0].kind, None, None)
        return {
            **{"change": "to_compare", "view": "profile", "eta": eta, "field": name, "old": value},
            **{"new": " ".join(sentence.text for sentence in self.sentences) or None, "clause": clause},
            **{"status": "suspect" if self.doubt else "as_printed", "concerns": self.doubt},
            "source": ", ".join(dict.fromkeys(sentence.place for sentence in self.sentences)) or None,
        }


def facts_of(profile: "Profile", formulas: Mapping[str, str]) -> Iterator[Fact]:
    """All that the profile's design rests on. `formulas` are by the name of their mode."""
    design = profile.design
    clauses: dict[Any, str] = dict(design.clauses)
    for name, value in design.model_dump(exclude={"rules", "clauses", "equations"}).items():
        if name in LEFT_OUT and value is None:
            value = LEFT_OUT[name]
        elif name not in design.model_fields_set:
            continue
        yield Fact(name, _in_words(value), clauses.get(TOPICS.get(name)))
    for name, family in profile.families.items():
        if family.thickness_mm:
            yield Fact(f"families.{name}.thickness_mm", _in_words(family.thickness_mm), family.clause)
    for rule in design.all_rules():
        if rule.directions or rule in design.rules:  # The others repeat a key from above.
            yield from filter(None, [_of_rule(rule, formulas)])


def stored_facts(connection: duckdb.DuckDBPyConnection, doc_id: str) -> list[Fact]:
    """The facts that the warehouse has for an issue."""
    return [Fact(*row) for row in connection.execute(STORED.format(doc_id=literal(doc_id))).fetchall()]


def beside_clauses(facts: Sequence[Fact], sentences: Sequence[Sentence]) -> list[FactCheck]:
    """Each fact with its sentences, those in doubt first. Then the equations and conditions that are left."""
    checks = [FactCheck(fact, tuple(about(fact, sentences)[:MOST_SENTENCES])) for fact in facts]
    shown = {sentence.keys for check in checks for sentence in check.sentences}
    left = {(s.clause, s.keys): s for s in reversed(sentences) if s.keys not in shown and _sets_a_condition(s)}
    ranked = sorted(checks, key=lambda check: (not check.doubt, not check.sentences))
    return ranked + [FactCheck(None, (sentence,)) for sentence in reversed(left.values())]


def about(fact: Fact, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The sentences that state a fact, each wording once: by the number of its equation, else by its words."""
    found = _numbered(fact.clause or "", sentences)
    cue = CUES.get(re.split(r"[ .]", fact.name)[-1])
    if not found and cue and fact.is_equation:
        pairs = pairwise(sentences)
        found = [s for above, s in pairs if s.kind == "equation" and cue.search(f"{above.text[-80:]} {s.text[:30]}")]
        found = found if len(found) <= MOST_SENTENCES else []
    elif not found and cue and not fact.name.startswith("rule"):
        found = [s for s in sentences if (s.kind != "table" or "e_j0" in fact.name) and cue.search(s.text)]
        family = fact.name.split(".")[1] if fact.name.startswith("families.") else None
        named = re.compile(rf"(?<![A-Za-z]){re.escape(family or '')}(?![A-Za-z])")
        own = [s for s in found if _is_in(s, fact.clause) or (family and named.search(f"{s.clause} {s.text}"))]
        has_section = family and (own or any(_is_in(sentence, fact.clause) for sentence in sentences))
        found = own if has_section else sorted(found, key=lambda sentence: sentence not in own)
    return list({sentence.keys: sentence for sentence in reversed(found)}.values())[::-1]


def _sets_a_condition(sentence: Sentence) -> bool:
    return sentence.kind in ("equation", "footnote") or bool(_CONDITION.search(sentence.text))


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


def _is_in(sentence: Sentence, clause: str | None) -> bool:
    return bool(clause) and sentence.clause.startswith(f"{(clause or '').removeprefix('II.')} ")


def _of_rule(rule: "Rule", formulas: Mapping[str, str]) -> Fact | None:
    modes = [formulas.get(mode, mode) for mode in rule.modes]
    formula = f"min({'; '.join(modes)})" if len(modes) > 1 else "".join(modes)
    formula = " * ".join(
        [*map(_in_words, rule.factors), formula if len(modes) > 1 or not rule.factors else f"({formula})"]
    )
    said = [formula if modes else "", _in_words(rule.values), rule.refusal and f"refused: {rule.refusal}", rule.doubt]
    if not any(said) or any(mode.startswith("tabulated") for mode in rule.modes):
        return None
    scope = ", ".join([*rule.families, *(trait for trait in rule.when if trait not in ("timber", "anchored"))])
    name = " ".join(["equation" if modes else "rule", *rule.directions])
    return Fact(name, "; ".join(filter(None, said)) + (f"  [{scope}]" if scope else ""), rule.clause)


def _in_words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_in_words(item)}" for key, item in value.items() if item is not None)
    if isinstance(value, list):
        return ", ".join(map(_in_words, value))
    return f"{value:g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)
