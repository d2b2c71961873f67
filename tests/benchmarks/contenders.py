"""The element and its peers, each able to filter a picture and time itself."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import cv2
import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from gstreamer import Gst  # noqa: E402

cv2.setNumThreads(1)


@contextlib.contextmanager
def capped(cpu):
    """Caps the instruction set of the plans made meanwhile."""
    before = os.environ.get("BILATERALO1_CPU", "")
    os.environ["BILATERALO1_CPU"] = cpu or before
    yield
    os.environ["BILATERALO1_CPU"] = before


def run_to_end(pipeline):
    """Plays a prerolled pipeline, and returns the seconds that took."""
    pipeline.set_state(Gst.State.PAUSED)
    pipeline.get_state(Gst.CLOCK_TIME_NONE)
    start = time.perf_counter()
    pipeline.set_state(Gst.State.PLAYING)
    message = pipeline.get_bus().timed_pop_filtered(
        Gst.CLOCK_TIME_NONE, Gst.MessageType.EOS | Gst.MessageType.ERROR)
    if message.type == Gst.MessageType.ERROR:
        raise RuntimeError(message.parse_error()[0].message)
    return time.perf_counter() - start


def source_of(picture, name):
    layout = ({1: "GRAY8", 2: "GRAY16_LE"}[picture.itemsize]
              if picture.ndim == 2 else "RGBA"[:picture.shape[2]])
    return (f"appsrc name={name} format=time caps=video/x-raw,format={layout},"
            f"width={picture.shape[1]},height={picture.shape[0]},"
            "framerate=30/1")


def pipeline_from(picture, rest, side=None):
    """A pipeline that starts with one grey, RGB or RGBA picture. `side` is a
    pad of the element named filter, and a still for it."""
    pictures = {"source": picture}
    description = f"{source_of(picture, 'source')} ! {rest}"
    if side:
        pictures["side"] = side[1]
        description += f" {source_of(side[1], 'side')} ! filter.{side[0]}"
    pipeline = Gst.parse_launch(description)
    for name, pixels in pictures.items():
        source = pipeline.get_by_name(name)
        source.emit("push-buffer", Gst.Buffer.new_wrapped(pixels.tobytes()))
        source.emit("end-of-stream")
    return pipeline


class Element:
    """An element between a repeated frame and a sink; all of it is timed."""

    def __init__(self, picture, description, cpu=None, layout=None,
                 side=None, seconds=0.25):
        self.picture, self.cpu, self.side = picture, cpu, side
        self.convert = (f"videoconvert ! video/x-raw,format={layout} ! "
                        if layout else "")
        name, _, properties = description.partition(" ")
        self.element = f"{name} name=filter {properties}"
        self.frames, self.seconds = 2, seconds
        self.stats = None

    def run(self, frames, sink):
        pipeline = pipeline_from(
            self.picture, f"{self.convert}imagefreeze num-buffers={frames} "
            f"! {self.element} ! {sink}", self.side)
        with capped(self.cpu):
            seconds = run_to_end(pipeline)
        self.stats = pipeline.get_by_name("filter").get_property("stats")
        sample = pipeline.get_by_name("sink").get_property("last-sample")
        pipeline.set_state(Gst.State.NULL)
        return seconds, sample.get_buffer()

    def result(self):
        buffer = self.run(1, "fakesink name=sink")[1]
        data = buffer.extract_dup(0, buffer.get_size())
        return np.frombuffer(data, np.uint8).reshape(self.picture.shape)

    def once(self):
        """Milliseconds for a first frame, planning included."""
        self.run(1, "fakesink name=sink")
        return self.stats.get_value("mean-time") / 1e6

    def time(self):
        frames = self.frames
        # The first frame is filtered during preroll.
        seconds = self.run(frames + 1, "fakesink name=sink")[0] / frames
        # A long run, as the first frames also pay for faulting in the pool.
        wanted = self.seconds * max(1, self.picture.size / 6e6)
        self.frames = int(np.clip(wanted / seconds, 1, 400))
        return self.time() if self.frames > 4 * frames else seconds


class FFmpeg:
    """FFmpeg's `bilateral`, less the time of the same run without it."""

    FRAMES = 40

    def __init__(self, picture, sigma_s, sigma_r):
        self.picture = picture
        self.filter = f"bilateral=sigmaS={sigma_s}:sigmaR={sigma_r / 255}"

    def run(self, filters, *output):
        height, width = self.picture.shape
        return subprocess.run(
            ["ffmpeg", "-nostdin", "-hide_banner", "-benchmark", "-threads",
             "1", "-filter_threads", "1", "-f", "rawvideo", "-pix_fmt", "gray",
             "-s", f"{width}x{height}", "-i", "pipe:", "-vf", filters,
             *output, "-"],
            input=self.picture.tobytes(), capture_output=True, check=True)

    def result(self):
        data = self.run(self.filter, "-f", "rawvideo").stdout
        return np.frombuffer(data, np.uint8).reshape(self.picture.shape)

    def time(self):
        def seconds(name):
            log = self.run(f"loop={self.FRAMES - 1}:1,{name}", "-f", "null")
            return float(log.stderr.split(b"rtime=")[1].split(b"s")[0])
        return max(seconds(self.filter) - seconds("null"), 1e-3) / self.FRAMES


class Call:
    """A function of the picture, such as one of OpenCV's."""

    def __init__(self, function, repeats=1):
        self.function, self.repeats = function, repeats
        self.output = None

    def result(self):
        if self.output is None:
            self.time()
        return self.output

    def time(self):
        start = time.perf_counter()
        for _ in range(self.repeats):
            self.output = self.function()
        return (time.perf_counter() - start) / self.repeats


def opencv(picture, radius, sigma_s, sigma_r):
    return Call(lambda: cv2.bilateralFilter(
        picture, 2 * round(radius) + 1, sigma_r, sigma_s))


def race(*contenders, rounds=5):
    """Each one's best time in milliseconds. They take turns, so that a busy
    spell of the machine hits them alike; slow ones get fewer turns."""
    best = [float("inf")] * len(contenders)
    for turn in range(rounds):
        for i, contender in enumerate(contenders):
            if turn == 0 or best[i] * turn < 800:
                best[i] = min(best[i], 1000 * contender.time())
    return best


def instruction_sets():
    """The vector sets that this CPU has, the best first."""
    found = []
    for cpu in ("avx512", "avx2", "sse4.1", "neon"):
        probe = Element(np.zeros((8, 8), np.uint8), "bilateralo1", cpu)
        probe.result()
        if probe.stats.get_value("instruction-set") == cpu:
            found.append(cpu)
    return found
