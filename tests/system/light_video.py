# SPDX-License-Identifier: LGPL-2.1-or-later
"""How the correction of light behaves over time."""

import math
import unittest

import cv2
import numpy as np

from clips import Player, add_noise, psnr, to_i420
from people import COLLINS, HOPPER, SIZE
from rooms import (DARK_SKIN, LAMPS, SCREEN, TWO_STOPS, WALL, cheeks,
                   corrected, gains_of, mean_of, relit, room, still,
                   with_darker_skin)
from support import ROOT, main

CHEEK = np.s_[262:282, 414:434]


def scene(light=TWO_STOPS, **pose):
    picture = HOPPER.draw(HOPPER.place(**pose))
    picture[:140, :140] = np.linspace(60, 120, 140)[:, None]
    return relit(picture, light)


def gains_with_time(frames, **stream):
    return gains_of(frames, CHEEK, **stream)


class Changes(unittest.TestCase):
    def test_settles_within_a_second_without_overshoot(self):
        """It ends as a still would, or no brighter than it was before."""
        for first, then in (1, TWO_STOPS), (TWO_STOPS, 1), (0.4, 0.6):
            gains = gains_of([scene(first)] * 5 + [scene(then)] * 45)
            (end,) = gains_of([scene(then)])
            end = min(end, first / then) if then < first else end
            left = (gains[5:] - end) / (gains[4] - end)
            self.assertLess(abs(left[29:]).max(), 0.04)
            self.assertGreater(left.min(), -0.02)
            self.assertLess(np.diff(left).max(), 0.01)

    def test_follows_light_on_the_face_alone(self):
        matrix = COLLINS.place()
        good, shaded = (with_darker_skin(COLLINS, matrix, [gain] * 3)
                        for gain in (1, 0.5))
        gains = gains_with_time([good] * 3 + [shaded] * 25 + [good] * 5)
        self.assertGreater(gains[27], 1.08)
        # Kept for a single frame, that gain would wash the face out.
        self.assertLess(gains[28:].max(), 1.01)

    def test_a_gain_that_would_wash_the_face_out_falls_at_once(self):
        dim, flash = room(75, 100, 0.36), room(75, 100, 0.8)
        gains = gains_with_time([dim] * 3 + [flash])
        self.assertGreater(gains[2], 2)
        self.assertLess(gains[3], 1.05)

    def test_follows_the_colour_of_a_screen(self):
        blue = room(on_person=(1.25, 1, 0.87))
        after = corrected([room()] * 3 + [blue] * 25)[-1]
        self.assertLess(math.dist(cheeks(after), cheeks(still(blue))), 2)

    def test_follows_another_lamp_at_once(self):
        warm, blue = (relit(room(), TWO_STOPS * np.array(LAMPS[name]))
                      for name in ("warm", "blue"))
        after = corrected([warm] * 3 + [blue])[-1]
        self.assertLess(math.dist(mean_of(after, WALL)[1:],
                                  mean_of(still(blue), WALL)[1:]), 3)

    def test_never_brightens_as_the_scene_darkens(self):
        for picture in room(), room(card=None), room(
                185, None, 0.7 * np.array(DARK_SKIN), shirt=(330, 270, 230)):
            lightness = np.array([cheeks(frame)[0] for frame in corrected(
                [relit(picture, share) for share in np.linspace(1, 0, 45)],
                rate=15)])
            self.assertLess(
                (lightness - np.minimum.accumulate(lightness)).max(), 1)

    def test_a_slow_drift_is_taken_out_smoothly(self):
        picture = room()
        lightness = np.array([cheeks(frame)[0] for frame in corrected(
            [relit(picture, 0.47 + 0.05 * math.sin(i / 8))
             for i in range(50)])])
        self.assertLess(abs(np.diff(lightness)).max(), 0.8)
        self.assertLess(np.ptp(lightness), 2.5)

    def test_creeps_towards_what_has_changed_in_the_room(self):
        grey, white = (relit(room(215, card, 0.75), 0.5)
                       for card in (None, 255))
        gains = gains_with_time([grey] + [white] * 40, rate=1)
        self.assertLess(gains[-1], 0.92 * gains[0])
        self.assertLess(abs(np.diff(np.log(gains))).max(), 0.02)

    def test_a_cut_starts_afresh(self):
        slide = cv2.resize(cv2.imread(str(ROOT / "tests/data/screen.png")),
                           SIZE) // 2
        for second in HOPPER.draw(HOPPER.place(600)), scene(x=350), slide:
            after = corrected([relit(room(), 0.5 * SCREEN)] * 3 + [second])[-1]
            self.assertTrue(np.array_equal(after, still(second)))

    def test_a_timestamp_that_steps_back_is_no_gap(self):
        clean = to_i420(room())
        with Player("bilateralo1call light=0 smoothing=0", *SIZE) as player:
            results = []
            for i, frame in enumerate(add_noise([clean] * 14, 5)):
                player.count -= 3 * (i == 13)
                results.append(psnr([clean], [player(frame)]))
        self.assertGreater(results[13], results[12] - 0.5)


class Movement(unittest.TestCase):
    def test_does_not_pump(self):
        """The person turns, waves a brightly lit hand, and leaves."""
        pictures = [scene(x=480 + 60 * math.sin(i / 6),
                          degrees=20 * math.sin(i / 5)) for i in range(70)]
        for i in range(10, 50):
            cv2.circle(pictures[i], (700 - i * 8 % 240, 330), 70,
                       (150, 170, 200), -1)
        gone = scene()
        gone[60:, 320:640] = (40, 45, 50)
        gains = gains_of(pictures + [gone] * 45 + [scene()] * 30)
        self.assertGreater(gains.min(), 1.4)
        self.assertLess(abs(np.diff(np.log(gains))).max(), 0.005)
        self.assertLess(gains.max() / gains.min(), 1.04)

    def test_a_person_who_comes_and_goes_fades_the_gain(self):
        there = relit(room(), 0.45)
        gone = there.copy()
        gone[70:430, 350:610] = 68
        gains = gains_of([gone] * 3 + [there] * 20 + [gone] * 60, WALL,
                         rate=10)
        self.assertAlmostEqual(gains[22], gains_of([there], WALL)[0],
                               delta=0.05)
        self.assertGreater(gains[22], 1.2 * gains[0])
        self.assertAlmostEqual(gains[-1], gains[0], delta=0.1)
        self.assertLess(abs(np.diff(np.log(gains))).max(), 0.12)

    def test_the_outline_keeps_up_with_a_moving_person(self):
        """Neither the head's leading edge nor the wall behind it lags."""
        places = [380] * 3 + [380 + 14 * i for i in range(16)]
        pictures = [room(190, 228, 0.35, x=x) for x in places]
        for picture, after in list(zip(pictures, corrected(pictures)))[4::2]:
            self.assertGreater(cv2.absdiff(after, picture).max(), 50)
            lag = cv2.blur(cv2.absdiff(after, still(picture)), (15, 15))
            self.assertLess(lag.max(), 12)

    def test_the_mask_does_not_jump_when_the_model_changes_its_mind(self):
        """The head fades into the wall, too slowly to count as moving, until
        the shoulders are no longer taken for a person."""
        there = room(200, 228, 0.36)
        gone = there.copy()
        gone[:400, 330:630] = room(200, 228, 0.36, x=-400)[:400, 330:630]
        shares = np.minimum(np.arange(90) / 55, 1)
        gains = gains_of([relit(there + (gone * 1.0 - there) * share, 1)
                          for share in shares], np.s_[470:530, 380:580])
        self.assertGreater(np.ptp(gains), 0.2)
        self.assertLess(abs(np.diff(gains)).max(), 0.1 * np.ptp(gains))

    def test_what_the_model_is_unsure_of_does_not_flicker(self):
        """The second of two people is left as a pair of shoulders."""
        first = room(200, 228, 0.36, x=240)
        both = np.hstack([first[:, :500],
                          room(200, 228, 0.36, x=740)[:, 500:]])
        headless = np.vstack([first[:440], both[440:]])
        shares = np.clip(np.arange(70) / 15 - 0.5, 0, 1)
        gains = gains_of([relit(both + (headless * 1.0 - both) * share, 1)
                          for share in shares], np.s_[490:530, 660:820])
        self.assertGreater(gains[0], 1.8)
        self.assertLess(np.diff(gains[32:]).max(), 0.008)


if __name__ == "__main__":
    main()
