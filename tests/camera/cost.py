# SPDX-License-Identifier: LGPL-2.1-or-later
"""Counts the instructions that the v4l2loopback outlet costs, in the program
and in the kernel. In this guest, each one takes a nanosecond."""

import time

import cv2
import numpy as np

from kernel import SECOND, SIZES, UNFILTERED, Case, note
from devices import load_loopbacks, playing, reading
from support import ROOT, main

WIDTH, HEIGHT = SIZES["720p"]
SECONDS, RATE = 8, 4


class Cost(Case):
    def millions(self):
        clock = ~self.program.pid << 3 | 2
        self.hear("Using Webcam")
        time.sleep(3)
        before = time.clock_gettime(clock)
        time.sleep(SECONDS)
        return (time.clock_gettime(clock) - before) * 1000 / (SECONDS * RATE)

    def with_outlet(self, filters):
        self.offer(size="720p", filters=filters)
        with reading("ffmpeg") as reader:
            millions = self.millions()
            self.assertGreaterEqual(reader.count, SECONDS * RATE)
        self.stop()
        return millions

    def count(self, fourcc, encode):
        clip = np.fromfile(ROOT / "face.yuy2", np.uint8).reshape(
            -1, HEIGHT, WIDTH, 2)
        load_loopbacks("bilateralo1", "Webcam")
        with playing(SECOND, fourcc, (WIDTH, HEIGHT), [*map(encode, clip)]):
            self.start("--always-on --loopback=none", "720p",
                       mode="--background")
            without = self.millions()
            self.stop()
            outlet = self.with_outlet(UNFILTERED) - without
            whole = self.with_outlet("")
        note(f"{fourcc}: the outlet takes {outlet:.1f} million instructions a "
             f"frame, of {whole:.1f} million")

    def test_mjpeg(self):
        self.count("MJPG", lambda frame: cv2.imencode(
            ".jpg", cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_YUY2))[1].tobytes())

    def test_yuy2(self):
        self.count("YUYV", np.ndarray.tobytes)


if __name__ == "__main__":
    main()
