"""Options reach each command, and its result comes back."""

import datetime
import json
import pickle
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import liquidpower as lp

SEATS = {10: 50, 20: 49, 30: 1}


def test_the_result_is_that_of_the_command_on_the_path():
    command = "liquidpower power --weights 3,2,1 --network complete --quota 2/3 --index shapley,positive --format json"
    result = lp.power(weights=[3, 2, 1], network="complete", quota=Fraction(2, 3), index=["shapley", "positive"])
    assert result.json == json.loads(subprocess.check_output(command.split()))
    assert result.accept == result.json["accept"]
    assert list(result.voters.index) == [1, 2, 3]
    assert subprocess.run(["liquidpower", "power"], capture_output=True).returncode == 2


@pytest.mark.parametrize("options, message", [
    ({"qouta": None}, "no option `qouta`; did you mean `quota`"),
    ({"help": True}, "no option"),
    ({"undirected": "no"}, "True or False"),
    ({"format": "csv"}, "`output`"),
    ({"quota": [51, 52]}, "51,52"),
    ({"quota": 51, "rule": "yes > no"}, "`quota`"),
    ({"index": ["shaply"]}, "shapley"),
])
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        lp.power(SEATS, **options)


def test_values_of_options():
    result = lp.power(SEATS, method="sample", samples=1e3, time=datetime.timedelta(minutes=1), index=[], all=False)
    assert result.samples == 1000


def test_columns_are_alike_in_every_game():
    assert set(lp.power([2, 1], index="shapley").voters.dtypes.drop("weight").astype(str)) == {"float64"}
    assert list(lp.suggest(SEATS, "complete", for_=10).arcs) == list(lp.suggest(SEATS, for_=30).arcs)


def test_sweep():
    result = lp.sweep(SEATS, vary={"quota": [51, 100]})
    assert list(result.runs["accept"]) == [0.375, 0.125]
    assert result.voters.loc[10, ["quota", "power"]].values.tolist() == [[51, 0.75], [100, 0.25]]
    assert lp.sweep(SEATS, vary="quota=51,100").voters.equals(result.voters)


def test_a_sweep_of_two_parameters():
    voters = lp.sweep(SEATS, rule="yes >= bar", vary={"bar": [51, 100], "lean": [0.5, Fraction(1, 4)]}).voters
    found = voters.loc[30].set_index(["bar", "lean"])["power"].to_dict()
    assert found == pytest.approx({(51, 0.5): 1 / 4, (51, 0.25): 3 / 16, (100, 0.5): 1 / 4, (100, 0.25): 1 / 16})


def test_a_sweep_over_networks():
    result = lp.sweep(network="gnp:n=3", vary={"p": [0.5]}, networks=3, by_rank=True)
    assert list(result.voters.index) == ["rank 1", "rank 2", "rank 3"]


def test_tally():
    result = lp.tally({1: 3, 2: Decimal("0.5"), 3: 2, 4: 1, 5: 1}, ballots={1: False, 2: 3, 3: True, 4: 5, 5: 4})
    assert (result.accepted, result.yes, result.no) == (False, Decimal("2.5"), 3)
    assert list(result.voters["delegate"]) == [None, 3, None, 5, 4]
    assert result.cycles.to_dict("records") == [{"voters": [4, 5], "lost": 2}]


def test_history_feeds_power():
    rows = [(1, 7, "yes", 3), (1, 8, "no", 2), (2, 7, "no", 3), (2, 9, "yes", 1)]
    result = lp.history(pd.DataFrame(rows, columns=["proposal", "voter", "choice", "weight"]))
    assert result.voters["voted"].to_dict() == {7: 2, 8: 1, 9: 1}
    assert result.proposals["accepted"].to_dict() == {1: True, 2: False}
    assert list(lp.power(result.voters).voters.index) == [7, 8, 9]


def test_coalitions():
    result = lp.coalitions(SEATS, quota=51)
    assert (result.veto, result.dictator, result.pass_example, result.winning_count) == ([10], None, [10, 20], 3)
    assert result.coalitions.to_dict("list") == {"members": [[10, 30], [10, 20]], "weight": [51, 99]}
    for options in {"apart": (10, 30)}, {"apart": ["10,30"]}, {"with_": 20}, {"without": [30]}:
        assert list(lp.coalitions(SEATS, quota=51, **options).coalitions["members"]) == [[10, 20]]


def test_design_feeds_power():
    found = lp.design({(size, size): size**2 for size in range(2, 9)}, target="sqrt", sum=40)
    assert found.voters["weight"].sum() == 40
    shares = lp.power(found.voters["weight"], rule=found.rule).voters["share"]
    assert shares.to_dict() == pytest.approx(found.voters["share"].to_dict())
    assert (8, 8) in shares.index


def test_blocs():
    table = pd.DataFrame({"seats": [1, 1, 1], "side": ["left", "left", None]})
    assert lp.power(table, bloc_column="side", index="owen").voters["owen"].to_dict() == {0: 0.5, 1: 0.5, 2: 0}


def test_merge():
    game = "--weights 3,2,1 --network complete --method sample --samples 100000".split()
    for part in 0, 1:
        subprocess.run(["liquidpower", "power", *game, "--shard", f"{part}/2", "-o", f"{part}.shard"], check=True)
    whole = lp.power(weights=[3, 2, 1], network="complete", method="sample", samples=100000)
    assert lp.merge("0.shard", Path("1.shard")).json["voters"] == whole.json["voters"]


def test_views_need_no_further_run(monkeypatch):
    result = lp.power({"<b>ann</b>": 2, "ben": 1}, [("ben", "<b>ann</b>")], output="lorenz.pdf", plot="lorenz")
    assert Path("lorenz.pdf").read_bytes().startswith(b"%PDF")
    monkeypatch.setattr(subprocess, "Popen", None)
    result = pickle.loads(pickle.dumps(result))
    assert "<b>ann</b>" in repr(result)
    assert "ben" in result.html and "<b>ann" not in result.html and "liquidpower-" not in result.html
    assert result._repr_html_().count("<") == 2
    assert result.plot() is result.plots["ranked"]
    assert "Gini" in result.plot("lorenz")._repr_svg_()
    result.save("report.html")
    result.plot("network").save("network.svg")
    assert Path("report.html").read_text() == result.html
    assert Path("network.svg").read_text() == result.plots["network"].svg
    with pytest.raises(ValueError, match="lorenz"):
        result.plot("pie")
    with pytest.raises(ValueError, match="`output`"):
        result.save("plot.png")
    assert not hasattr(result, "arcs")
