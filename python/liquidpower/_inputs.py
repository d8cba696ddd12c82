"""Writes the caller's objects as JSON files for the command, one row a line so that its messages count rows."""

from __future__ import annotations

import functools
import json
import os
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from numbers import Number
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from . import _flags, _tables
from ._ids import Ids, cell_text, is_blank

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

# This is json.dumps, less the time that it spends on its options in each call.
_quote = json.JSONEncoder().encode


class Graph(NamedTuple):
    """The voters are written as a graph without arcs, since the command takes no node for a total or a comment."""

    nodes: Sequence[Hashable]
    attributes: Iterable[Mapping[Any, object]]
    # An arc is its two ends and then, if the graph has values, a dict of those.
    arcs: Iterable[tuple[Any, ...]] = ()
    directed: bool = True
    has_values: bool = False


def names_a_file(given: Mapping[str, Any]) -> bool:
    return any(_is_path(given.get(flag)) and os.path.exists(given[flag]) for flag in _INPUTS)


def write(given: Mapping[str, Any], ids: Ids, prefix: str) -> tuple[dict[str, object], set[str]]:
    """Return the options with the name of a file in place of each object, and the flags whose files are graphs."""
    options, graphs = dict(given), set()
    voters: Sequence[Hashable] | None = None
    has_ends = "from-column" in given or "to-column" in given
    for flag in filter(given.__contains__, _INPUTS):
        value = given[flag]
        if _is_path(value):
            # A path object is never a spec, even if its name is "complete".
            is_name = flag == "network" and not isinstance(value, str)
            options[flag] = os.path.join(os.curdir, value) if is_name else value
            continue
        if flag == "voters":
            graph = _named_columns(_voters(value, options, ids, prefix), options)
            voters = graph.nodes
            if not voters:
                raise ValueError("`voters` is empty; give at least one")
            lines = _node_link(graph, ids.add(voters, tell_addresses_apart="duplicates" not in given), "")
            graphs.add(flag)
        elif _is(value, "pandas", "DataFrame") and (flag != "network" or has_ends or not _tables.is_matrix(value)):
            lines = _frame(flag, value, ids)
        elif flag == "network":
            strength = given.get("arc-weight-column", "")
            graph = _network(value, voters, strength)
            graph = graph if "voters" in given else _named_columns(graph, options)
            lines = _node_link(graph, ids.add(graph.nodes, tell_addresses_apart="voters" not in given), strength)
            graphs.add(flag)
        else:
            lines = _rows(flag, value, ids)
        options[flag] = prefix + flag
        with open(prefix + flag, "w", encoding="ascii") as file:
            file.writelines(lines)
    return options, graphs


def check_reading(given: Mapping[str, Any], notes: Sequence[str], ids: Ids) -> None:
    """Refuse two guesses that suit a file, but not what the caller's object says of itself."""
    network = given.get("network")
    is_square = getattr(network, "ndim", 0) == 2 and len(set(given["network"].shape)) == 1
    for note in notes:
        if is_square and note.startswith("network: read an adjacency matrix"):
            raise _tables.unclear_frame()
        is_guess = "weight-column" not in given and note.startswith("voters: columns used:")
        for name in ids.names:
            if is_guess and name not in (None, "weight") and f'weight = "{name}"' in note:
                raise ValueError(f"{name!r} is part of the ids, but may hold the weights too; give `weight_column`")


def _named_columns(graph: Graph, options: Mapping[str, Any]) -> Graph:
    """Refuse a column by its place, which in the file is not that in the caller's object."""
    for flag in _tables.VOTER_COLUMN_FLAGS:
        name = str(options.get(flag))
        if name.isdigit():
            graph = graph._replace(attributes=list(islice(graph.attributes, len(graph.nodes))))
            _check_name(flag, name, chain.from_iterable(graph.attributes))
    return graph


def _check_name(flag: str, name: str, names: Iterable[object]) -> None:
    if name.isdigit() and name not in map(str, names):
        raise ValueError(f"no column is called {name}; give `{flag.replace('-', '_')}` a column's name, not its place")


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _is(value: object, module: str, kind: str) -> bool:
    """A library that the caller has not imported cannot have made the value, so none needs to be installed."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _refusal(flag: str, value: object, kinds: str) -> ValueError:
    return ValueError(f"`{flag}` cannot be of the type {type(value).__name__}; give {kinds}, or a path")


def _voters(value: Any, options: dict[str, Any], ids: Ids, prefix: str) -> Graph:
    if _is(value, "networkx", "Graph") or _is(value, "igraph", "Graph"):
        return _network(value, None, "")._replace(arcs=())
    name = "weight"
    if _is(value, "pandas", "DataFrame"):
        return _voter_table(_tables.of_frame(value), options, ids, prefix)
    if _is(value, "pandas", "Series"):
        nodes, weights, ids.names = value.index.tolist(), _tables.cells(value), list(value.index.names)
        name = value.name if value.name and value.name == options.get("weight-column") else name
        if any(ids.names):
            return _voter_table(_tables.Table({name: weights}, nodes, ids.names), options, ids, prefix)
    elif isinstance(value, Mapping):
        nodes, weights = list(value), list(value.values())
    elif isinstance(value, Iterable) and not isinstance(value, (set, frozenset, bytes)):
        weights = list(value)
        nodes = list(range(len(weights)))
        if weights and all(isinstance(weight, dict) for weight in weights):
            return _voter_table(_tables.of_records(weights), options, ids, prefix)
    else:
        raise _refusal("voters", value, "a dict, a list of weights, a Series, a DataFrame")
    return Graph(nodes, (weight if isinstance(weight, dict) else {name: weight} for weight in weights))


def _voter_table(table: _tables.Table, options: dict[str, Any], ids: Ids, prefix: str) -> Graph:
    for flag in _tables.VOTER_COLUMN_FLAGS:
        _check_name(flag, str(options.get(flag)), chain(table.columns, table.index_names))
    width = len(table.columns)
    table = _tables.with_ids(table, options, prefix)
    ids.names, ids.from_column = table.index_names, len(table.columns) < width
    where = options.get("where", ())
    columns = table.columns | _tables.tested_levels(table, [where] if isinstance(where, str) else list(map(str, where)))
    return Graph(table.ids, (dict(zip(columns, row)) for row in zip(*columns.values())) if columns else repeat({}))


def _network(value: Any, voters: Sequence[Hashable] | None, strength: str) -> Graph:
    if _is(value, "networkx", "Graph"):
        nodes = value.nodes
        has_values = bool(strength) or _has_edge_attributes(value)
        return Graph(list(nodes), nodes.values(), value.edges(data=has_values), value.is_directed(), has_values)
    if _is(value, "igraph", "Graph"):
        return _igraph(value)
    if _is(value, "pandas", "DataFrame"):
        return _labelled_matrix(value, strength)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value):
        return _matrix(value, voters, strength)
    value = _flags.arcs_of_view("network", value)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise _refusal("network", value, "a graph, a sparse matrix, a list of pairs, a DataFrame, a spec")
    if getattr(value, "shape", None) in ((2, 2), (3, 3)):
        raise ValueError("a square array as `network` may be arcs or a matrix; give a list of pairs or a sparse matrix")
    arcs = _tuples("network", value, 3 if strength else 2, "an arc is a pair, and a triple with `arc_weight_column`")
    nodes = list(dict.fromkeys(chain.from_iterable(arc[:2] for arc in arcs)) or voters or ())
    return _valued(nodes, arcs, strength) if strength else Graph(nodes, repeat({}), arcs)


def _has_edge_attributes(graph: networkx.Graph) -> bool:
    edges = chain.from_iterable(neighbours.values() for _, neighbours in graph.adjacency())
    return any(chain.from_iterable(parallel.values() for parallel in edges) if graph.is_multigraph() else edges)


def _valued(nodes: Sequence[Hashable], triples: Iterable[tuple[Any, ...]], strength: str) -> Graph:
    arcs = ((source, target, {strength or "value": value}) for source, target, value in triples)
    return Graph(nodes, repeat({}), arcs, has_values=True)


def _igraph(graph: igraph.Graph) -> Graph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    nodes = columns.pop("name", range(graph.vcount()))
    if len(set(nodes)) < len(nodes):
        raise ValueError('two vertices of the graph have the same "name"; rename one, or delete that attribute')
    arcs: Iterable[tuple[Any, ...]] = ((nodes[source], nodes[target]) for source, target in graph.get_edgelist())
    if graph.es.attributes():
        arcs = ((*arc, edge.attributes()) for arc, edge in zip(arcs, graph.es))
    attributes = (dict(zip(columns, row)) for row in zip(*columns.values())) if columns else repeat({})
    return Graph(nodes, attributes, arcs, graph.is_directed(), bool(graph.es.attributes()))


def _matrix(matrix: scipy.sparse.spmatrix, voters: Sequence[Hashable] | None, strength: str) -> Graph:
    nodes = range(matrix.shape[0]) if voters is None else voters
    if matrix.shape != (len(nodes), len(nodes)):
        raise ValueError(f"the matrix has the shape {matrix.shape}; it needs a row and a column for each voter")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    ends = [map(nodes.__getitem__, positions.tolist()) for positions in (entries.row, entries.col)]
    if not strength and (entries.data == 1).all():
        return Graph(nodes, repeat({}), zip(*ends))
    values = entries.data.astype(str) if entries.dtype == "float32" else entries.data
    return _valued(nodes, zip(*ends, values.astype(float).tolist()), strength)


def _labelled_matrix(frame: pandas.DataFrame, strength: str) -> Graph:
    sources, targets = frame.index.tolist(), frame.columns.tolist()
    nodes = list(dict.fromkeys(targets + sources))
    triples = [
        (source, target, float(cell))
        for target, (_, column) in zip(targets, frame.items())
        for source, cell in zip(sources, _tables.cells(column)) if cell
    ]
    if not strength and all(value == 1 for _, _, value in triples):
        return Graph(nodes, repeat({}), [triple[:2] for triple in triples])
    return _valued(nodes, triples, strength)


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
    value = _flags.arcs_of_view(flag, value)
    if _is(value, "pandas", "Series"):
        value = zip(value.index.tolist(), _tables.cells(value))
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
        ids.add([delegate for delegate in second if not is_blank(delegate)])
    choices = ids.cells(flag, _COLUMNS[flag][1], [None if is_blank(cell) else cell for cell in second])
    return _table(_COLUMNS[flag], [voters, choices, *(list(map(cell_text, column)) for column in weights)])


def _frame(flag: str, frame: pandas.DataFrame, ids: Ids) -> Iterator[str]:
    if frame.index.name not in frame.columns and frame.index.names[0] is not None:
        frame = frame.reset_index()
    columns = [
        ids.cells(flag, str(name), [cell if isinstance(cell, Hashable) else str(cell) for cell in _tables.cells(cells)])
        for name, cells in frame.items()
    ]
    return _table(list(map(str, frame.columns)), columns)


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
    if not graph.has_values and all(type(id) is int and str(id) == label for id, label in zip(graph.nodes, labels)):
        # This spares the common large graph a trip to memory for each end.
        return ('["%d","%d"]' % arc for arc in graph.arcs)
    quoted = dict(zip(graph.nodes, map(_quote, labels)))
    if not graph.has_values:
        return (f"[{quoted[source]},{quoted[target]}]" for source, target in graph.arcs)
    return (f"[{quoted[source]},{quoted[target]},{_values(values, strength)}]" for source, target, values in graph.arcs)


def _values(values: Mapping[Any, object], strength: str) -> str:
    """Without a strength, write all numbers, so that the command can say what it ignores."""
    names = [strength] if strength else [name for name, value in values.items() if isinstance(value, Number)]
    return _quote({str(name): cell_text(values[name]) for name in names if not is_blank(values.get(name))})


def _members(attributes: Mapping[Any, object]) -> str:
    return "".join([f",{_key(key)}:{_quote(cell_text(value))}" for key, value in attributes.items()])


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
