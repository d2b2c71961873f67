# SPDX-License-Identifier: LGPL-2.1-or-later
"""Checks the fitted numbers of src/algorithms/costs.c."""

import itertools
import math
import re
from pathlib import Path

import numpy as np

from contenders import Element, race
from report import heading, row, times

TESTS = Path(__file__).resolve().parents[1]


def measure(picture, settings):
    """Nanoseconds per pixel, and the element's statistics."""
    element = Element(picture, f"bilateralo1 {settings}", "avx2",
                      seconds=0.05)
    return (race(element, rounds=3)[0] * 1e6 / math.prod(picture.shape[:2]),
            element.stats)


def yang_terms(picture):
    """Both forms: a subsample gives two sums a level, and else one."""
    deep = picture * np.uint16(257)
    runs = [(picture, "word", space, f"order=16 subsample={subsample}", 2)
            for space, subsample in ((3, 2), (4, 2), (4, 4), (8, 2), (8, 8))]
    runs += [(picture, "word", space, f"sigma-r={value}", 1)
             for space in (3, 4, 8) for value in (5, 20)]
    runs += [(deep, "float", space, f"order={order} subsample={subsample}", 2)
             for space, subsample in ((4, 2), (8, 2), (4, 4), (8, 8))
             for order in (16, 32)]
    for image, kind, space, settings, sums in runs:
        time, stats = measure(image,
                              f"algorithm=yang sigma-s={space} {settings}")
        cell = stats.get_value("cell-size")
        vectors = sums * stats.get_value("order") / 32
        yield {"slice": 1, f"{kind}_sum": vectors,
               f"{kind}_cell": vectors / cell**2,
               f"{kind}_tap": vectors * 4 * 2.6 * space / cell**3}, time
    yield {"full_size": 1}, measure(
        picture, "algorithm=yang order=16 subsample=1")[0]


def other_terms(gray, rgb):
    deep, color = gray * np.uint16(257), "color-mode=color"
    for space in (0.5, 1, 1.5):
        taps = (2 * math.ceil(4 * space) + 1)**2
        for image, tap, mode in (gray, "exact_tap", ""), (
                rgb, "exact_color_tap", color):
            yield {"exact": 1, tap: taps}, measure(
                image, f"algorithm=exact sigma-s={space} {mode}")[0]
    for space in (0.5, 1, 1.5, 2):
        for image, settings, start, tap, pixels in (
                (gray, "sigma-r=30", {"bytes": 1}, "byte_pair", 2),
                (rgb, color, {"color_bytes": 1}, "color_pair", 2),
                (deep, "", {"words": 1}, "computed_tap", 1),
                (gray, "quality=high", {"words": 1}, "computed_tap", 1),
                (rgb, f"{color} quality=high", {"words": 3}, "color_tap", 1)):
            time, stats = measure(image, f"sigma-s={space} {settings}")
            if stats.get_value("algorithm") == "direct":
                yield {**start, tap: stats.get_value("order") / pixels}, time
    for space in (6, 8, 12, 24):
        for image, settings, name, terms in (
                (rgb, color, "clusters", {"clusters_cell": space**-2}),
                (deep, "sigma-r=0.5", "sparse",
                 {"sparse_list": (7.2 / space)**2})):
            time, stats = measure(image, f"sigma-s={space} {settings}")
            if stats.get_value("algorithm") == name:
                yield {name: 1, **terms}, time


def moments_terms(gray):
    """Each setting has square cells, and this radius in nodes."""
    for settings, radius in (("sigma-s=3 sigma-r=75", 3),
                             ("sigma-s=3 sigma-r=255", 3),
                             ("sigma-s=6 sigma-r=255", 3),
                             ("sigma-s=4 sigma-r=100 quality=high", 6),
                             ("sigma-s=40 sigma-r=75 spatial-kernel=box", 11)):
        time, stats = measure(gray, settings)
        terms, cell = map(stats.get_value, ("order", "cell-size"))
        if stats.get_value("algorithm") == "moments":
            yield {"moments": 1, "term": terms, "term_node": terms / cell**2,
                   "term_tap": terms / cell**2 * (2 * radius + 1)}, time
    for value in 60, 255:
        time, stats = measure(
            gray, f"sigma-s=8 sigma-r={value} spatial-kernel=box")
        yield {"moments": 1, "box_term": stats.get_value("order")}, time


def costs(setup):
    """Refits the costs that `auto` chooses by, and checks its choices."""
    source = (TESTS.parent / "src/algorithms/costs.c").read_text()
    in_use = dict(re.findall(r"\.(\w+) = ([\d.]+),", source))
    gray, rgb = (image[:360].copy() for image in (setup.gray, setup.rgb))
    runs = [*yang_terms(gray), *other_terms(gray, rgb), *moments_terms(gray)]
    # Each run is divided by its time, so that errors are relative.
    terms = np.array([[terms.get(name, 0) / time for name in in_use]
                      for terms, time in runs])
    # Noise can make a small cost negative; it is then held at zero.
    fitted = np.linalg.lstsq(terms, np.ones(len(runs)), rcond=None)[0]
    while fitted.min() < -1e-9:
        terms[:, fitted.argmin()] = 0
        fitted = np.linalg.lstsq(terms, np.ones(len(runs)), rcond=None)[0]
    heading("Costs in nanoseconds, with AVX2; only their ratios matter",
            "cost", "in use", "fitted here")
    for (name, old), value in zip(in_use.items(), fitted):
        row(name, old, f"{value:.3g}")

    heading("The choices of auto", "sigma-s", "sigma-r", "chosen",
            "time over the best named")
    for space, value in itertools.product((1, 1.5, 2, 3, 4), (5, 20, 60, 255)):
        (time, stats), *named = (
            measure(gray, f"sigma-s={space} sigma-r={value} "
                    f"algorithm={name}") for name in ("auto", "yang", "exact"))
        row(space, value, stats.get_value("algorithm"),
            times(time / min(other for other, _ in named)))
