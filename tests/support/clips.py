# SPDX-License-Identifier: LGPL-2.1-or-later
"""Real clips, and playing frames from NumPy through an element."""

from pathlib import Path

import cv2
import numpy as np

from gstreamer import Gst

OPENCV = "/usr/share/doc/opencv-doc/examples/data"
IMAGEIO = "/usr/lib/python3/dist-packages/imageio/resources/images"
# Each has a path and the number of frames to skip.
CLIPS = {
    "vtest": (f"{OPENCV}/vtest.avi", 0),
    "tree": (f"{OPENCV}/tree.avi", 0),
    "Megamind": (f"{OPENCV}/Megamind.avi", 10),
}
# Debian 13 no longer ships these two.
if Path(IMAGEIO, "cockatoo.mp4").exists():
    CLIPS.update(cockatoo=(f"{IMAGEIO}/cockatoo.mp4", 0),
                 realshort=(f"{IMAGEIO}/realshort.mp4", 0))


def to_i420(bgr):
    return cv2.cvtColor(bgr, cv2.COLOR_BGR2YUV_I420)


def luma(frame):
    return frame[:frame.shape[0] * 2 // 3]


def read_video(path, count, skip=0):
    """I420 frames of 480x360."""
    video = cv2.VideoCapture(path)
    frames = [video.read()[1] for _ in range(skip + count)][skip:]
    return [to_i420(cv2.resize(frame, (480, 360),
                               interpolation=cv2.INTER_AREA))
            for frame in frames]


def read_clip(name, count=30):
    path, skip = CLIPS[name]
    return read_video(path, count, skip)


def moving_parts(frames):
    """For each frame, where its luma differs from the one before."""
    lumas = np.float32([luma(frame) for frame in frames])
    return np.array([cv2.blur(change, (7, 7)) > 2 for change in
                     abs(np.diff(lumas, axis=0, prepend=lumas[:1]))])


def add_noise(frames, sigma):
    random = np.random.default_rng(1)
    return [np.uint8(np.clip(np.rint(
        frame + sigma * random.normal(size=frame.shape)), 0, 255))
        for frame in frames]


def through_mjpeg(frames, quality):
    return play(f"jpegenc quality={quality} ! jpegdec ! capssetter "
                "caps=video/x-raw,colorimetry=bt601", frames)


def psnr(clean, frames):
    """Of the luma of a whole clip."""
    error = np.mean([np.mean((np.float32(luma(a)) - luma(b)) ** 2)
                     for a, b in zip(clean, frames)])
    return 10 * np.log10(255 ** 2 / max(error, 1e-5))


class Player:
    """Takes I420 frames of one size, one at a time. `before` and `after` are
    elements around the one under test."""

    def __init__(self, description, width, height, layout="I420", rate=30,
                 stamped=True, aspect="1/1", before="identity",
                 after="identity"):
        caps = (f"video/x-raw,format=I420,width={width},height={height},"
                f"framerate={rate}/1,colorimetry=bt601,"
                f"pixel-aspect-ratio={aspect}")
        name, _, properties = description.partition(" ")
        self.pipeline = Gst.parse_launch(
            f"appsrc name=source format=time caps={caps} ! {before} "
            f"! videoconvert ! video/x-raw,format={layout} "
            f"! {name} name=filter {properties} ! {after} "
            f"! videoconvert ! appsink name=sink sync=false caps={caps}")
        self.rate, self.stamped = rate, stamped
        self.element = self.pipeline.get_by_name("filter")
        self.count = 0

    def __enter__(self):
        self.pipeline.set_state(Gst.State.PLAYING)
        return self

    def __exit__(self, *error):
        self.pipeline.set_state(Gst.State.NULL)

    def __call__(self, frame):
        buffer = Gst.Buffer.new_wrapped(frame.tobytes())
        if self.stamped:
            buffer.pts = self.count * Gst.SECOND // self.rate
        self.count += 1
        self.pipeline.get_by_name("source").emit("push-buffer", buffer)
        out = self.pipeline.get_by_name("sink").emit(
            "try-pull-sample", 30 * Gst.SECOND).get_buffer()
        return np.frombuffer(out.extract_dup(0, out.get_size()),
                             np.uint8).reshape(frame.shape)

    def stat(self, name):
        return self.element.get_property("stats").get_value(name)


def play(description, frames, layout="I420", **stream):
    height, width = luma(frames[0]).shape
    with Player(description, width, height, layout, **stream) as player:
        return [player(frame) for frame in frames]
