# SPDX-License-Identifier: LGPL-2.1-or-later
"""The work that bilateralo1call leaves out, and what it reports. No machine
meets the budget that is set here, so no result depends on a speed."""

import tempfile
import unittest

import cv2
import numpy as np

from clips import Player, add_noise, luma, play, to_i420
from marks import blob, lit
from noise import estimates
from people import COLLINS, SIZE
from rooms import relit, room
from support import main, run

CALL = "bilateralo1call"
CHEAPEST = f"{CALL} budget=0.0001"
# Frames after which all is shed.
LATE = 150
WALL = np.s_[40:200, 40:240]


def endless(frame, count, noise):
    frames = add_noise([frame] * 11, noise)
    return [frames[i % 11] for i in range(count)]


def flicker(frames, where):
    return np.float32([each[where] for each in frames]).std(0).mean()


class Budget(unittest.TestCase):
    def test_sheds_and_takes_up_with_no_jump(self):
        frames = endless(to_i420(relit(room(), 0.5)), LATE + 60, 7)
        whole = play(CALL, frames)
        for threads in 1, 3:
            results, shed = [], []
            with Player(f"{CHEAPEST} n-threads={threads}", *SIZE) as player:
                for i, frame in enumerate(frames):
                    if i == LATE:
                        player.element.set_property("budget", 0)
                    results.append(player(frame))
                    shed.append(player.stat("shed"))
            self.assertEqual((shed[5], shed[LATE - 5], shed[-1]), (0, 1, 0))
            apart = np.array([abs(np.int16(a) - b).mean()
                              for a, b in zip(results, whole)])
            self.assertLess(abs(np.diff(apart)).max(), 0.2 * apart.max())
            self.assertLess(apart[-1], 0.25 * apart.max())

            cheapest = results[LATE - 10:LATE]
            self.assertAlmostEqual(luma(cheapest[-1]).mean(),
                                   luma(whole[LATE]).mean(), delta=1)
            self.assertLess(flicker(cheapest, WALL),
                            0.4 * flicker(frames[:10], WALL))

    def test_still_smooths_at_its_cheapest(self):
        plain = COLLINS.draw(COLLINS.place())
        spot = blob(COLLINS.place() @ (197, 121, 1), 3)
        frames = to_i420(plain), to_i420(lit(plain, 1 - 0.1 * spot))
        before, after = (play(f"{CHEAPEST} light=0 denoising=0",
                              [each] * LATE)[-1] * 1.0 for each in frames)
        added = frames[1] * 1.0 - frames[0]
        self.assertLess(((after - before) * added).sum() / (added ** 2).sum(),
                        0.7)


class Report(unittest.TestCase):
    def test_faces_gain_and_noise(self):
        empty = np.full((*SIZE[::-1], 3), 200, np.uint8)
        for picture, faces, stops in ((empty, 0, 0), (room(), 1, 0),
                                      (relit(room(), 0.53), 1, 2)):
            frames = endless(to_i420(picture), 15, 4)
            with Player(CALL, *SIZE) as player:
                for frame in frames:
                    player(frame)
                self.assertEqual(player.stat("faces"), faces)
                self.assertAlmostEqual(player.stat("gain"), stops, delta=0.4)
                self.assertEqual(player.stat("noise"), estimates(frames)[-1])
                self.assertAlmostEqual(player.stat("noise"), 4, delta=0.5)
                self.assertGreater(player.stat("recent-time"), 0)
                self.assertEqual(player.stat("shed"), 0)


class Rgb(unittest.TestCase):
    def test_noise_in_each_colour_goes(self):
        """Three quarters of its colour is too fine for 4:2:0."""
        random = np.random.default_rng(1)
        clean = cv2.cvtColor(room(), cv2.COLOR_BGR2BGRA)
        frames = [np.uint8(np.clip(clean + random.normal(0, 5, clean.shape),
                                   0, 255)) for _ in range(15)]
        with tempfile.TemporaryDirectory() as folder:
            np.array(frames).tofile(f"{folder}/in")
            run(f"gst-launch-1.0 -q filesrc location=in ! rawvideoparse "
                f"format=bgrx width={SIZE[0]} height={SIZE[1]} "
                f"! {CALL} light=0 smoothing=0 ! filesink location=out",
                folder)
            result = np.fromfile(f"{folder}/out", np.uint8).reshape(
                -1, *clean.shape)[-1]
        left = (result * 1.0 - clean)[WALL][..., :3].std((0, 1))
        self.assertLess(left.max(), 2)


if __name__ == "__main__":
    main()
