"""Change a user's profile, and keep their comments, order and line ends. It stays UTF-16, or else becomes UTF-8.

tomlkit moves and drops comments when it regroups the tables of a whole file. So the file is cut at its headers, and
tomlkit sees only the section that changes.
"""

import codecs
import re
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomlkit

from hangerdb.pipeline.encoding import decode
from hangerdb.pipeline.errors import ProfileError
from hangerdb.pipeline.profile.amendments import spread
from hangerdb.pipeline.profile.model import FORMAT_VERSION

Record = Mapping[str, Any]

_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|' r"'''.*?'{3,5}|" r'"(?:\\.|[^"\\\n])*"|' r"'[^'\n]*'|(#[^\n]*)", re.DOTALL
)
_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class ProfileFile:
    """The text of one profile, or of a new one if the file is absent. Nothing is written to disk."""

    def __init__(self, path: Path, eta: str) -> None:
        self.path = path
        try:
            data = (
                path.read_bytes() if path.exists() else tomlkit.dumps({"format": FORMAT_VERSION, "eta": eta}).encode()
            )
            text = decode(data, path)
            self._line_end = "\r\n" if "\r\n" in text else "\n"
            text = re.sub(r"\r*\n|\r", "\n", text)
            tomllib.loads(text)
        except (OSError, ValueError) as error:
            raise ProfileError(f"{path}: not a readable TOML profile: {error}") from error
        self._mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
        self._sections = list(_sections(text.removesuffix("\n") + "\n"))
        self._before = list(self._sections)

    @property
    def is_changed(self) -> bool:
        """Whether anything has been put in or taken out."""
        return self._sections != self._before

    def append(self, name: str, record: Record) -> None:
        """Add a record to the list `name`, at the end of the file. Keys whose value is None are left out."""
        if name in tomllib.loads(self._sections[0]):
            with self._editing(0) as top:
                top[name].append(toml_value(record))
            return
        table = tomlkit.table()
        table.update({key: toml_value(value) for key, value in record.items() if value is not None})
        self._sections += ["\n", f"[[{name}]]\n{table.as_string()}"]

    def set(self, keys: Sequence[str], value: object, comment: str | None = None) -> None:
        """Give a key its value: `["confirmed"]`, or `["labels", "Remarks"]` in a table."""
        with self._editing(self._section_of(keys)) as table:
            for key in keys[:-1]:
                table = table[key]
            table[keys[-1]] = item = tomlkit.item(toml_value(value))
            if comment and not isinstance(table, tomlkit.items.InlineTable):
                item.comment(" ".join(filter(str.isprintable, comment.split())))

    def unset(self, keys: Sequence[str], *, own_comment: str | None = None) -> bool:
        """Take a key out, and with it a comment that matches `own_comment`. False if the file does not have the key."""
        for index, section in enumerate(self._sections):
            if _holds(tomllib.loads(section), keys):
                with self._editing(index, own_comment) as table:
                    for key in keys[:-1]:
                        table = table[key]
                    del table[keys[-1]]
                return True
        return False

    def remove(self, name: str, is_unwanted: Callable[[Record], bool]) -> list[Record]:
        """Take records out of the list `name`, and return them. Each of a record's `cells` counts as a record."""
        removed: list[Record] = []
        for index, section in enumerate(self._sections):
            if not any(is_unwanted(one) for record in tomllib.loads(section).get(name, ()) for one in spread(record)):
                continue
            with self._editing(index) as document:
                records = document[name]
                for number in reversed(range(len(records))):
                    cells = spread(records[number].unwrap())
                    unwanted = [at for at, cell in enumerate(cells) if is_unwanted(cell)]
                    removed += [cells[at] for at in unwanted]
                    if len(unwanted) == len(cells):
                        del records[number]
                    else:
                        for at in reversed(unwanted):
                            del records[number]["cells"][at]
                if index and not records:
                    del document[name]
            if not self._sections[index] and self._sections[index - 1].endswith("\n"):
                self._sections[index - 1] = re.sub(r"(?m)^\n\Z", "", self._sections[index - 1])
        return removed

    def content(self) -> bytes:
        """The file as it should now be."""
        text = "".join(self._sections)
        try:
            tomllib.loads(text)
        except ValueError as error:
            raise ProfileError(f"{self.path}: the decision cannot be written into it: {error}") from error
        return self._mark + text.replace("\n", self._line_end).encode(_MARKS.get(self._mark, "utf-8"), "replace")

    def _section_of(self, keys: Sequence[str]) -> int:
        """The section that has the key, else its table. A table that is not there is added."""
        parsed = [tomllib.loads(section) for section in self._sections]
        table = list(keys[:-1])
        having = (index for index, data in enumerate(parsed) if _holds(data, keys))
        opening = (
            index
            for index, data in enumerate(parsed)
            if _holds(data, table) and len(_header(self._sections[index])) <= len(table)
        )
        index = next(having, next(opening, None))
        if index is None:
            self._sections += ["\n", f"[{tomlkit.key(table).as_string()}]\n"]
        return len(self._sections) - 1 if index is None else index

    @contextmanager
    def _editing(self, index: int, own_comment: str | None = None) -> Iterator[Any]:
        """One section as a document. A comment whose line is removed stays, on a line of its own."""
        before = self._sections[index]
        document = tomlkit.parse(before)
        yield document
        after = document.as_string()
        lost = (_comments(before) - _comments(after)).elements()
        kept = (comment for comment in lost if not (own_comment and re.fullmatch(own_comment, comment)))
        self._sections[index] = after + "".join(f"{comment}\n" for comment in kept)


def _sections(text: str) -> Iterator[str]:
    """The top of the file, and each table with its own sub-tables. What stands between them is a section too."""
    # With strings and comments blanked out, brackets that are open show where a list runs on.
    bare = _STRING_OR_COMMENT.sub(lambda match: (" " if match[1] else "x") * len(match[0]), text)
    starts, depth, last = [0], 0, 0
    owner: list[str] = []
    for match in re.finditer(r"(?m)^[ \t]*\[", bare):
        depth += bare.count("[", last, match.start()) - bare.count("]", last, match.start())
        last = match.start()
        if depth:
            continue
        keys = _header(text[last : text.index("\n", last) + 1])
        if not (owner and len(keys) > len(owner) and keys[: len(owner)] == owner):
            starts.append(last)
            owner = keys if bare[last:].lstrip().startswith("[[") else []
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        filled = len(bare[start:end].rstrip())
        cut = bare.index("\n", start + filled) + 1 if filled else start
        yield from (text[start:cut], text[cut:end])


def _header(section: str) -> list[str]:
    """The keys in the header that a section starts with."""
    keys: list[str] = []
    table: Any = tomllib.loads(section.partition("\n")[0]) if section.lstrip(" \t").startswith("[") else {}
    while table and isinstance(table, dict):
        ((key, table),) = table.items()
        keys.append(key)
    return keys


def _holds(data: Any, keys: Sequence[str]) -> bool:
    return not keys or (isinstance(data, dict) and keys[0] in data and _holds(data[keys[0]], keys[1:]))


def _comments(text: str) -> Counter[str]:
    return Counter(filter(None, _STRING_OR_COMMENT.findall(text)))


def toml_value(value: Any) -> Any:
    """A table goes on one line, and a list of tables takes one line for each. A whole number has no `.0`."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: toml_value(item) for key, item in value.items() if item is not None})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(toml_value, value))
        return array.multiline(any(isinstance(item, Mapping) for item in value))
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value
