"""Compare the text of two issues word by word, so that it does not matter where lines and pages end."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, compress, pairwise
from typing import Any, Literal

from hangerdb.warehouse.diff.sentences import Kind, Sentence

LEAST_LIKENESS = 0.5
"""Two sentences are the same one, changed, if they share this part of their words."""
MOST_DIFFERENCES = 4
LONG = 4_000_000
"""Where the product of two passages' lengths is greater, the commonest words give no hold. That is much faster."""
CONDITION = re.compile(
    r"shall|must|not?|only|may|least|most|m(?:in|ax)(?:imum)?|except|unless|allowed|required"
    r"|muss|müssen|darf|dürfen|nicht|nur|mindestens|höchstens|doit|doivent|pas|seulement|skal|må|ikke|kun",
    re.IGNORECASE,
)
SUBJECT = re.compile(
    r"timber|wood|glulam|glued|lvl|nail|screw|bolt|anchor|shank|concrete|masonry|stainless|joist|header|up(?:lift|ward)"
    r"|down|lateral|axial|full|partial|characteristic|design|static|seismic|fire|holz|n[aä]gel|schraube|bois|pointe|træ|søm",
    re.IGNORECASE,
)
"""If such a word differs, the sentence may now allow something else."""
_MATERIAL = re.compile(r"(?:C|GL)[1-5]\d(?!\d)|\d[.,]\d\d?[x×]\d{2,3}")


@dataclass(frozen=True)
class TextChange:
    """A sentence, equation, footnote or row of a table that was changed, added or removed."""

    old: Sentence | None
    new: Sentence | None
    concerns: tuple[str, ...] = ()
    """The facts of the profile that rest on it."""

    @property
    def shown(self) -> Sentence:
        """The new sentence; the old one, if it was removed."""
        sentence = self.new or self.old
        assert sentence
        return sentence

    @property
    def change(self) -> Literal["added", "removed", "changed"]:
        """What happened to it."""
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @property
    def kind(self) -> Kind:
        """What it is."""
        return self.shown.kind

    @property
    def differences(self) -> list[tuple[str, str]]:
        """Each run of words that differs, as it was and as it is."""
        return [(_cut(self.old, was), _cut(self.new, now)) for was, now in self._spans()]

    @property
    def summary(self) -> str:
        """`330 -> 270`. Of many differences, as between two notations of an equation, it names the numbers only."""
        spans = list(self._spans()) if self.old and self.new else []
        is_number = [all(re.fullmatch(r"\d[\d.,]*", text) for text in pair) for pair in self.differences]
        kept = spans if len(spans) <= MOST_DIFFERENCES else list(compress(spans, is_number))
        pairs = [(_whole(self.old, was), _whole(self.new, now)) for was, now in kept]
        told = [f"{was or 'nothing'} -> {now or 'nothing'}" for was, now in pairs]
        return "; ".join([*told, "and more"] if 0 < len(pairs) < len(spans) else told)

    @property
    def names_other_material(self) -> bool:
        """Whether a timber class or the size of a fastener has changed."""
        old, new = (
            set(_MATERIAL.findall(re.sub(r"\s", "", side.text))) if side else None for side in (self.old, self.new)
        )
        return bool(
            old and new and {name.replace(",", ".") for name in old} != {name.replace(",", ".") for name in new}
        )

    @property
    def urgency(self) -> int:
        """0 for what most likely changes a capacity. 3 for other wording."""
        sides = [Counter(side.keys if side else ()) for side in (self.old, self.new)]
        words = [key for side in sides for key in side]
        if self.shown.is_header and not any(word[0].isdigit() for word in words):
            return 3  # What it does to the values is among the values.
        counts = any(word[0].isdigit() or CONDITION.fullmatch(word) for word in words)
        is_relied_on = bool(self.concerns) or self.kind in ("equation", "footnote")
        if self.change == "changed":
            differing = (sides[0] - sides[1]) + (sides[1] - sides[0])
            return 0 if is_relied_on or counts or "_{" in self.shown.text or any(map(SUBJECT.match, differing)) else 3
        return 1 if is_relied_on or (counts and self.new) else 2 if counts else 3

    def parts(self, side: Literal["old", "new"]) -> list[tuple[str, bool]]:
        """The text of one side in pieces, each with whether it differs."""
        sentence = self.old if side == "old" else self.new
        if sentence is None:
            return []
        cuts = [0, *(at for pair in self._spans() for at in pair[side == "new"]), len(sentence.text)]
        return [(sentence.text[a:b], bool(number % 2)) for number, (a, b) in enumerate(pairwise(cuts)) if a < b]

    def as_dict(self, eta: str) -> dict[str, Any]:
        """One flat object, with the fields of a changed value."""
        return {
            **{"change": self.change, "view": "text", "eta": eta, "field": self.kind},
            **{"old": self.old and self.old.text, "new": self.new and self.new.text, "status": "as_printed"},
            **{"source": self.shown.place, "clause": self.shown.clause, "concerns": "; ".join(self.concerns) or None},
        }

    def _spans(self) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        if self.old is None or self.new is None:
            whole = (0, len(self.shown.text))
            yield (whole, (0, 0)) if self.old else ((0, 0), whole)
            return
        for i, j, k, m in _differing(self.old.keys, self.new.keys):
            yield _span(self.old, i, j), _span(self.new, k, m)


def compare_text(old: Sequence[Sentence], new: Sequence[Sentence]) -> list[TextChange]:
    """The changes in the order of the text."""
    changes: list[TextChange] = []
    matcher = SequenceMatcher(None, [each.keys for each in old], [each.keys for each in new], autojunk=False)
    for tag, i, j, k, m in matcher.get_opcodes():
        if tag != "equal":
            changes += _changes(old[i:j], new[k:m])
    return _without_moves(changes)


def _without_moves(changes: list[TextChange]) -> list[TextChange]:
    """A sentence that has only moved within its clause is no change. Other kinds mean what their place says."""
    moved = {
        how: Counter((c.shown.topic, c.shown.keys) for c in changes if c.change == how and _stands_alone(c.shown))
        for how in ("added", "removed")
    }
    both = {key for key, count in moved["added"].items() if moved["removed"][key] == count}
    return [c for c in changes if c.change == "changed" or (c.shown.topic, c.shown.keys) not in both]


def _stands_alone(sentence: Sentence) -> bool:
    return sentence.kind == "sentence" and sentence.text.endswith(".") and "=" not in sentence.text


def _differing(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int, int, int]]:
    """The runs of words that differ. A word that is only split, or written as one, does not."""
    for tag, i, j, k, m in SequenceMatcher(None, old, new, autojunk=len(old) * len(new) > LONG).get_opcodes():
        was, now = "".join(old[i:j]), "".join(new[k:m])
        if tag != "equal" and not (was.isalpha() and j - i != m - k and was.lower() == now.lower()):
            yield i, j, k, m


def _changes(old: Sequence[Sentence], new: Sequence[Sentence]) -> Iterator[TextChange]:
    """Of two passages that differ as sentences. Each is read as one run of words, to see where they really differ."""
    runs = list(_differing(*([key for sentence in side for key in sentence.keys] for side in (old, new))))
    old_touched, old_near = _touched(old, [run[:2] for run in runs])
    new_touched, new_near = _touched(new, [run[2:] for run in runs])
    partners = _partners({i: old[i] for i in old_near}, {k: new[k] for k in new_near})
    yield from (TextChange(old[i], None) for i in old_touched if i not in partners.values())
    for k in new_near:
        if k in new_touched or partners.get(k) in old_touched:
            yield TextChange(old[partners[k]] if k in partners else None, new[k])


def _touched(side: Sequence[Sentence], spans: list[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """The sentences in which a word differs; and those with the ones at whose end the other side has more."""
    edges = list(enumerate(pairwise(accumulate((len(sentence.words) for sentence in side), initial=0))))
    return (
        [number for number, (a, b) in edges if any(i < b and a < j for i, j in spans)],
        [number for number, (a, b) in edges if any(i <= b and a <= j for i, j in spans)],
    )


def _partners(old: dict[int, Sentence], new: dict[int, Sentence]) -> dict[int, int]:
    """For each new sentence, the old one that is most like it. The likest pairs are made first."""
    old_words, new_words = ({number: set(each.keys) for number, each in side.items()} for side in (old, new))
    least = 0 if len(old) == len(new) == 1 else LEAST_LIKENESS
    pairs = (
        (-likeness, abs(i - k), i, k)
        for i, was in old_words.items()
        for k, now in new_words.items()
        if (likeness := 2 * len(was & now) / (len(was) + len(now))) >= least
    )
    partners: dict[int, int] = {}
    for *_, i, k in sorted(pairs):
        if k not in partners and i not in partners.values():
            partners[k] = i
    return partners


def _span(sentence: Sentence, first: int, end: int) -> tuple[int, int]:
    at = sentence.words[first].start if first < len(sentence.words) else len(sentence.text)
    if end == first:
        return at, at
    return at, sentence.words[end - 1].end


def _cut(sentence: Sentence | None, span: tuple[int, int]) -> str:
    return sentence.text[span[0] : span[1]] if sentence else ""


def _whole(sentence: Sentence | None, span: tuple[int, int]) -> str:
    """With the letters and digits that it is written together with: `C24`, where only 24 differs."""
    text, (start, end) = sentence.text if sentence else "", span
    before = re.search(r"[\w.,]*$", text[:start]) if text[start:end][:1].isalnum() else None
    after = re.match(r"[^\W_]*", text[end:]) if text[start:end][-1:].isalnum() else None
    return f"{before[0] if before else ''}{text[start:end]}{after[0] if after else ''}"
