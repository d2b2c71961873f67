# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs every element here and on another platform, and compares the pixels."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import cv2
import numpy as np

PHOTO = Path(__file__).resolve().parents[1] / "data/astronaut.png"
# Each has a format and an element.
CASES = [("i420", f"bilateralo1 {settings}") for settings in (
    "", "sigma-s=1.5", "sigma-s=30 sigma-r=60", "quality=fast", "quality=high",
    "spatial-kernel=box blend=0.5", "algorithm=gpa sigma-r=40",
    "algorithm=gpa quality=fast", "@preset=natural", "@preset=denoise",
    "color-mode=color sigma-s=2", "color-mode=color n-threads=3")] + [
    ("bgrx", "bilateralo1"), ("i420", "bilateralo1denoise"),
    ("i420", "bilateralo1median"), ("bgrx", "bilateralo1despecular"),
    ("i420", "bilateralo1cartoon steps=0 lines=0 iterations=1")]
FACE_CASES = [("i420", "bilateralo1 @preset=portrait"),
              ("i420", "bilateralo1call")]


def clip(layout):
    """A noisy portrait that drifts."""
    random, photo = np.random.default_rng(1), cv2.imread(str(PHOTO))
    code = {"i420": cv2.COLOR_BGR2YUV_I420, "bgrx": cv2.COLOR_BGR2BGRA}[layout]
    frames = np.array([cv2.cvtColor(photo[:256, 60 + i:380 + i], code)
                       for i in range(10)])
    return np.uint8((frames + random.normal(0, 4, frames.shape)).clip(0, 255))


def play(launcher, folder, layout, element):
    said = subprocess.run(
        launcher + f"-q filesrc location={layout} ! rawvideoparse "
        f"format={layout} width=320 height=256 ! {element} "
        "! filesink location=out".split(),
        cwd=folder, check=True, capture_output=True, text=True)
    assert "WARNING" not in said.stdout + said.stderr, said
    result = np.fromfile(folder / "out", np.uint8)
    (folder / "out").unlink()
    return np.int16(result)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--levels", type=int, default=0,
                        help="the largest difference that passes")
    parser.add_argument("--face-levels", type=int, default=0,
                        help="the same where faces are detected")
    parser.add_argument("launcher", nargs="+", help="its gst-launch-1.0")
    arguments = parser.parse_args()
    failed = False

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for layout, element in CASES + FACE_CASES:
            source = clip(layout)
            source.tofile(folder / layout)
            here, there = (play(launcher, folder, layout, element) for launcher
                           in (["gst-launch-1.0"], arguments.launcher))
            apart = abs(here - there).max()
            limit = (arguments.face_levels if (layout, element) in FACE_CASES
                     else arguments.levels)
            right = apart <= limit and (there != source.flat).any()
            failed |= not right
            print("ok    " if right else "FAILED",
                  f"{element} on {layout}: at most {apart} apart", flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
