# SPDX-License-Identifier: LGPL-2.1-or-later
"""Stand-in cameras and a viewer for bilateralo1-camera, in a private
PipeWire."""

import contextlib
import json
import os
import re
import sys
import tempfile
import unittest
from pathlib import Path

import cv2
import numpy as np

from desktop import pipewire, private_session, wait_for_node
from support import ROOT, background, run, wait_until

BUILD = Path(os.environ["BUILD"])
PROGRAM = f"{BUILD}/src/programs/bilateralo1-camera --loopback=none"
OWN_NODE = 'node.name = "bilateralo1-camera"'
PHOTO = cv2.imread(str(ROOT / "tests/data/astronaut.png"))
SCENE = cv2.resize(PHOTO[10:226, 80:464], (1280, 720),
                   interpolation=cv2.INTER_CUBIC)
CHEEK = np.s_[345:385, 385:435]
WALL = np.s_[100:200, 760:860]
# The sink of PipeWire 1.4 takes only raw video.
MJPEG = "libpipewire 0." in run("pipewire --version")


def grain(frame, area):
    return cv2.Laplacian(frame[area], cv2.CV_64F).std()


class Case(unittest.TestCase):
    def setUp(self):
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.folder = Path(self.stack.enter_context(
            tempfile.TemporaryDirectory(prefix="bilateralo1-")))
        self.private = private_session(self.folder)
        self.settings = self.folder / "bilateralo1/camera.ini"
        self.log = self.folder / "log"
        self.log.touch()
        self.addCleanup(lambda: print(self.log.read_text(), file=sys.stderr))

    def sh(self, command):
        return run(f"{command}; echo status $?", timeout=60, **self.private)


class Rig(Case):
    def setUp(self):
        super().setUp()
        self.daemons = self.stack.enter_context(contextlib.ExitStack())
        self.daemon = self.daemons.enter_context(pipewire(self.folder))
        random = np.random.default_rng(1)
        for i in range(8):
            noise = random.normal(0, 5, (720, 1280, 1))
            frame = np.roll(SCENE, round(2 * np.sin(i * np.pi / 4)), 1) + noise
            data = cv2.imencode(".jpg", np.uint8(frame.clip(0, 255)))[1]
            # pipewiresink sizes all its buffers by the first.
            (self.folder / f"clip{i}.jpg").write_bytes(
                data.tobytes().ljust(500000, b"\0"))
            grey = cv2.imdecode(data, 0)
            np.uint8(np.dstack([grey * (219 / 255) + 16.5, grey * 0 + 128])
                     ).tofile(self.folder / f"clip{i}.yuy2")
        self.noisy = cv2.imread(str(self.folder / "clip0.jpg"), 0)

    @contextlib.contextmanager
    def camera(self, name, chain=None):
        """Plays a clip of a face, unless there is another chain."""
        # pipewiresink crashes if a reader comes between its caps and its first
        # buffer. The parser holds the caps back until there is one.
        chain = chain or (
            f"multifilesrc location={self.folder}/clip%d.jpg loop=true "
            "! identity sleep-time=66000 ! rawvideoparse format=gray8 "
            "width=1000 height=500 ! capssetter join=false replace=true "
            "caps=image/jpeg,width=1280,height=720,framerate=15/1"
            if MJPEG else
            f"multifilesrc location={self.folder}/clip%d.yuy2 loop=true "
            "! identity sleep-time=66000 ! rawvideoparse format=yuy2 "
            "width=1280 height=720 framerate=15/1")
        with background(
                f"{sys.executable} {ROOT}/tests/camera/standin.py {name} "
                f"'{chain}'", **self.private) as process:
            wait_for_node(f'"{name}"', self.private)
            yield process

    @contextlib.contextmanager
    def awkward_camera(self, name, option=""):
        with background(f"{BUILD}/tests/node {name} {option}",
                        **self.private) as process:
            wait_for_node(f'"{name}"', self.private)
            yield process

    def white_camera(self):
        return self.camera(
            "white", "videotestsrc is-live=true pattern=white ! video/x-raw,"
            "format=YUY2,width=320,height=240,framerate=15/1")

    def camera_of(self, name, data, kind, width, height):
        """Repeats one frame. Its colorimetry is BT.601, but PipeWire 0.3 does
        not pass that on."""
        parser = (f"rawvideoparse format={kind.lower()} width={width} "
                  f"height={height} framerate=15/1 colorimetry=bt601")
        if kind == "MJPEG":
            data += bytes(-len(data) % 1024)
            parser = (
                "rawvideoparse format=gray8 width=1024 "
                f"height={len(data) // 1024} ! capssetter join=false "
                f"replace=true caps=image/jpeg,width={width},height={height},"
                "framerate=15/1")
        (self.folder / name).write_bytes(data)
        return self.camera(
            name, f"multifilesrc location={self.folder / name} loop=true "
            f"! identity sleep-time=66000 ! {parser}")

    def nodes(self, name):
        # If an object goes meanwhile, a list that says so comes first.
        said = run("pw-dump -N 2>/dev/null", **self.private)
        found = json.loads(re.sub(r"(?m)^\]\s*\[", ",", said))
        return [each["info"] for each in found
                if each.get("type", "").endswith("Node")
                and each["info"]["props"].get("node.name") == name]

    def is_running(self, name):
        """PipeWire 1.4 may list nothing else when an object goes."""
        found = []
        wait_until(lambda: found.extend(self.nodes(name)) or found, name)
        return found[0]["state"] == "running"

    def start(self, options, **variables):
        return self.stack.enter_context(background(
            f"{PROGRAM} {options} >>{self.log} 2>&1",
            **{**self.private, **variables}))

    def wait_to_hear(self, words, times=1):
        wait_until(lambda: self.log.read_text().count(words) >= times, words)

    @contextlib.contextmanager
    def viewer(self, shape=(720, 1280)):
        """Gives a function that waits for a new frame of some kind. It is
        grey, or YUY2 if the shape has a third number."""
        wait_for_node(OWN_NODE, self.private)
        frames = Path(tempfile.mkdtemp(dir=self.folder))

        def see(condition, what):
            def newest_fits():
                names = sorted(frames.iterdir())
                if len(names) < 3 or names[-2] <= seen:
                    return False
                with contextlib.suppress(OSError, ValueError):
                    found[:] = [np.fromfile(names[-2], np.uint8).reshape(
                        shape)]
                return found and condition(found[0])
            seen, found = max(frames.iterdir(), default=frames), []
            wait_until(newest_fits, what)
            return found[0]

        layout = "YUY2" if shape[2:] else "GRAY8"
        with background(
                "gst-launch-1.0 pipewiresrc target-object=bilateralo1-camera "
                f"! videoconvert ! video/x-raw,format={layout} "
                f"! multifilesink max-files=9 location={frames}/%06d",
                **self.private):
            yield see

    def is_denoised(self, frame):
        return (cv2.PSNR(frame, self.noisy) > 25
                and grain(frame, WALL) < 0.3 * grain(self.noisy, WALL))
