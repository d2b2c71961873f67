# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera in real browsers, through a private PipeWire and the
camera portal.

    .ci/call portal

Debian packages: chromium firefox-esr xdg-desktop-portal xdg-desktop-portal-gtk
xvfb dbus-daemon libglib2.0-bin pipewire wireplumber gstreamer1.0-pipewire
gstreamer1.0-plugins-base gstreamer1.0-plugins-good python3-gi
gir1.2-gstreamer-1.0 python3-opencv
"""

import contextlib
import os
import sys
import tempfile
import time
import unittest
from pathlib import Path

from browser import open_page, write_clip

from desktop import (display, pipewire, private_session,
                     session_manager, wait_for_node)
from support import ROOT, background, main, run, wait_until

PROGRAM = Path(os.environ["BUILD"]) / "src/programs/bilateralo1-camera"
USING = "Using Face: "
OFF = "Face is off until a call or the preview watches."


class Call:
    """The tests, for whichever browser a subclass names."""

    def setUp(self):
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.folder = Path(self.stack.enter_context(
            tempfile.TemporaryDirectory(prefix="bilateralo1-")))
        # The permission store writes to XDG_DATA_HOME.
        self.private = {**private_session(self.folder),
                        "XDG_DATA_HOME": str(self.folder)}
        self.log = self.folder / "log"
        self.log.touch()
        self.addCleanup(lambda: print(self.log.read_text(), file=sys.stderr))
        self.disable_document_portal()
        self.stack.enter_context(pipewire(self.folder))
        self.start_portal()
        self.start_webcam()

    def tearDown(self):
        self.program.terminate()
        self.assertEqual(self.program.wait(20), 0)

    def disable_document_portal(self):
        """Cameras do not need it, and its mount would still be in the folder
        when that is removed."""
        name = "org.freedesktop.portal.Documents"
        service = self.folder / f"dbus-1/services/{name}.service"
        service.parent.mkdir(mode=0o700, parents=True)
        service.write_text(f"[D-BUS Service]\nName={name}\nExec=/bin/false\n")

    def start(self, command, **variables):
        return self.stack.enter_context(
            background(command, **{**variables, **self.private}))

    def start_service(self, program, name, **variables):
        self.start(f"/usr/libexec/{program}", **variables)
        run(f"gdbus wait --session --timeout 40 {name}", **self.private)

    def start_portal(self):
        self.start_service("xdg-permission-store",
                           "org.freedesktop.impl.portal.PermissionStore")
        # The portal offers no camera without a backend that could ask the
        # user, even when the answer is stored.
        self.start_service(
            "xdg-desktop-portal-gtk",
            "org.freedesktop.impl.portal.desktop.gtk", GIO_USE_VFS="local",
            **self.stack.enter_context(display()))
        self.start_service(
            "xdg-desktop-portal", "org.freedesktop.portal.Desktop",
            XDG_CURRENT_DESKTOP="gnome", GIO_USE_VFS="local")
        # An app that is not in a sandbox has the empty name.
        run("gdbus call --session -d org.freedesktop.impl.portal."
            "PermissionStore -o /org/freedesktop/impl/portal/PermissionStore "
            "-m org.freedesktop.impl.portal.PermissionStore.SetPermission "
            "devices true camera \"''\" \"['yes']\"", **self.private)
        # WirePlumber 0.4 shows cameras to the portal's clients from its main
        # half, which would open real devices too unless told otherwise.
        if "policy.conf" in session_manager():
            script = self.folder / "wireplumber/main.lua.d/90-enable-all.lua"
            script.parent.mkdir(parents=True)
            script.write_text("default_access.enable()\n")
            self.start("wireplumber -c main.conf")

    def start_webcam(self):
        write_clip(self.folder / "clip")
        self.start(
            f"{sys.executable} {ROOT}/tests/camera/standin.py face "
            f"'multifilesrc location={self.folder}/clip loop=true "
            "! rawvideoparse format=yuy2 width=1280 height=720 "
            "framerate=15/1 ! identity sleep-time=66000'")
        wait_for_node('"face"', self.private)

    def start_program(self, options=""):
        self.program = self.start(f"{PROGRAM} --no-window --loopback=none "
                                  f"{options} >{self.log} 2>&1")
        wait_for_node('node.name = "bilateralo1-camera"', self.private)

    def open_page(self):
        return self.stack.enter_context(open_page(
            self.browser, pipewire=True, patience=40, **self.private))

    def note(self, words):
        print(f"# {self.browser}: {words}", flush=True)

    def webcam_is_on(self):
        """Asks PipeWire whether anything is linked to it, so as not to take
        the program's word."""
        return "face:" in run("pw-link --links", **self.private).lower()

    def assert_let_go(self, since, times):
        wait_until(lambda: self.log.read_text().rfind(OFF)
                   > self.log.read_text().rfind(USING)
                   and not self.webcam_is_on(), "the webcam to be let go")
        delay = time.monotonic() - since
        self.note(f"the webcam was let go after {delay:.1f} s")
        self.assertLess(delay, 3)
        self.assertGreaterEqual(self.log.read_text().count(USING), times)

    def test_picture(self):
        self.start_program()
        page = self.open_page()
        self.note(page.join())
        self.note(page.check())

    def test_no_smoothing_is_noticed(self):
        self.start_program("--smoothing=0")
        page = self.open_page()
        page.join()
        self.note(page.check(smoothed=False))
        with self.assertRaisesRegex(AssertionError,
                                    "^the skin is not smoothed"):
            page.check()

    def test_webcam_is_on_only_during_a_call(self):
        self.start_program()
        page = self.open_page()
        time.sleep(2)
        self.assertFalse(self.webcam_is_on())
        self.assertNotIn(USING, self.log.read_text())
        # The second call ends as if the browser had crashed.
        for times, hang_up in enumerate((page.leave, page.browser.kill), 1):
            page.join()
            page.check()
            self.assertTrue(self.webcam_is_on())
            hang_up()
            self.assert_let_go(time.monotonic(), times)


class Chromium(Call, unittest.TestCase):
    browser = "chromium"


class Firefox(Call, unittest.TestCase):
    browser = "firefox"


if __name__ == "__main__":
    main()
