#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""xnn_file.py PROGRAM HEADER: names the shared XNNPACK that PROGRAM needs.

The name holds the version, so only a library that fits the headers is opened.
A static one, or a DLL, leaves the header empty, and is linked as usual."""

import re
import sys
from pathlib import Path


def main() -> None:
    found = re.search(rb"\0([\w/@.+-]*libXNNPACK[\d.]*\.(so[\d.]*|dylib))\0",
                      Path(sys.argv[1]).read_bytes())
    Path(sys.argv[2]).write_text(
        f'#define BO1_XNNPACK_FILE "{found[1].decode()}"\n' if found else "")


if __name__ == "__main__":
    main()
