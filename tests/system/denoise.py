# SPDX-License-Identifier: LGPL-2.1-or-later
"""The denoiser on real clips."""

import unittest

import cv2
import numpy as np

from clips import (CLIPS, Player, add_noise, luma, play, psnr, read_clip,
                   through_mjpeg, to_i420)
from support import ROOT, main

ELEMENT = "bilateralo1denoise"
# What FFmpeg's hqdn3d scores at its best settings, with noise of 4 and 10;
# `./run bench --only denoise` finds them.
HQDN3D = {
    "vtest": (41.43, 35.00),
    "tree": (38.70, 33.07),
    "Megamind": (41.86, 36.36),
    "cockatoo": (40.41, 34.66),
    "realshort": (39.42, 33.73),
}


def measured(frames):
    height, width = luma(frames[0]).shape
    with Player(ELEMENT, width, height) as player:
        results = [player(frame) for frame in frames]
        return results, player.stat("noise"), player.stat("chroma-noise")


def error(clean, frame):
    return np.float32(luma(frame)) - luma(clean)


class Clips(unittest.TestCase):
    clips = {name: read_clip(name) for name in CLIPS}

    def test_beats_hqdn3d_and_knows_the_noise(self):
        leads = []
        for name, clean in self.clips.items():
            for sigma, rival in zip((4, 10), HQDN3D[name]):
                results, *estimates = measured(add_noise(clean, sigma))
                leads.append(psnr(clean, results) - rival)
                self.assertGreater(leads[-1], 0.5, (name, sigma))
                for estimate in estimates:
                    self.assertAlmostEqual(estimate, sigma, delta=sigma / 5)
        self.assertGreater(np.mean(leads), 2)

    def test_fast_motion(self):
        clean = self.clips.get("cockatoo", self.clips["Megamind"])
        noisy = add_noise(clean, 10)
        best = max(psnr(clean, play(
            f"bilateralo1 sigma-s={space} sigma-r={levels}", noisy))
            for space in (1.2, 1.5, 2) for levels in (25, 32, 40))
        self.assertGreater(psnr(clean, play(ELEMENT, noisy)), best - 0.5)

    def test_mjpeg(self):
        for name, clean in self.clips.items():
            coded = through_mjpeg(add_noise(clean, 6), 80)
            self.assertGreater(psnr(clean, play(ELEMENT, coded)),
                               psnr(clean, coded) + 2, name)

    def test_clean_clips(self):
        for name, clean in self.clips.items():
            self.assertGreater(psnr(clean, play(ELEMENT, clean)), 56, name)

    def test_black_bars_and_repeated_frames(self):
        noisy = add_noise(self.clips["vtest"][:8], 6)
        for frame in noisy:
            luma(frame)[:, :150] = luma(frame)[:, -150:] = 16
        doubled = [frame for frame in noisy for _ in range(2)]
        self.assertAlmostEqual(measured(doubled)[1], 6, delta=1.2)

    def test_more_noise_in_the_dark(self):
        clean = self.clips["vtest"]
        sigma = np.interp(clean[0], [60, 180], [10, 3])
        result = play(ELEMENT, add_noise(clean, sigma))[-10:]
        left = np.array([error(*pair) for pair in zip(clean[-10:], result)])
        for part in luma(sigma) > 8, luma(sigma) < 4:
            self.assertLess(left[:, part].std(),
                            0.55 * luma(sigma)[part].mean())

    def test_strength(self):
        clean = self.clips.get("cockatoo", self.clips["tree"])
        noisy = add_noise(clean[:8], 6)
        changes = [error(noisy[-1], play(f"{ELEMENT} strength={strength}",
                                         noisy)[-1]).std()
                   for strength in (0, 0.5, 1, 2)]
        self.assertEqual(changes[0], 0)
        self.assertAlmostEqual(changes[1], changes[2] / 2, delta=0.1)
        self.assertGreater(changes[3], changes[2] + 0.2)


class Drawn(unittest.TestCase):
    def test_text_stays_sharp(self):
        page = cv2.imread(str(ROOT / "tests/data/screen.png"))[:256, :384]
        for speed in 0, 1, 7:
            frames = [to_i420(np.roll(page, speed * i, 0)) for i in range(9)]
            for frame, result in zip(frames, play(ELEMENT, frames)):
                self.assertLessEqual(abs(error(frame, result)).max(), 1)

    def test_no_ghosts(self):
        """A square moves over a still scene, by jumps and by small steps."""
        still = read_clip("vtest", 1)[0].clip(30, 220)
        for sigma, contrast, step in ((4, 15, 40), (10, 15, 40), (10, -15, 40),
                                      (4, -15, 3), (10, 15, 3)):
            lefts = [21] * 12 + [21 + step * i for i in range(1, 9)]
            frames = [np.int16(still) for _ in lefts]
            for frame, left in zip(frames, lefts):
                frame[101:181, left:left + 40] += contrast
            plain = play(ELEMENT, add_noise([still] * len(lefts), sigma))
            results = play(ELEMENT, add_noise(frames, sigma))
            trail = [error(plain[i], results[i])[
                101:181, lefts[i - 3]:lefts[i - 2]].mean()
                for i in range(14, len(lefts))]
            self.assertLess(max(map(abs, trail)), 1, (sigma, step, trail))


if __name__ == "__main__":
    main()
