# SPDX-License-Identifier: LGPL-2.1-or-later
"""The denoiser on what moves, and on streams that could switch it off."""

import unittest

import cv2
import numpy as np

from clips import CLIPS, add_noise, luma, play, read_clip, to_i420
from noise import CHROMA, ELEMENT, HEIGHT, LUMA, SCENE, WIDTH, errors, gains
from sensor import CAMERAS
from support import ROOT, main

PHOTO = cv2.imread(str(ROOT / "tests/data/astronaut.png"))


def moved(x, y, degrees=0):
    matrix = cv2.getRotationMatrix2D((224, 122), degrees, 1)
    matrix[:, 2] += x - 64, y
    return to_i420(cv2.warpAffine(PHOTO, matrix, (WIDTH, HEIGHT),
                                  flags=cv2.INTER_LANCZOS4,
                                  borderMode=cv2.BORDER_REFLECT))


def coarse_noise(frames):
    random = np.random.default_rng(1)
    return [np.uint8(np.clip(np.rint(frame + 21 * cv2.GaussianBlur(
        random.normal(size=frame.shape), (0, 0), 1)), 0, 255))
        for frame in frames]


class Motion(unittest.TestCase):
    def test_what_moves_is_cleaned(self):
        """Smoothing in space alone gains about 3 dB on these."""
        for across, down, turn in (0.4, 0, 0), (-2.3, 1.6, 0.2), (9, -4, 0):
            clean = [moved(across * i, down * i, turn * i) for i in range(20)]
            noisy = add_noise(clean, 8)
            for where in LUMA, CHROMA:
                self.assertGreater(gains(clean, noisy, where)[10:].min(), 6,
                                   across)

    def test_every_kind_of_format_and_any_number_of_threads(self):
        clean = [moved(2.5 * i, -1.25 * i) for i in range(12)]
        noisy = add_noise(clean, 8)
        for layout in "NV12", "YUY2", "Y444", "BGRx", "P010_10LE", "GRAY16_LE":
            one, three = (play(f"{ELEMENT} n-threads={n}", noisy, layout)
                          for n in (1, 3))
            self.assertTrue(np.array_equal(one, three), layout)
            self.assertLess(errors(play("identity", clean, layout), one)[-1],
                            0.53 * 8, layout)

    def test_tiles_leave_no_seams(self):
        """The error is the same on their borders as in their middles."""
        clean = [moved(0, 0, 0.7 * i) for i in range(20)]
        error = np.float32(play(ELEMENT, add_noise(clean, 8))) - clean
        steps = abs(np.diff(error[10:, :HEIGHT], axis=2, append=0))[..., :-16]
        by_column = steps.reshape(-1, 16).mean(0)
        self.assertLess(by_column[15] / np.median(by_column), 1.08)

    def test_a_still_picture_does_not_swim(self):
        """What is left of the noise changes slowly, and does not drift."""
        frames = np.float32(play(
            ELEMENT, CAMERAS["night"].film([SCENE] * 40)[1]))[25:, :HEIGHT]
        flow = cv2.calcOpticalFlowFarneback(
            frames[0], frames[-1], None, 0.5, 1, 31, 3, 7, 1.5, 0)
        self.assertLess(np.percentile(abs(flow), 95), 0.25)


class Streams(unittest.TestCase):
    def test_a_quick_movement_is_no_cut(self):
        clean = [np.full_like(SCENE, 110) for _ in range(24)]
        for frame, left in zip(clean, [60] * 16 + [120] * 4 + [60] * 4):
            frame[:HEIGHT, left:left + 260] = cv2.resize(
                luma(SCENE)[20:220, 90:240], (260, HEIGHT))
        wall = np.s_[:HEIGHT, :44]
        self.assertGreater(gains(clean, coarse_noise(clean), wall)[12:].min(),
                           8)

    @unittest.skipUnless("cockatoo" in CLIPS, "this Debian lacks the clip")
    def test_a_real_one_at_a_low_frame_rate(self):
        """A cut would forget the coarse noise, and leave it as it is."""
        clean = read_clip("cockatoo", 120)[::3]
        clean = clean[:1] * 4 + clean
        self.assertGreater(gains(clean, coarse_noise(clean))[4:].min(), 2)

    def test_a_cut_leaves_no_ghost(self):
        """Even when it comes in the middle of a quick movement."""
        other = read_clip("vtest", 1)[0]
        other = to_i420(cv2.cvtColor(
            other, cv2.COLOR_YUV2BGR_I420)[:HEIGHT, :WIDTH])
        for step in 0, 30:
            clean = [moved(step * (i % 2), 0) for i in range(12)] + [other] * 2
            left = (np.float32(play(ELEMENT, add_noise(clean, 6))[-2])
                    - other)[LUMA]
            old = (np.float32(clean[11]) - other)[LUMA]
            near = abs(old) < 30
            self.assertLess((left * old)[near].sum() / (old * old)[near].sum(),
                            0.06)

    def test_a_camera_beside_scrolling_text(self):
        page = cv2.imread(str(ROOT / "tests/data/screen.png"), 0)
        for width, speed in (192, 3), (256, 1), (128, 11):
            still = [SCENE] * 30
            for frames in add_noise(still, 6), coarse_noise(still):
                for i, frame in enumerate(frames):
                    frame[:HEIGHT, :width] = np.roll(
                        page, -speed * i, 0)[:HEIGHT, :width]
                camera, text = (np.s_[:HEIGHT, width + 8:],
                                np.s_[:HEIGHT, :width - 8])
                self.assertGreater(gains(SCENE, frames, camera)[20:].min(), 6)
                self.assertLess(abs(np.float32(play(ELEMENT, frames)[-1])
                                    - frames[-1])[text].mean(), 1)

    def test_noise_of_whole_rows(self):
        random = np.random.default_rng(2)
        for speed in 0, 1.5:
            clean = [moved(speed * i, 0) for i in range(40)]
            noisy = add_noise([frame + random.normal(0, 2.5, (len(frame), 1))
                               * (np.arange(len(frame)) < HEIGHT)[:, None]
                               for frame in clean], 3)
            left = (np.float32(play(ELEMENT, noisy)) - clean)[25:, :HEIGHT]
            self.assertLess(left.mean(2).std(), 0.6, speed)

    def test_blinds_that_move_are_not_taken_for_it(self):
        rows = np.arange(HEIGHT)[:, None]
        clean = [np.full_like(SCENE, 128) for _ in range(30)]
        for i, frame in enumerate(clean):
            frame[:HEIGHT] = np.rint(128 + 12 * np.sin((rows + 0.7 * i) / 1.5))
        self.assertGreater(gains(clean, add_noise(clean, 5))[10:].min(), 3)


if __name__ == "__main__":
    main()
