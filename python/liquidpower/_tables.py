"""Reads the caller's tables: which column holds the voters, and whether a DataFrame is a matrix."""

from __future__ import annotations

import json
import pathlib
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _flags, _process
from ._ids import cell_text

if TYPE_CHECKING:
    import pandas

# These name columns of the voters, in the order in which the command __id-column takes them.
VOTER_COLUMN_FLAGS = ("id-column", "weight-column", "bloc-column", "name-column")
# The command chooses columns by so many rows.
_SAMPLE_ROWS = 1000
# A CSV file from pandas has this column for an index without a name.
_UNNAMED_INDEX = "Unnamed: 0"
# Up to this size, a square of numbers may as well be arcs with their values.
_WIDEST_EDGE_LIST = 4


class Table(NamedTuple):
    columns: dict[Hashable, list[Any]]
    # These are the ids unless a column gives them, and the name of each of their levels.
    ids: list[Any]
    index_names: list[Hashable]


def cells(column: pandas.Series) -> list[Any]:
    """Return None for a blank. A float32 keeps its own shortest decimal, which widening would lengthen."""
    is_narrow = str(column.dtype).lower() in ("float16", "float32")
    return [
        None if is_blank else float(str(cell)) if is_narrow else cell
        for cell, is_blank in zip(column.array if is_narrow else column.tolist(), column.isna().tolist())
    ]


def of_frame(frame: pandas.DataFrame) -> Table:
    if not frame.columns.is_unique:
        raise ValueError("two columns of `voters` have the same name; rename or drop one")
    return Table({name: cells(column) for name, column in frame.items()}, frame.index.tolist(), list(frame.index.names))


def of_records(records: Sequence[Mapping[Hashable, object]]) -> Table:
    names = dict.fromkeys(name for record in records for name in record)
    return Table({name: [record.get(name) for record in records] for name in names}, list(range(len(records))), [None])


def with_ids(table: Table, options: dict[str, Any], prefix: str) -> Table:
    """Make the ids the index, and take `id_column` out of the options. The command would return ids only as text."""
    chosen = options.get("id-column")
    has_ids = table.index_names != [None] or any(type(id) is not int for id in table.ids)
    is_index = has_ids if chosen is None else [chosen] == table.index_names and chosen not in table.columns
    name = None if is_index or not table.columns or not table.ids else _id_column(table, options, prefix)
    options.pop("id-column", None)
    if name is None:
        return table
    columns = dict(table.columns)
    ids = columns.pop(name)
    if any(cell_text(id) is None for id in ids):
        raise ValueError(f"a row of `voters` has a blank in the column {name!r}; fill in the id, or drop the row")
    return Table(columns, ids, [name])


def _id_column(table: Table, options: Mapping[str, Any], prefix: str) -> Hashable | None:
    """Ask the command which column it would take if the table were a file."""
    names = {str(name).strip(): name for name in table.columns}
    sample = {text: table.columns[name][:_SAMPLE_ROWS] for text, name in names.items()}
    if table.ids != list(range(len(table.ids))):
        sample = {_UNNAMED_INDEX: table.ids[:_SAMPLE_ROWS]} | sample
    rows = [dict(zip(sample, map(cell_text, row))) for row in zip(*sample.values())]
    pathlib.Path(prefix + "voters").write_text(json.dumps(rows), "ascii")
    chosen = [str(options.get(flag, "")) for flag in VOTER_COLUMN_FLAGS]
    _process.run(
        ["__id-column", f"--bundle={prefix}", "--", prefix + "voters", *chosen], _process.Progress(False),
        lambda message: _flags.as_keywords("inspect", message.replace(prefix, "")),
    )
    return names.get(pathlib.Path(prefix + "id-column").read_text("utf-8"))


def tested_levels(table: Table, tests: Sequence[str]) -> dict[Hashable, list[Any]]:
    """Return as columns those levels of the index that a test of `where` names."""
    tested = {_plain(re.split("[=!<>]", test)[0]) for test in tests}
    return {
        name: [id[level] for id in table.ids] if len(table.index_names) > 1 else table.ids
        for level, name in enumerate(table.index_names)
        if name is not None and _plain(name) in tested and name not in table.columns
    }


def _plain(name: object) -> str:
    """The command ignores case, spaces and punctuation in the name of a column."""
    return re.sub(r"[\W_]", "", str(name).lower())


def is_matrix(frame: pandas.DataFrame) -> bool:
    """Tell a matrix, whose rows and columns are labelled by voters, from an edge list."""
    index, columns = frame.index, frame.columns
    if frame.empty or any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return False
    size, is_unlabelled = len(columns), index.names == [None] and index.dtype.kind == "i"
    if is_unlabelled and columns.name is None and (len(index) != size or set(index) != set(columns)):
        return False
    if size <= _WIDEST_EDGE_LIST and is_unlabelled and list(index) == list(columns) == list(range(size)):
        is_sure = size > 2 and frame.isin([0, 1]).all(axis=None)
    else:
        rows, targets = set(index), set(columns)
        if rows.isdisjoint(targets) and columns.name is None:
            return False
        # A table from crosstab or pivot names its columns, and lacks those of voters whom nobody chose.
        is_sure = rows == targets or columns.name is not None and not rows.isdisjoint(targets)
    if not is_sure or not index.is_unique or not columns.is_unique:
        raise unclear_frame()
    return True


def unclear_frame() -> ValueError:
    return ValueError(
        "the DataFrame as `network` may be arcs or a matrix; for arcs give `from_column` and `to_column`, "
        "and for a matrix label each row and each column with its voter, or give a sparse matrix"
    )
