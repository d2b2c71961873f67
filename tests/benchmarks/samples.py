# SPDX-License-Identifier: LGPL-2.1-or-later
"""Depth maps, alpha, colour guides and the scale pad."""

import cv2
import numpy as np

from contenders import Call, Element, race
from report import heading, ms, row, times


def depth_map():
    """In millimetres: a floor, a wall and a box, with noise of 8."""
    down = np.arange(480)[:, None] + np.zeros(640)
    depth = np.minimum(3000, 3000 - 7 * (down - 240))
    depth[150:380, 200:400] = 1900
    return np.uint16(depth + np.random.default_rng(1).normal(0, 8, down.shape))


def samples(setup):
    """Depth maps, alpha, colour guides and the scale pad."""
    gray, rgb = setup.gray, setup.rgb
    ramp = np.uint8(np.zeros_like(gray) + np.linspace(0, 255, gray.shape[1]))
    depth = "bilateralo1 sigma-s=6 sigma-r=0.08"
    field = {
        "640x480 depth, sigma-s 6, sigma-r 0.08": Element(depth_map(), depth),
        "the same, holes=fill": Element(depth_map(), f"{depth} holes=fill"),
        "RGBx": Element(rgb, "bilateralo1", layout="RGBx"),
        "RGBA, opaque": Element(rgb, "bilateralo1", layout="RGBA"),
        "RGBA, a ramp of alpha": Element(np.dstack([rgb, ramp]),
                                         "bilateralo1"),
        "a mask that shows 1/16": Element(gray, "bilateralo1joint", side=(
            "mask", np.uint8((ramp < 64) * 255 * (
                np.arange(len(gray)) < len(gray) / 4)[:, None]))),
    }
    for sigma in 8, 64:
        for name, scale in ("a ramp", ramp), ("1/5", ramp * 0 + 51):
            field[f"sigma-s {sigma}, scaled by {name}"] = Element(
                gray, f"bilateralo1joint sigma-s={sigma}",
                side=("scale", scale))
    heading("Against the default on GRAY8", "case", "time", "cost")
    unit, *taken = race(Element(gray, "bilateralo1"), *field.values())
    for name, time in zip(field, taken):
        row(name, ms(time), times(time / unit))

    heading("Grey with an RGB guide, color-mode=color, sigma-s 8", "time",
            "speed over OpenCV's jointBilateralFilter, radius 16")
    ours, peer = race(
        Element(gray, "bilateralo1joint color-mode=color",
                side=("guide", rgb)),
        Call(lambda: cv2.ximgproc.jointBilateralFilter(rgb, gray, 33, 20, 8)))
    row(ms(ours), times(peer / ours))
