# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera, between a stand-in camera and a viewer in a private
PipeWire."""

import contextlib
import os
import re
import signal
import sys
import tempfile
import unittest
from pathlib import Path

import cv2
import numpy as np

from desktop import (display, pipewire, private_session, screenshot,
                     wait_for_node)
from support import ROOT, background, main, run, wait_until

BUILD = Path(os.environ["BUILD"])
PROGRAM = f"{BUILD}/gst/apps/bilateralo1-camera --loopback=none"
SOURCES = ROOT / "gst/apps/camera"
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


class Alone(Case):
    def test_says_what_to_install(self):
        said = self.sh(f"{PROGRAM} --no-window")
        self.assertRegex(said, "(?s)gstreamer1.0-pipewire.*v4l2loopback-dkms"
                               ".*status 1")

    def test_wrong_options(self):
        for option in "--smoothing=2", "--denoising=nan", "--fast", "word":
            self.assertRegex(self.sh(f"{PROGRAM} {option}"), ".\nstatus 2")

    def test_help_and_man_page_agree(self):
        page = (SOURCES / "bilateralo1-camera.1").read_text()
        self.assertEqual(
            set(re.findall("--[a-z-]+", self.sh(f"{PROGRAM} --help"))),
            set(re.findall("--[a-z-]+", page.replace("\\-", "-"))))
        self.assertEqual(run(f"desktop-file-validate {SOURCES}/*.desktop"), "")

    def test_damaged_settings(self):
        self.settings.parent.mkdir()
        good = "[camera]\nsmoothing=0.5\n"
        for damaged, text in (
                (False, b""), (False, good.encode("utf-8-sig")),
                (False, b"# mine\r\n[camera]\r\nsmoothing = 1 \r\nnew=1"),
                (True, good.encode("utf-16")), (True, b"smoothing"),
                (True, b"[camera]\nsmoothing=0,5"), (True, bytes(50)),
                (True, b"[camera]\ndenoising=nan")):
            self.settings.write_bytes(text)
            said = self.sh(f"{PROGRAM} --list")
            self.assertEqual("camera.ini is damaged" in said, damaged, text)
            self.assertIn("status 0", said)


class WithPipeWire(Case):
    def setUp(self):
        super().setUp()
        self.daemons = self.stack.enter_context(contextlib.ExitStack())
        self.daemons.enter_context(pipewire(self.folder))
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
                f"{sys.executable} {ROOT}/tests/system/standin.py {name} "
                f"'{chain}'", **self.private) as process:
            wait_for_node(f'"{name}"', self.private)
            yield process

    def white_camera(self):
        return self.camera(
            "white", "videotestsrc is-live=true pattern=white ! video/x-raw,"
            "format=YUY2,width=320,height=240,framerate=15/1")

    def start(self, options, **variables):
        return self.stack.enter_context(background(
            f"{PROGRAM} {options} >>{self.log} 2>&1",
            **{**self.private, **variables}))

    def wait_to_hear(self, words, times=1):
        wait_until(lambda: self.log.read_text().count(words) >= times, words)

    @contextlib.contextmanager
    def viewer(self):
        """Gives a function that waits for a new frame of some kind."""
        wait_for_node('"bilateralo1-camera"', self.private)
        frames = Path(tempfile.mkdtemp(dir=self.folder))

        def see(condition, what):
            def newest_fits():
                names = sorted(frames.iterdir())
                if len(names) < 3 or names[-2] <= seen:
                    return False
                with contextlib.suppress(OSError, ValueError):
                    found[:] = [np.fromfile(names[-2], np.uint8).reshape(
                        720, 1280)]
                return found and condition(found[0])
            seen, found = max(frames.iterdir(), default=frames), []
            wait_until(newest_fits, what)
            return found[0]

        with background(
                "gst-launch-1.0 pipewiresrc target-object=bilateralo1-camera "
                "! videoconvert ! video/x-raw,format=GRAY8 ! multifilesink "
                f"max-files=9 location={frames}/%06d", **self.private):
            yield see

    def is_denoised(self, frame):
        return (cv2.PSNR(frame, self.noisy) > 25
                and grain(frame, WALL) < 0.3 * grain(self.noisy, WALL))

    def test_list(self):
        with self.white_camera(), self.camera("face"):
            self.start("--no-window")
            wait_for_node('"bilateralo1-camera"', self.private)
            self.assertEqual(
                self.sh(f"{PROGRAM} --list"),
                "face\tFace\t1280x720 at 15 frames a second"
                + ", MJPEG" * MJPEG + "\n"
                "white\tWhite\t320x240 at 15 frames a second\nstatus 0\n")

    def test_cameras_and_viewers_come_and_go(self):
        program = self.start("--no-window")
        with self.viewer() as see:
            see(lambda frame: frame.max() < 20, "black")
            for _ in range(2):
                with self.camera("face"):
                    see(self.is_denoised, "the face")
                see(lambda frame: frame.max() < 20, "black again")
            with self.white_camera():
                see(lambda frame: frame[:, 170:1110].min() > 230
                    and frame[:, :150].max() < 20, "white between bars")
        with self.camera("face"):
            for _ in range(3):
                with self.viewer() as see:
                    see(self.is_denoised, "the face, in a new viewer")
            program.terminate()
            self.assertEqual(program.wait(20), 0)
        self.assertNotRegex(self.log.read_text(), "CRITICAL|Using bilateralo1")

    def test_pipewire_restarts(self):
        self.start("--no-window")
        with self.camera("face"), self.viewer() as see:
            see(self.is_denoised, "the face")
            self.daemons.close()
        self.wait_to_hear("Cannot offer")
        (self.folder / "bus").unlink(missing_ok=True)
        self.daemons.enter_context(pipewire(self.folder))
        with self.camera("face"), self.viewer() as see:
            see(self.is_denoised, "the face again")

    def test_busy_camera(self):
        """This one is listed, but gives no frames until it is let go."""
        with self.camera("face") as stand_in, self.white_camera():
            stand_in.send_signal(signal.SIGSTOP)
            try:
                self.start("--no-window --device=Face")
                self.wait_to_hear("Cannot use Face")
            finally:
                stand_in.send_signal(signal.SIGCONT)
            with self.viewer() as see:
                see(self.is_denoised, "the face")
        self.assertNotIn("White", self.log.read_text())

    def test_window(self):
        self.settings.parent.mkdir()
        self.settings.write_text("damaged")
        screen = self.stack.enter_context(display())
        mirrored = cv2.resize(self.noisy, (640, 360))[:, ::-1]

        def act(actions):
            run(f"xdotool {actions}", **screen)

        def preview():
            return screenshot(BUILD / "tests/camera.png", screen)[12:372,
                                                                  12:652]

        with self.camera("face"), self.white_camera():
            program = self.start("", **screen)
            with self.viewer() as see:
                see(self.is_denoised, "the face")
                wait_until(lambda: cv2.PSNR(preview(), mirrored) > 22,
                           "a mirrored preview")
                act("mousemove 330 515 mousedown 1")
                see(lambda frame: not self.is_denoised(frame), "the original")
                act("mouseup 1")
                see(self.is_denoised, "the filtered face")

                # The two ends of the slider for smoothing.
                act("mousemove 300 435 click 1 key Home")
                wait_until(lambda: "smoothing=0.00" in
                           self.settings.read_text(), "saving")
                plain = cv2.blur(see(self.is_denoised, "a frame"), (5, 5))
                act("key End")
                see(lambda frame: cv2.blur(frame, (5, 5))[CHEEK].std()
                    < 0.9 * plain[CHEEK].std(), "smoother skin")

                act("mousemove 300 395 click 5")
                see(lambda frame: frame[:, 200:1000].min() > 230, "white")
                self.wait_to_hear("Using White")
            program.terminate()
            self.assertEqual(program.wait(20), 0)
            self.assertEqual(self.settings.read_text(), "[camera]\nsmoothing="
                             "1.00\ndenoising=1.00\ndevice=white\n")
            self.assertEqual(self.settings.with_suffix(
                ".ini.damaged").read_text(), "damaged")
            self.start("--no-window")
            self.wait_to_hear("Using White", 2)
        self.assertNotIn("CRITICAL", self.log.read_text())


if __name__ == "__main__":
    main()
