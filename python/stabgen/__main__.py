"""The `stabgen` program, for `python -m stabgen` and for the command that pip installs."""

import os
import signal
import sys
from typing import NoReturn

from stabgen import _native


def main() -> NoReturn:
    """Runs the program in this process, and ends the process as the program would."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    os._exit(_native.run_program(["stabgen", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
