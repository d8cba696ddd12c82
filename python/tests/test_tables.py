"""A table means what its file would, and nothing that the caller gave is lost or guessed."""

from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import liquidpower as lp

SEATS = [5, 4, 3]
GRAPH = nx.DiGraph([("a", "b"), ("c", "b"), ("d", "a")])


def column(name, result):
    return result.voters[name].to_dict()


@pytest.mark.parametrize("columns, chosen", [
    ({"member": [2, 0, 1]}, "member"), ({"node": [2, 0, 1]}, "node"), ({"voter_id": [2, 0, 1]}, "voter_id"),
    ({"id": [2, 0, 1]}, "id"), ({"colour": list("rgb"), "party": list("ABC")}, "party"),
    ({"note": list("xyz"), "name": ["101", "102", "103"]}, "name"),
])
def test_the_ids_are_those_of_the_file(columns, chosen):
    frame = pd.DataFrame(columns | {"seats": SEATS})
    frame.to_csv("voters.csv", index=False)
    note = lp.power("voters.csv").notes[0].replace(".csv", "")
    for voters in frame, frame.to_dict("records"), frame.iloc[::-1]:
        result = lp.power(voters)
        assert column("weight", result) == dict(zip(columns[chosen], SEATS))
        assert (result.notes, result.voters.index.name) == ([note], chosen)


def test_repeated_and_unclear_ids():
    frame = pd.DataFrame({"country": ["DE", "FR", "DE"], "seats": SEATS})
    with pytest.raises(ValueError, match='"DE" in column "country" is also on line 1.*`duplicates`'):
        lp.power(frame)
    assert column("weight", lp.power(frame, duplicates="first")) == {"DE": 5, "FR": 4}
    with pytest.raises(ValueError, match="^voters: the voters may be in .*`id_column`"):
        lp.power(pd.DataFrame({"region": list("NES"), "party": list("ABC"), "seats": SEATS}))
    assert column("weight", lp.power(pd.DataFrame({"seats": SEATS}, index=[9, 7, 8]))) == {9: 5, 7: 4, 8: 3}


def test_columns_go_by_name():
    frame = pd.DataFrame({"party": list("ABC"), "old": [9, 1, 1], 2024: [1, 1, 9]})
    assert column("weight", lp.power(frame, weight_column=2024)) == {"A": 1, "B": 1, "C": 9}
    for arguments in {"voters": frame}, {"voters": SEATS}, {"network": GRAPH}:
        with pytest.raises(ValueError, match="not its place"):
            lp.power(**arguments, weight_column=3)
    with pytest.raises(ValueError, match='one of "old" or "2024"$'):
        lp.power(frame.set_index("party"), weight_column="new")


def test_where_sees_the_ids():
    frame = pd.DataFrame({"year": [1, 2, 2], "party": list("ABC"), "seats": SEATS})
    for voters in frame, frame.set_index("party"), frame.set_index("party")["seats"]:
        assert column("weight", lp.power(voters, where="party!=A")) == {"B": 4, "C": 3}
    frame = frame.set_index(["year", "party"])
    result = lp.power(frame, where=["year=2"])
    assert column("weight", result) == {(2, "B"): 4, (2, "C"): 3}
    assert result.voters.index.names == ["year", "party"]
    with pytest.raises(ValueError, match="part of the ids"):
        lp.power(frame.rename_axis(["x", "party"])[[]], where="x=2")


def test_a_matrix_keeps_its_labels():
    expected = column("power", lp.power(network=GRAPH))
    arcs = nx.to_pandas_edgelist(GRAPH)
    for matrix in nx.to_pandas_adjacency(GRAPH).iloc[::-1], pd.crosstab(arcs["source"], arcs["target"]):
        assert column("power", lp.power(network=matrix)) == pytest.approx(expected)


@pytest.mark.parametrize("names", [["u", "v", "w"], [0, 1, 2]])
def test_a_square_edge_list_is_no_matrix(names):
    arcs = pd.DataFrame([[1, 2, 1], [3, 2, 1], [4, 1, 2]], columns=names)
    with pytest.raises(ValueError, match="arcs or a matrix"):
        lp.power(network=arcs)
    result = lp.power(network=arcs, from_column=names[0], to_column=names[1])
    assert column("in_degree", result) == {1: 1, 2: 2, 3: 0, 4: 0}


def test_narrow_floats_and_fractions():
    tenths = np.array([0.1, 0.2, 0.3], dtype="float32")
    for voters in (
        tenths, pd.Series(tenths), pd.Series(tenths, dtype="Float32"), pd.DataFrame({"weight": tenths}),
        [Fraction(n, 10) for n in (1, 2, 3)],
    ):
        assert list(lp.power(voters).voters["weight"]) == [Decimal("0.1"), Decimal("0.2"), Decimal("0.3")]
    assert list(lp.power([Fraction(100), Fraction(0)]).voters["weight"]) == [100, 0]


def test_ids_keep_their_type_beside_other_columns():
    arcs = pd.DataFrame({"source": ["1", "2", "1"], "target": ["2", "3", "3"], "w": [1, 2, 3]})
    assert list(lp.power(network=arcs).voters.index) == ["1", "2", "3"]
    arcs = pd.DataFrame({"source": [1, 2, 1], "target": [2, 3, 3], "kind": ["1", "2", "3"]})
    assert list(lp.power(network=arcs).voters.index) == [1, 2, 3]
    for holders in ["1", "2"], [1, 2]:
        rows = pd.DataFrame({"delegator": holders, "delegate": holders[1], "amount": [1, 2]})
        assert list(lp.power(delegations=rows).voters.index) == holders
    result = lp.history(pd.DataFrame({"proposal": [1, 2], "voter": ["1", "2"], "choice": ["yes", "no"]}))
    assert (list(result.proposals.index), list(result.voters.index)) == ([1, 2], ["1", "2"])


def test_truth_values_of_numpy_are_votes():
    result = lp.tally([1, 2, 4], ballots=dict(enumerate(np.array([True, False, True]))))
    assert (result.yes, result.no) == (5, 2)


def test_ignored_values_on_arcs_get_a_note():
    arcs = [("a", "b", -3), ("c", "b", 1)]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(arcs)
    for network in (
        graph, nx.MultiDiGraph(graph), nx.to_pandas_adjacency(graph), scipy.sparse.csr_matrix(nx.to_numpy_array(graph)),
        igraph.Graph.TupleList(arcs, directed=True, weights=True),
    ):
        [note] = lp.power(network=network).notes
        assert "are ignored; negative ones (1)" in note
    assert lp.power(network=nx.MultiDiGraph(GRAPH)).notes == []


def test_views_of_edges_and_dicts_of_pairs():
    expected, voters = column("power", lp.power(network=GRAPH)), dict.fromkeys("abcd", 1)
    for edges in GRAPH.edges, nx.MultiDiGraph(GRAPH).edges:
        assert column("power", lp.power(network=edges)) == pytest.approx(expected)
        assert column("after", lp.whatif(voters, add_arc=edges)) == pytest.approx(expected)
    assert lp.whatif(voters, move={"a": "b"}).voters.equals(lp.whatif(voters, move=("a", "b")).voters)
    with pytest.raises(ValueError, match="direction"):
        lp.power(network=nx.Graph(GRAPH).edges)
    with pytest.raises(ValueError, match="give its `edges`"):
        lp.whatif(voters, add_arc=GRAPH)


def test_a_sweep_keeps_its_values_and_degrees():
    quotas = [10**18 + 1, Decimal("1000000000000000001.5"), 0.5]
    for values in quotas, quotas[::2]:
        result = lp.sweep([10**18 + 1, 10**18, 1], vary={"quota": values}, output="runs.csv")
        assert list(result.runs["value"]) == list(result.voters.loc[0, "quota"]) == values
        assert list(pd.read_csv("runs.csv", dtype=str)["quota"].unique()) == list(map(str, values))
    assert list(lp.sweep(network="gnp:n=2", vary={"p": [0, 1]}).voters["in_degree"]) == [0, 0, 1, 1]


def test_messages_speak_of_objects_and_keywords():
    with pytest.raises(ValueError, match='^network: "b" is not among the voters;'):
        lp.power({"a": 1}, GRAPH)
    with pytest.raises(ValueError, match="names; the voters have no columns or attributes$"):
        lp.power(network=GRAPH, where="rating>0")
    with pytest.raises(ValueError, match="add `output`"):
        lp.power(SEATS, plot="lorenz")
    assert "all=True" in repr(lp.power([1] * 70))


def test_options_that_a_picture_may_refuse():
    assert "lorenz" in lp.power(SEATS, index=["shapley", "johnston"], top=2).plots
