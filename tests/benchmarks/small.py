# SPDX-License-Identifier: LGPL-2.1-or-later
"""Small windows and whole colours, which is how most people call OpenCV."""

import json
import math
import os
import subprocess
import sys

import cv2

from contenders import Element, race
from reference import Reference
from report import db, heading, ms, row, times

USUAL_CALLS = ((5, 50, 50), (9, 75, 75), (15, 80, 80))
# On whole colours, bytes are too coarse for these.
STRONG_CALLS = ((5, 150, 150), (9, 150, 150), (15, 150, 150))
# A newer OpenCV needs a Python of its own, so it is timed in another process.
PYTHON = os.environ.get("OPENCV_PYTHON", sys.executable)
TIMER = """
import cv2, json, numpy, sys, time
cv2.setNumThreads(1)
shape, call = json.loads(sys.argv[1])
picture = numpy.frombuffer(sys.stdin.buffer.read(), "uint8").reshape(shape)
taken, result = [], None
while len(taken) < 2 or sum(taken) < 0.25:
    start = time.perf_counter()
    result = cv2.bilateralFilter(picture, *call, dst=result)
    taken.append(time.perf_counter() - start)
    if taken[0] > 1:
        break
print(min(taken))
"""


class OpenCV:
    def __init__(self, picture, *call):
        self.picture, self.call = picture, call

    def time(self):
        return float(subprocess.check_output(
            [PYTHON, "-c", TIMER, json.dumps([self.picture.shape, self.call])],
            input=self.picture.tobytes()))


def compare(picture, call, sigma_s, sigma_r, box):
    """The manual's matching settings; OpenCV adds the channels' distances."""
    color = picture.ndim == 3
    sigma_r *= 0.6 if color else 1
    settings = (f"sigma-s={sigma_s} sigma-r={sigma_r:g}"
                + " spatial-kernel=box" * box + " color-mode=color" * color)
    ours = Element(picture, f"bilateralo1 {settings}")
    time, peer = race(ours, OpenCV(picture, *call), rounds=7)
    row("RGB" if color else "grey", call, settings, ms(peer), ms(time),
        times(peer / time),
        db(Reference(picture, sigma_s, sigma_r, box).psnr(ours.result())),
        db(cv2.PSNR(ours.result(), cv2.bilateralFilter(picture, *call))))


def opencv_calls(setup):
    """Beside the usual calls of OpenCV, or of that in OPENCV_PYTHON."""
    version = subprocess.check_output(
        [PYTHON, "-c", "import cv2; print(cv2.__version__)"], text=True)
    heading(f"Against OpenCV {version.strip()}", "picture", "its call",
            "our settings", "its time", "ours", "speed over it", "PSNR",
            "PSNR against its output")
    for picture, calls in ((setup.gray, USUAL_CALLS),
                           (setup.rgb, USUAL_CALLS + STRONG_CALLS)):
        for call in calls:
            compare(picture, call, round(0.43 * call[0]), call[1], True)
    for sigma in 0.5, 1, 1.5, 2, 3, 5, 8:
        compare(setup.rgb, (2 * round(2 * sigma) + 1, 50, sigma), sigma, 50,
                False)


def boxes(setup):
    """The box kernel, against a Gaussian of the same variance."""
    ranges = 10, 20, 60
    heading("A box's time over the Gaussian's: GRAY8", "radius",
            *(f"sigma-r {value}" for value in ranges))
    for radius in 1, 2, 3, 4, 5, 6, 7, 9, 12, 17, 24, 48:
        sigma = math.sqrt(radius * (radius + 1) / 3)
        taken = race(*(
            Element(setup.gray, f"bilateralo1 sigma-r={value} {kernel}",
                    seconds=0.05)
            for value in ranges for kernel in (
                f"spatial-kernel=box sigma-s={radius}", f"sigma-s={sigma}")))
        row(radius, *(times(box / gaussian)
                      for box, gaussian in zip(taken[::2], taken[1::2])))
