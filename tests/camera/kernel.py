# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera between a kernel's devices. It loads modules and changes
/etc, so it runs only in the guest that .ci/call starts."""

import contextlib
import os
import re
import shutil
import stat
import sys
import tempfile
import time
import unittest
from pathlib import Path

from desktop import display
from devices import (
    OUTLET, VIVID, has_open, is_camera, labels, load_loopbacks, load_vivid,
    playing, reading, unload)
from pictures import BARS, VIVID_BARS, Picture, bars
from support import ROOT, background, main, run, wait_until

RELEASE = int(os.environ["RELEASE"])
PROGRAM = f"{os.environ['BUILD']}/src/programs/bilateralo1-camera"
SIZES = {"360p": (640, 360), "720p": (1280, 720), "1080p": (1920, 1080)}
SECOND, THIRD = "/dev/video11", "/dev/video12"
# The emulator takes seconds to filter a frame, so the cases that are about
# devices alone do without.
UNFILTERED = "--light=0 --smoothing=0 --denoising=0"
AS_USER = "setpriv --reuid=1000 --regid=1000 --clear-groups"
IS_OFF = "vivid is off until a call or the preview watches"


def only_on(release):
    return unittest.skipIf(release != RELEASE, f"run on Debian {release}")


def note(text):
    print(f"# {text}", flush=True)


class Case(unittest.TestCase):
    said = ""

    def setUp(self):
        self.addCleanup(unload)
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.folder = Path(self.stack.enter_context(
            tempfile.TemporaryDirectory()))
        self.private = dict.fromkeys(("XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"),
                                     str(self.folder))
        self.log = self.folder / "log"

    def tearDown(self):
        self.said = self.log.read_text() if self.log.exists() else ""
        self.assertNotRegex(self.said, "CRITICAL|-WARNING|Sanitizer")

    def run(self, result):
        failures, began = len(result.errors), time.monotonic()
        super().run(result)
        if len(result.errors) > failures:
            print(f"The program said:\n{self.said}", file=sys.stderr)
        if seconds := round(time.monotonic() - began):
            note(f"{seconds} s")

    def start(self, options="", size="360p", filters=UNFILTERED,
              mode="--no-window", launcher=""):
        self.log.write_text("")
        self.program = self.stack.enter_context(background(
            f"{launcher} {PROGRAM} {mode} --size={size} {filters} {options} "
            f">>{self.log} 2>&1", **self.private))

    def stop(self):
        self.program.terminate()
        self.assertEqual(self.program.wait(20), 0)

    def hear(self, pattern):
        wait_until(lambda: re.search(pattern, self.log.read_text()), pattern)

    def offer(self, *options, at=OUTLET, **more):
        self.start(*options, **more)
        self.hear("Offering a virtual camera")
        self.assertIn(f"Offering a virtual camera at {at}.",
                      self.log.read_text())

    def see_bars(self, reader, size=SIZES["360p"], colours=VIVID_BARS,
                 shape=16 / 9):
        def error(picture):
            return picture.bars_error(colours, shape)

        return error(reader.see(
            lambda picture: picture.size == size and error(picture) <= 3,
            "colour bars", lambda picture: (picture.size, error(picture))))


class WithVivid(Case):
    def setUp(self):
        super().setUp()
        load_vivid()
        load_loopbacks("bilateralo1")


class Outlet(WithVivid):
    def test_ffmpeg_and_v4l2src(self):
        self.offer(size="720p", filters="")
        for app in "ffmpeg", "v4l2src":
            with reading(app) as reader:
                self.see_bars(reader, SIZES["720p"])
        self.stop()
        self.assertEqual(self.log.read_text().count("Offering"), 1)
        self.assertNotIn("Cannot", self.log.read_text())

    def test_reader_comes_and_goes(self):
        self.offer()
        for _ in range(3):
            with reading() as reader:
                self.see_bars(reader)
        self.assertNotIn("Cannot", self.log.read_text())

    def test_camera_is_unplugged(self):
        self.offer()
        with reading() as reader:
            self.see_bars(reader)
            # vivid comes back when the last program has closed it.
            with open(VIVID, "rb"):
                run(f"v4l2-ctl -d {VIVID} -c disconnect=1")
                reader.see(Picture.is_black, "black")
                self.hear("Cannot use vivid|Waiting for a camera")
            self.see_bars(reader)

    def test_camera_is_plugged_in_later(self):
        run("rmmod vivid")
        self.offer()
        with reading() as reader:
            reader.see(Picture.is_black, "black")
            self.hear("Waiting for a camera")
            load_vivid()
            self.see_bars(reader)

    def test_restart_under_a_reader(self):
        """A reader cannot change size, so it must go on getting its own."""
        self.offer()
        with reading("ffmpeg") as reader:
            self.see_bars(reader)
            for size in "360p", "720p":
                self.stop()
                self.offer(size=size)
                self.see_bars(reader)

    def test_restart_at_another_size(self):
        self.offer(size="720p")
        self.stop()
        self.offer()
        self.program.kill()
        self.program.wait()
        self.offer(size="1080p")
        with reading() as reader:
            self.see_bars(reader, SIZES["1080p"])


class Manual(WithVivid):
    def follow(self, size, change=lambda recipe: recipe):
        (recipe,) = re.findall(r"```sh\n([^`]*v4l2sink[^`]*)\n```",
                               (ROOT / "docs/conferencing.md").read_text())
        # Left to itself, v4l2src asks vivid for 3840x2160.
        recipe = change(recipe).replace(
            "v4l2src", "v4l2src ! video/x-raw,format=YUY2,width=640,"
            "height=360,framerate=5/1")
        with background(recipe):
            wait_until(lambda: is_camera(OUTLET), "the recipe to start")
            with reading("ffmpeg by the wall clock" if RELEASE == 12
                         else "ffmpeg") as reader:
                self.see_bars(reader, size)

    def test_recipe(self):
        # The old module can be left unable to take a second writer.
        for _ in range(2):
            self.follow((1024, 576))

    def test_recipe_at_720p(self):
        self.follow(SIZES["720p"], lambda recipe: recipe.replace(
            "I420,width=1024,height=576", "YUY2,width=1280,height=720"))


class WithLight(WithVivid):
    """The webcam's light is on while a program has it open."""

    def is_on(self):
        return has_open(self.program, VIVID)

    def assert_stays(self, on):
        for _ in range(40):
            self.assertEqual(self.is_on(), on)
            time.sleep(0.1)

    def watch_and_leave(self):
        with reading() as reader:
            self.see_bars(reader)
            self.assertTrue(self.is_on())

    def assert_goes_off(self):
        left = time.monotonic()
        wait_until(lambda: not self.is_on(), "the webcam to be let go")
        delay = time.monotonic() - left
        note(f"let go after {delay:.1f} s")
        self.assertLess(delay, 3)
        self.assert_stays(on=False)


class Light(WithLight):
    def test_on_only_while_watched(self):
        self.offer()
        self.hear(IS_OFF)
        # Apps open every device just to list it. The old module does not tell
        # that from reading, unless it is brief.
        with open(OUTLET, "rb"):
            if RELEASE == 13:
                self.assertIn("YU12",
                              run(f"v4l2-ctl -d {OUTLET} --list-formats"))
                self.assert_stays(on=False)
        self.assert_stays(on=False)
        for _ in range(2):
            self.watch_and_leave()
            self.assert_goes_off()
        self.assertNotIn("stays on", self.log.read_text())

    @only_on(13)
    def test_with_ubuntus_event(self):
        run("rmmod v4l2loopback && insmod /lib/modules/ubuntu.ko video_nr=10 "
            "exclusive_caps=1 && udevadm settle")
        self.test_on_only_while_watched()

    def test_always_on(self):
        self.offer("--always-on")
        self.hear("Using vivid")
        self.watch_and_leave()
        self.assert_stays(on=True)


@only_on(12)
class HiddenReaders(WithLight):
    """The old module reports no readers. The program runs as a user, so /proc
    does not show it these, which are root's."""

    def offer_as_user(self):
        os.chown(self.folder, 1000, 1000)
        for path in os.environ["GST_REGISTRY"], *labels():
            os.chmod(path, 0o666)
        self.offer(f"--device={VIVID}", launcher=AS_USER)

    def test_one_of_two_leaves(self):
        self.offer_as_user()
        self.hear(IS_OFF)
        # inotify merges the two opens.
        with open(OUTLET, "rb"):
            open(OUTLET, "rb").close()
            wait_until(self.is_on, "the webcam to be opened")
            self.watch_and_leave()
            self.assert_stays(on=True)
        self.assert_goes_off()

    def test_stays_through_a_restart(self):
        self.offer_as_user()
        with reading("ffmpeg") as reader:
            self.see_bars(reader)
            # Its open was seen, so there is no doubt yet.
            self.assertNotIn("stays on", self.log.read_text())
            self.stop()
            self.offer_as_user()
            self.hear(f"The webcam stays on: {OUTLET} cannot tell whether")
            self.see_bars(reader)
        self.assert_goes_off()

    def test_beside_a_busy_loopback(self):
        run("rmmod v4l2loopback")
        load_loopbacks("bilateralo1", "OBS Virtual Camera")
        os.chmod(SECOND, 0o666)
        # These are three descriptors, but two open files.
        self.stack.enter_context(background(
            f"{AS_USER} sh -c 'exec sleep 999 3<{SECOND} 4<&3 5<{SECOND}'"))
        self.offer_as_user()
        self.hear(IS_OFF)
        self.assert_stays(on=False)
        # A container has a node of its own, of which inotify says nothing.
        os.mknod(self.folder / "node", stat.S_IFCHR, os.stat(OUTLET).st_rdev)
        with open(self.folder / "node", "rb"):
            wait_until(self.is_on, "the webcam to be opened")
            self.assert_stays(on=True)
        self.assert_goes_off()


@only_on(13)
class Colours(Case):
    def check(self, fourcc, width, height):
        load_loopbacks("bilateralo1", "Webcam")
        self.stack.enter_context(playing(
            SECOND, fourcc, (width, height), [bars(fourcc, width, height)]))
        size = f"{max(height, 720)}p"
        self.offer(size=size, filters=UNFILTERED if height > 480 else "")
        with reading() as reader:
            error = self.see_bars(reader, SIZES[size], BARS, width / height)
        note(f"within {error:.1f} levels")


for fourcc in "YUYV", "NV12", "MJPG":
    for mode in (640, 480), (1280, 720), (1920, 1080):
        setattr(Colours, f"test_{fourcc.lower()}_{mode[1]}p",
                lambda self, given=(fourcc, *mode): self.check(*given))


class Face(Case):
    def setUp(self):
        super().setUp()
        load_loopbacks("bilateralo1", "Webcam")
        clip, length = (ROOT / "face.yuy2").read_bytes(), 1280 * 720 * 2
        self.stack.enter_context(playing(
            SECOND, "YUYV", SIZES["720p"],
            [clip[i:i + length] for i in range(0, len(clip), length)]))

    def see_face(self, filters, smoothed):
        self.offer(size="720p", filters=filters)
        with reading("ffmpeg") as reader:
            note(reader.see(
                lambda picture: not picture.as_face().faults(smoothed),
                "the face", Picture.as_face).as_face())

    def browse(self, browser):
        self.offer(size="720p", filters="")
        for line in run(f"{sys.executable} -B {ROOT}/tests/camera/browser.py "
                        f"{browser}", timeout=1200).splitlines():
            note(line)

    def test_smoothed(self):
        self.see_face("", True)

    @only_on(13)
    def test_unsmoothed(self):
        self.see_face("--smoothing=0", False)

    def test_chromium(self):
        self.browse("chromium")

    @only_on(12)
    def test_firefox(self):
        self.browse("firefox")


class Choice(Case):
    def assert_takes(self, device, *names):
        for exclusive in 0, 1:
            load_loopbacks(*names, exclusive=exclusive)
            self.offer(at=device)
            self.assertTrue(has_open(self.program, device))
            self.stop()
            unload()

    def test_prefers_its_own_label(self):
        self.assert_takes(THIRD, "Dummy video device", "Smooth", "bilateralo1")

    def test_takes_an_unknown_label(self):
        self.assert_takes(SECOND, "OBS Virtual Camera", "Smooth")

    def test_takes_the_default_label(self):
        self.assert_takes(OUTLET, "")

    def test_leaves_obs_alone(self):
        for exclusive in 0, 1:
            load_loopbacks("OBS Virtual Camera", exclusive=exclusive)
            self.start()
            self.assertEqual(self.program.wait(40), 1)
            self.hear("Cannot offer a virtual camera")
            self.assertNotIn("Offering", self.log.read_text())
            unload()

    def test_leaves_a_busy_one_alone(self):
        for exclusive in 0, 1:
            load_loopbacks("bilateralo1", "Smooth", exclusive=exclusive)
            busy = "YUYV", SIZES["360p"], [bars("YUYV", *SIZES["360p"])]
            with playing(OUTLET, *busy):
                self.offer(at=SECOND)
                self.stop()
                with reading() as reader:
                    self.see_bars(reader, colours=BARS)
            unload()

    def test_notices_a_later_one(self):
        load_vivid()
        self.start(mode="--background")
        self.hear("Cannot offer a virtual camera")
        load_loopbacks("bilateralo1")
        self.hear(f"Offering a virtual camera at {OUTLET}")
        with reading() as reader:
            self.see_bars(reader)


class FailingOutlet(Case):
    def assert_says(self, device, reason, options="", **more):
        self.start(options, **more)
        self.hear(f"Cannot write to {device}: .*({reason})")
        self.assertNotIn("Offering", self.log.read_text())
        note(re.search("Cannot write.*", self.log.read_text())[0])

    def test_missing(self):
        self.assert_says(OUTLET, "No such", f"--loopback={OUTLET}")

    def test_not_a_loopback(self):
        load_vivid()
        self.assert_says(VIVID, "loopback", f"--loopback={VIVID}")

    def test_busy(self):
        load_loopbacks("bilateralo1")
        with playing(OUTLET, "YUYV", (64, 48), [bars("YUYV", 64, 48)]):
            self.assert_says(OUTLET, "busy|nother program",
                             f"--loopback={OUTLET}")

    def test_no_permission(self):
        load_loopbacks("bilateralo1")
        os.chown(self.folder, 1000, 1000)
        os.chmod(os.environ["GST_REGISTRY"], 0o644)
        self.assert_says(OUTLET, "[Pp]ermission", launcher=AS_USER)


class WithSetup(Case):
    FOLDERS = Path("/etc/modprobe.d"), Path("/etc/modules-load.d")

    def setUp(self):
        super().setUp()
        for folder in self.FOLDERS:
            folder.mkdir()
            self.addCleanup(shutil.rmtree, folder)

    def files(self):
        return {file: file.read_text()
                for folder in self.FOLDERS for file in folder.iterdir()}

    def set_up(self, options="", status=0):
        said = run(f"{PROGRAM} --setup {options}; echo status $?",
                   **self.private)
        self.assertRegex(said, f"status {status}$")
        return said


class Setup(WithSetup):
    def reboot(self):
        unload()
        run("/usr/lib/systemd/systemd-modules-load && udevadm settle")

    def ours(self):
        (device,) = [device for device, label in labels().items()
                     if label == "bilateralo1"]
        return device

    def test_survives_a_reboot_and_is_undone(self):
        said = self.set_up()
        self.assertIn(self.ours(), said)
        for file in self.files():
            self.assertIn(str(file), said)
        self.assertIn("nothing to change", self.set_up())

        self.reboot()
        self.assertEqual(labels()["/dev/video19"], "OBS Virtual Camera")
        # Without exclusive_caps it would be one already, and Chromium would
        # not list it.
        self.assertFalse(is_camera(self.ours()))
        self.offer(at=self.ours())
        self.assertTrue(is_camera(self.ours()))
        self.stop()

        self.set_up("--undo")
        self.assertEqual((self.files(), labels()), ({}, {}))
        self.reboot()
        self.assertEqual(labels(), {})

    def test_beside_another_program(self):
        obs = {OUTLET: "OBS Virtual Camera"}
        theirs = dict(zip(
            (folder / "v4l2loopback.conf" for folder in self.FOLDERS),
            ("options v4l2loopback video_nr=10 exclusive_caps=1 "
             'card_label="OBS Virtual Camera"\n', "v4l2loopback\n")))
        for file, text in theirs.items():
            file.write_text(text)
        self.reboot()
        # The device would lose this if the module were loaded again.
        run(f"v4l2-ctl -d {OUTLET} -c sustain_framerate=1")
        said = self.set_up()
        self.assertIn(": 1", run(f"v4l2-ctl -d {OUTLET} -C sustain_framerate"))
        if "bilateralo1" not in labels().values():
            self.assertIn("comes after a reboot", said)

        self.reboot()
        self.assertEqual(labels(), {**obs, self.ours(): "bilateralo1"})
        self.assertFalse(is_camera(OUTLET) or is_camera(self.ours()))

        self.set_up("--undo")
        self.assertEqual(self.files(), theirs)
        self.assertLessEqual(obs.items(), labels().items())
        self.reboot()
        self.assertEqual(labels(), obs)


@only_on(13)
class Button(WithSetup):
    """A rule stands in for the password, and allows only our own action."""

    def start_polkit(self):
        for name, text in {
                "machine-id": "1" * 32,
                "passwd": "root:x:0:0::/root:/bin/sh\nme:x:1000:0::/:/bin/sh\n"
                "messagebus:x:90:0::/:/bin/sh\npolkitd:x:91:0::/:/bin/sh",
                "group": "root:x:0:",
                "pam.d/polkit-1": "session required pam_permit.so",
                "polkit-1/rules.d/a.rules": "polkit.addRule(function (a) { "
                "return a.id == 'bilateralo1-camera.setup' ? 'yes' : 'no'; })",
                "actions/ours.policy": re.sub(
                    r">/\S+-setup<", f">{PROGRAM}-setup<",
                    Path(f"{PROGRAM}.policy").read_text())}.items():
            Path("/etc", name).parent.mkdir(parents=True, exist_ok=True)
            Path("/etc", name).write_text(text + "\n")
        run("cp /usr/share/polkit-1/actions/org.freedesktop.policykit.policy "
            "/etc/actions && mount --bind /etc/actions /usr/share/polkit-1/"
            "actions && mkdir -p /run/dbus /run/systemd/{seats,sessions,users}"
            " && ln -sfn /run /var/run")
        self.stack.enter_context(background("dbus-daemon --system --nofork"))
        wait_until(Path("/run/dbus/system_bus_socket").exists, "D-Bus")
        self.stack.enter_context(background("/usr/lib/polkit-1/polkitd"))
        wait_until(lambda: "camera.setup" in run("pkaction", check=False),
                   "polkit")

    def test_sets_up_through_polkit(self):
        self.start_polkit()
        screen = self.stack.enter_context(display())
        self.private.update(screen)
        os.chown(self.folder, 1000, 0)
        os.chmod(os.environ["GST_REGISTRY"], 0o644)
        self.start(mode="", launcher="setpriv --reuid=1000")
        self.hear("Cannot offer")
        run("xdotool search --sync --onlyvisible --name 'bilateralo1 camera' "
            "sleep 3 mousemove 590 635 click 1", **screen)
        run("xdotool search --sync --onlyvisible --name 'calls\\?'", **screen)
        self.assertEqual(self.files(), {})
        run("xdotool mousemove 330 350 sleep 1 key alt+s", **screen)
        run("xdotool search --sync --onlyvisible --name 'is set up'",
            timeout=90, **screen)
        self.assertIn("bilateralo1", labels().values())


class SecureBoot(WithSetup):
    def test_is_explained(self):
        Path("/sys/module/module/parameters/sig_enforce").write_text("1")
        self.assertRegex(self.set_up(status=1), "(?s)Secure Boot.*mokutil")
        self.assertEqual(labels(), {})


def load_tests(loader, *_):
    """SecureBoot is last: after it, the kernel takes no unsigned module."""
    return unittest.TestSuite(map(loader.loadTestsFromTestCase, (
        Outlet, Manual, Light, HiddenReaders, Choice, FailingOutlet, Colours,
        Face, Setup, Button, SecureBoot)))


if __name__ == "__main__":
    main()
