"""Turns keywords into flags. The binary says which flags there are and how each is written, so none is listed here."""

from __future__ import annotations

import datetime
import difflib
import functools
import json
import keyword
import os
import re
import subprocess
from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple

from ._ids import LIST_MARK, Ids, amount, text
from ._process import BINARY


class Shape(NamedTuple):
    # The word for the value in the help. A switch has none, and the letter A stands for a voter, as in A,B and A=W.
    value: str
    repeatable: bool


@functools.cache
def _shapes() -> dict[str, dict[str, Shape]]:
    commands = json.loads(subprocess.check_output([BINARY, "__flags"], stdin=subprocess.DEVNULL))
    # With these, a run has no result to return.
    return {
        command: {flag: Shape(**shape) for flag, shape in flags.items() if flag not in ("help", "shard")}
        for command, flags in commands.items()
    }


def _keyword(flag: str) -> str:
    return flag.replace("-", "_") + "_" * keyword.iskeyword(flag)


def by_flag(command: str, options: Mapping[str, object]) -> dict[str, object]:
    """Return the options that are not None, under the names of their flags."""
    flags = {_keyword(flag): flag for flag in _shapes()[command]}
    for name in options:
        if name not in flags:
            hint = "".join(f"; did you mean `{near}`?" for near in difflib.get_close_matches(name, flags, n=1))
            raise ValueError(f"{command} has no option `{name}`{hint}")
    given = {flags[name]: value for name, value in options.items() if value is not None}
    if "format" in given and "output" not in given:
        raise ValueError("`format` is that of a file; name one with `output`")
    return given


def as_keywords(command: str, message: str) -> str:
    """Reword the flags in a message, but not the user's own text, which stands in double quotes."""
    def reword(match: re.Match[str]) -> str:
        flag = "output" if match[0] == "-o" else match[1]
        return f"`{_keyword(flag)}`" if flag in _shapes()[command] else match[0]

    return re.sub(r'"(?:[^"\\]|\\.)*"|(?<!\S)(?:--([a-z][a-z-]*)|-o\b)', reword, message)


def arcs_of_view(flag: str, value: object) -> object:
    """Return the pairs of a NetworkX graph's `edges`, which is a set and a dict at once, and else the value."""
    if hasattr(type(value), "adjacency"):
        raise ValueError(f"`{_keyword(flag)}` cannot be a graph; give its `edges`")
    if not (isinstance(value, Set) and isinstance(value, Mapping)):
        return value
    if not type(value).__name__.startswith("Out"):
        raise ValueError(f"`{_keyword(flag)}` got edges without a direction; give `graph.to_directed().edges`")
    return [arc[:2] for arc in value]


def arguments(command: str, given: Mapping[str, object], ids: Ids) -> list[str]:
    written = []
    for flag, value in given.items():
        shape = _shapes()[command][flag]
        if not shape.value:
            if value not in (True, False):
                raise ValueError(f"`{_keyword(flag)}` is True or False, and not {value!r}")
            written += [f"--{flag}"] if value else []
            continue
        uses = _uses(arcs_of_view(flag, value), shape, ids)
        written += [f"--{flag}={use}" for use in (uses if shape.repeatable else [",".join(uses)] if uses else [])]
    return written


def _uses(value: object, shape: Shape, ids: Ids) -> list[str]:
    """Return the text of each item of a list or dict, or that of a single value."""
    if shape.value.startswith("A,") and isinstance(value, Mapping):
        value = list(value.items())
    if hasattr(value, "items") and shape.value != "A":
        name, write = (ids.name, amount) if shape.value.startswith("A=") else (text, _scalar)
        return [f"{name(key)}={','.join(map(write, _items(item)))}" for key, item in value.items()]
    if shape.value == "A":
        is_one = ids.knows(value) or not shape.repeatable
        return [ids.name(voter) for voter in ([value] if is_one else _items(value))]
    if shape.value.startswith("A,"):
        return [LIST_MARK.join(map(ids.name, _items(group))) for group in _groups(value, ids)]
    return [_scalar(item) for item in _items(value)]


def _groups(value: object, ids: Ids) -> list[object]:
    """Tell one group of voters, such as (1, 2), from several, such as [(1, 2), (3, 4)] or ["a,b", "c,d"]."""
    def is_group(item: object) -> bool:
        is_typed_list = isinstance(item, str) and "," in item and not isinstance(value, tuple)
        return not ids.knows(item) and (is_typed_list or _is_collection(item))

    items = _items(value)
    return items if all(map(is_group, items)) else [items]


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _items(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and _is_collection(value) else [value]


def _scalar(value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return text(value.total_seconds()) + "s"
    return text(value)
