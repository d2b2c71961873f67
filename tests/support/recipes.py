# SPDX-License-Identifier: LGPL-2.1-or-later
"""The manual's blocks of code."""

import re

from support import ROOT

BLOCKS = [block for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
          for block in re.findall(r"^```\w+\n(.*?)\n```", page.read_text(),
                                  re.M | re.S)]


def recipe(word):
    (block,) = [block for block in BLOCKS if word in block]
    return block
