"""Agreement with OpenCV, where the manual claims it."""

import tempfile
import unittest

import cv2

from support import ROOT, main, run

PHOTO = ROOT / "tests/data/camera.png"


def through(element):
    with tempfile.TemporaryDirectory() as folder:
        run(f"gst-launch-1.0 filesrc location={PHOTO} ! pngdec ! {element} "
            "! pngenc ! filesink location=out.png", folder)
        return cv2.imread(f"{folder}/out.png", cv2.IMREAD_GRAYSCALE)


class Peers(unittest.TestCase):
    photo = cv2.imread(str(PHOTO), cv2.IMREAD_GRAYSCALE)

    def test_median_equals_median_blur(self):
        for radius in (1, 2, 16, 127):
            inner = (slice(radius, -radius),) * 2
            ours = through(f"bilateralo1median radius={radius}")
            theirs = cv2.medianBlur(self.photo, 2 * radius + 1)
            self.assertTrue((ours[inner] == theirs[inner]).all(), radius)

    def test_sigmas_mean_the_same(self):
        ours = through("bilateralo1 sigma-s=3 sigma-r=25 quality=high")
        theirs = cv2.bilateralFilter(self.photo, 25, 25, 3)
        self.assertGreater(cv2.PSNR(ours[12:-12, 12:-12],
                                    theirs[12:-12, 12:-12]), 53)


if __name__ == "__main__":
    main()
