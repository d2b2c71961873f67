# SPDX-License-Identifier: LGPL-2.1-or-later
"""The denoiser on noise as cameras make it, and in streams that have noise
only in some parts or frames."""

import subprocess
import unittest

import cv2
import numpy as np

from clips import add_noise, luma, play, read_clip
from noise import (CHROMA, ELEMENT, HEIGHT, LUMA, SCENE, WIDTH, errors,
                   estimates, gains)
from sensor import CAMERAS
from support import main


def still(camera, count):
    """The picture that the camera's frames average to, and some of them."""
    random = np.random.default_rng(1)
    frames = [CAMERAS[camera].shoot(SCENE, random) for _ in range(count + 40)]
    return np.mean(frames[count:], 0), frames[:count]


def through_h264(frames):
    def ffmpeg(data, options):
        return subprocess.run(f"ffmpeg -v error {options} -".split(),
                              input=data, stdout=subprocess.PIPE,
                              check=True).stdout
    coded = ffmpeg(np.array(frames).tobytes(),
                   f"-f rawvideo -s {WIDTH}x{HEIGHT} -i - -c:v libx264 "
                   "-threads 1 -tune zerolatency -qp 19 -f h264")
    return np.frombuffer(ffmpeg(coded, "-f h264 -i - -f rawvideo"),
                         np.uint8).reshape(-1, *SCENE.shape)


class Cameras(unittest.TestCase):
    stills = {name: still(name, 36) for name in CAMERAS}
    # Coarse noise, and white.
    both = stills["evening"], (SCENE, add_noise([SCENE] * 36, 6))

    def test_gain_and_steady_estimate(self):
        for name, (truth, frames) in self.stills.items():
            for where in LUMA, CHROMA:
                self.assertGreater(gains(truth, frames, where)[15:].min(), 6,
                                   name)
            found = estimates(frames)[8:]
            self.assertAlmostEqual(
                found.mean() / errors(truth, frames).mean(), 1, delta=0.25)
            self.assertLess(abs(np.diff(found)).max(), 0.05 * found.mean())

    def test_noise_set_by_hand(self):
        truth, frames = self.stills["night"]
        given = f"{ELEMENT} noise={errors(truth, frames).mean():.1f}"
        self.assertGreater(gains(truth, frames, LUMA, given)[15:].min(), 7)

    def test_follows_the_gain_within_a_second(self):
        for before, after in ("office", "night"), ("night", "bright"):
            first, second = self.stills[before][1], self.stills[after][1]
            self.assertAlmostEqual(
                estimates(first + second[:30])[-1] / estimates(second)[-1], 1,
                delta=0.15)

    def test_follows_the_light_within_a_second(self):
        random, camera = np.random.default_rng(1), CAMERAS["evening"]
        dimmed = SCENE.copy()
        luma(dimmed)[:] = 16 + (luma(SCENE) - 16) * 0.6
        after = [camera.shoot(dimmed, random) for _ in range(30)]
        self.assertGreater(gains(
            camera.shoot(dimmed), self.stills["evening"][1] + after)[-1], 4)

    def test_movement_does_not_move_the_estimate(self):
        clip = read_clip("vtest", 20)
        clip = clip[:1] * 10 + [np.roll(frame, 6 * i, 1)
                                for i, frame in enumerate(clip)]
        found = estimates(CAMERAS["evening"].film(clip)[1])[8:]
        self.assertLess(found.max() / found.min(), 1.35, found)

    def test_no_ghost(self):
        """A square that is little brighter than the noise crosses a wall."""
        lefts = [21] * 12 + [21 + 24 * i for i in range(1, 11)]
        wall = np.full_like(SCENE, 128)
        frames = [wall.copy() for _ in lefts]
        for frame, left in zip(frames, lefts):
            frame[61:201, left:left + 48] = 148
        for name in "office", "night":
            plain, results = (play(ELEMENT, CAMERAS[name].film(each)[1])
                              for each in ([wall] * len(lefts), frames))
            trail = [(np.float32(results[i]) - plain[i])[
                61:201, lefts[i - 3]:lefts[i - 2]].mean()
                for i in range(15, len(lefts))]
            self.assertLess(max(map(abs, trail)), 1, (name, trail))

    def test_pan_over_fine_texture(self):
        """It may begin with the stream, or after some frames."""
        grain = cv2.GaussianBlur(np.random.default_rng(1).normal(
            0, 40, (HEIGHT + 200, WIDTH + 600)), (0, 0), 0.8)
        for across, down, wait in ((2, 0, 0), (2.5, 0.5, 0), (25, 9, 0),
                                   (7, 3, 8), (45, 0, 8)):
            frames = [np.full_like(SCENE, 128) for _ in range(20)]
            for i, frame in enumerate(frames):
                steps = max(i - wait, 0)
                luma(frame)[:] = 128 + cv2.warpAffine(grain, np.float32(
                    [[1, 0, -across * steps], [0, 1, -down * steps]]),
                    (WIDTH, HEIGHT), flags=cv2.INTER_LANCZOS4)
            truth, noisy = CAMERAS["bright"].film(frames)
            self.assertGreater(gains(truth, noisy)[1:].min(), -1, across)

    def test_a_fast_pan_from_the_first_frame_keeps_its_texture(self):
        grain = cv2.GaussianBlur(np.random.default_rng(1).normal(
            0, 40, (HEIGHT + 700, WIDTH + 1200)), (0, 0), 0.7)
        for across, down in (45, 0), (64, 0), (80, 35), (10, 50):
            frames = [np.full_like(SCENE, 128) for _ in range(14)]
            for i, frame in enumerate(frames):
                luma(frame)[:] = 128 + grain[down * i:, across * i:][
                    :HEIGHT, :WIDTH]
            truth, noisy = CAMERAS["bright"].film(frames)
            for clean, result in zip(truth[1:], play(ELEMENT, noisy)[1:]):
                texture = luma(clean) - luma(clean).mean()
                self.assertGreater((texture * luma(result)).sum()
                                   / (texture ** 2).sum(), 0.85, across)

    def test_repeats(self):
        for truth, frames in self.both:
            for times in 1.2, 2, 9:
                repeated = [frames[int(i / times)] for i in range(43)]
                self.assertGreater(gains(truth, repeated)[36:].min(), 5)

    def test_coded_repeats(self):
        for truth, frames in self.both:
            for times in 1.2, 3:
                coded = through_h264([frames[int(i / times)]
                                      for i in range(43)])
                self.assertGreater(gains(truth, coded)[24:].min(), 5)

    def test_repeats_under_a_clock(self):
        for truth, frames in self.both:
            shown = [frames[i // 2].copy() for i in range(40)]
            for i, frame in enumerate(shown):
                frame[:40, :160] = 16
                cv2.putText(frame, f"{i * 1033:05d}", (8, 32), 0, 1.2, 235, 2)
            self.assertGreater(
                gains(truth, shown, np.s_[50:HEIGHT])[20:].min(), 6)
            self.assertLess(
                errors(shown, play(ELEMENT, shown), np.s_[:36, :150])[20:]
                .max(), 2)

    def test_halves_at_different_rates(self):
        for truth, frames in self.both:
            mixed = [frame.copy() for frame in frames]
            for i, frame in enumerate(mixed):
                frame[:HEIGHT, :192] = frames[i // 3][:HEIGHT, :192]
            for half in np.s_[:HEIGHT, :184], np.s_[:HEIGHT, 200:]:
                self.assertGreater(gains(truth, mixed, half)[24:].min(), 6)

    def test_noiseless_surroundings(self):
        """The camera has a quarter of the frame; the rest stays as it is."""
        inset, rest = np.s_[64:192, 96:288], np.s_[:HEIGHT, :80]
        for truth, frames in self.both:
            for backdrop in SCENE, np.full_like(SCENE, 90):
                shown = [backdrop.copy() for _ in frames]
                for frame, source in zip(shown, frames):
                    frame[inset] = source[inset]
                self.assertGreater(gains(truth, shown, inset)[20:].min(), 6)
                self.assertEqual(
                    errors(backdrop, play(ELEMENT, shown), rest)[12:].max(), 0)


if __name__ == "__main__":
    main()
