# SPDX-License-Identifier: LGPL-2.1-or-later
"""The face models beside XNNPACK, and WebAssembly beside native code."""

import re

import numpy as np

from contenders import capped, instruction_sets
from library import ROOT
from portraits import caller
from report import heading, ms, row, times

from clips import Player
from support import run
from wasm import Module, build, dim_caller


def networks(setup):
    """The face models beside XNNPACK, once ./run test networks has run."""
    program = ROOT / "build/tests/core-networks"
    heading("The face models", "instruction set", "model", "ours", "XNNPACK",
            "speed over it")
    for cpu in instruction_sets() if program.exists() else []:
        found = re.findall(r"ours (.*), XNNPACK (.*), (.*)",
                           run(f"'{program}' -m perf", BILATERALO1_CPU=cpu))
        for model, figures in zip(("detector", "mesh"), found):
            row(cpu, model, *figures)


def module(setup):
    """bilateralo1call at 720p in WebAssembly, beside 128-bit native code."""
    folder, cpu = build(ROOT / "build-web"), (instruction_sets() or ["c"])[-1]
    heading("The stage on 720p I420, under Node", "scene", cpu, "WebAssembly",
            "its time over native")
    for name, clip in (("good light", list(caller(60))),
                       ("dim light", dim_caller(1280, 720, 60))):
        taken = []
        with capped(cpu), Module(folder) as theirs, \
                Player("bilateralo1call", 1280, 720) as native:
            for frame in clip * 3:
                native(frame)
                theirs(frame)
                taken.append(theirs.reply["time"])
            # The element's own figure leaves out the copies around it.
            ours = native.stat("mean-time") / 1e6
        wasm = np.mean(taken)
        row(name, ms(ours), ms(wasm), times(wasm / ours))
