# SPDX-License-Identifier: LGPL-2.1-or-later
"""The WebAssembly module under Node, and a clip to give it."""

import json
import math
import subprocess

import cv2
import numpy as np

from clips import to_i420
from sensor import CAMERAS
from support import ROOT, run

HEADER = 1024


def build(folder):
    run(f"'{ROOT}/src/web/build' '{folder}'", timeout=900)
    return folder


def dim_caller(width, height, count, gains=(0.5, 0.5, 0.5)):
    """A face that sways before a still room, two stops too dark, in I420."""
    photo = cv2.imread(str(ROOT / "tests/data/astronaut.png"))
    head = cv2.blur(cv2.ellipse(np.zeros((512, 512), np.float32), (224, 125),
                                (85, 120), 0, 0, 360, 1, -1), (25, 25))
    y, x = np.float32(np.mgrid[:height, :width]) * 280 / height
    x += 224 - 140 * width / height
    sway = cv2.remap(head, x, y, cv2.INTER_LINEAR)
    return CAMERAS["evening"].film([to_i420(np.uint8(cv2.remap(
        photo, x + 5 * math.sin(2 * math.pi * i / max(count, 30)) * sway, y,
        cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT) * np.float32(gains)))
        for i in range(count)])[1]


def planes_of(layout, width, height):
    area = width * height
    planes = {"I420": [(0, width), (area, width // 2),
                       (area * 5 // 4, width // 2)],
              "NV12": [(0, width), (area, width)]}
    return [{"offset": offset, "stride": stride}
            for offset, stride in planes.get(layout, [(0, 4 * width)])]


class Module:
    """`reply` has the last frame's time, memory and error."""

    def __init__(self, folder):
        self.node = subprocess.Popen(
            ["node", ROOT / "tests/web/play.mjs", folder],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.count = 0

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.node.communicate()

    def __call__(self, frame, layout="I420", **more):
        height, width = frame.shape[:2]
        height = height if frame.ndim == 3 else height * 2 // 3
        self.node.stdin.write(json.dumps({
            "format": layout, "width": width, "height": height,
            "bytes": frame.size, "planes": planes_of(layout, width, height),
            "timestamp": self.count * 1e6 / 30, "matrix": "smpte170m", **more,
        }).ljust(HEADER).encode() + frame.tobytes())
        self.node.stdin.flush()
        self.count += 1
        self.reply = json.loads(self.node.stdout.read(HEADER))
        return np.frombuffer(self.node.stdout.read(frame.size),
                             np.uint8).reshape(frame.shape)
