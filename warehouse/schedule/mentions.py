"""What a text that the check does not read may say: a load, a direction, a timber, a duration or a fire class."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design.conditions import checked
from hangerdb.warehouse.schedule.columns import Kind
from hangerdb.warehouse.schedule.headings import terms_of
from hangerdb.warehouse.schedule.quantities import FORCES
from hangerdb.warehouse.schedule.vocabulary import in_english, listed, plain, value_of, values, words


class Mention(NamedTuple):
    """A field that a text may speak of. The row is checked only if it uses this same value.

    `load` has a direction as its value, or None for a number. `direction` matters only to a load that has none.
    """

    field: str
    value: Any = None


LOAD = Mention("load")
CHARACTERISTIC = Mention("characteristic")

_NUMBER = r"(?<![\d.,])\d+(?:[.,]\d+)*"
_FORCE = re.compile(
    rf"{_NUMBER} ?[(\[]?(?:kn|kilonewtons?|newtons?|dan|kips?|lb[sf]?|kg|kp|tonnes?|tons?"
    r"|(?<=\d\d\d )n|(?<=\d\d\d)n)\b(?! ?/ ?m)"
    r"|\b(?:[fvnpqgwr][\w,]{0,6} ?= ?[-+±]?\d|h\w{0,3} ?= ?[-+±]?\d\d?\b)(?![\d.,]* ?[cm]?m\b)"
)
_SPREAD_LOAD = re.compile(r"\d ?(?:kn|kg|n) ?/ ?m(?!3|m)")
_TIMBER = re.compile(r"\b(?:c ?(?:1[468]|2[0247]|3[05]|4[05]|50)|gl ?[23]\d ?[hc]?|tr26)\b(?!/\d\d)|\b\d{3}(?= ?kg/m3)")
_OTHER_TIMBER = re.compile(
    r"d(?:18|24|30|35|40|50|60|70)|[kt](?:14|18|24|30)(?: timber)?"
    r"|glulam|bsh|brettschichtholz|limtrae|lamelle.colle|lvl|kerto.*"
    r"|s ?(?:7|10|13)k?|nh ?i+|(?:gs|ss) .*(?:wood|timber|grade)|gs"
)
_FIRE_CLASS = re.compile(r"\b(?:r|rei|ei|f|fr|sf|cf|bd|bs)[ -]?(15|30|45|60|90|120)b?\b")
_FIRE_TIME = re.compile(r"\b(15|30|45|60|90|120) ?min|\b(?:hours?|hr|h|rated|rating|resistan\w+|stable)\b")
_A_FIRE_TIME = re.compile(
    r"(?:15|30|45|60|90|120) ?(?:min\w*\.?|')|(?:half|one|1|1/2|0[.,]5|2)[ -]?(?:an )?(?:hours?|hr|h)"
)
_UNFACTORED = re.compile(r"\b(?:non[ -]ponder\w+|not factored|un-factored|service loads?|without (?:\w+ )?factors?)")
_STEEL_SECTION = re.compile(
    r"[\dx× ]*\d ?(?:ub|uc|pfc|rhs|shs|rsj)[ \d]*|(?:ub|uc|pfc|rhs|shs|ipe|he[abm]|upn|unp) ?\d[\dx× ]+"
)
_REVERSED = re.compile(
    r"^(?:±|\+ ?/ ?-|neg\.?|negati[fv]e?)$|upside.down|inverted|umgedreht|kopfuber|a l.envers|omvendt"
)
_NAIL_SIZE = re.compile(r"(?<![\d.,])[2-6][.,]\d\d? ?[x×] ?\d\d\b(?![.,]\d| ?m\b)")
_FEWER_NAILS = re.compile(
    r"(?=.*(?:nail|hole|nagel|loch|clou|pointe|som\b))"
    r".*\b(?:every (?:second|other|2nd)|alternate|half|omit\w*|fewer|reduced|jede[ns]? zweite|sur deux|hvert? ande[nt])"
)
_FIRE_HOURS = re.compile(r"\b(?:sf|cf) ?\d(?:/\d)? ?h")
_UNIT_OF_LOADS = re.compile(
    r"(?:\b(?:in|en|i|units?|einheit)\b[ :]*|[(\[])"
    r"(n|newtons?|dan|kg|kgf|kp|t|tonne[ns]?|tons?|kips?|lb[sf]?)\b(?! ?/|\.\w|°)"
)
_COMBINATION = re.compile(r"(?:\d[.,]\d+ ?[x*·]? ?|\b)(?:[gqsw]k?|dl|ll)\d?\b|\b6[.,]1[01][ab]?\b")
_ONLY_PERMANENT = re.compile(r"(?:\w+ ?\d*\W+)??(?:1[.,]\d+ ?[x*·]? ?)?(?:gk?|dl)(?: only)?\)?|dead(?: load)? only")
_SERVICE_CLASS = re.compile(
    r"\b(?:sc|nkl|service class|nutzungsklasse|classe de service|anvendelsesklasse|klimatklass|klimaklasse)"
    r"\W{0,3}([123]|i{1,3})\b"
)
_AXIS = re.compile(r"[-+][xyz]|[xyz][-+]|[fr]_?[xyz]|f_?[1-4]|wind|vent|vind")
_ARROWS = {"↑": "up", "↓": "down", **dict.fromkeys(("←", "→", "↔", "horizontal"), "lateral")}
_PULLS = dict.fromkeys(("tension", "zug", "traction", "traek"), "axial") | {"reversal": "up", "reversible": "up"}
_EVERYDAY = frozenset(
    {"side", "lat", "ax", "ved", "vd", "quer", "st", "lt", "mt", "storage", "total", "totale", "teil"}
    | {"ct", "med", "media", "medel", "stale", "alas", "lunga", "larga", "pitka", "seiten", "breve", "instant", "face"}
)
"""Values that a cell may hold in another sense."""
_SHORT_FORMS = {
    "p": [Mention("duration", "permanent")],
    **{word: [Mention("duration", "long")] for word in ("lt", "storage", "lager", "stockage")},
    "u": [Mention("direction", "up")],
    **{word: [Mention("service_class", 3)] for word in ("external", "exterior", "outside", "exposed", "aussen")},
}
"""What a whole cell may mean under an unknown heading."""
_CODE = re.compile(r"[a-z]{1,3}[-/. ]?\d+[a-z]?")


def _any_of(*lists: str) -> str:
    return "|".join(sorted(listed(*lists), key=len, reverse=True))


@cache
def _references() -> re.Pattern[str]:
    """A number that a word beside it explains: `room 1.05`, `grid C16`, `2nd floor`, `page 1 of 2`."""
    label = r"[-+]?[a-z]{0,3}[-/]?\d[\w./-]*"
    return re.compile(
        rf"\b(?:{_any_of('places', 'figures', 'references')})\b[ .:#-]*(?:(?:no|nr)\b[ .:]*)?"
        rf"{label}(?: ?(?:to|of|and|bis|von|und|et|til|&) ?{label})*"
        rf"|(?<![\d.,])\d{{1,2}}(?:st|nd|rd|th|er|e|eme|\.)? ?(?:{_any_of('places')})\b"
    )


@cache
def _no_loads() -> re.Pattern[str]:
    """Other numbers that are no load: dates, sizes, lengths, counts, codes such as `S-101`, and `1)` in a list."""
    return re.compile(
        r"\b\d{1,4}([-./])\d{1,2}\1\d{1,4}\b|\b\d\d?:\d\d\b|^\(?\d\d?[.)] (?=[a-z]{2})"
        r"|\b(?:\d\d? )?(?:jan|feb|mar|apr|ma[iyj]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]* (?:\d\d?,? )?20\d\d\b"
        rf"|{_NUMBER}(?: ?[x×] ?\d+(?:[.,]\d+)?)+|{_NUMBER} ?(?:(?:mm|cm|m|m2|min|c/c|crs|eur|gbp|dkk|kr)\b|[%°€£])"
        rf"|[€£$@] ?{_NUMBER}|\br ?[-+] ?\d\b(?![.,]\d)|(?<![\d.,])\d+ ?(?:{_any_of('counts')})\b"
        rf"|\b(?!(?:{_any_of('about', 'loads', 'everyday_loads')})[-/._]?\d)[a-z]+[-/._]?\d[\w./-]*"
        r"|\bc[-/]?\d+\b|(?<![\d.,])\d+[-/]?[a-jl-mo-su-z](?:\d\w*)?\b|(?<![\d.,])(?:0\d+|\d{6,})\b(?![.,]\d)"
    )


@cache
def _support() -> re.Pattern[str]:
    """`fixed to the blockwork`, `an Stahlträger`; but not `next to the steel beam`, nor `to block 2`."""
    materials = "|".join(sorted(listed("not_timber") - {"block"}, key=len, reverse=True))
    return re.compile(
        r"(?<!next )(?<!close )(?<!adjacent )(?<!parallel )"
        rf"\b(?:{_any_of('fixed_to')}) (?:\w+ )?({materials})(?:wand|balken)?\b"
    )


def unexplained(text: str) -> str:
    """The plain text without the numbers that cannot be loads."""
    return _no_loads().sub(" ", _references().sub(" ", plain(text)))


def has_force(text: str) -> bool:
    """Whether a number in the text has the unit or the symbol of a force."""
    return bool(_FORCE.search(plain(text)))


def has_number(text: str) -> bool:
    """Whether the text holds a number above zero that nothing explains."""
    return bool(re.search("[1-9]", unexplained(text)))


def is_number(text: str) -> bool:
    """Whether the text is a number and little else: `5.0*`, `ca. 5`, `+/-5`, `2 t`."""
    letters = set(re.findall(r"[^\W\d_]+", plain(text)))
    return letters <= listed("about") | {"t", "n", "k"} and has_number(text)


def names_place(text: str) -> bool:
    """Whether the text begins like `First floor`, `OG 2` or `Note: ...`."""
    return bool(listed("places", "remarks").intersection(words(text)[:3]))


def is_code(text: str) -> bool:
    """Whether the text is like `B2` or `C15`, and names no timber or fire class."""
    return bool(_CODE.fullmatch(plain(text))) and not conditions_in(text)


@lru_cache(maxsize=4096)
def mentions_in_cell(text: str, kind: Kind) -> tuple[Mention, ...]:
    """What a cell may say, in a column of this kind."""
    if kind == "ignored" or (kind == "capacities" and not re.search(r"[^\W\d_]{3}", text)):
        return ()
    if kind in ("spread", "skew"):
        is_plain = not re.search("[1-9]", text) or (kind == "skew" and re.fullmatch("90 ?°?", text))
        return () if is_plain else (Mention("skew") if kind == "skew" else Mention("load", "down"),)
    if kind == "cases" or re.fullmatch(r"1[.,]\d+ ?[x*·]? ?gk?", plain(text)):
        return _load_case(plain(text))
    if _may_be_load(text, kind):
        return (LOAD,)
    found = list(conditions_in(text))
    core = " ".join(word for word in words(text) if word not in ("wind", "vent", "vind", "only", "net"))
    direction = value_of("direction", core) or _ARROWS.get(plain(text)) or _PULLS.get(core)
    if direction and core not in _EVERYDAY:
        found.append(Mention("load", direction))
    elif kind != "labels" and _AXIS.fullmatch(plain(text)):
        found.append(Mention("direction"))
    found += _directions_in(text)
    if kind != "labels" and _OTHER_TIMBER.fullmatch(plain(text)):
        found.append(Mention("timber", text))
    if kind == "unknown":
        found += _SHORT_FORMS.get(re.sub(r"^e\W+|\W+$", "", plain(text)), ())
        found += [Mention("duration", "permanent")] if re.fullmatch(r"> ?10 ?[yja]\w*", plain(text)) else []
        found += [Mention("fire", "R30")] if _A_FIRE_TIME.fullmatch(plain(text)) else []
    if plain(text) in FORCES - {"kn"} and (kind == "unknown" or len(text) > 3):
        found.append(Mention("unit", plain(text)))
    is_material = kind == "unknown" and plain(text).partition(" ")[0] in listed("not_timber") - {"block", "rc"}
    if is_material or (kind != "remarks" and _STEEL_SECTION.fullmatch(plain(text))):
        found.append(Mention("support", in_english("support", text) if is_material else "steel"))
    for field in ("fastener", "bolts"):
        with suppress(UsageError):
            found.append(Mention(field, checked(field, in_english(field, text))))
    return tuple(found)


def _directions_in(text: str) -> Iterator[Mention]:
    """The loads that a row's own sentence speaks of, unless it says that they are dealt with elsewhere."""
    said = words(_without_negated(re.sub(r"strong.?tie", "", plain(text))))
    if listed("elsewhere").intersection(said):
        return
    for word, following in pairwise([*said, ""]):
        if following not in listed("parts_of_a_building") and word not in _EVERYDAY | {"up", "down", "lifting"}:
            if values("direction").get(word) in ("up", "lateral", "axial"):
                yield Mention("load", values("direction")[word])
            elif word in listed("winds"):
                yield Mention("load", "up or lateral")
            elif word in listed("ties"):
                yield Mention("load", "axial")
    phrases = ("".join(said[start : start + length]) for length in (2, 3) for start in range(len(said) - length + 1))
    if _REVERSED.search(plain(text)) or any(values("direction").get(phrase) == "up" for phrase in phrases):
        yield Mention("load", "up")


def _without_negated(text: str) -> str:
    return re.sub(rf"\b(?:{_any_of('negations')}) (?:de |d'|net )?\w+(?: (?:or|oder|ni|eller) \w+| uplift)?", " ", text)


def _load_case(text: str) -> tuple[Mention, ...]:
    """The name of a load case or combination, such as `ULS 3` or `1.35G + 1.5Q`."""
    if has_force(text):
        return (LOAD,)
    if _ONLY_PERMANENT.fullmatch(text) and "+" not in text:
        return (Mention("duration", "permanent"),)
    name = re.sub(r"(?<![\d.,])\d+$|^\d+:", "", _COMBINATION.sub("", text)).strip(" +")
    # A combination with wind may lift.
    hints = (Mention("direction"),) if re.search(r"(?<![a-z])(?:wk?|wind|vent|vind)\b", text) else ()
    return (*hints, *mentions_in_cell(name, "unknown"))


def is_i_joist(text: str) -> bool:
    """Whether the text names an I-joist or a metal-web joist."""
    return bool(listed("i_joists").intersection(re.findall("[a-z]+", re.sub(r"\bi[- ](?=joist|bj)", "i", plain(text)))))


def _may_be_load(text: str, kind: Kind) -> bool:
    said = set(re.findall(r"[^\W\d_]+", plain(text)))
    if has_force(text) or _SPREAD_LOAD.search(plain(text)) or ("kn" in said and kind == "unknown" and len(said) > 1):
        return bool(re.search("[1-9]", text) or not re.search("0", text))
    if said & listed("more") and said & (listed("loads") | {"last", "charge"}) and not said & listed("negations"):
        return True
    if kind == "unknown" and said & listed("loads") and re.search("[1-9]", text):
        return True
    rest = unexplained(text)
    if conditions_in(text):
        rest = _FIRE_CLASS.sub("", _SERVICE_CLASS.sub("", _TIMBER.sub("", rest)))
    if not re.search("[1-9]", rest):
        return False
    is_decimal = bool(re.search(r"\d[.,]\d", rest))
    if kind == "unknown" or (kind == "remarks" and (is_decimal or is_number(text))):
        return True
    letters = set(re.findall(r"[^\W\d_]+", rest))
    everyday = listed("everyday_loads") | values("direction").keys()
    is_plain = letters <= everyday | listed("about") or is_decimal
    return bool(letters & listed("loads") or (is_plain and letters & everyday)) or "±" in rest


@lru_cache(maxsize=4096)
def conditions_in(text: str) -> tuple[Mention, ...]:
    """The directions and conditions that a sentence names. `no uplift` names none."""
    rest = _without_negated(_references().sub(" ", _UNFACTORED.sub("unfactored", plain(text))))
    found = [Mention("timber", name.replace(" ", "")) for name in _TIMBER.findall(rest)]
    found += [Mention("service_class", one.count("i") or one) for one in _SERVICE_CLASS.findall(plain(text))]
    found += [Mention("nailing", "partial")] if _FEWER_NAILS.match(rest) else []
    found += [Mention("fire", f"R{minutes}") for minutes in _FIRE_CLASS.findall(rest)]
    said = words(rest)
    if listed("fire").intersection(said) and ((time := _FIRE_TIME.search(rest)) or len(said) == 1):
        found.append(Mention("fire", f"R{time[1]}" if time and time[1] else "R30"))
    if listed("fire_resistant").intersection(said) or _FIRE_HOURS.search(rest):
        found.append(Mention("fire", "R30" if "feuerhemmend" in said else "R60"))
    if listed("weathered").intersection(said) or re.search(r"fully exposed|exposed to (?:the )?(?:weather|rain)", rest):
        found.append(Mention("service_class", 3))
    pairs = pairwise([*said, ""])
    if any(word in listed("skewed") and following not in listed("parts_of_a_building") for word, following in pairs):
        found.append(Mention("skew"))
    found += [Mention("timber", word) for word in said if word in listed("ungraded")]
    found += [Mention("fastener", size) for size in _NAIL_SIZE.findall(rest)]
    if is_i_joist(rest):
        found.append(Mention("i_joist"))
    if support := _support().search(plain(text)):
        found.append(Mention("support", in_english("support", support[1])))
    if (unit := _UNIT_OF_LOADS.search(rest)) and (_speaks_of_loads(said) or re.match("unit|einheit|all", rest)):
        found.append(Mention("unit", unit[1]))
    if listed("characteristic").intersection(said) and (len(said) == 1 or _speaks_of_loads(said)):
        found.append(CHARACTERISTIC)
    return tuple(dict.fromkeys([*found, *_named_values(said)]))


def _speaks_of_loads(said: list[str]) -> bool:
    return any({"load", "vertical"}.intersection(terms_of(word)) for word in said) or "values" in said


def _named_values(said: list[str]) -> Iterator[Mention]:
    """A duration or a nailing counts where it is the whole text, or stands beside a word such as `term` or `load`."""
    for field in ("duration", "nailing"):
        if " ".join(said) not in _EVERYDAY and (whole := value_of(field, " ".join(said))):
            yield Mention(field, whole)
            continue
        for index, word in enumerate(said):
            near = said[max(index - 2, 0) : index + 3]
            is_value = word in values(field) and word not in _EVERYDAY | {"dead"}
            is_permanent = word.startswith(("permanent", "egen")) and not listed("parts_of_a_building") & {*near}
            is_clear = is_permanent or len(word) > 9 or all(other in values(field) for other in said)
            if is_value and (is_clear or listed(f"around_{field}").intersection(near)):
                yield Mention(field, values(field)[word])
    for word in said:
        if word in values("direction") and word not in _EVERYDAY and (word not in ("up", "down") or len(said) < 4):
            yield Mention("direction", values("direction")[word])
