"""The brush example, in a real window under Xvfb."""

import os
import unittest
from pathlib import Path

import cv2

from desktop import display, screenshot
from support import ROOT, background, main, run, wait_until

BUILD = Path(os.environ["BUILD"])
SCREENSHOT = BUILD / "tests/brush.png"
HAIR = (slice(35, 65), slice(330, 400))
SUIT = (slice(350, 450), slice(200, 300))


class Brush(unittest.TestCase):
    def detail(self, area):
        part = screenshot(SCREENSHOT, self.display)[area]
        return cv2.Laplacian(part, cv2.CV_64F).std()

    def after(self, actions, condition):
        run(f"xdotool {actions}", **self.display)
        wait_until(lambda: condition(self.detail(HAIR)), actions)

    def paint_and_look(self):
        wait_until(lambda: self.detail(HAIR) > 5, "the picture")
        hair, suit = self.detail(HAIR), self.detail(SUIT)
        stroke = "mousemove 320 50 mousedown {0} mousemove 410 50 mouseup {0}"
        toggle = "mousemove 750 620 click 1"

        self.after(stroke.format(1), lambda now: now < 0.8 * hair)
        smoothed = self.detail(HAIR)
        self.assertEqual(self.detail(SUIT), suit)
        self.after(toggle, lambda now: now == hair)
        self.after(toggle, lambda now: now == smoothed)
        self.after(stroke.format(3), lambda now: now > 0.95 * hair)
        # The far end of the sigma-r slider.
        self.after(f"mousemove 440 632 click 1 {stroke.format(1)}",
                   lambda now: now < 0.7 * smoothed)

    def test_brush(self):
        with display() as self.display, background(
                f"{BUILD}/src/programs/bilateralo1-brush "
                f"{ROOT}/tests/data/astronaut.png", **self.display):
            self.paint_and_look()

    def test_shows_warnings(self):
        """Its video has a track of sound that nothing may decode."""
        clip, said = BUILD / "tests/brush.mkv", BUILD / "tests/brush.txt"
        run("ffmpeg -y -f lavfi -i testsrc=d=1 -f lavfi -i sine=d=1 "
            f"-c:v libvpx -c:a flac {clip}")
        said.write_text("")
        with display() as screen, background(
                f"{BUILD}/src/programs/bilateralo1-brush {clip} 2>{said}",
                GST_PLUGIN_FEATURE_RANK="flacdec:0,avdec_flac:0", **screen):
            wait_until(lambda: "Warning: No decoder" in said.read_text(),
                       "the warning")


if __name__ == "__main__":
    main()
