"""A priori voting power in electorates where voters may delegate.

Each function runs the command of its name, which comes with this package. A keyword is a flag of that
command, with underscores for dashes: ``weight_column="stake"`` is ``--weight-column stake``, and ``for_``
is ``--for``. The further keyword ``progress`` is True, False, or a function that takes the fraction done.

Bad input raises ValueError, and a result that may mislead draws a PowerWarning.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING

from ._call import call
from ._inputs import Network, Path, Rows, Voters
from ._process import PowerWarning
from ._result import Plot, Result

if TYPE_CHECKING:
    import networkx

__all__ = [
    "Plot", "PowerWarning", "Result", "coalitions", "design", "generate", "history", "inspect", "merge",
    "power", "reproduce", "suggest", "sweep", "tally", "whatif",
]


def power(voters: Voters | None = None, network: Network | None = None, **options: object) -> Result:
    """Compute every voter's power, as in ``power({"a": 50, "b": 49, "c": 1}, quota=51, index=["shapley"])``.

    The voters are a dict or Series of weights, a list of weights, a DataFrame or a path. The network is a NetworkX
    or igraph graph, a SciPy sparse matrix, a list of pairs, a DataFrame, a spec such as ``"complete"``, or a path.
    """
    return call("power", voters=voters, network=network, **options)


def sweep(
    voters: Voters | None = None, network: Network | None = None, *,
    vary: Mapping[str, object] | Iterable[str], **options: object,
) -> Result:
    """Repeat `power` over some values, as in ``vary={"delegate": [0, 0.5, 0.9]}``."""
    return call("sweep", voters=voters, network=network, vary=vary, **options)


def whatif(voters: Voters | None = None, network: Network | None = None, **options: object) -> Result:
    """Show how edits would change everyone's power, as in ``add_arc=[(1, 2)], set_weight={3: 10}``."""
    return call("whatif", voters=voters, network=network, **options)


def suggest(
    voters: Voters | None = None, network: Network | None = None, *, for_: Hashable, **options: object,
) -> Result:
    """Rank the new arcs that would raise one voter's power most. They are the result's ``arcs``."""
    return call("suggest", voters=voters, network=network, for_=for_, **options)


def coalitions(voters: Voters | None = None, **options: object) -> Result:
    """Find how few can pass or block a proposal. The minimal winning sets are the result's ``coalitions``."""
    return call("coalitions", voters=voters, **options)


def design(voters: Voters | None = None, network: Network | None = None, **options: object) -> Result:
    """Search for weights that give a wanted distribution of power, as in ``target="sqrt"``."""
    return call("design", voters=voters, network=network, **options)


def tally(voters: Voters | None = None, network: Network | None = None, *, ballots: Rows, **options: object) -> Result:
    """Resolve one election. A ballot is "yes", "no", "abstain" or another voter."""
    return call("tally", voters=voters, network=network, ballots=ballots, **options)


def history(ballots: Rows, **options: object) -> Result:
    """Tally many proposals, and count how often each voter was decisive."""
    return call("history", ballots=ballots, **options)


def inspect(voters: Voters | None = None, network: Network | None = None, **options: object) -> Result:
    """Show how the input was read, and which engine `power` would use."""
    return call("inspect", voters=voters, network=network, **options)


def merge(*shards: Path, **options: object) -> Result:
    """Join the shards of a run on a cluster, given as files or folders."""
    return call("merge", *shards, **options)


def reproduce(output: Path, **options: object) -> Result:
    """Write every table and figure of the paper into a folder, and return the summary."""
    return call("reproduce", output=output, **options)


def generate(spec: str) -> networkx.DiGraph:
    """Return the network of a spec such as ``"gnp:n=100,p=0.1"``, with voters numbered from 1. It needs NetworkX."""
    import networkx

    written = call("generate", spec).json
    graph = networkx.DiGraph()
    graph.add_nodes_from(int(node["id"]) for node in written["nodes"])
    graph.add_edges_from((int(link["source"]), int(link["target"])) for link in written["links"])
    return graph
