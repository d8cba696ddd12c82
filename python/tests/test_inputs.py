"""Every kind of voters and network gives the game that it means."""

from decimal import Decimal
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import liquidpower as lp

NAMES, WEIGHTS = ["a", "b", "c", "d"], [1, 2, 1, 1]
VOTERS = dict(zip(NAMES, WEIGHTS))
ARCS = [("c", "a"), ("d", "a")]
# By hand: b decides unless the other three agree, which they do with chance (2/3)^2.
POWERS = [4 / 9, 5 / 9, 1 / 3, 1 / 3]


def powers(*arguments, **options):
    return lp.power(*arguments, **options).voters["power"].to_dict()


def matrix(values=(1, 1)):
    return scipy.sparse.coo_matrix((values, ([2, 3], [0, 0])), shape=(4, 4)).tocsr()


@pytest.mark.parametrize("voters", [
    VOTERS,
    pd.Series(VOTERS, name="anything"),
    pd.DataFrame({"seats": WEIGHTS}, index=NAMES),
    pd.DataFrame({"party": NAMES, "seats": WEIGHTS}),
    pd.DataFrame({"note": list("wxyz"), "id": NAMES, "seats": WEIGHTS}, index=[7, 5, 3, 1]),
    {name: {"weight": weight} for name, weight in VOTERS.items()},
])
def test_kinds_of_voters(voters):
    assert powers(voters, ARCS) == pytest.approx(dict(zip(NAMES, POWERS)))


@pytest.mark.parametrize("network", [
    nx.DiGraph(ARCS), nx.MultiDiGraph(ARCS * 2), igraph.Graph.TupleList(ARCS, directed=True), matrix(),
    np.array(ARCS * 2), pd.DataFrame(ARCS, columns=["source", "target"]), set(ARCS),
])
def test_kinds_of_networks(network):
    assert powers(VOTERS, network) == pytest.approx(dict(zip(NAMES, POWERS)))


@pytest.mark.parametrize("network", [matrix(), [(2, 0), (3, 0)], igraph.Graph([(2, 0), (3, 0)], directed=True)])
def test_a_list_of_weights_is_numbered_from_0(network):
    assert powers(np.array(WEIGHTS), network) == pytest.approx(dict(enumerate(POWERS)))


def test_paths_mix_with_objects():
    Path("voters.csv").write_text("voter,weight\n0,1\n1,2\n2,1\n3,1\n")
    Path("complete").write_text("source,target\nc,a\nd,a\n")
    assert powers("voters.csv", [(2, 0), (3, 0)]) == pytest.approx(dict(enumerate(POWERS)))
    assert powers(VOTERS, Path("complete")) == pytest.approx(dict(zip(NAMES, POWERS)))
    assert lp.inspect(VOTERS, "complete").arc_count == 12
    assert list(powers("voters.csv")) == ["0", "1", "2", "3"]


def test_a_spec_alone_numbers_the_voters_as_generate_does():
    spec = "gnp:n=7,p=0.2"
    assert powers(network=spec) == pytest.approx(powers(network=lp.generate(spec)))


def test_direction():
    both_ways = powers(VOTERS, ARCS + [(to, source) for source, to in ARCS])
    assert both_ways != pytest.approx(powers(VOTERS, ARCS))
    assert powers(VOTERS, nx.Graph(ARCS)) == both_ways
    assert powers(VOTERS, igraph.Graph.TupleList(ARCS)) == both_ways
    assert powers(VOTERS, ARCS, undirected=True) == both_ways


def test_attributes_of_nodes_and_isolated_nodes():
    graph = nx.DiGraph()
    graph.add_nodes_from((node, {"stake": WEIGHTS[node], "name": NAMES[node], "at": (0, node)}) for node in range(4))
    graph.add_edges_from([(2, 0), (3, 0)])
    for network in graph, igraph.Graph(4, list(graph.edges), True, vertex_attrs={"stake": WEIGHTS, "label": NAMES}):
        assert powers(network=network, weight_column="stake") == pytest.approx(dict(enumerate(POWERS)))
    assert "`weight_column`" in lp.power(network=graph).notes[0]
    assert list(powers(network=graph, where="name!=b")) == [0, 2, 3]
    nx.set_node_attributes(graph, 0, "p_delegate")
    assert powers(network=graph, weight_column="stake") == pytest.approx(powers(WEIGHTS))


def test_strengths_of_arcs():
    arcs = [("c", "a", 3), ("c", "b", 0.5), ("d", "a", 1)]
    Path("arcs.csv").write_text("source,target,trust\nc,a,3\nc,b,0.5\nd,a,1\n")
    expected = powers(VOTERS, "arcs.csv", arc_weight_column="trust")
    assert expected != pytest.approx(powers(VOTERS, "arcs.csv"))
    graph = nx.DiGraph()
    graph.add_nodes_from(NAMES)
    graph.add_weighted_edges_from(arcs, "trust")
    for network in (
        arcs, graph, igraph.Graph.TupleList(arcs, directed=True, edge_attrs="trust"),
        nx.to_scipy_sparse_array(graph, weight="trust"),
    ):
        assert powers(VOTERS, network, arc_weight_column="trust") == pytest.approx(expected)
    with pytest.raises(ValueError, match="trsut"):
        lp.power(VOTERS, graph, arc_weight_column="trsut")


def test_a_stored_zero_is_no_arc():
    assert lp.inspect(network=matrix((1, 0))).arc_count == 1


@pytest.mark.parametrize("large, step", [(10**30, 1), (2**62, 1), (Decimal(1), Decimal("1e-18"))])
@pytest.mark.parametrize("kind", [list, pd.Series, lambda weights: pd.DataFrame({"weight": weights})])
def test_weights_stay_exact(large, step, kind):
    weights = [large + step, large, step]
    voters = lp.power(kind(weights), quota=2 * large + step).voters
    assert list(voters["power"]) == [0.5, 0.5, 0]
    assert list(voters["weight"]) == weights
    assert voters["weight"].sum() == sum(weights)


def test_a_float_is_its_shortest_decimal():
    assert list(lp.power([0.1, 1e-7, 2.0]).voters["weight"]) == [Decimal("0.1"), Decimal("1e-7"), 2]


def test_further_columns():
    assert powers(pd.Series([2, 1], name="stake"), weight_column="stake") == {0: 1, 1: 0}
    table = pd.DataFrame({"seats": [2, 1, 1], "people": [1, 1, 9], "p_yes": [None, 1, None]}, index=NAMES[:3])
    found = powers(table, weight_column="seats", rule="yes >= 3 and yes(people) >= 10")
    assert (found["a"], found["c"]) == (0.5, 0.5)


def test_delegations():
    rows = pd.DataFrame({"delegator": [1, 2, 3], "delegate": [9, 9, None], "amount": ["9", "2", "5"]})
    expected = {1: 9, 2: 2, 3: 5, 9: 11}
    for delegations in rows, rows.set_index("delegator"), [(1, 9, 9), (2, 9, 2), (3, None, 5)]:
        assert lp.power(delegations=delegations).voters["carries"].to_dict() == expected
    assert lp.power({1: 9, 2: 2, 3: 5}, delegations={1: 9, 2: 9}).voters["carries"].to_dict() == expected


@pytest.mark.parametrize("arguments, message", [
    ({}, "there are no voters"),
    ({"voters": {}}, "is empty"),
    ({"voters": 3}, "of the type int"),
    ({"voters": {"a": 1, "b": -1}}, "^voters, line 2: .*-1"),
    ({"voters": [1, float("nan")]}, "line 2.*`default_weight`"),
    ({"voters": pd.Series([1, 2], index=["a", "a"])}, "`duplicates`"),
    ({"voters": pd.DataFrame({"w": [1]}), "id_column": "who"}, 'no column "who"'),
    ({"voters": "missing.csv"}, "missing.csv: there is no such file"),
    ({"voters": VOTERS, "network": [("a", "--quota")]}, '"--quota" is not among the voters'),
    ({"voters": {1: 1, 2: 1}, "network": [("1", 2)]}, r'"1 \(str\)" is not among the voters'),
    ({"voters": [1, 1], "network": matrix()}, r"shape \(4, 4\)"),
    ({"network": [(1, 2, 3)]}, "an arc is a pair"),
    ({"network": [([1], 2)]}, "hashable"),
    ({"network": np.eye(2)}, "square array"),
    ({"network": igraph.Graph(2, vertex_attrs={"name": ["a", "a"]})}, "same"),
])
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        lp.power(**arguments)
