"""The command itself, which pip puts on the path."""

import os
import signal
import subprocess
import sys

from ._process import BINARY


def main() -> None:
    command = [BINARY, *sys.argv[1:]]
    if os.name == "posix":
        # Python ignores this signal, and the command would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(BINARY, command)
    # Windows cannot replace a process. Ctrl-C reaches the command too, which then writes what it has.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
