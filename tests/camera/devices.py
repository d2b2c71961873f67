# SPDX-License-Identifier: LGPL-2.1-or-later
"""The guest's video devices, and other programs that write and read them."""

import contextlib
import fcntl
import itertools
import os
import struct
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from pictures import Picture
from support import run

VIVID = "/dev/video0"
OUTLET = "/dev/video10"
VIDIOC_S_FMT = 0xC0D05605
VIDEO_OUTPUT, FIELD_NONE, COLORSPACE_SRGB = 2, 1, 8

# With vfr, FFmpeg repeats no frame, so each one that it gives has arrived.
READERS = {
    "ffmpeg": "ffmpeg -nostdin -v warning -probesize 32 -f v4l2 -i {} "
              "-fps_mode vfr -flush_packets 1 -f yuv4mpegpipe "
              "-vf 'format=yuv420p|yuv422p' -",
    # The conversion gives each buffer back at once. A loopback has only two,
    # and hands out one that the encoder still holds, which can end v4l2src.
    "v4l2src": "gst-launch-1.0 -q v4l2src device={} ! videoconvert "
               "! video/x-raw,format=Y42B ! y4menc ! fdsink sync=false"}
# As the manual says to read v4l2sink's frames from the old module.
READERS["ffmpeg by the wall clock"] = READERS["ffmpeg"].replace(
    "-f v4l2", "-use_wallclock_as_timestamps 1 -f v4l2")


def load_vivid():
    run("modprobe vivid n_devs=1 node_types=1 vid_cap_nr=0 num_inputs=1 "
        f"input_types=0 && udevadm settle && v4l2-ctl -d {VIVID} "
        "-c osd_text_mode=2")


def load_loopbacks(*labels, exclusive=1):
    """They are numbered from OUTLET. An empty label is the module's own."""
    def each(values):
        return ",".join(map(str, values))

    options = f"'card_label=\"{each(labels)}\"'" if any(labels) else ""
    run(f"modprobe v4l2loopback video_nr={each(range(10, 10 + len(labels)))} "
        f"exclusive_caps={each([exclusive] * len(labels))} {options} "
        "&& udevadm settle")


def unload():
    for module in "vivid", "v4l2loopback":
        if Path("/sys/module", module).exists():
            run(f"udevadm settle && rmmod {module}")


def labels():
    return {f"/dev/{device.name}": (device / "name").read_text().strip()
            for device in Path("/sys/class/video4linux").glob("*")}


def is_camera(device):
    return "Video Capture" in run(f"v4l2-ctl -d {device} --info")


def has_open(process, device):
    for link in Path(f"/proc/{process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            if os.readlink(link) == device:
                return True
    return False


@contextlib.contextmanager
def playing(device, fourcc, size, frames):
    """Makes a webcam of a loopback. An emulator has no time for FFmpeg to do
    this, nor for more than a few frames a second."""
    def play():
        for frame in itertools.cycle(frames):
            if done.wait(0.25):
                return
            file.write(frame)

    done = threading.Event()
    player = threading.Thread(target=play)
    with open(device, "r+b", buffering=0) as file:
        fcntl.ioctl(file, VIDIOC_S_FMT, struct.pack(
            "I4x2I4s4I", VIDEO_OUTPUT, *size, fourcc.encode(), FIELD_NONE, 0,
            0, COLORSPACE_SRGB).ljust(208, b"\0"))
        file.write(frames[0])
        player.start()
        try:
            yield
        finally:
            done.set()
            player.join()


class Reader:
    """An app that streams from the outlet."""

    def __init__(self, process):
        self.process, self.count, self.newest = process, 0, None

    def take_frames(self, stream):
        fields = {word[:1]: word[1:] for word in stream.readline().split()}
        while stream.readline():
            width, height = int(fields[b"W"]), int(fields[b"H"])
            length = width * height * (4 if fields[b"C"] == b"422" else 3) // 2
            if len(data := stream.read(length)) == length:
                self.newest = Picture(data, width, height)
                self.count += 1

    def see(self, fits, what, describe=lambda picture: picture.size):
        """Waits for four new frames in a row that fit, and gives the last."""
        deadline = time.monotonic() + 90
        looked_at, picture, good = self.count, None, 0
        while good < 4:
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise AssertionError(
                    f"did not see {what} in {self.count} frames; the last was "
                    f"{picture and describe(picture)}; the reader's status is "
                    f"{self.process.returncode}")
            if self.count > looked_at:
                looked_at, picture = self.count, self.newest
                good = good + 1 if fits(picture) else 0
            time.sleep(0.1)
        return picture


@contextlib.contextmanager
def reading(app="v4l2src"):
    with tempfile.TemporaryFile("w+") as log, subprocess.Popen(
            ["bash", "-c", "exec " + READERS[app].format(OUTLET)],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=log) as process:
        reader = Reader(process)
        taker = threading.Thread(target=reader.take_frames,
                                 args=[process.stdout])
        taker.start()
        try:
            yield reader
        except AssertionError as failure:
            log.seek(0)
            failure.args += (f"{app} said: {log.read(1000)}",)
            raise
        finally:
            process.kill()
            taker.join()
