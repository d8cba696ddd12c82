"""Writes the caller's objects as JSON files for the command, one row a line so that its messages count rows."""

from __future__ import annotations

import functools
import json
import os
import re
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ._ids import Ids, text

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas
    import scipy.sparse

Path: TypeAlias = "str | os.PathLike[str]"
Voters: TypeAlias = "Mapping[Any, object] | Iterable[object] | pandas.Series | pandas.DataFrame | Path"
Network: TypeAlias = (
    "networkx.Graph | igraph.Graph | scipy.sparse.spmatrix | Iterable[Sequence[Any]] | pandas.DataFrame | Path"
)
Rows: TypeAlias = "Mapping[Any, object] | Iterable[Sequence[Any]] | pandas.Series | pandas.DataFrame | Path"

# The flags that take objects, in the order in which their ids get labels, and the columns of those that take rows.
_INPUTS = ("voters", "network", "delegations", "ballots")
_COLUMNS = {"delegations": ["from", "to", "weight"], "ballots": ["voter", "choice", "weight"]}
_OWN_COLUMNS = re.compile(r'\w+: columns used: (\w+ = "(from|to|voter|choice|weight)"(, )?)+')

# This is json.dumps, less the time that it spends on its options in each call.
_quote = json.JSONEncoder().encode


class Graph(NamedTuple):
    """The voters are written as a graph without arcs, since the command takes no node for a total or a comment."""

    nodes: Sequence[Hashable]
    attributes: Iterable[Mapping[Any, object]]
    # An arc is its two ends, and then its strength if that is asked for.
    arcs: Iterable[tuple[Any, ...]] = ()
    directed: bool = True


def names_a_file(given: Mapping[str, Any]) -> bool:
    return any(_is_path(given.get(flag)) and os.path.exists(given[flag]) for flag in _INPUTS)


def is_on_own_columns(note: str) -> bool:
    """Tell a note on no more than the columns that this module names, which would puzzle the caller."""
    return bool(_OWN_COLUMNS.fullmatch(note))


def write(given: Mapping[str, Any], ids: Ids, prefix: str) -> dict[str, object]:
    """Return the options with the name of a file in place of each object."""
    options = dict(given)
    voters: Sequence[Hashable] | None = None
    for flag in filter(given.__contains__, _INPUTS):
        value = given[flag]
        if _is_path(value):
            # A path object is never a spec, even if its name is "complete".
            is_name = flag == "network" and not isinstance(value, str)
            options[flag] = os.path.join(os.curdir, value) if is_name else value
            continue
        if flag == "voters":
            graph = _voters(value, options)
            voters = graph.nodes
            if not voters:
                raise ValueError("`voters` is empty; give at least one")
            lines = _node_link(graph, ids.add(voters, tell_addresses_apart="duplicates" not in given), "")
        elif _is(value, "pandas", "DataFrame"):
            lines = _frame(value, ids)
        elif flag == "network":
            strength = given.get("arc-weight-column", "")
            graph = _network(value, voters, strength)
            lines = _node_link(graph, ids.add(graph.nodes, tell_addresses_apart="voters" not in given), strength)
        else:
            lines = _rows(flag, value, ids)
        options[flag] = prefix + flag
        with open(prefix + flag, "w", encoding="ascii") as file:
            file.writelines(lines)
    return options


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _is(value: object, module: str, kind: str) -> bool:
    """A library that the caller has not imported cannot have made the value, so none needs to be installed."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _refusal(flag: str, value: object, kinds: str) -> ValueError:
    return ValueError(f"`{flag}` cannot be of the type {type(value).__name__}; give {kinds}, or a path")


def _voters(value: Any, options: dict[str, Any]) -> Graph:
    if _is(value, "pandas", "DataFrame"):
        nodes, frame = _split_ids(value, options)
        columns = [_cells(column) for _, column in frame.items()]
        return Graph(nodes, (dict(zip(frame.columns, row)) for row in zip(*columns)) if columns else repeat({}))
    if _is(value, "networkx", "Graph") or _is(value, "igraph", "Graph"):
        return _network(value, None, "")._replace(arcs=())
    name = "weight"
    if _is(value, "pandas", "Series"):
        nodes, weights = value.index.tolist(), _cells(value)
        name = value.name if value.name and value.name == options.get("weight-column") else name
    elif isinstance(value, Mapping):
        nodes, weights = list(value), list(value.values())
    elif isinstance(value, Iterable) and not isinstance(value, (set, frozenset, bytes)):
        weights = list(value)
        nodes = list(range(len(weights)))
    else:
        raise _refusal("voters", value, "a dict, a list of weights, a Series, a DataFrame")
    return Graph(nodes, (weight if isinstance(weight, dict) else {name: weight} for weight in weights))


def _split_ids(frame: pandas.DataFrame, options: dict[str, Any]) -> tuple[list[Hashable], pandas.DataFrame]:
    """Return the ids and the other columns. The command is not left to find the ids, as it would return only text."""
    def holds_names(name: Hashable) -> bool:
        cells = frame[name]
        return (
            name not in (options.get("weight-column"), options.get("bloc-column"))
            and (cells.is_unique or "duplicates" in options)
            and all(isinstance(cell, (str, tuple)) for cell in cells)
            and sys.modules["pandas"].to_numeric(cells.astype(str), errors="coerce").isna().any()
        )

    if not frame.columns.is_unique:
        raise ValueError("two columns of `voters` have the same name; rename or drop one")
    index, chosen = frame.index, options.pop("id-column", None)
    if chosen is None and index.name is None and index.dtype.kind == "i":
        called_so = (name for name in frame.columns if str(name).lower() in ("id", "voter"))
        names = filter(holds_names, frame.columns if _is(index, "pandas", "RangeIndex") else ())
        chosen = next(chain(called_so, names), None)
    if chosen is None or chosen == index.name and chosen not in frame.columns:
        return index.tolist(), frame
    if chosen not in frame.columns:
        raise ValueError(f"`voters` has no column {chosen!r}; `id_column` is one of {list(frame.columns)}")
    if frame[chosen].isna().any():
        raise ValueError(f"a row of `voters` has a blank in the column {chosen!r}; fill in the id, or drop the row")
    return frame[chosen].tolist(), frame.drop(columns=[chosen])


def _network(value: Any, voters: Sequence[Hashable] | None, strength: str) -> Graph:
    if _is(value, "networkx", "Graph"):
        nodes = value.nodes
        return Graph(list(nodes), nodes.values(), value.edges(data=strength or False), value.is_directed())
    if _is(value, "igraph", "Graph"):
        return _igraph(value, strength)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value):
        return _matrix(value, voters, strength)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise _refusal("network", value, "a graph, a sparse matrix, a list of pairs, a DataFrame, a spec")
    if getattr(value, "shape", None) in ((2, 2), (3, 3)):
        raise ValueError("a square array as `network` may be arcs or a matrix; give a list of pairs or a sparse matrix")
    arcs = _tuples("network", value, 3 if strength else 2, "an arc is a pair, and a triple with `arc_weight_column`")
    ends = dict.fromkeys(chain.from_iterable(arc[:2] for arc in arcs))
    return Graph(list(ends or voters or ()), repeat({}), arcs)


def _igraph(graph: igraph.Graph, strength: str) -> Graph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    nodes = columns.pop("name", range(graph.vcount()))
    if len(set(nodes)) < len(nodes):
        raise ValueError('two vertices of the graph have the same "name"; rename one, or delete that attribute')
    arcs: Iterable[tuple[Any, ...]] = ((nodes[source], nodes[target]) for source, target in graph.get_edgelist())
    if strength:
        strengths = graph.es[strength] if strength in graph.es.attributes() else repeat(None)
        arcs = ((*arc, value) for arc, value in zip(arcs, strengths))
    attributes = (dict(zip(columns, row)) for row in zip(*columns.values())) if columns else repeat({})
    return Graph(nodes, attributes, arcs, graph.is_directed())


def _matrix(matrix: scipy.sparse.spmatrix, voters: Sequence[Hashable] | None, strength: str) -> Graph:
    nodes = range(matrix.shape[0]) if voters is None else voters
    if matrix.shape != (len(nodes), len(nodes)):
        raise ValueError(f"the matrix has the shape {matrix.shape}; it needs a row and a column for each voter")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = [map(nodes.__getitem__, positions.tolist()) for positions in (entries.row, entries.col)]
    return Graph(nodes, repeat({}), zip(*ends, entries.data.astype(float).tolist()) if strength else zip(*ends))


def _tuples(flag: str, value: Iterable[Any], length: int | None, cure: str) -> list[tuple[Any, ...]]:
    """Return rows of that length, or else all of length 2 or all of length 3."""
    rows = []
    for row in value.tolist() if hasattr(value, "tolist") else value:
        cells = tuple(row) if isinstance(row, (tuple, list)) else ()
        length = length or max(2, min(len(cells), 3))
        if len(cells) != length:
            raise ValueError(f"`{flag}` holds {row!r}; {cure}")
        try:
            hash(cells[:2])
        except TypeError:
            raise ValueError(f"`{flag}` holds {row!r}; an id must be hashable, as a tuple is") from None
        rows.append(cells)
    return rows


def _rows(flag: str, value: Any, ids: Ids) -> Iterator[str]:
    """Write delegations or ballots that come as pairs, or as triples with a weight."""
    if _is(value, "pandas", "Series"):
        value = zip(value.index.tolist(), _cells(value))
    elif isinstance(value, Mapping):
        value = value.items()
    elif not isinstance(value, Iterable):
        raise _refusal(flag, value, "a dict, a list of pairs, a Series, a DataFrame")
    rows = _tuples(flag, value, None, "all rows are pairs, or all are triples with a weight")
    if not rows:
        raise ValueError(f"`{flag}` is empty")
    first, second, *weights = zip(*rows)
    voters = ids.add(first)
    if flag == "delegations":
        ids.add([delegate for delegate in second if not _is_blank(delegate)])
    choices = ids.cells([None if _is_blank(cell) else cell for cell in second])
    return _table(_COLUMNS[flag], [voters, choices, *([_value(weight) for weight in column] for column in weights)])


def _frame(frame: pandas.DataFrame, ids: Ids) -> Iterator[str]:
    if frame.index.name not in frame.columns and frame.index.names[0] is not None:
        frame = frame.reset_index()
    columns = [
        ids.cells([cell if isinstance(cell, Hashable) else str(cell) for cell in _cells(column)])
        for _, column in frame.items()
    ]
    return _table(list(map(str, frame.columns)), columns)


def _cells(column: pandas.Series) -> list[Any]:
    return [None if is_blank else cell for cell, is_blank in zip(column.tolist(), column.isna().tolist())]


def _is_blank(cell: object) -> bool:
    return cell is None or isinstance(cell, float) and cell != cell


def _value(cell: object) -> str | None:
    return None if _is_blank(cell) else text(cell)


def _table(header: Sequence[str], columns: Sequence[Sequence[str | None]]) -> Iterator[str]:
    yield "["
    yield from _joined(json.dumps(dict(zip(header, row))) for row in zip(*columns))
    yield "]"


def _node_link(graph: Graph, labels: Sequence[str], strength: str) -> Iterator[str]:
    yield f'{{"directed":{json.dumps(graph.directed)},"nodes":['
    yield from _joined(
        f'{{"id":{_quote(label)}{_members(attributes) if attributes else ""}}}'
        for label, attributes in zip(labels, graph.attributes)
    )
    yield '],"links":[\n'
    yield from _joined(_links(graph, labels, strength))
    yield "]}"


def _links(graph: Graph, labels: Sequence[str], strength: str) -> Iterator[str]:
    if not strength and all(type(node) is int and str(node) == label for node, label in zip(graph.nodes, labels)):
        # This spares the common large graph a trip to memory for each end.
        return ('["%d","%d"]' % arc for arc in graph.arcs)
    quoted = dict(zip(graph.nodes, map(_quote, labels)))
    if not strength:
        return (f"[{quoted[source]},{quoted[target]}]" for source, target in graph.arcs)
    key = _quote(strength)
    return (
        f"[{quoted[source]},{quoted[target]},{{{'' if _is_blank(value) else key + ':' + _quote(text(value))}}}]"
        for source, target, value in graph.arcs
    )


def _members(attributes: Mapping[Any, object]) -> str:
    return "".join([f",{_key(key)}:{_quote(_value(value))}" for key, value in attributes.items()])


@functools.lru_cache(typed=True)
def _key(name: Hashable) -> str:
    # The command would rename the voters after these. It ignores the underscore when an option names them.
    return _quote(f"{name}_" if str(name).lower() in ("id", "key", "name", "label") else str(name))


def _joined(rows: Iterator[str]) -> Iterator[str]:
    """Join the rows in batches, which is much quicker than writing each and takes little memory."""
    mark = ""
    while batch := ",\n".join(islice(rows, 10_000)):
        yield mark + batch
        mark = ",\n"
