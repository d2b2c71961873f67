# SPDX-License-Identifier: LGPL-2.1-or-later
"""Playing frames from NumPy through an element."""

import cv2
import gi
import numpy as np

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init(None)


def to_i420(bgr):
    return cv2.cvtColor(bgr, cv2.COLOR_BGR2YUV_I420)


def luma(frame):
    return frame[:frame.shape[0] * 2 // 3]


class Player:
    """Takes I420 frames of one size, at 30 a second, one at a time."""

    def __init__(self, description, width, height, layout="I420"):
        caps = (f"video/x-raw,format=I420,width={width},height={height},"
                "framerate=30/1,colorimetry=bt601")
        name, _, properties = description.partition(" ")
        self.pipeline = Gst.parse_launch(
            f"appsrc name=source format=time caps={caps} ! videoconvert "
            f"! video/x-raw,format={layout} ! {name} name=filter {properties} "
            f"! videoconvert ! appsink name=sink sync=false caps={caps}")
        self.element = self.pipeline.get_by_name("filter")
        self.count = 0

    def __enter__(self):
        self.pipeline.set_state(Gst.State.PLAYING)
        return self

    def __exit__(self, *error):
        self.pipeline.set_state(Gst.State.NULL)

    def __call__(self, frame):
        buffer = Gst.Buffer.new_wrapped(frame.tobytes())
        buffer.pts = self.count * Gst.SECOND // 30
        self.count += 1
        self.pipeline.get_by_name("source").emit("push-buffer", buffer)
        out = self.pipeline.get_by_name("sink").emit(
            "try-pull-sample", 30 * Gst.SECOND).get_buffer()
        return np.frombuffer(out.extract_dup(0, out.get_size()),
                             np.uint8).reshape(frame.shape)

    def stat(self, name):
        return self.element.get_property("stats").get_value(name)


def play(description, frames, layout="I420"):
    height, width = luma(frames[0]).shape
    with Player(description, width, height, layout) as player:
        return [player(frame) for frame in frames]
