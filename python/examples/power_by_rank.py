"""Redoes the paper's figure of power by rank for its three undirected families, on networks that NetworkX draws."""

import networkx as nx
import pandas as pd

import liquidpower

families = {
    "gnp": lambda seed: nx.gnp_random_graph(100, 0.1, seed=seed),
    "preferential": lambda seed: nx.barabasi_albert_graph(100, 4, seed=seed),
    "smallworld": lambda seed: nx.watts_strogatz_graph(100, 10, 0.2, seed=seed),
}


def ranked_power(graph: nx.Graph) -> pd.Series:
    voters = liquidpower.power(network=graph, samples=5000).voters
    return voters["power"].sort_values(ascending=False, ignore_index=True)


curves = pd.DataFrame({name: sum(ranked_power(draw(seed)) for seed in range(5)) / 5 for name, draw in families.items()})
curves.index += 1
curves.plot(xlabel="rank among 100 voters", ylabel="power", ylim=(0, 0.4)).figure.savefig("power-by-rank.png")
