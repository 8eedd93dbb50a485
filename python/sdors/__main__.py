"""The `sdors` command."""

import signal
import sys
from typing import NoReturn

from . import _core


def main() -> NoReturn:
    # Python's own handler would put Ctrl-C off until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _core.main(["sdors", *sys.argv[1:]])


if __name__ == "__main__":
    main()
