#!/usr/bin/env python3
"""Measures time and accuracy beside FFmpeg and OpenCV, in one run."""

import argparse
import platform
import sys
from pathlib import Path

import cv2
import numpy as np

import against
import algorithms
import arm
import calls
import camera
import denoise
import effects
import fits
import gl
import limits
import platforms
import portraits
import samples
import small
import speed
import sweep
import work
from report import Setup

PHOTO = Path("/usr/share/libjxl-testdata/jxl/flower/flower.png")
SECTIONS = {
    "peers": speed.peers,
    "opencv": small.opencv_calls,
    "boxes": small.boxes,
    "map": sweep.sweep,
    "kinds": sweep.kinds,
    "planning": sweep.planning,
    "presets": work.presets,
    "cliffs": work.cliffs,
    "worst": work.worst,
    "formats": limits.formats,
    "extremes": limits.extremes,
    "gpa": algorithms.guarantee,
    "classics": algorithms.classics,
    "comparison": algorithms.comparison,
    "effects": effects.effects,
    "samples": samples.samples,
    "faces": portraits.faces,
    "networks": platforms.networks,
    "web": platforms.module,
    "denoise": denoise.denoise,
    "gl": gl.gl,
    "bit-rate": calls.bit_rate,
    "live": calls.live,
    "camera": camera.chain,
    "camera-cost": camera.cost,
    "all-day": camera.all_day,
    "arm": arm.instructions,
    "costs": fits.costs,
}


def load(path):
    """The middle 1920x1080 of the usual photo, or all of another; for a
    video, its first frame."""
    if not path.is_file():
        sys.exit(f"There is no file {path}")
    picture = cv2.imread(str(path))
    if picture is None:
        picture = cv2.VideoCapture(str(path)).read()[1]
    if picture is None or picture.shape[1] < 4:
        sys.exit(f"{path} is not a picture or video at least 4 pixels wide")
    if path == PHOTO:
        picture = picture[216:1296, 174:2094]
    # GStreamer pads other widths.
    return np.ascontiguousarray(picture[:, :picture.shape[1] // 4 * 4, ::-1])


def cpu_name():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(": ")[1] for line in lines
                 if line.startswith("model name")), platform.machine())


def main():
    parser = argparse.ArgumentParser(
        prog="./run bench", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="sections:\n" + "\n".join(
            f"  {name:12}{run.__doc__}" for name, run in SECTIONS.items()))
    parser.add_argument("file", nargs="?", type=Path, default=PHOTO)
    parser.add_argument("--only", action="append", choices=SECTIONS,
                        metavar="SECTION", help="may be repeated")
    parser.add_argument(
        "--against", metavar="COMMIT", help="compare with the library of that "
        f"commit instead; its sections are {', '.join(against.SECTIONS)}")
    parser.add_argument("--output", type=Path, default=Path("output"),
                        help="where plots go (default: output)")
    arguments = parser.parse_args()

    rgb = load(arguments.file)
    setup = Setup(cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY), rgb, arguments.output)
    setup.output.mkdir(parents=True, exist_ok=True)
    print(f"{arguments.file.name}, {rgb.shape[1]}x{rgb.shape[0]}, on "
          f"{cpu_name()}; one thread unless stated")
    if arguments.against:
        against.against(setup, arguments.against, arguments.only or [])
        return
    for name in arguments.only or SECTIONS:
        SECTIONS[name](setup)


if __name__ == "__main__":
    main()
