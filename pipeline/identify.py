"""Which ETA a document is: number, date and holder from its cover, never from the file's name."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from pipeline.dates import find_dates
from pipeline.model import Identity, RawDocument, TextLine
from pipeline.profile import Profile


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


_NUMBER = re.compile(r"(?:ETA|ETE|ATE)\s?[-–‐‑]?\s?(?:[Nn][or°]\.?\s?)?(\d\d)\s?[/-]\s?(\d{4})(?!\d)")
_TITLE_WORD = _any_of(
    r"europ\w+|techni\w+|teknisk|t[eé]cnic[ao]",
    r"assessment|approval|bewertung|zulassung|[eé]valuation|agrément|vurdering|godkendelse",
    r"valutazione|benestare|ocena|aprobata|evaluación",
)
_FILLER = re.compile(r"\b(?:ETA|n[or°]|number|nummer|numéro)\b|[\W_]", re.IGNORECASE)
_PAGE_HEADER = _any_of(r"\b(?:page|seite|side|pagina|strona) ?\d")
_TRADE_NAME = _any_of(r"trade ?name|handels(?:name|bezeichnung|navn)|nom commercial|\w+ commerciale|nazwa handlowa")
_HOLDER = _any_of(
    r"(?:holder of (?:the )?(?:approval|assessment)|(?:approval |ETA )?holder|manufacturer|zulassungsinhaber|hersteller"
    r"|fabricante?|titulaire(?: de l.\w+)?|producent|fabrikant|indehaver|fabbricante|produttore|beneficiario)\b[\s:/]*"
)
_OTHER_LABEL = _any_of(
    r"manufacturing|herstell(?:ungsbetrieb|werk)|usine|produktionssted|stabilimento|zakład",
    r"zulassungsgegenstand|generic type|product family|produktfamilie",
)
_VALIDITY = _any_of(r"valid|geltungsdauer|gültig|gyldig|ważn|expir")
_EXPIRY = _any_of(r"valid (?:until|to)|expir|gültig bis|jusqu|gyldig til")
_REPLACES = _any_of(r"replac|supersed|previous|ersetzt|remplace|erstatter|sostituisce|zastępuje|sustituye")
_LAW = _any_of(r"regulation|directive|council|verordnung|règlement|forordning|regolamento|rozporz|\bEAD\b|\bETAG\b")
_SIGNED = _any_of(r"^(?:issued in|ausgestellt in|udstedt i|délivrée? à) ")
_COMPANY = re.compile(
    r".+?\s(?:GmbH(?: ?[&+] ?Co\.? ?KG)?|AG|KG|AB|A/S|AS|ApS|Oy|Ltd\.?|Limited|Inc\.?|[BN]\.?V\.?"
    r"|(?i:S\.?p\.?A\.?|S\.?r\.?l\.?|S\.?A\.?R\.?L\.?|Sp\. z o\.\s?o\.|s\.r\.o\.)|S\.?A\.?S\.?|S\.?[AL]\.?)(?![\w/])"
)
_COVER_LINES = 45
"""A cover has no more lines than this after its title."""


def identify(document: RawDocument, profiles: Mapping[str, Profile]) -> Identity:
    """What the cover says. Without a cover: what the page headers say, or the one profile that matches."""
    lines = _lines(document)
    identity = _from_cover(lines) or _from_page_headers(lines) or Identity()
    if identity.eta and not identity.issued:
        identity = replace(identity, issued=_date_elsewhere(lines, identity.eta))
    if identity.issued:
        return identity
    matched = [known for known in _from_profiles(document, profiles) if identity.eta in (None, known.eta)]
    return matched[0] if len(matched) == 1 else identity


def _lines(document: RawDocument) -> list[str]:
    """The text in reading order, with the rows of narrow tables: a cover may be laid out as one."""
    lines = list(document.text)
    for table in document.tables:
        for row in table.grid() if table.n_cols <= 3 else ():
            if cells := [cell for cell in row if cell.text]:
                lines.append(TextLine(" ".join(c.text for c in cells), cells[0].page, cells[0].line, cells[0].box))
    lines.sort(key=lambda line: (line.page or 0, line.line or (line.box[1] if line.box else 0)))
    return [line.text for line in lines]


def _eta(match: re.Match[str]) -> str:
    return f"ETA-{match[1]}/{match[2]}"


def _from_cover(lines: list[str]) -> Identity | None:
    titles = {index: number for index in range(len(lines)) if (number := _title(lines, index))}
    if not titles:
        return None
    # A declaration of performance in front names the ETA too. The cover is where the trade name follows.
    trade_name = next((i for i in range(min(titles), len(lines)) if _TRADE_NAME.match(lines[i])), 0)
    start = max((index for index in titles if trade_name - _COVER_LINES < index < trade_name), default=min(titles))
    cover = [lines[start][titles[start].end() :], *lines[start + 1 : start + _COVER_LINES]]
    issued, valid_until = _dates(cover)
    return Identity(_eta(titles[start]), issued, _holder(cover), valid_until)


def _title(lines: list[str], index: int) -> re.Match[str] | None:
    """The number in a line that is a title: "European Technical Assessment ETA-12/3456 of ...", wrapped or not."""
    line = lines[index]
    number = _NUMBER.search(line)
    if not number or _FILLER.sub("", _TITLE_WORD.sub("", line[: number.start()])):
        return None
    if len(line) - number.end() > 60 or _is_about_another(lines, index):
        return None
    near = " ".join(lines[max(index - 2, 0) : index + 3])
    return number if len(_TITLE_WORD.findall(near)) >= 2 or _TRADE_NAME.search(near) else None


def _is_about_another(lines: list[str], index: int) -> bool:
    """Whether the line tells of the issue that this one replaces, or follows a label that announces it."""
    label = lines[index - 1] if index else ""
    return bool(_REPLACES.search(lines[index]) or (_REPLACES.search(label) and not find_dates(label)))


def _dates(cover: list[str]) -> tuple[date | None, date | None]:
    """The dates of issue and of expiry. The cover starts with what follows the number in the title."""
    own = [cover[0]] + [
        line
        for index, line in enumerate(cover[1:], 1)
        if not (_is_about_another(cover, index) or any(other.search(line) for other in (_LAW, _NUMBER, _PAGE_HEADER)))
    ]
    expiry = [day for line in own if _EXPIRY.search(line) for day in find_dates(line)[-1:]]
    dates = [day for line in own for day in find_dates(line)]
    if not dates or dates == expiry:
        return None, max(expiry, default=None)
    has_validity = any(_VALIDITY.search(line) for line in own if len(line) < 80)
    later = [day for day in dates if day > dates[0] and has_validity]
    return dates[0], next(iter(expiry or later), None)


def _holder(cover: list[str]) -> str | None:
    start = next((index for index, line in enumerate(cover) if _HOLDER.match(line)), None)
    if start is None:
        return None
    values = [value for line in cover[start:] if (value := _without_holder_label(line))]
    if values and _OTHER_LABEL.match(values[0]):
        # The labels came first, as a column of their own: only its legal form tells the holder's name.
        return next((company[0] for line in values if (company := _COMPANY.match(line))), None)
    company = _COMPANY.match(values[0]) if values else None
    return company[0] if company else next(iter(values), None)


def _without_holder_label(line: str) -> str:
    while label := _HOLDER.match(line):
        line = line[label.end() :]
    return line


def _from_page_headers(lines: list[str]) -> Identity | None:
    numbers = (_NUMBER.search(line) for line in lines if _PAGE_HEADER.match(line))
    return next((Identity(_eta(number)) for number in numbers if number), None)


def _date_elsewhere(lines: list[str], eta: str) -> date | None:
    """The date in a page header that names the ETA, or above the signature."""
    for line in lines:
        number = _NUMBER.search(line)
        names_it = _PAGE_HEADER.search(line) and number and _eta(number) == eta
        if (names_it or _SIGNED.match(line)) and (dates := find_dates(line)):
            return dates[0]
    return None


def _from_profiles(document: RawDocument, profiles: Mapping[str, Profile]) -> list[Identity]:
    texts = [line.text for line in document.text] + [cell.text for table in document.tables for cell in table.cells]
    whole = " ".join(texts).casefold()
    return [
        Identity(profile.eta, holder=profile.match.holder, issue=profile.match.issue)
        for profile in profiles.values()
        if profile.match and all(phrase.casefold() in whole for phrase in profile.match.phrases)
    ]
