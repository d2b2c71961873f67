"""What the formats, threads, sizes and extreme settings cost."""

import itertools

import cv2
import numpy as np

from contenders import Call, Element, race
from report import heading, ms, row, times


def formats(setup):
    """Other formats, two threads, 8K and a plain copy, against GRAY8."""
    heading("At the defaults, against GRAY8", "case", "time",
            "cost per pixel")
    field = {"GRAY8": Element(setup.gray, "bilateralo1")}
    for layout in ("NV12", "I420", "YUY2", "P010_10LE", "RGB", "BGRx"):
        field[layout] = Element(setup.rgb, "bilateralo1", layout=layout)
    field["NV12, @preset=natural"] = Element(
        setup.rgb, "bilateralo1 @preset=natural", layout="NV12")
    field["two threads"] = Element(setup.gray, "bilateralo1 n-threads=2")
    field["16 times the pixels"] = Element(
        np.tile(setup.gray, (4, 4)), "bilateralo1")
    copy = np.empty_like(setup.gray)
    field["a plain copy"] = Call(lambda: np.copyto(copy, setup.gray), 200)

    taken = race(*field.values(), rounds=7)
    for name, time in zip(field, taken):
        pixels = 16 if name.startswith("16") else 1
        row(name, ms(time), times(time / pixels / taken[0]))


def extremes(setup):
    """The slowest settings of `auto` on a 4K frame."""
    picture = cv2.resize(setup.rgb, (3840, 2160))
    heading("The slowest settings of auto at 4K", "format", "settings", "time")
    for layout in ("GRAY8", "GRAY16_LE"):
        cases = [
            f"sigma-s={space} sigma-r={value} quality=high {kernels}"
            for space, value, kernels in itertools.product(
                (0.1, 2, 3, 5, 8, 512), (0.001, 1, 1000),
                ("", "spatial-kernel=box range-kernel=exponential"))]
        time, slowest = max(
            (Element(picture, f"bilateralo1 {case}", layout=layout).once(),
             case) for case in cases)
        row(layout, slowest, ms(time))
        if layout == "GRAY8":
            for more in ("", " iterations=10"):
                row("RGB", slowest + more, ms(
                    Element(picture, f"bilateralo1 {slowest}{more}").once()))
