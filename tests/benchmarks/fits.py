# SPDX-License-Identifier: LGPL-2.1-or-later
"""Checks the fitted numbers of src/algorithms: choose.c and yang_rules.c."""

import itertools
import math
import re
from pathlib import Path

import cv2
import numpy as np

from contenders import Element, race
from reference import Reference
from report import db, heading, row, times

TESTS = Path(__file__).resolve().parents[1]
PROMISES = {"fast": 45, "balanced": 50, "high": 56}
# The settings on which each table of yang_rules.c acts: sigma-s and sigma-r.
RULES = {
    "rule_for": ((4, 8, 16), (10, 20, 40)),
    "finer_for.wide_ground": ((32, 64), (20, 40)),
    "cell_scale": ((6, 12), (1.5, 5, 100)),
    "small_cells": ((1.5, 2, 2.8), (30, 70, 110, 160)),
    "thrift": ((2.45, 2.8, 3), (10, 20, 30, 60)),
    "skipping": ((7, 10), (14, 21)),
    "longer_reach": ((8, 16), (70, 75)),
    "fixed_point": ((7, 14), (60, 80)),
}


def rules(setup):
    """The dB that each of yang's rules has to spare."""
    pictures = [cv2.imread(str(TESTS / "data" / name), 0)[:400, :400].copy()
                for name in ("astronaut.png", "camera.png", "coffee.png")]
    heading("Worst PSNR of yang above its promise, on photos", "table",
            *PROMISES)
    for name, sigmas in RULES.items():
        spare = dict.fromkeys(PROMISES, math.inf)
        for picture, space, value in itertools.product(pictures, *sigmas):
            reference = Reference(picture, space, value)
            for quality, promise in PROMISES.items():
                result = Element(
                    picture, f"bilateralo1 algorithm=yang sigma-s={space} "
                    f"sigma-r={value} quality={quality}").result()
                spare[quality] = min(spare[quality],
                                     reference.psnr(result) - promise)
        row(name, *map(db, spare.values()))


def measure(picture, settings):
    """Nanoseconds per pixel, and the element's statistics."""
    element = Element(picture, f"bilateralo1 {settings}", seconds=0.05)
    return race(element, rounds=3)[0] * 1e6 / picture.size, element.stats


def cost_terms(picture):
    """For each run, the terms of its cost in choose.c, and its time."""
    for space, subsample in itertools.product((3, 4, 6, 8), (2, 3, 4, 8)):
        time, _ = measure(picture, f"algorithm=yang order=16 sigma-s={space} "
                          f"subsample={subsample}")
        taps = 4 * 2.6 * space / subsample
        yield {"fixed_sums": 1, "cell": subsample**-2,
               "cell_tap": taps * subsample**-2}, time
    for space in (0.5, 1, 1.5, 2):
        time, _ = measure(picture, f"algorithm=exact sigma-s={space}")
        taps = (2 * math.ceil(4 * space) + 1)**2
        yield {"exact": 1, "exact_tap": taps}, time
        for level, start, tap, pixels in (
                ("balanced", "bytes", "byte_pair", 2),
                ("high", "direct", "computed_tap", 1)):
            time, stats = measure(picture, f"sigma-s={space} quality={level}")
            if stats.get_value("algorithm") == "direct":
                yield {start: 1, tap: stats.get_value("order") / pixels}, time


def costs(setup):
    """Refits the costs that `auto` chooses by, and checks its choices."""
    source = (TESTS.parent / "src/algorithms/choose.c").read_text()
    in_use = dict(re.findall(r"\.(\w+) = ([\d.]+),", source))
    runs = list(cost_terms(setup.gray))
    names = list(dict.fromkeys(name for terms, _ in runs for name in terms))
    # Each run is divided by its time, so that errors are relative.
    fitted = np.linalg.lstsq(
        [[terms.get(name, 0) / time for name in names]
         for terms, time in runs], np.ones(len(runs)), rcond=None)[0]
    heading("Costs in nanoseconds; only their ratios matter", "cost", "in use",
            "fitted here")
    for name, value in zip(names, fitted):
        row(name, in_use[name], f"{value:.3f}")

    heading("The choices of auto", "sigma-s", "sigma-r", "chosen",
            "time over the best named")
    for space, value in itertools.product((1, 1.5, 2, 3), (5, 20, 60)):
        (time, stats), *named = (
            measure(setup.gray, f"sigma-s={space} sigma-r={value} "
                    f"algorithm={name}") for name in ("auto", "yang", "exact"))
        row(space, value, stats.get_value("algorithm"),
            times(time / min(other for other, _ in named)))
