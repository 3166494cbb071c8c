"""Each fact of a profile beside its sentences, and the signs that the two disagree."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hangerdb.warehouse.diff.clauses import MOST_SENTENCES, about, states, values_of
from hangerdb.warehouse.diff.facts import LEFT_OUT, Fact
from hangerdb.warehouse.diff.sentences import Sentence, numbers_in

STATED_NUMBERS = ("density_cap_kg_m3", "f_u_mpa", "e_j0_mm", "thickness_mm", "seat_nails")
OF_ANY_FORMULA = {0, 1, 2}
"""These come and go with the notation: 1 / x, x², min of 2."""
_CONDITION = re.compile(
    r"[=≤≥] ?\d|\d ?kN|\bEq ?\d|\d[.,]\d+ ?[x×] ?\d\d|\b(?:C|GL ?)\d\d\b|\b(?:shall|must|muss|müssen|doit|skal)\b.*\d"
)
"""A coefficient, a force, a choice of equation, a fastener, a timber class, or a demand with a number."""
_COUNT_AND_NUMBER = re.compile(r"\bn[_{ ]*([JH])[} ]*([-−–+]) ?(\d+(?:[.,]\d+)?)(?! ?[/·*\d.,])")
_FACTORS = re.compile(r"^(?:[\d.]+ \* )+(?=min\(|\()")
_MULTIPLIER = re.compile(r"(?<![\w.,{])[\d.,]+(?= ?[·×*])")
_LABEL = re.compile(r"(?:Eq\w*\.? ?[\w.]+|\((?:[A-Z]\.?)?[\d.]+\))\s*$")


@dataclass(frozen=True)
class FactCheck:
    """A fact of the profile beside what the issue says. Without a fact: a condition that none cites."""

    fact: Fact | None
    sentences: tuple[Sentence, ...]
    doubt: str | None = None
    """Why the two do not seem to agree. None does not say that they do."""

    def as_dict(self, eta: str) -> dict[str, Any]:
        """One flat object, with the fields of a changed value: `old` is the profile's, and `new` the issue's."""
        name, value, clause = self.fact or (self.sentences[0].kind, None, None)
        return {
            **{"change": "to_compare", "view": "profile", "eta": eta, "field": name, "old": value},
            **{"new": " ".join(sentence.text for sentence in self.sentences) or None, "clause": clause},
            **{"status": "suspect" if self.doubt else "as_printed", "concerns": self.doubt},
            "source": ", ".join(dict.fromkeys(sentence.place for sentence in self.sentences)) or None,
        }


def beside_clauses(facts: Sequence[Fact], sentences: Sequence[Sentence]) -> list[FactCheck]:
    """Each fact with its sentences, those in doubt first. Then the equations and conditions that are left."""
    found = {fact: about(fact, sentences) for fact in facts}
    checks = []
    for fact, own in found.items():
        # One printed equation may be several rules.
        sharing = " ".join(other.value for other in facts if other.is_rule and _overlap(own, found[other]))
        doubts = (_of_rule(fact, own, sharing) if fact.is_rule else _of_key(fact, own)) if own else iter(())
        checks.append(FactCheck(fact, tuple(own[:MOST_SENTENCES]), next(doubts, None)))
    shown = {sentence.keys for check in checks for sentence in check.sentences}
    left = {(s.clause, s.keys): s for s in reversed(sentences) if s.keys not in shown and _sets_a_condition(s)}
    ranked = sorted(checks, key=lambda check: (not check.doubt, not check.sentences))
    return ranked + [FactCheck(None, (sentence,)) for sentence in reversed(left.values())]


def _overlap(some: Sequence[Sentence], others: Sequence[Sentence]) -> bool:
    return any(one is other for one in some for other in others)


def _sets_a_condition(sentence: Sentence) -> bool:
    return sentence.kind in ("equation", "footnote") or bool(_CONDITION.search(sentence.text))


def _of_key(fact: Fact, sentences: Sequence[Sentence]) -> Iterator[str]:
    is_number = fact.name.rpartition(".")[2] in STATED_NUMBERS and fact.value not in LEFT_OUT.values()
    if is_number and not any(states(sentences[:MOST_SENTENCES], number) for number in numbers_in(fact.value)):
        yield f"the text does not have {fact.value}"


def _of_rule(fact: Fact, sentences: Sequence[Sentence], sharing: str) -> Iterator[str]:
    """`sharing` is what all rules say that rest on these sentences. The two sides are seldom in one notation."""
    text = " ".join(_LABEL.sub("", sentence.text) for sentence in sentences)
    if fact.is_equation and re.search(r"\bn[_{ ]*J", text):
        printed, seat = _sums(text), values_of(fact).get("n_seat", 0)
        own, all_own = (_sums(formula.replace("n_seat", f"{seat:g}")) for formula in (fact.value, sharing))
        yield from _unlike(sorted(printed - all_own), sorted(own - printed))

    known = {share * number for number in numbers_in(sharing) for share in (1, 0.001)} | OF_ANY_FORMULA
    unknown = [number for number in dict.fromkeys(numbers_in(text)) if number not in known]
    factors = _FACTORS.match(fact.value)
    coefficients = numbers_in(factors[0] if factors else "") if fact.is_equation else values_of(fact).values()
    lost = [number for number in coefficients if number not in OF_ANY_FORMULA and not states(sentences, number)]
    if not fact.is_equation:
        unknown = unknown if lost else []
    elif "  [" in fact.value and not lost:  # A rule for some hangers only may have its constants worked out.
        unknown = [number for number in unknown if number in numbers_in(" ".join(_MULTIPLIER.findall(text)))]
    if unknown:
        yield from _unlike([f"{number:g}" for number in unknown], [f"{number:g}" for number in lost])


def _unlike(printed: Sequence[str], own: Sequence[str]) -> Iterator[str]:
    if printed:
        yield f"the text has {' and '.join(printed)}, and the profile has {' and '.join(own) or 'not'}"
    elif own:
        yield f"the text does not have {' and '.join(own)}"


def _sums(formula: str) -> set[str]:
    """The counts of nails to which a number is added: `n_J + 2`."""
    return {
        f"n_{member} {'+' if sign == '+' else '-'} {numbers_in(number)[0]:g}"
        for member, sign, number in _COUNT_AND_NUMBER.findall(formula)
    }
