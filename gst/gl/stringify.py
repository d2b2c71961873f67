# SPDX-License-Identifier: LGPL-2.1-or-later
"""Writes shader files as C strings: stringify.py HEADER SHADER..."""

import json
import sys
from pathlib import Path


def constant(shader: Path) -> str:
    lines = shader.read_text().splitlines(keepends=True)
    text = "\n".join(json.dumps(line) for line in lines)
    return f"static const char {shader.name.replace('.', '_')}[] =\n{text};\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(
        "".join(constant(Path(name)) for name in sys.argv[2:]))
