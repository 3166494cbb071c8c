"""The holder's name on a cover. In doubt there is none: a label or a trade name must not pass for it."""

from itertools import pairwise

from hangerdb.pipeline.identity import cover_words as words


def read_holder(cover: list[str]) -> str | None:
    """The text that follows the holder's label, unless the labels were read as a column of their own."""
    start = next((index for index, line in enumerate(cover) if words.HOLDER.match(line)), len(cover))
    values = [value for line in cover[start:] if len(value := _without_label(line)) > 1]
    if not values:
        return None
    stands_alone = len(_without_label(cover[start])) < 2
    follows_label = start > 0 and _is_bare_label(cover[start - 1])
    if _is_label(values[0]) or (stands_alone and follows_label):
        return _among(values)
    company = words.COMPANY.match(values[0])
    name = company[0] if company else _before_label(values[0]).split(",")[0]
    # Without a legal form, nothing shows where a name ends that runs on into its address.
    return None if not company and words.ADDRESS.search(name) else name


def _before_label(text: str) -> str:
    """The label in a second language may stand in the line below the first, and be read after the name."""
    label = words.HOLDER.search(text)
    return text[: label.start()].strip() if label and text[label.start() - 1] == " " else text


def _among(values: list[str]) -> str | None:
    """The first line that ends in a legal form or stands over a street; else the first with a legal form in it."""
    values = [value for value in values if not _is_label(value)]
    companies = [company for value in values if (company := words.COMPANY.match(value))]
    for value, following in pairwise([*values, ""]):
        company = words.COMPANY.match(value)
        if company and len(value) - company.end() < 3:
            return company[0]
        is_name = len(value) < 60 and not any(map(str.isdigit, value)) and not words.STREET.search(value)
        if words.STREET.search(following) and (company or is_name):
            return company[0] if company else value.split(",")[0]
    return companies[0][0] if companies else None


def _is_label(line: str) -> bool:
    return any(label.match(line) for label in (*words.COVER_LABELS, words.VALIDITY, words.OTHER_LABEL))


def _is_bare_label(line: str) -> bool:
    """The label of the trade name, with no name after it."""
    label = words.TRADE_NAME.match(line)
    return label is not None and (line.endswith(":") or not words.OF_THE_PRODUCT.sub("", line[label.end() :]).strip())


def _without_label(line: str) -> str:
    while label := words.HOLDER.match(line):
        line = line[label.end() :]
    return line
