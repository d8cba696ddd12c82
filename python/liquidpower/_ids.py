"""Maps the caller's ids to labels, the texts by which the command knows them, and back."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

# No label holds this, so a list of labels can be split in one way only. The command ignores the spaces.
LIST_MARK = ",  "

# The command reads these as blanks, or as whole numbers that a program wrote as floats.
_MISREAD = re.compile(r"|[-–—]|NA|#?N/A|n/a|<NA>|NaN|nan|null|NULL|None|<nil>|\\N|\d+\.0+|\d+(\.\d+)?e[+-]\d+")
# It takes these for one voter in any letter case.
_ADDRESS = re.compile(r"[0\\][xX]([0-9a-fA-F]+)")
# These are its words for the columns that hold ids.
_ID_ROLES = "voter|from|to|delegator|delegate|proposal"
_INTEGER = re.compile("0|-?[1-9][0-9]*")


def text(value: object) -> str:
    """Write a number in full. A float stands for its shortest decimal, so 0.1 is a tenth."""
    if isinstance(value, float):
        return format(Decimal(str(value)), "f").removesuffix(".0")
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def amount(value: object) -> str:
    """Write a weight or a cell, where a Fraction must be a decimal if it can be."""
    if isinstance(value, Fraction):
        # A denominator has fewer factors 2 or 5 than it has bits.
        places = value.denominator.bit_length()
        if 10**places % value.denominator == 0:
            return text(Decimal(f"{value * 10**places}e-{places}")).rstrip("0").rstrip(".")
    return text(value)


def is_blank(cell: object) -> bool:
    return cell is None or isinstance(cell, float) and cell != cell


def cell_text(cell: object) -> str | None:
    return None if is_blank(cell) else amount(cell)


def _survives(label: str) -> bool:
    return (
        label.isprintable() and label == label.strip() and LIST_MARK not in label
        and not _MISREAD.fullmatch(label) and unicodedata.is_normalized("NFC", label)
    )


class Ids:
    """A label is the id's own text where that can be, so that reports are readable and ids match those in files."""

    def __init__(self, numbered: bool) -> None:
        # This is set if no file gives ids, so that the command numbers the voters unless the caller names them.
        self._numbered = numbered
        self._labels: dict[Hashable, str] = {}
        self._ids: dict[str, Hashable] = {}
        # These are the texts and the cells of each column of a table, by its flag and name, until `learn`.
        self._columns: dict[tuple[str, str], tuple[list[str | None], Sequence[Any]]] = {}
        #: The name of each level of the caller's index of voters.
        self.names: list[Hashable] = [None]
        #: Whether a column of the voters gave their ids, so that a note must name it.
        self.from_column = False
        #: The caller's id of each proposal, by its text.
        self.proposals: dict[str, Hashable] = {}

    def add(self, ids: Sequence[Hashable], tell_addresses_apart: bool = False) -> list[str]:
        """Return the label of each id."""
        labels = self._labels
        new = [id for id in dict.fromkeys(ids) if id not in labels]
        addresses: set[str] = set()
        # Whole numbers come first and so keep their text, which they may share with the amounts in a table.
        for id in sorted(new, key=lambda id: isinstance(id, str)):
            label = str(id) if type(id) is int else text(id)
            if type(id) is not int and not _survives(label):
                label = ascii(label).replace(LIST_MARK, r", \x20")
            address = _ADDRESS.fullmatch(label) if tell_addresses_apart and type(id) is not int else None
            if address:
                label = ascii(label) if address[1].lower() in addresses else label
                addresses.add(address[1].lower())
            label = self._unused(label, id)
            labels[id], self._ids[label] = label, id
        return [labels[id] for id in ids]

    def _unused(self, label: str, id: object) -> str:
        while label in self._ids:
            label += f" ({type(id).__name__})"
        return label

    def knows(self, value: object) -> bool:
        try:
            return value in self._labels
        except TypeError:
            return False

    def name(self, id: object) -> str:
        """Return the text for a voter whom an option names, and who may be known from a file alone."""
        return self._labels[id] if self.knows(id) else self._unused(text(id), id)

    def cells(self, flag: str, name: str, column: Sequence[Hashable | None]) -> list[str | None]:
        """Return the texts of a column that may or may not hold ids, as only the command decides that."""
        kinds = set(map(type, column)) - {type(None)}
        # A truth value of NumPy equals 0 or 1, and would pass for that voter.
        truths = {kind for kind in kinds if kind.__name__ in ("bool", "bool_")}
        if any(issubclass(kind, tuple) for kind in kinds) or kinds >= {int, str}:
            self.add([cell for cell in column if not (cell is None or isinstance(cell, str) or type(cell) in truths)])
            self.add([cell for cell in column if cell in self._ids])
        labels = self._labels
        texts = [
            None if cell is None else labels[cell] if cell in labels and type(cell) not in truths else amount(cell)
            for cell in column
        ]
        self._columns[flag, name] = texts, column
        return texts

    def learn(self, notes: Sequence[str]) -> None:
        """Take further ids from the columns in which the command says that it found voters or proposals."""
        for (flag, name), (texts, column) in self._columns.items():
            used = "".join(note for note in notes if note.startswith(f"{flag}: columns used:"))
            role = re.search(f" ({_ID_ROLES}) = {re.escape(json.dumps(name, ensure_ascii=False))}", used)
            if not role:
                continue
            ids = self.proposals if role[1] == "proposal" else self._ids
            for label, cell in dict(zip(texts, column)).items():
                if label is not None:
                    # pandas makes floats of integers that stand beside a blank.
                    ids.setdefault(label, int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
        self._numbered &= not self._columns
        self._columns.clear()

    def restore(self, labels: Sequence[str]) -> list[Hashable]:
        """Return the id of each label. One without an id stays text, unless the voters are integers."""
        unknown = set(labels).difference(self._ids)
        if unknown and self._are_integers():
            return [self._ids[label] if label not in unknown else _as_integer(label) for label in labels]
        return [self._ids.get(label, label) for label in labels]

    def _are_integers(self) -> bool:
        return all(isinstance(id, Integral) for id in self._ids.values()) if self._ids else self._numbered


def _as_integer(label: str) -> Hashable:
    return int(label) if _INTEGER.fullmatch(label) else label
