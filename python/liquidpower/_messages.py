"""Rewords what the command says of the files that stand for the caller's objects."""

from __future__ import annotations

import json
import re
from collections.abc import Set

from . import _flags
from ._ids import Ids

_OWN_COLUMNS = re.compile(r'\w+: columns used: (\w+ = "(from|to|voter|choice|weight)"(, )?)+')
# The command gives the nodes of a graph these two columns, and `_inputs` adds an underscore to the caller's own.
_NODE_COLUMNS = re.compile(r'"\(key\)", "(id)?"(, | or | and )')
_NO_COLUMNS = re.compile(r'^[^"]*"\(key\)" (or|and) "id"$')
_RENAMED_COLUMN = re.compile(r'"(id|key|name|label)_"', re.IGNORECASE)
_LINE = re.compile(r'("(?:[^"\\]|\\.)*")|(?:,| on) line \d+| \(line \d+\)|(?<=\()line \d+: ')
_MORE_ROWS = re.compile(r"See\s+them\s+with\s+--[^.]*\.")


def reword(command: str, message: str, graphs: Set[str], ids: Ids) -> str:
    """`graphs` has the flags whose objects were written as graphs."""
    if "network" in graphs and message.startswith("network"):
        message = _LINE.sub(lambda match: match[1] or "", message)
    if "voters" in graphs and message.startswith("voters"):
        column = f' in column "{ids.names[0]}"' if ids.from_column else ""
        message = re.sub(r'the node (".*") was already declared', lambda match: f"{match[1]}{column} is also", message)
    if "voters" in graphs:
        message = message.replace("give every node an id of its own", "give every voter an id of their own")
    if graphs:
        message = _NO_COLUMNS.sub("the voters have no columns or attributes", _NODE_COLUMNS.sub("", message))
        message = _RENAMED_COLUMN.sub(r'"\1"', message)
    return _flags.as_keywords(command, message.replace("the voters of voters", "the voters"))


def notes(said: list[str], ids: Ids) -> list[str]:
    """Add the column that gave the ids, and drop a note on no more than the columns that this package names."""
    if ids.from_column:
        start = "voters: columns used: "
        used = [f"voter = {json.dumps(str(ids.names[0]), ensure_ascii=False)}"]
        used += [note.removeprefix(start) for note in said if note.startswith(start)]
        said = [start + ", ".join(used), *(note for note in said if not note.startswith(start))]
    return [note for note in said if not _OWN_COLUMNS.fullmatch(note)]


def table(text: str) -> str:
    return _MORE_ROWS.sub("See them with all=True or top=N.", text)
