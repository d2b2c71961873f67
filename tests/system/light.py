# SPDX-License-Identifier: LGPL-2.1-or-later
"""The correction of light, on real portraits whose light is changed, so that
the right answer is known."""

import math
import unittest

import cv2
import numpy as np

from clips import luma, play, to_i420
from faces import COLLINS, HOPPER, ROOM, SIZE, noisy
from support import ROOT, main

LIGHT = "bilateralo1call smoothing=0 denoising=0"
TWO_STOPS = 0.25 ** (1 / 2.2)
# Gains of blue, green and red.
SCREEN = np.array([1.05, 0.8, 0.68])


def relit(picture, gains):
    return np.uint8(np.clip(picture * np.asarray(gains), 0, 255).round())


def corrected(pictures, description=LIGHT, layout="I420", **stream):
    return [cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420) for frame in play(
        description, [to_i420(each) for each in pictures], layout, **stream)]


def lab(picture):
    return cv2.cvtColor(np.float32(picture) / 255, cv2.COLOR_BGR2Lab)


def around(picture, x, y):
    return lab(picture)[round(y) - 8:round(y) + 8,
                        round(x) - 8:round(x) + 8].mean((0, 1))


def cheeks(picture, person, matrix):
    return np.mean([around(picture, *(matrix @ (*point, 1)))
                    for point in person.skin[:2]], 0)


def with_darker_skin(person, matrix, gains):
    """A stand-in, as no photo here shows dark skin: the head alone gets the
    brightness and colour of it."""
    head = cv2.blur(cv2.ellipse(np.zeros(SIZE[::-1], np.float32), (480, 260),
                                (125, 190), 0, 0, 360, 1, -1), (21, 21))
    return relit(person.draw(matrix),
                 1 + head[..., None] * (np.array(gains) - 1))


def gains_of(pictures, where=np.s_[20:120, 20:120], description=LIGHT):
    frames = [to_i420(noisy(each, i)) for i, each in enumerate(pictures)]
    return np.array([(luma(after)[where].mean() - 16)
                     / (luma(before)[where].mean() - 16) for before, after
                     in zip(frames, play(description, frames))])


class Stills(unittest.TestCase):
    def test_good_light_is_left_alone(self):
        for person in COLLINS, HOPPER:
            frame = to_i420(person.draw(person.place()))
            self.assertTrue(np.array_equal(play(LIGHT, [frame])[0], frame))

    def test_two_stops_down(self):
        for person in COLLINS, HOPPER:
            matrix = person.place()
            good = person.draw(matrix)
            dim = relit(good, TWO_STOPS)
            right, wrong = (cheeks(each, person, matrix)
                            for each in (good, dim))
            for layout in "I420", "YUY2", "BGRA", "P010_10LE", "ARGB64":
                got = cheeks(corrected([dim], layout=layout)[0], person,
                             matrix)
                self.assertLess(math.dist(got, right),
                                0.3 * math.dist(wrong, right), layout)
                self.assertLess(got[0], right[0] + 2)

    def test_half_the_amount(self):
        dim = [relit(COLLINS.draw(COLLINS.place()), TWO_STOPS)]
        self.assertAlmostEqual(
            gains_of(dim, description=f"{LIGHT} light=0.5")[0] ** 2,
            gains_of(dim)[0], delta=0.06)

    def test_a_window_keeps_its_blinds_and_has_no_halo(self):
        matrix = COLLINS.place(600)
        picture = relit(COLLINS.draw(matrix), TWO_STOPS)
        picture[30:330, 20:120] = np.where(
            np.arange(300) % 8 < 4, 242, 216)[:, None, None]
        (after,) = corrected([picture])
        self.assertGreater(cheeks(after, COLLINS, matrix)[0], 65)
        blinds = np.s_[50:310, 40:100]
        self.assertGreater(after[blinds].std(), 0.85 * picture[blinds].std())
        self.assertLess(np.ptp(after[340:400, 30:90, 1]), 3)
        self.assertLess(np.ptp(after[333:400, 70, 1]), 3)

    def test_dark_skin_in_a_lit_room_is_not_taken_for_dim_light(self):
        """Whether the room's white is a thing in it, a wall or a shirt."""
        matrix = COLLINS.place()
        room = with_darker_skin(COLLINS, matrix, (0.33, 0.42, 0.5))
        wall, shirt = room.copy(), room.copy()
        wall[:, :340] = wall[:, 620:] = 232
        shirt[:, :340] = shirt[:, 620:] = 60
        shirt[440:, 340:620] = 235
        for picture in room, wall, shirt:
            before, after = (cheeks(each, COLLINS, matrix)[0] for each in
                             (picture, corrected([picture])[0]))
            self.assertLess(before, 42)
            self.assertLess(after - before, 6)

    def test_dark_skin_ends_no_lighter_than_it_was(self):
        matrix = HOPPER.place()
        good = with_darker_skin(HOPPER, matrix, (0.6, 0.68, 0.75))
        (after,) = corrected([relit(good, TWO_STOPS)])
        self.assertAlmostEqual(cheeks(after, HOPPER, matrix)[0],
                               cheeks(good, HOPPER, matrix)[0] - 2, delta=4)

    def test_the_brightest_face_is_not_made_white(self):
        matrix = COLLINS.place()
        good = relit(COLLINS.draw(matrix), 0.2)
        face = cv2.ellipse(np.zeros(SIZE[::-1], np.uint8), (480, 270),
                           (95, 135), 0, 0, 360, 1, -1) == 1
        good[face] = relit(COLLINS.draw(matrix), 0.75)[face]
        (after,) = corrected([relit(good, TWO_STOPS)])
        self.assertAlmostEqual(cheeks(after, COLLINS, matrix)[0],
                               cheeks(good, COLLINS, matrix)[0] - 4, delta=5)

    def test_a_screen_on_the_person_and_a_lamp_on_the_room(self):
        """A patch of cheek, far from the face, stands for a hand."""
        matrix = COLLINS.place()
        good = COLLINS.draw(matrix)
        picture = relit(good, SCREEN)
        picture[:, :300] = picture[:, 680:] = (110, 140, 165)
        picture[380:470, 150:230] = cv2.resize(
            picture[255:295, 410:445], (80, 90))
        for layout in "NV12", "RGBA":
            (after,) = corrected([picture], layout=layout)
            for x, y in (424, 272), (190, 425), (480, 405):
                was, now = (around(each, x, y) for each in (picture, after))
                self.assertLess(was[2], 0)
                self.assertGreater(now[2], was[2] + 10)
                self.assertLess(abs(now[0] - was[0]), 2)
            _, a, b = lab(after)[255:300, 410:550].mean((0, 1))
            self.assertTrue(15 < math.degrees(math.atan2(b, a)) < 70, (a, b))
            self.assertLess(math.dist(around(after, 800, 200)[1:],
                                      around(picture, 800, 200)[1:]), 1.5)

    def test_black_and_white_gets_no_colour(self):
        grey = cv2.cvtColor(HOPPER.draw(HOPPER.place()), cv2.COLOR_BGR2GRAY)
        (after,) = corrected([cv2.merge([grey // 2] * 3)])
        self.assertGreater(after.mean(), 0.7 * grey.mean())
        self.assertLessEqual(np.ptp(after, 2).max(), 1)

    def test_a_cloth_mask_is_no_cast(self):
        picture = cv2.fillPoly(
            COLLINS.draw(COLLINS.place()),
            [np.int32([(392, 268), (480, 256), (570, 272), (548, 345),
                       (480, 385), (412, 342)])], (225, 190, 140))
        self.assertLess(math.dist(around(corrected([picture])[0], 484, 192),
                                  around(picture, 484, 192)), 2)

    def test_no_banding(self):
        """A slope has no larger steps than it would have had in good light."""
        frame = to_i420(relit(COLLINS.draw(COLLINS.place(600)), TWO_STOPS))
        luma(frame)[:, :300] = np.rint(np.linspace(50, 70, 300))
        slope = luma(play(LIGHT, [frame])[0])[270, 30:250].astype(int)
        self.assertGreater(np.ptp(slope), 24)
        self.assertEqual(set(np.diff(slope)), {0, 1})

    def test_hdr(self):
        """Its light is raised about as much as that of the same in SDR."""
        def encode(light):
            power = (light * 203 / 10000) ** 0.1593
            return ((0.8359 + 18.852 * power) / (1 + 18.688 * power)) ** 78.84

        matrix = COLLINS.place()
        dim = relit(COLLINS.draw(matrix), TWO_STOPS)
        grey = cv2.merge([cv2.cvtColor(dim, cv2.COLOR_BGR2GRAY)] * 3)
        tag = "capssetter caps=video/x-raw,colorimetry=(string){}".format
        (got,) = corrected([relit(encode((grey / 255) ** 2.2), 255)],
                           before=tag("2:4:14:7"), after=tag("bt601"))
        right = 255 * encode((corrected([grey])[0] / 255) ** 2.2)
        cheek = np.s_[262:282, 414:434]
        self.assertAlmostEqual(got[cheek].mean(), right[cheek].mean(), delta=6)

    def test_without_a_face(self):
        gain = gains_of([relit(ROOM, 0.4)], np.s_[:])[0]
        self.assertTrue(1.2 < gain < 1.5, gain)
        self.assertAlmostEqual(gains_of([ROOM], np.s_[:])[0], 1, delta=0.002)

    def test_a_covered_lens_and_slides_stay(self):
        screen = cv2.imread(str(ROOT / "tests/data/screen.png"))
        dark = np.full_like(ROOM, 30)
        cv2.putText(dark, "Third quarter", (90, 200), 0, 3, (140,) * 3, 8)
        screen = cv2.resize(screen, SIZE)
        for picture in noisy(ROOM * 0 + 6, 1), dark, screen, screen // 2:
            frames = [to_i420(picture)] * 3
            self.assertTrue(np.array_equal(play(LIGHT, frames), frames))


class Video(unittest.TestCase):
    def scene(self, light=TWO_STOPS, **pose):
        picture = HOPPER.draw(HOPPER.place(**pose))
        picture[:140, :140] = np.linspace(60, 120, 140)[:, None]
        return relit(picture, light)

    def test_settles_within_a_second_without_overshoot(self):
        for first, then in (1, TWO_STOPS), (TWO_STOPS, 1), (0.4, 0.6):
            gains = gains_of([self.scene(first)] * 5 + [self.scene(then)] * 45)
            (still,) = gains_of([self.scene(then)])
            left = (gains[5:] - still) / (gains[4] - still)
            self.assertLess(abs(left[29:]).max(), 0.04)
            self.assertGreater(left.min(), -0.02)
            self.assertLess(np.diff(left).max(), 0.01)

    def test_follows_light_on_the_face_alone(self):
        matrix = COLLINS.place()
        good, shaded = (with_darker_skin(COLLINS, matrix, [gain] * 3)
                        for gain in (1, 0.5))
        gains = gains_of([shaded] * 5 + [good] * 31)
        self.assertGreater(gains[4], 1.08)
        self.assertLess(gains[-1], 1.01)

    def test_does_not_pump(self):
        """The person turns, waves a brightly lit hand, and leaves."""
        pictures = [self.scene(x=480 + 60 * math.sin(i / 6),
                               degrees=20 * math.sin(i / 5))
                    for i in range(70)]
        for i in range(10, 50):
            cv2.circle(pictures[i], (700 - i * 8 % 240, 330), 70,
                       (150, 170, 200), -1)
        gone = self.scene()
        gone[60:, 320:640] = (40, 45, 50)
        gains = gains_of(pictures + [gone] * 45 + [self.scene()] * 30)
        self.assertGreater(gains.min(), 1.4)
        self.assertLess(abs(np.diff(np.log(gains))).max(), 0.005)
        self.assertLess(gains.max() / gains.min(), 1.04)


if __name__ == "__main__":
    main()
