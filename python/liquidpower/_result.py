"""What a call returns."""

from __future__ import annotations

import html
import json
import os
import pathlib
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._ids import Ids

if TYPE_CHECKING:
    import pandas

# The fields of the JSON that hold a voter or a list of voters, and those that hold an exact number as text.
_VOTER_FIELDS = {
    "for", "from", "to", "delegate", "end", "members", "voters", "veto", "dictator",
    "pass_example", "block_example", "unopposed_example",
}
_EXACT_FIELDS = {
    "weight", "total_weight", "min_weight", "max_weight", "carries", "carries_after", "yes", "no", "abstain",
    "abstain_cast", "lost", "given", "least_to_win", "winning_count", "minimal_winning_count",
}
# JSON writes 1.0 as 1, so these would be integers in some games. So would a field with a NAME_low beside it.
_FLOAT_FIELDS = re.compile(r"(\w+_)?(power|low|high|before|after|change|target|miss)|p_\w+")
# An empty list does not show its fields, and so these give the columns of its frame.
_COLUMNS_IF_EMPTY = {
    "arcs": ("from", "to", "change", "low", "high", "unclear"),
    "coalitions": ("members", "weight"),
    "cycles": ("voters", "lost"),
}


@dataclass(frozen=True)
class Plot:
    """A picture that shows itself in a notebook."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as SVG."""
        _save(path, {".svg": self.svg})

    def _repr_svg_(self) -> str:
        return self.svg


class Result:
    """Each field of the command's JSON is an attribute, with the caller's ids and exact numbers.

    A list of records, such as ``voters`` or ``arcs``, is a DataFrame. Nothing here runs the command again.
    """

    def __init__(
        self, json_text: str, table: str, report: str, plots: dict[str, Plot],
        warnings: list[str], notes: list[str], ids: Ids,
    ) -> None:
        self._json_text, self._table, self._ids = json_text, table, ids
        #: The report as a page that stands alone. It is empty for a command that has none.
        self.html = report
        #: The plots by their kind, the default first.
        self.plots = plots
        #: Why the result may mislead.
        self.warnings = warnings
        #: What was assumed in reading the input, and what is right but may surprise.
        self.notes = notes

    @property
    def json(self) -> dict[str, Any]:
        """The JSON as the command wrote it, in which ids and weights are text."""
        return dict(json.loads(self._json_text))

    @property
    def voters(self) -> pandas.DataFrame:
        """A row for each voter, indexed by the caller's ids. A sweep has one for each voter in each run."""
        return self.__getattr__("voters")

    def plot(self, kind: str | None = None) -> Plot:
        """Return one of the ``plots``, by default the first."""
        for name, plot in self.plots.items():
            if kind in (None, name):
                return plot
        raise ValueError(f"there is no plot {kind!r}; this result has {', '.join(self.plots) or 'none'}")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report, the JSON, the table or the first plot, as the name ends in .html, .json, .txt or .svg."""
        svg = self.plot().svg if self.plots else ""
        _save(path, {".html": self.html, ".json": self._json_text, ".txt": self._table, ".svg": svg})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name.removesuffix("_") not in self._fields:
            raise AttributeError(f"this result has no field {name!r}")
        value = self._fields[name.removesuffix("_")]
        return value.frame if isinstance(value, _Records) else value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._fields})

    def __repr__(self) -> str:
        return self._table.rstrip()

    def _repr_html_(self) -> str | None:
        if not self.html:
            return None
        # The frame keeps the report's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="liquidpower report" sandbox="allow-scripts" srcdoc="{html.escape(self.html)}"'
            ' style="width: 100%; height: 40rem; border: 0; resize: vertical"></iframe>'
        )

    @cached_property
    def _fields(self) -> dict[str, Any]:
        fields = self.json
        if "runs" in fields:
            _restore_values(fields["runs"], self._json_text)
            fields["voters"] = _voters_of_runs(fields)
        return {name: _field(name, value, self._ids) for name, value in fields.items()}


def _restore_values(runs: list[dict[str, Any]], json_text: str) -> None:
    """Make a Decimal of each value of a sweep that a float would round. Integers are exact already."""
    for key in ("value", "second_value"):
        for run, digits in zip(runs, re.findall(rf'^ *"{key}": ([-\d.]+),?$', json_text, re.MULTILINE)):
            if Decimal(str(run[key])) != Decimal(digits):
                run[key] = Decimal(digits)


def _voters_of_runs(fields: dict[str, Any]) -> list[dict[str, Any]]:
    """Move the voters of all runs into one list, in which each row also has the values of its run."""
    rows = []
    for run in fields["runs"]:
        values = {fields[f"{nth}vary"]: run[f"{nth}value"] for nth in ("", "second_") if f"{nth}vary" in fields}
        rows += [values | voter for voter in run.pop("voters")]
    return rows


def _field(name: str, value: Any, ids: Ids) -> Any:
    if isinstance(value, list) and (isinstance(value[0], dict) if value else name in _COLUMNS_IF_EMPTY):
        return _Records(name, value, ids)
    return _column(name, [value], ids)[0]


class _Records:
    """Holds a list by columns, and needs pandas only once the frame is asked for."""

    def __init__(self, name: str, rows: list[dict[str, Any]], ids: Ids) -> None:
        # Some fields stand only in the rows that need them.
        shapes = dict.fromkeys(tuple(row) for row in rows) or [_COLUMNS_IF_EMPTY[name]]
        keys = dict.fromkeys(key for shape in shapes for key in shape)
        self._columns = {key: _column(key, [row.get(key) for row in rows], ids) for key in keys}
        self._index = self._columns.pop("id", None)
        self._names: list[Hashable] = [None]
        if name == "voters" and self._index:
            self._index, self._names = ids.restore(self._index), ids.names
        elif name == "proposals" and self._index:
            self._index = [ids.proposals.get(label, label) for label in self._index]

    @cached_property
    def frame(self) -> pandas.DataFrame:
        try:
            import pandas
        except ImportError as error:
            raise ImportError("the tables of a result need pandas; install it, or read the result's `json`") from error

        frame = pandas.DataFrame({
            key: pandas.Series(cells, dtype=self._dtype(key)) for key, cells in self._columns.items()
        })
        if self._index is not None:
            frame.index = _index(self._index, self._names)
        return frame

    def _dtype(self, key: str) -> type | None:
        cells = self._columns[key]
        # pandas would make floats of integers that stand beside a blank, and let a sum overflow its 64 bits.
        if not cells or key in _VOTER_FIELDS | _EXACT_FIELDS and None in cells:
            return object
        if key in _EXACT_FIELDS:
            return object if sum(cells) >= 2**63 else None
        # A float would round such a value of a sweep.
        kinds = set(map(type, cells))
        if Decimal in kinds or kinds == {int, float} and any(type(cell) is int and cell > 2**53 for cell in cells):
            return object
        return float if _FLOAT_FIELDS.fullmatch(key) or f"{key}_low" in self._columns else None


def _index(ids: list[Hashable], names: list[Hashable]) -> pandas.Index:
    import pandas

    kinds = set(map(type, ids))
    if kinds == {tuple} and len({len(id) for id in ids if isinstance(id, tuple)}) == 1 and ids[0]:
        levels = pandas.MultiIndex.from_tuples(ids)
        return levels.set_names(names) if len(names) == levels.nlevels else levels
    name = "id" if len(names) > 1 or names[0] is None else names[0]
    return pandas.Index(ids, dtype=None if len(kinds) == 1 else object, name=name, tupleize_cols=False)


def _column(key: str, cells: list[Any], ids: Ids) -> list[Any]:
    if key in _EXACT_FIELDS and all(cell is None or isinstance(cell, str) for cell in cells):
        return _exact(cells)
    if key not in _VOTER_FIELDS or not all(cell is None or isinstance(cell, (str, list)) for cell in cells):
        return cells
    labels = list({label for cell in cells if cell for label in ([cell] if isinstance(cell, str) else cell)})
    id_of = dict(zip(labels, ids.restore(labels)))
    return [[id_of[label] for label in cell] if isinstance(cell, list) else id_of.get(cell) for cell in cells]


def _exact(cells: Sequence[str | None]) -> list[int | Decimal | None]:
    """Return integers if all are whole."""
    if any(cell and "." in cell for cell in cells):
        return [Decimal(cell) if cell else None for cell in cells]
    return [int(cell) if cell else None for cell in cells]


def _save(path: str | os.PathLike[str], texts: dict[str, str]) -> None:
    target, known = pathlib.Path(path), [suffix for suffix, text in texts.items() if text]
    if target.suffix.lower() not in known:
        raise ValueError(
            f"the name {target.name!r} does not end in {' or '.join(known)}; for another format, such as PDF, "
            "give the call `output` and, for a picture, `plot`"
        )
    # The file is replaced whole or not at all.
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        draft.write_text(texts[target.suffix.lower()], "utf-8")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
