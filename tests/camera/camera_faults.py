# SPDX-License-Identifier: LGPL-2.1-or-later
"""bilateralo1-camera when its cameras, PipeWire or the disk fail. ROUNDS says
how often PipeWire is killed."""

import os
import resource
import signal
import subprocess
import time

from desktop import display, pipewire, wait_for_node
from rig import OWN_NODE, PROGRAM, Rig
from support import main, run, wait_until


def is_whole(frame):
    """The picture of node.c, turned upright."""
    return frame[:350].min() > 245 and abs(frame[370:] - 28.).max() < 5


class Faults(Rig):
    def test_awkward_frames(self):
        with self.awkward_camera("node"):
            self.start("--no-window --light=0 --smoothing=0 --denoising=0")
            with self.viewer() as see:
                see(is_whole, "the picture")
                for _ in range(12):
                    self.assertTrue(is_whole(see(lambda _: True, "a frame")))
        self.assertIn("1280x720 at 30 frames", self.log.read_text())

    def test_silent_camera_is_passed_over(self):
        with self.awkward_camera("mute", "silent"), self.camera("face"):
            self.start("--no-window --always-on")
            self.wait_to_hear("Opening mute")
            self.wait_to_hear("Using Face")

    def test_chosen_camera_is_waited_for(self):
        self.settings.parent.mkdir()
        self.settings.write_text("[camera]\ndevice=mute # the good one\n")
        with self.awkward_camera("mute", "silent"), self.awkward_camera("a"):
            self.start("--no-window --always-on")
            self.wait_to_hear("Cannot use mute")
            time.sleep(2)
        self.assertNotRegex(self.log.read_text(), "(Opening|Using) a:")

    def test_source_dies_while_it_is_opened(self):
        with self.awkward_camera("node") as stand_in:
            self.start("--no-window")
            self.wait_to_hear("node is off")
            stand_in.send_signal(signal.SIGSTOP)
            self.sh(f"{PROGRAM} --no-window --always-on")
            self.wait_to_hear("Opening node")
            stand_in.kill()
        with self.awkward_camera("node"):
            began = time.monotonic()
            self.wait_to_hear("Using node")
            self.assertLess(time.monotonic() - began, 3)

    def test_camera_is_closed_as_a_frame_arrives(self):
        with self.awkward_camera("a", "hurried"), \
                self.awkward_camera("b", "hurried"):
            program = self.start(
                "--no-window --always-on --device=a --light=0 --smoothing=0 "
                "--denoising=0", MALLOC_PERTURB_="165")
            for turn in range(10 + int(os.environ.get("ROUNDS", 3))):
                now, then = "ba" if turn % 2 else "ab"
                wait_until(lambda: program.poll() is not None
                           or self.log.read_text().count(f"Using {now}:")
                           > turn // 2, now)
                self.assertIsNone(program.poll(), f"in turn {turn}")
                self.sh(f"{PROGRAM} --no-window --device={then}")
            program.terminate()
            self.assertEqual(program.wait(20), 0)

    def test_pipewire_is_killed(self):
        program = self.start("--background --always-on")
        for turn in range(1, int(os.environ.get("ROUNDS", 3)) + 1):
            with self.awkward_camera(f"node{turn}"):
                # Now while it streams, and now while it opens the camera.
                self.wait_to_hear(f"{'Using' if turn % 2 else 'ing'} "
                                  f"node{turn}:")
                self.daemon.kill()
                self.daemons.close()
            for name in "bus", "pipewire-0":
                (self.folder / name).unlink(missing_ok=True)
            self.daemon = self.daemons.enter_context(pipewire(self.folder))
        wait_for_node(OWN_NODE, self.private)
        program.terminate()
        self.assertEqual(program.wait(20), 0)
        self.assertNotRegex(self.log.read_text(), "CRITICAL|Sanitizer")

    def test_saving_to_a_full_disk(self):
        """A limit on the size of files stands in for that."""
        text = "[camera]\nsmoothing=0.5 ; soft\nwhat\n#" + "x" * 200000
        self.settings.parent.mkdir()
        self.settings.write_text(text)
        screen = self.stack.enter_context(display())
        program = self.stack.enter_context(subprocess.Popen(
            PROGRAM.split(), stdout=self.log.open("a"),
            stderr=subprocess.STDOUT, restore_signals=False,
            env={**os.environ, **self.private, **screen}))
        self.stack.callback(program.kill)
        self.wait_to_hear("No webcam")
        run("xdotool search --sync --onlyvisible --name 'bilateralo1 camera'",
            **screen)

        resource.prlimit(program.pid, resource.RLIMIT_FSIZE, (100000, -1))
        run("xdotool mousemove 620 395 click 4", **screen)
        self.wait_to_hear("cannot save")
        self.assertEqual(list(self.settings.parent.iterdir()), [self.settings])
        self.assertEqual(self.settings.read_text(), text)

        resource.prlimit(program.pid, resource.RLIMIT_FSIZE, (-1, -1))
        run("xdotool click 5", **screen)
        aside = self.settings.with_suffix(".ini.damaged")
        wait_until(lambda: aside.exists() and self.settings.exists(), "saving")
        self.assertEqual(aside.read_text(), text)
        self.assertIn("smoothing=0.50 ; soft\n", self.settings.read_text())


if __name__ == "__main__":
    main()
