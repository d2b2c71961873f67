# SPDX-License-Identifier: LGPL-2.1-or-later
"""Instructions per pixel on AArch64, counted under qemu."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from portraits import caller
from report import heading, row

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("AARCH64_BUILD",
                            HERE.parents[1] / "build-aarch64"))


def build_counter(folder):
    said = subprocess.check_output(["qemu-aarch64", "--version"], text=True)
    major = int(re.search(r"version (\d+)", said)[1])
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", HERE / "counter.c", "-o",
                    folder / "counter.so",
                    f"-DINTERFACE_VERSION={1 + (major >= 9)}"], check=True)


def count(folder, frames, caps, element):
    (folder / "clip").write_bytes(b"".join(each.tobytes() for each in frames))
    said = subprocess.run(
        [BUILD / "emulate", "-plugin", folder / "counter.so",
         BUILD / "root/usr/bin/gst-launch-1.0", "-q",
         *f"filesrc location={folder}/clip blocksize={frames[0].size} "
         f"! rawvideoparse {caps} framerate=30/1 ! {element} ! fakesink"
         .split()],
        env={**os.environ, "GST_PLUGIN_PATH": str(BUILD / "gst")},
        check=True, text=True, capture_output=True).stderr
    return int(re.search(r"instructions: (\d+)", said)[1])


def instructions(setup):
    """Instructions per pixel on AArch64, once .ci/aarch64 has built for it."""
    if not (BUILD / "gst/libgstbilateralo1.so").exists():
        print("\nNo count for AArch64: run .ci/aarch64 first.")
        return
    height, width = setup.gray.shape
    face, webcam = list(caller(33)), "format=i420 width=1280 height=720"
    heading("AArch64, after the first three frames", "element", "input",
            "instructions a pixel")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        build_counter(folder)
        # The first run also fills the registry.
        count(folder, face[:1], webcam, "identity")
        for element, what, frames, caps, pixels in (
                ("bilateralo1", "the grey picture", [setup.gray] * 8,
                 f"format=gray8 width={width} height={height}",
                 width * height),
                ("bilateralo1 @preset=portrait", "720p I420, a moving face",
                 face, webcam, 1280 * 720),
                ("bilateralo1denoise", "the same", face, webcam, 1280 * 720)):
            extra = (count(folder, frames, caps, element)
                     - count(folder, frames[:3], caps, element))
            row(element, what, f"{extra / (len(frames) - 3) / pixels:.1f}")
