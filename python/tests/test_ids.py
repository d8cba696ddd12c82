"""The caller's ids come back as they went in, and options find them."""

import networkx as nx
import pandas as pd
import pytest

import liquidpower as lp

AWKWARD = [
    "1", 1, "1 (str)", "1.0", 1.5, -3, 10**30, "007", "1e+05", 100000, (1, 2), "(1, 2)", (1, ("x", None)),
    frozenset({3}), b"a", "", " ", "a", " a", "a ", "A", "b", "a,b", "a,  b", "b,a", "a=1", "x\ny", "\0", "\ud800",
    "\u00e9", "e\u0301", "名前", '"', "\\", "'=1+1", "=1+1", "#1", "--help", "-", "NA", "None", None, "Total",
    "0xAB", "0xab", "</script>", "&amp;", "weight",
]


def typed(ids):
    return [(type(id), id) for id in ids]


def test_awkward_ids_as_voters_and_as_nodes():
    weights = {id: weight for weight, id in enumerate(AWKWARD, 1)}
    voters = lp.power(weights).voters
    assert typed(voters.index) == typed(AWKWARD)
    assert list(voters["weight"]) == list(weights.values())
    arcs = list(zip(AWKWARD, AWKWARD[1:]))
    for network in arcs, pd.DataFrame(arcs, columns=["source", "target"]).drop([40, 41]):
        assert lp.inspect(weights, network).arc_count == len(network)
    assert typed(lp.power(network=arcs, samples=1000).voters.index) == typed(AWKWARD)


def test_options_and_ballots_name_awkward_ids():
    weights = dict.fromkeys(AWKWARD, 1)
    result = lp.whatif(weights, remove_voter=AWKWARD[::2])
    assert list(result.voters["removed"]) == [at % 2 == 0 for at in range(len(AWKWARD))]
    named = [id for id in AWKWARD if id is not None]
    ballots = dict(zip(named, named[1:])) | {named[-1]: "yes"}
    delegates = lp.tally(weights, ballots=ballots).voters["delegate"]
    assert typed(delegate for delegate in delegates if delegate is not None) == typed(named[1:])


def test_a_voter_called_total_stays():
    assert list(lp.power({"a": 1, "b": 1, "Total": 2}).voters.index) == ["a", "b", "Total"]


def test_commas_in_ids_do_not_join_voters():
    result = lp.whatif(dict.fromkeys(["a", "b", "c", "a,b", "b,c"], 1), merge=["a", "b", "c"])
    assert list(result.voters["removed"]) == [False, True, True, False, False]
    assert list(result.merges["members"]) == [["a", "b", "c"]]


def test_1_and_its_text_are_two_voters():
    voters = {"1": 1, 1: 1, 2: 1}
    assert lp.power(voters, assume={1: "yes"}).voters["power"].to_dict() == {"1": 0.5, 1: 0, 2: 0.5}
    assert lp.power(voters, assume={"1": "yes"}).voters["power"].to_dict() == {"1": 0, 1: 0.5, 2: 0.5}
    with pytest.raises(ValueError, match="not one of the voters"):
        lp.power(voters, assume={"2": "yes"})


def test_tuples():
    grid = nx.grid_2d_graph(2, 3)
    voters = lp.power(network=grid).voters
    assert list(voters.index) == list(grid)
    assert voters.loc[(0, 1), "power"] > voters.loc[(0, 0), "power"]

    advice = lp.suggest(network=grid, for_=(0, 0), top=1)
    arc = advice.arcs.iloc[0]
    assert advice.for_ == arc["to"] == (0, 0)
    for add_arc in (arc["from"], arc["to"]), [(arc["from"], arc["to"])]:
        assert lp.whatif(network=grid, add_arc=add_arc).voters.loc[(0, 0), "change"] == pytest.approx(arc["change"])
    changed = lp.whatif(network=grid, remove_voter=(1, 1), set_weight={(0, 0): 9}).voters
    assert list(changed.index[changed["removed"]]) == [(1, 1)]
    assert changed.loc[(0, 0), "after"] == pytest.approx(1)
