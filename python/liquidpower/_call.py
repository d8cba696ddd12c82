"""One call, from its keywords to its Result."""

from __future__ import annotations

import json
import logging
import os
import pathlib
import tempfile
import warnings

from . import _flags, _inputs, _messages, _process
from ._ids import Ids
from ._result import Plot, Result


def call(command: str, /, *operands: _inputs.Path, **options: object) -> Result:
    progress = _process.Progress(options.pop("progress", None))
    given = _flags.by_flag(command, options)
    with tempfile.TemporaryDirectory(prefix="liquidpower-") as name:
        folder = pathlib.Path(name)
        # The caller never sees this folder, so messages and reports name a file in it as "voters" or "network".
        prefix = folder.as_posix() + "/"
        ids = Ids(numbered=not operands and not _inputs.names_a_file(given))
        written, graphs = _inputs.write(given, ids, prefix)
        arguments = [command, f"--bundle={name}", *_flags.arguments(command, written, ids), "--"]
        said = _process.run(
            [*arguments, *(os.fspath(operand) for operand in operands)], progress,
            lambda message: _messages.reword(command, message.replace(prefix, ""), graphs, ids),
        )
        _inputs.check_reading(given, said["note"], ids)
        ids.learn(said["note"])

        def read(file: str) -> str:
            return (folder / file).read_text("utf-8").replace(prefix, "") if (folder / file).exists() else ""

        plots = {kind: Plot(svg) for kind, svg in json.loads(read("plots.json") or "[]")}
        notes, table = _messages.notes(said["note"], ids), _messages.table(read("result.table"))
        result = Result(read("result.json"), table, read("result.html"), plots, said["warning"], notes, ids)
    for note in result.notes:
        logging.getLogger("liquidpower").warning("note: %s", note)
    for warning in result.warnings:
        # The third frame is that of the caller of the public function.
        warnings.warn(warning, _process.PowerWarning, stacklevel=3)
    return result
