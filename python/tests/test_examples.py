"""The manual and the example run, and say what is true."""

import doctest
import re
import runpy
from pathlib import Path

import pytest


def test_the_manual(checkout):
    blocks = re.findall(r"```pycon\n(.*?)```", (checkout / "docs/python.md").read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert tried and not failed


def test_the_figure_of_the_paper(checkout):
    curves = runpy.run_path(str(checkout / "python/examples/power_by_rank.py"))["curves"]
    assert Path("power-by-rank.png").exists()
    published = (checkout / "internal/paper/published.txt").read_text()
    for family in "gnp", "preferential", "smallworld":
        points = re.search(f"^power-by-rank {family} (.*)", published, re.MULTILINE)[1].split()
        expected = {int(rank): float(power) for rank, power in (point.split(":") for point in points)}
        # Both sides average only five random networks, whose ends differ by a tenth and more.
        assert curves[family].to_dict() == pytest.approx(expected, rel=0.2)
        assert curves[family].mean() == pytest.approx(sum(expected.values()) / 100, rel=0.02)
