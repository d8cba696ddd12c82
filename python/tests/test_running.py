"""Warnings, progress and interrupts."""

import os
import signal
import subprocess
import sys
import tempfile

import pytest

import liquidpower as lp

ENDLESS = {"network": "gnp:n=100,p=0.1", "time": "10m", "threads": 1}


def test_warnings_point_at_the_caller():
    with pytest.warns(lp.PowerWarning) as caught:
        result = lp.power(network="gnp:n=50,p=0.1", quota=0.9, estimator="count", samples=10)
    assert [str(warning.message) for warning in caught] == result.warnings
    assert len(result.warnings) == len(result.json["warnings"])
    assert caught[0].filename == __file__


def test_notes_are_logged(caplog):
    assert lp.tally({1: 2}, ballots={1: "yes"}).notes == []
    assert lp.power(network=[(1, 1), (1, 2)]).notes == ["network: dropped 1 self-loop"]
    assert caplog.messages == ["note: network: dropped 1 self-loop"]


def test_progress_shows_and_is_erased(capsys):
    lp.power(**ENDLESS | {"time": "1.5s"}, progress=True)
    shown = capsys.readouterr().err
    assert "Measuring" in shown and "%" in shown and shown.endswith(" \r")


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_an_interrupt_stops_the_child_and_leaves_no_file(tmp_path, monkeypatch):
    def interrupt(fraction):
        assert 0 <= fraction < 1
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    # A job that a shell starts in the background inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            lp.power(**ENDLESS, progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, inherited)
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
    assert not list(tmp_path.iterdir())


def test_only_tables_need_pandas():
    program = "import sys; sys.modules['pandas'] = None; import liquidpower; print(liquidpower.power([2, 1]).accept)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "0.5\n"
