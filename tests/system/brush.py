"""The brush example, in a real window under Xvfb."""

import os
import tempfile
import unittest
from pathlib import Path

import cv2

from support import ROOT, background, main, run, wait_until

BUILD = Path(os.environ["BUILD"])
SCREENSHOT = BUILD / "tests/brush.png"
HAIR = (slice(35, 65), slice(330, 400))
SUIT = (slice(350, 450), slice(200, 300))


class Brush(unittest.TestCase):
    def sh(self, command):
        return run(command, DISPLAY=self.display)

    def detail(self, area):
        self.sh("gst-launch-1.0 ximagesrc num-buffers=1 show-pointer=false "
                "use-damage=false ! videoconvert ! video/x-raw,format=RGB "
                f"! pngenc ! filesink location={SCREENSHOT}")
        part = cv2.imread(str(SCREENSHOT), cv2.IMREAD_GRAYSCALE)[area]
        return cv2.Laplacian(part, cv2.CV_64F).std()

    def after(self, actions, condition):
        self.sh(f"xdotool {actions}")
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
        with tempfile.NamedTemporaryFile("r") as number, background(
                "Xvfb -displayfd 3 -nolisten tcp -screen 0 800x660x24 "
                f"3>{number.name}"):
            wait_until(lambda: Path(number.name).read_text(), "Xvfb")
            self.display = f":{number.read().strip()}"
            with background(
                    f"{BUILD}/docs/examples/brush "
                    f"{ROOT}/tests/data/astronaut.png", DISPLAY=self.display,
                    GDK_BACKEND="x11", NO_AT_BRIDGE="1",
                    DBUS_SESSION_BUS_ADDRESS="disabled:"):
                self.paint_and_look()


if __name__ == "__main__":
    main()
