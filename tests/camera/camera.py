# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera, between a stand-in camera and a viewer in a private
PipeWire."""

import itertools
import os
import re
import signal
import subprocess

import cv2
import numpy as np

from desktop import close_window, display, pipewire, screenshot, wait_for_node
from rig import BUILD, CHEEK, MJPEG, OWN_NODE, PROGRAM, SCENE, Case, Rig
from support import ROOT, background, main, run, wait_until

SOURCES = ROOT / "src/programs/camera"
BARS = np.array([(255, 255, 255), (191, 191, 0), (0, 191, 191), (30, 200, 30),
                 (191, 0, 191), (200, 30, 30), (30, 30, 200), (224, 172, 140),
                 (20, 20, 20)])
# BT.601, in the limited range.
TO_YUV = np.array([[65.481, 128.553, 24.966], [-37.797, -74.203, 112],
                   [112, -93.786, -18.214]]) / 255
YUV_BLACK = np.array([16, 128, 128])


def bars(colors, kind, width, height):
    """A frame's bytes."""
    rgb = colors[np.arange(width) * len(colors) // width]
    if kind == "MJPEG":
        picture = np.uint8(np.tile(rgb[:, ::-1], (height, 1, 1)))
        return cv2.imencode(".jpg", picture)[1].tobytes()
    yuv = np.uint8(rgb @ TO_YUV.T + YUV_BLACK + 0.5)
    luma, chroma = yuv[:, 0], yuv[::2, 1:].ravel()
    return (np.c_[luma, chroma].tobytes() * height if kind == "YUY2" else
            luma.tobytes() * height + chroma.tobytes() * (height // 2))


def wait_for_window(screen):
    run("xdotool search --sync --onlyvisible --name 'bilateralo1 camera'",
        timeout=40, **screen)


class Alone(Case):
    def test_says_what_to_install(self):
        said = self.sh(f"{PROGRAM} --no-window")
        self.assertRegex(said, "(?s)wireplumber.*v4l2loopback-dkms.*status 1")

    def test_can_be_stopped_as_soon_as_it_speaks(self):
        for number in (signal.SIGINT, signal.SIGTERM) * 5:
            program = self.stack.enter_context(subprocess.Popen(
                [*PROGRAM.split(), "--background"], text=True,
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                env={**os.environ, **self.private}))
            self.stack.callback(program.kill)
            next(line for line in program.stdout if "Cannot offer" in line)
            program.send_signal(number)
            self.assertEqual(program.wait(20), 0)

    def test_wrong_options(self):
        for option in ("--smoothing=2", "--denoising=nan", "--fast", "word",
                       "--size=4k", "--undo", "--light=-1"):
            self.assertRegex(self.sh(f"{PROGRAM} {option}"), ".\nstatus 2")
        for name, most in ("exposure", 2), ("warmth", 1):
            for value in -most - 0.1, most + 0.1, "nan":
                self.assertEqual(
                    self.sh(f"{PROGRAM} --{name}={value}"),
                    f"--{name} must be from -{most} to {most}.\nstatus 2\n")

    def test_help_and_man_page_agree(self):
        page = (SOURCES / "bilateralo1-camera.1").read_text()
        self.assertEqual(
            set(re.findall("--[a-z-]+", self.sh(f"{PROGRAM} --help"))),
            set(re.findall("--[a-z-]+", page.replace("\\-", "-"))))
        self.assertEqual(run(f"desktop-file-validate {SOURCES}/*.desktop"), "")

    def test_bad_settings_are_named(self):
        self.settings.parent.mkdir()
        good = "[camera]\nsmoothing=0.5\n"
        for text, words in (
                (b"", ""), (good.encode("utf-8-sig"), ""),
                (good.encode("utf-16"), ""), (b"smoothing=1", ""),
                (b"# mine\r\n[camera]\r\nsmoothing = 1 \r\n", ""),
                (b"[camera]\nsmoothing=1 # a ; b\nsize=360p\t; c", ""),
                (b"[camera]\nsmothing=1", "smothing is not a known"),
                (b"[Camera]\nsmoothing=1", "not [Camera]"),
                (b"[camera]\n\nsmoothing", 'damaged: line 3, "smoothing"'),
                (b"[camera]\nsmoothing=0,5", "comma; it is read as 0.5"),
                (bytes(50), "damaged: it is not text"),
                (b"[camera]\nsize=4k", "size must be 360p"),
                (b"[camera]\nexposure=-2\nwarmth=+1", ""),
                (b"[camera]\nexposure=-2.1", 'from -2 to 2, not "-2.1"; 0 is'),
                (b"[camera]\nwarmth=5000", "warmth must be a number from -1"),
                (b"[camera]\ndenoising=nan", "denoising must be a number")):
            self.settings.write_bytes(text)
            said = self.sh(f"{PROGRAM} --list")
            self.assertEqual(said.count("Warning"), bool(words), said)
            self.assertIn(words, said)
            self.assertIn("status 0", said)

    def test_missing_loopback_says_why(self):
        for path, why in (("/dev/null", "it is not a video device"),
                          (f"{self.folder}/video9", "No such file")):
            said = self.sh(f"{PROGRAM} --no-window --loopback={path}")
            self.assertIn(f"Cannot write to {path}: {why}", said)
            self.assertNotIn("Offering", said)


class WithPipeWire(Rig):
    def test_list(self):
        with self.white_camera(), self.camera("face"):
            self.start("--no-window")
            wait_for_node(OWN_NODE, self.private)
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

    def test_closing_the_window(self):
        screen = self.stack.enter_context(display())
        with self.camera("face"):
            program = self.start("", **screen)
            self.wait_to_hear("Ready. Choose")
            with self.viewer() as see:
                self.wait_to_hear("A call is using")
                close_window("bilateralo1 camera", screen)
                with self.assertRaises(subprocess.TimeoutExpired):
                    program.wait(7)
                see(self.is_denoised, "the face, without the window")
            self.assertEqual(program.wait(20), 0)

            program = self.start("", **screen)
            self.wait_to_hear("Ready. Choose", 2)
            close_window("bilateralo1 camera", screen)
            self.assertEqual(program.wait(4), 0)

    def test_busy_camera(self):
        """This one is listed, but gives no frames until it is let go."""
        with self.camera("face") as stand_in, self.white_camera():
            stand_in.send_signal(signal.SIGSTOP)
            try:
                self.start("--no-window --device=Face --always-on")
                self.wait_to_hear("Cannot use Face")
            finally:
                stand_in.send_signal(signal.SIGCONT)
            with self.viewer() as see:
                see(self.is_denoised, "the face")
        self.assertNotIn("White", self.log.read_text())

    def test_colors(self):
        self.start("--no-window")
        with self.viewer((720, 1280, 2)) as see:
            for (kind, (width, height)), turn in zip(itertools.product(
                    ["YUY2", "NV12"] + ["MJPEG"] * MJPEG,
                    [(640, 480), (1280, 720), (1920, 1080)]), range(9)):
                colors = np.roll(BARS, turn, 0)
                span = 720 * width / height
                places = np.intp(640 + (np.arange(9) - 4) * span / 9) // 2 * 2

                def fits(frame):
                    row = frame[360].astype(float)
                    yuv = np.c_[row[places, 0], row[places, 1],
                                row[places + 1, 1]]
                    rgb = (yuv - YUV_BLACK) @ np.linalg.inv(TO_YUV).T
                    return abs(rgb.clip(0, 255) - colors).max() <= 3

                mode = kind, width, height
                with self.camera_of(f"bars{turn}", bars(colors, *mode), *mode):
                    see(fits, f"the bars as {kind} at {height}p")

    def test_webcam_is_open_only_while_watched(self):
        with self.camera("face"):
            self.start("--no-window")
            for times in 1, 2:
                self.wait_to_hear("Face is off until", times)
                wait_until(lambda: not self.is_running("face"), "it to stop")
                with self.viewer() as see:
                    see(self.is_denoised, "the face")
                    self.assertTrue(self.is_running("face"))
            self.wait_to_hear("Face is off until", 3)
            self.sh(f"{PROGRAM} --no-window --always-on")
            wait_until(lambda: self.is_running("face"), "it to stay on")

    def test_sizes(self):
        with self.white_camera():
            self.start("--no-window --size=360p")
            with self.viewer((360, 640)) as see:
                see(lambda frame: frame[:, 90:550].min() > 230, "360p")
                self.sh(f"{PROGRAM} --no-window --size=1080p")
                self.wait_to_hear("stays at 360p while it is watched")
                see(lambda frame: frame[:, 90:550].min() > 230, "360p still")
            wait_until(lambda: [
                node["params"]["EnumFormat"][0]["size"]["height"] for node in
                self.nodes("bilateralo1-camera")] == [1080], "the new size")
            with self.viewer((1080, 1920)) as see:
                see(lambda frame: frame[:, 250:1670].min() > 230, "1080p")

    def test_stored_settings(self):
        """Those of a release, and the same among bad ones."""
        stored, *later = (
            (ROOT / f"tests/data/camera-{version}.ini").read_text()
            for version in ("0.2", "0.3", "0.4"))
        screen = self.stack.enter_context(display())
        self.settings.parent.mkdir()
        with self.camera("face"), self.white_camera():
            for times, text in enumerate((stored, stored.replace(
                    "0.35", "0,35\nwhat\nsize=huge"), *later), 1):
                self.settings.write_text(text)
                program = self.start("", **screen)
                self.wait_to_hear("Using White", times)
                run("xdotool mousemove 620 395 click 4", **screen)
                smaller = "size=720p" if text in later else "size=360p"
                wait_until(lambda: smaller in self.settings.read_text(),
                           "saving")
                self.assertCountEqual(
                    self.settings.read_text().split(),
                    text.replace("size=1080p", smaller).split()
                    if text in later else stored.split() + [smaller])
                program.terminate()
                self.assertEqual(program.wait(20), 0)

    def test_light(self):
        """By the flag, then the slider, and then the key that it saved."""
        screen = self.stack.enter_context(display())
        dim = cv2.cvtColor(SCENE // 2, cv2.COLOR_BGR2YUV_I420)
        level = (dim[CHEEK].mean() - 16) * 255 / 219

        def see_gain(low, high):
            with self.viewer() as see:
                see(lambda frame: low < frame[CHEEK].mean() / level < high,
                    f"a gain of {low} to {high}")

        chroma = dim[720:].reshape(2, -1).T
        with self.camera_of("dim", dim[:720].tobytes() + chroma.tobytes(),
                            "NV12", 1280, 720):
            program = self.start("", **screen)
            see_gain(1.4, 2)
            self.sh(f"{PROGRAM} --no-window --light=0.5")
            see_gain(1.15, 1.4)
            run("xdotool mousemove 200 435 click 1 key Home", **screen)
            wait_until(lambda: self.settings.exists() and "light=0.00" in
                       self.settings.read_text(), "saving")
            program.terminate()
            self.assertEqual(program.wait(20), 0)
            self.start("--no-window")
            see_gain(0.97, 1.03)

    def test_exposure_and_warmth(self):
        """By flags, a second start, the sliders, and then the saved keys. A
        stop is a factor of 1.37 in levels."""
        screen = self.stack.enter_context(display())
        mode = "YUY2", 640, 360

        def see_grey(stops, warmth):
            def fits(frame):
                (luma, blue), (_, red) = np.float32(frame[360, 640:642])
                gain = (luma - 16) / (100 * 219 / 255)
                tint = np.sign(np.trunc((red - blue) / 4))
                return abs(gain / 1.37 ** stops - 1) < 0.05 and tint == warmth
            with self.viewer((720, 1280, 2)) as see:
                see(fits, f"{stops} stops and a warmth of {warmth}")

        with self.camera_of("grey", bars(np.full((1, 3), 100), *mode), *mode):
            program = self.start("--light=0 --exposure -1", **screen)
            see_grey(-1, 0)
            self.sh(f"{PROGRAM} --no-window --warmth=1")
            see_grey(-1, 1)
            run("xdotool mousemove 330 555 mousedown 1", **screen)
            see_grey(0, 0)
            run("xdotool mouseup 1 mousemove 200 475 click 1 key End "
                "mousemove 200 515 click 1 key Home", **screen)
            wait_until(lambda: self.settings.exists() and
                       "exposure=2.00\nwarmth=-1.00\n" in
                       self.settings.read_text(), "saving")
            program.terminate()
            self.assertEqual(program.wait(20), 0)
            self.start("--no-window")
            see_grey(2, -1)

    def test_start_at_login(self):
        screen = self.stack.enter_context(display())
        entry = self.folder / "autostart/bilateralo1-camera.desktop"
        program = self.start("", **screen)
        self.wait_to_hear("Offering")
        wait_for_window(screen)
        run("xdotool mousemove 130 595 click 1", **screen)
        wait_until(entry.exists, "the entry")
        self.assertEqual(run(f"desktop-file-validate {entry}"), "")
        run("xdotool mousemove 620 595 click 1", **screen)
        self.assertEqual(program.wait(20), 0)

        # At login there may be no PipeWire yet, and no plugin path.
        self.daemons.close()
        (self.folder / "bus").unlink(missing_ok=True)
        command = re.search("^Exec=(.*)", entry.read_text(), re.M)[1]
        self.stack.enter_context(background(
            "env -u GST_PLUGIN_PATH -u GST_PLUGIN_PATH_1_0 -u DISPLAY "
            f"GST_REGISTRY_1_0={self.folder}/registry {command} "
            f"--loopback=none >>{self.log} 2>&1", **self.private))
        self.wait_to_hear("Cannot offer")
        self.daemons.enter_context(pipewire(self.folder))
        with self.camera("face"):
            self.wait_to_hear("Face is off until")
            self.assertRegex(
                run(PROGRAM, **{**self.private, **screen}), "already running")
            wait_for_window(screen)
            self.wait_to_hear("Using Face")
            self.assertEqual(len(self.nodes("bilateralo1-camera")), 1)
            run("xdotool mousemove 130 595 click 1", **screen)
            wait_until(lambda: not entry.exists(), "the entry to go")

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
                act("mousemove 330 555 mousedown 1")
                see(lambda frame: not self.is_denoised(frame), "the original")
                act("mouseup 1")
                see(self.is_denoised, "the filtered face")

                # The two ends of the slider for smoothing.
                act("mousemove 500 435 click 1 key Home")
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
            self.start("--no-window --always-on")
            self.wait_to_hear("Using White", 2)
        self.assertNotIn("CRITICAL", self.log.read_text())


if __name__ == "__main__":
    main()
