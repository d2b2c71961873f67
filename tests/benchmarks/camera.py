# SPDX-License-Identifier: LGPL-2.1-or-later
"""The camera program, from a stand-in webcam to a viewer, both in a private
PipeWire."""

import contextlib
import os
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

import cv2
import numpy as np

from contenders import Gst
from report import heading, ms, row, times

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from desktop import (  # noqa: E402
    display, pipewire, private_session, wait_for_node)
from support import ROOT, background, wait_until  # noqa: E402

PROGRAM = ROOT / "build/src/programs/bilateralo1-camera"
# Each frame of the loop has its number in a square, as a level of grey.
LOOP = 8
STAMP = 64


def clip(setup, kind, width, height):
    """A face that sways, with noise."""
    photo = cv2.imread(str(setup.data / "astronaut.png"))
    scene = cv2.resize(photo[10:226, 80:464], (width, height))
    random = np.random.default_rng(1)
    frames = []
    for i in range(LOOP):
        frame = np.roll(scene, round(2 * np.sin(i * np.pi / 4)), 1)
        frame = np.uint8((frame + random.normal(0, 4, frame.shape))
                         .clip(0, 255))
        frame[:STAMP, :STAMP] = 30 * (i * 3 % LOOP + 1)
        if kind == "MJPEG":
            frames.append(cv2.imencode(
                ".jpg", frame, [cv2.IMWRITE_JPEG_QUALITY, 85])[1].tobytes())
        else:
            planes = cv2.cvtColor(frame, cv2.COLOR_BGR2YUV_I420)
            chroma = planes[height:].reshape(2, height // 2, width // 2)
            frames.append(np.dstack([planes[:height], chroma.transpose(
                1, 2, 0).reshape(-1, width).repeat(2, 0)]).tobytes())
    # pipewiresink sizes all its buffers by the first.
    return [each.ljust(max(map(len, frames)), b"\0") for each in frames]


class Call:
    """The webcam and the viewer are in this process, so they share a clock."""

    def __init__(self, stack, setup, kind, height, window=False):
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        private = private_session(folder)
        stack.enter_context(pipewire(folder, quiet=True))
        stack.enter_context(mock.patch.dict(os.environ, private))
        width = height * 16 // 9
        self.stack, self.sent, self.delays, self.seen = stack, {}, [], 0
        self.frames = [Gst.Buffer.new_wrapped(each)
                       for each in clip(setup, kind, width, height)]
        media = "image/jpeg" if kind == "MJPEG" else "video/x-raw,format=YUY2"
        self.webcam = self.play(
            "appsrc name=end is-live=true format=time do-timestamp=true "
            f"caps={media},width={width},height={height},framerate=30/1 "
            "! identity drop-allocation=true "
            "! pipewiresink mode=provide sync=false async=false "
            "stream-properties=p,media.class=Video/Source,node.name=face")
        self.count = 0
        self.send(1, 30)
        wait_for_node('"face"', private)
        self.program = stack.enter_context(background(
            f"{PROGRAM} {'' if window else '--no-window'} --loopback=none "
            f"--size={height}p >{folder}/log",
            **stack.enter_context(display()) if window else {}))
        wait_until(lambda: (folder / "log").exists()
                   and "Offering" in (folder / "log").read_text(),
                   "the program")
        self.folder, self.caps = folder, self.webcam.get_property("caps")

    def start_peer(self):
        """A plain pipeline that only decodes the same frames and runs the
        stage, at the same pace."""
        for i, frame in enumerate(self.frames):
            (self.folder / f"{i}.frame").write_bytes(
                frame.extract_dup(0, frame.get_size()))
        caps = self.caps.to_string().replace(" ", "")
        return self.stack.enter_context(background(
            f"gst-launch-1.0 multifilesrc location={self.folder}/%d.frame "
            f"loop=true '{'caps=' + caps}' ! "
            + ("jpegdec" if "jpeg" in caps else
               "rawvideoparse use-sink-caps=true")
            + " ! bilateralo1call ! fakesink sync=true"))

    def play(self, description):
        pipeline = Gst.parse_launch(description)
        pipeline.use_clock(Gst.SystemClock.obtain())
        pipeline.set_state(Gst.State.PLAYING)
        self.stack.callback(pipeline.set_state, Gst.State.NULL)
        return pipeline.get_by_name("end")

    def send(self, count, rate):
        start = time.monotonic()
        for i in range(count):
            time.sleep(max(0, start + i / rate - time.monotonic()))
            self.count += 1
            self.sent[self.count * 3 % LOOP + 1] = time.monotonic()
            self.webcam.emit("push-buffer",
                             self.frames[self.count % LOOP].copy())

    def on_frame(self, viewer):
        now = time.monotonic()
        buffer = viewer.emit("pull-sample").get_buffer()
        stamp = round((buffer.extract_dup(16, 1)[0] - 16) * 255 / 219 / 30)
        if stamp in self.sent:
            self.seen += 1
            self.delays.append(now - self.sent[stamp])
        return Gst.FlowReturn.OK

    def join(self):
        """Returns the seconds until the first picture."""
        start = time.monotonic()
        self.play("pipewiresrc target-object=bilateralo1-camera ! video/x-raw "
                  "! appsink name=end sync=false async=false emit-signals=true"
                  ).connect("new-sample", self.on_frame)
        while not self.seen:
            assert time.monotonic() < start + 20, "no picture came"
            self.send(2, 30)
        return time.monotonic() - start

    def cpu_seconds(self, process=None):
        return time.clock_gettime(~(process or self.program).pid << 3 | 2)

    def mebibytes(self):
        pages = Path(f"/proc/{self.program.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE") / 2**20


def chain(setup):
    """The camera program at 720p30, from a webcam to a viewer."""
    heading("The camera program at 720p30, with a face", "webcam", "idle",
            "first picture", "CPU a frame", "memory", "median delay",
            "99th centile", "lost of 600")
    for kind in "YUY2", "MJPEG":
        with contextlib.ExitStack() as stack:
            call = Call(stack, setup, kind, 720)
            before = call.cpu_seconds()
            time.sleep(10)
            idle = (call.cpu_seconds() - before) / 10
            first = call.join()
            call.send(60, 30)
            time.sleep(0.1)
            call.delays.clear()
            before = call.cpu_seconds()
            call.send(600, 30)
            time.sleep(0.1)
            row(kind, f"{idle:.2%} of a core", f"{first:.2f} s",
                ms((call.cpu_seconds() - before) / len(call.delays) * 1000),
                f"{call.mebibytes():.0f} MiB",
                *map(ms, np.percentile(call.delays, [50, 99]) * 1000),
                600 - len(call.delays))


def cost(setup):
    """The camera program's CPU time over that of decoding and the stage."""
    heading("The camera program's CPU time at 720p30", "webcam", "window",
            "a frame", "over decoding and the stage")
    for kind, window in ("MJPEG", False), ("MJPEG", True), ("YUY2", False):
        with contextlib.ExitStack() as stack:
            call = Call(stack, setup, kind, 720, window)
            processes = call.program, call.start_peer()
            call.join()
            call.send(60, 30)
            before = np.array([*map(call.cpu_seconds, processes)])
            call.send(300, 30)
            ours, peers = [*map(call.cpu_seconds, processes)] - before
            row(kind, "yes" if window else "no", ms(ours / 0.3),
                times(ours / peers))


def all_day(setup):
    """The camera program's memory over 100,000 frames of MJPEG at 360p."""
    heading("The camera program over a long call", "frames", "memory")
    with contextlib.ExitStack() as stack:
        call = Call(stack, setup, "MJPEG", 360)
        call.join()
        for frames in 1000, 25000, 50000, 75000, 100000:
            while call.seen < frames:
                call.send(100, 400)
            row(frames, f"{call.mebibytes():.1f} MiB")
