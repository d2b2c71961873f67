# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera as on a desktop, where PipeWire has the kernel's cameras
too. It runs only in the guest that .ci/call starts."""

import contextlib
import os
import signal
import time
from pathlib import Path

import kernel
from kernel import PROGRAM, SECOND, SIZES, note

from desktop import private_session, wait_for_node
from devices import (OUTLET, VIVID, has_open, load_loopbacks, load_vivid,
                     playing, reading)
from pictures import BARS, bars
from support import background, main, run, wait_until

ROUNDS = int(os.environ["ROUNDS"])
VIVID_MODE = "video/x-raw,format=YUY2,width=640,height=360"


class Desktop(kernel.Case):
    def setUp(self):
        super().setUp()
        self.private = private_session(self.folder)
        del self.private["BILATERALO1_CAMERAS"]
        for name in "users", "sessions", "seats":
            Path("/run/systemd", name).mkdir(parents=True, exist_ok=True)
        Path("/etc/machine-id").write_text("1" * 32 + "\n")
        load_vivid()
        load_loopbacks("bilateralo1", "Phone")
        self.stack.enter_context(background(
            f"dbus-daemon --session --address=unix:path={self.folder}/bus "
            "2>/dev/null", **self.private))
        self.daemons = self.stack.enter_context(contextlib.ExitStack())
        self.start_pipewire()

    def start_pipewire(self):
        self.daemon = self.daemons.enter_context(
            background("pipewire 2>/dev/null", **self.private))
        wait_for_node("pipewire-0", self.private)
        self.daemons.enter_context(
            background("wireplumber 2>/dev/null", **self.private))
        wait_for_node("v4l2_input", self.private)

    def times_heard(self, words):
        return self.log.read_text().count(words)

    def seconds_until(self, words):
        began, before = time.monotonic(), self.times_heard(words)
        wait_until(lambda: self.times_heard(words) > before, words)
        return time.monotonic() - began

    def own_start(self):
        """The seconds that plain GStreamer needs for a first frame."""
        began = time.monotonic()
        run(f"gst-launch-1.0 v4l2src num-buffers=1 ! {VIVID_MODE} ! fakesink")
        return time.monotonic() - began

    def listing(self, **variables):
        return run(f"{PROGRAM} --list", **{**self.private, **variables})

    def test_colours_and_names(self):
        """Earlier releases stored the name of the camera's node."""
        (line,) = self.listing().splitlines()
        self.assertRegex(line, r"^v4l2_input\.\S+\tvivid")
        self.start(f"--device={line.split()[0]}")
        self.hear(f"Offering.* and at {OUTLET}")
        with reading() as reader:
            self.see_bars(reader)

    def test_tests_see_no_webcam(self):
        self.daemons.close()
        self.assertIn("vivid", self.listing())
        self.assertNotIn("vivid", self.listing(**private_session(self.folder)))

    def test_back_after_another_program(self):
        limit = 3 + self.own_start()
        for held in 1, 14:
            with background(f"v4l2-ctl -d {VIVID} --stream-mmap 2>/dev/null"):
                time.sleep(2)
                self.start("--always-on")
                self.hear("Cannot use vivid")
                time.sleep(held)
            delay = self.seconds_until("Using vivid")
            note(f"back after {delay:.1f} s, where {limit:.1f} is the limit")
            self.assertLess(delay, limit)
            self.stop()

    @contextlib.contextmanager
    def pipewire_app(self, mode):
        node = self.listing().split()[0]
        with background(f"gst-launch-1.0 pipewiresrc target-object={node} ! "
                        f"{mode},pixel-aspect-ratio=1/1 ! fakesink",
                        **self.private):
            wait_until(lambda: '"state": "running"' in run(
                "pw-dump", **self.private), "the app")
            yield

    def test_back_after_an_app_in_another_mode(self):
        limit = 3 + self.own_start()
        with self.pipewire_app("video/x-raw,format=YUY2,width=320,height=180"):
            self.start("--always-on")
            self.hear("Cannot use vivid")
            time.sleep(2)
        delay = self.seconds_until("Using vivid")
        note(f"back after {delay:.1f} s, where {limit:.1f} is the limit")
        self.assertLess(delay, limit)

    def test_shares_with_an_app_in_pipewire(self):
        with self.pipewire_app(f"{VIVID_MODE},framerate=30/1"):
            self.start("--always-on")
            self.hear("Using vivid")
            self.assertFalse(has_open(self.program, VIVID))
        with reading() as reader:
            self.see_bars(reader)

    def test_loaded_machine(self):
        for _ in range(16):
            self.stack.enter_context(background("sh -c 'while :; do :; done'"))
        self.start("--always-on")
        deadline = time.monotonic() + 300
        while not self.times_heard("Using vivid"):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(1)

    def test_loopback_that_is_fed_later(self):
        self.start("--always-on --device=Phone")
        self.hear("Waiting for the camera Phone")
        size = SIZES["360p"]
        with playing(SECOND, "YUYV", size, [bars("YUYV", *size)]), \
                reading() as reader:
            self.see_bars(reader, colours=BARS)

    def test_unplugged_again_and_again(self):
        self.start("--always-on")
        self.hear("Using vivid")
        for turn in range(ROUNDS):
            before = self.times_heard("Using vivid")
            # vivid comes back as a new device once all have closed it.
            run(f"v4l2-ctl -d {VIVID} -c disconnect=1", check=False)
            wait_until(lambda: self.times_heard("Using vivid") > before,
                       f"the picture, in turn {turn}")
        self.stop()

    def test_pipewire_is_killed_again_and_again(self):
        """The call on the loopback goes on meanwhile. camera_faults.py does
        this more often, where PipeWire starts quickly."""
        self.start("--always-on")
        self.hear("Using vivid")
        for turn in range(3):
            before = self.times_heard("in PipeWire as")
            self.daemon.send_signal(signal.SIGKILL)
            self.daemons.close()
            self.start_pipewire()
            wait_until(lambda: self.times_heard("in PipeWire as") > before,
                       f"the offer, in turn {turn}")
        with reading() as reader:
            self.see_bars(reader)
        self.stop()
        self.assertNotIn("Cannot use", self.log.read_text())


if __name__ == "__main__":
    main()
