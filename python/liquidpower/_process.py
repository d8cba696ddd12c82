"""Runs the binary, and turns what it says into progress and exceptions."""

from __future__ import annotations

import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable

BINARY = os.path.join(os.path.dirname(__file__), "bin", "liquidpower.exe" if os.name == "nt" else "liquidpower")

EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
# This lets the command save a checkpoint, and keeps nobody waiting for a large partial result.
SECONDS_TO_STOP = 2


class PowerWarning(UserWarning):
    """Says why a result may mislead."""


class Progress:
    """Passes the fraction done to a function, or shows a line that rewrites itself."""

    def __init__(self, wanted: object) -> None:
        if wanted is None:
            wanted = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
        self._wanted = wanted
        self._width = 0

    def update(self, fraction: float, words: str) -> None:
        if callable(self._wanted):
            self._wanted(fraction)
        elif self._wanted:
            self._width = max(self._width, len(words))
            print("\r" + words.ljust(self._width), end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)


def run(arguments: list[str], progress: Progress, reword: Callable[[str], str]) -> dict[str, list[str]]:
    """Return the messages of a run that succeeds, by their kind, such as "note"."""
    said: dict[str, list[str]] = defaultdict(list)
    with subprocess.Popen(
        [BINARY, *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace",
    ) as child:
        try:
            for line in child.stderr or ():
                kind, _, text = line.rstrip("\n").partition(": ")
                if kind == "progress":
                    fraction, _, words = text.partition(" ")
                    progress.update(float(fraction), words)
                elif kind in ("note", "warning"):
                    said[kind].append(reword(text))
                else:
                    said["error"].append(reword(text) if kind in ("error", "hint") else line.rstrip())
            child.wait()
        finally:
            _stop(child)
            progress.erase()
    if child.returncode == EXIT_BAD_INPUT and not _crashed(said["error"]):
        raise ValueError("; ".join(said["error"]))
    if child.returncode == EXIT_INTERRUPTED:
        raise KeyboardInterrupt
    if child.returncode != 0:
        raise RuntimeError("\n".join([f"liquidpower ended with status {child.returncode}", *said["error"]]))
    return said


def _crashed(lines: list[str]) -> bool:
    """Go exits with the status of bad input when it runs out of memory or panics."""
    return any(line.startswith(("panic: ", "fatal error: ")) for line in lines)


def _stop(child: subprocess.Popen[str]) -> None:
    """Do nothing if the child has ended."""
    child.terminate()
    try:
        child.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()
