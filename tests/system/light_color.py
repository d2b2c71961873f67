# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the correction of light does to colours."""

import math
import unittest

import cv2
import numpy as np

from people import COLLINS, HOPPER
from rooms import (CARD, DARK_SKIN, LAMPS, LIGHT, SCREEN, TWO_STOPS, WALL,
                   around, cheeks, chroma, hue, mean_of, relit, room, still)
from support import main

FACE = np.s_[180:290, 430:540]


def color_error(a, b):
    return math.dist(a[1:], b[1:])


class Lamps(unittest.TestCase):
    def test_a_dim_lamp_leaves_skin_its_own_colour(self):
        for tone in 1, DARK_SKIN:
            good, errors = room(on_person=tone), []
            for name, lamp in LAMPS.items():
                dim = relit(good, TWO_STOPS * np.array(lamp))
                for layout in "NV12", "RGBA":
                    after = still(dim, layout=layout)
                    errors.append(color_error(cheeks(after), cheeks(good)))
                    self.assertLess(chroma(mean_of(after, WALL)),
                                    0.7 * chroma(mean_of(dim, WALL)), name)
            self.assertLess(np.mean(errors), 6)
            self.assertLess(max(errors), 10)

    def test_a_warm_room_in_good_light_stays_warm(self):
        warm = relit(room(), (0.88, 0.98, 1.05))
        self.assertLess(math.dist(mean_of(still(warm), WALL),
                                  mean_of(warm, WALL)), 1)

    def test_a_painted_wall_is_no_lamp(self):
        for paint in (120, 160, 205), (205, 170, 135), (120, 190, 130):
            good = room(paint, on_person=(0.92, 0.96, 1.02))
            after = still(relit(good, TWO_STOPS))
            self.assertLess(color_error(cheeks(after), cheeks(good)), 9, paint)
            self.assertGreater(chroma(mean_of(after, WALL)),
                               0.45 * chroma(mean_of(good, WALL)), paint)

    def test_a_strong_paint_does_not_hide_the_lamp(self):
        good = room()
        good[:390, :340] = 250, 200, 20
        after = still(relit(good, TWO_STOPS * np.array(LAMPS["warm"])))
        self.assertLess(chroma(mean_of(after, CARD)), 8)

    def test_an_unlit_backdrop_says_nothing_of_the_lamp(self):
        good = room((18, 26, 32), None, on_person=(0.85, 0.95, 1.02))
        self.assertLess(color_error(cheeks(still(relit(good, 0.45))),
                                    cheeks(good)), 7)

    def test_a_lamp_on_the_face_alone_does_not_turn_it_orange(self):
        after = still(room(200, on_person=0.36 * np.array((0.7, 0.9, 1.12))))
        self.assertLess(chroma(mean_of(after, FACE)), 27)

    def test_a_clipped_window_stays_white(self):
        dim = relit(room(), TWO_STOPS * np.array(LAMPS["warm"]))
        dim[20:200, 20:200] = 255
        self.assertLess(chroma(around(still(dim), 100, 100)), 1)

    def test_the_room_gets_less_colour_than_light(self):
        dim = relit(room(), TWO_STOPS)
        dim[20:200, 20:200] = 70, 50, 40
        was, now = (each[100, 100] * 1.0 for each in (dim, still(dim)))
        self.assertTrue(1.1 < np.ptp(now) / np.ptp(was)
                        < 0.93 * now[1] / was[1])
        dim[20:200, 20:200] = 40, 245, 245
        self.assertGreater(np.ptp(still(dim)[100, 100]), 200)

    def test_a_strong_colour_keeps_its_hue(self):
        dim = relit(room(), TWO_STOPS)
        dim[20:220, 20:200] = relit(np.linspace(0.6, 1, 200)[:, None, None],
                                    (20, 90, 215))
        after = still(dim)
        self.assertGreater(cheeks(after)[0], cheeks(dim)[0] + 8)
        self.assertLess(after[40:200, 40:180].max(), 254)
        for y in 50, 120, 190:
            was, now = (around(each, 100, y) for each in (dim, after))
            self.assertAlmostEqual(hue(now), hue(was), delta=5)
            self.assertGreater(chroma(now), 0.98 * chroma(was))


class Screens(unittest.TestCase):
    def test_a_screen_on_the_person_and_a_lamp_on_the_room(self):
        picture = room((140, 165, 185), on_person=SCREEN)
        for layout in "NV12", "RGBA":
            after = still(picture, layout=layout)
            for x, y in (424, 272), (484, 195):  # a cheek, and the forehead
                was, now = (around(each, x, y) for each in (picture, after))
                self.assertGreater(now[2], was[2] + 10)
                self.assertLess(abs(now[0] - was[0]), 2.5)
            self.assertTrue(15 < hue(mean_of(after, FACE)) < 70)
            self.assertLess(color_error(around(after, 800, 260),
                                        around(picture, 800, 260)), 1.5)

    def test_a_face_gets_a_colour_that_skin_can_have(self):
        """From ashen, green and orange."""
        for light in (0.98, 0.9, 0.77), (0.62, 0.92, 0.76), (0.25, 0.62, 1.05):
            color = mean_of(still(room(on_person=light)), FACE)
            self.assertTrue(10 < chroma(color) < 53, (light, color))
            self.assertTrue(10 < hue(color) < 75, (light, color))

    def test_very_dark_skin_has_little_colour_and_keeps_it(self):
        picture = room(on_person=0.36)
        picture[180:210, 468:498] = 165
        self.assertLess(color_error(*(
            mean_of(each, np.s_[240:290, 410:550]) for each in
            (picture, still(picture, f"{LIGHT} light=1")))), 4.5)

    def test_skin_in_other_light_ends_like_the_face(self):
        """A patch on the chest stands for a hand that the screen misses."""
        picture = room(on_person=0.8 * SCREEN)
        picture[450:530, 420:540] = 0.7 * room()[255:295, 410:445].mean((0, 1))
        after = still(picture)
        self.assertGreater(cheeks(after)[2], cheeks(picture)[2] + 8)
        self.assertLess(color_error(around(after, 480, 490),
                                    around(picture, 480, 490)), 10)

    def test_a_white_shirt_does_not_get_the_colour_of_skin(self):
        picture = room(on_person=0.55 * SCREEN, shirt=(400, 400, 400))
        after = still(picture)
        self.assertGreater(cheeks(after)[2], cheeks(picture)[2] + 8)
        self.assertLess(color_error(around(after, 480, 500),
                                    around(picture, 480, 500)), 5)

    def test_grey_clothes_stay_grey_when_a_pale_face_gets_colour(self):
        """As when glare has washed the colour out of a picture."""
        good = room(on_person=0.8, shirt=(110, 110, 110))
        grey = cv2.cvtColor(good, cv2.COLOR_BGR2GRAY)[..., None]
        picture = relit(grey + 0.4 * (good * 1.0 - grey), 1)
        after = still(picture)
        self.assertGreater(chroma(cheeks(after)), chroma(cheeks(picture)) + 3)
        self.assertLess(chroma(around(after, 480, 500)), 1.5)

    def test_no_correction_is_strong_enough_to_show_the_outline(self):
        picture = room(on_person=(1.2, 0.6, 0.3))
        self.assertTrue(
            15 < color_error(cheeks(still(picture)), cheeks(picture)) < 38)

    def test_black_and_white_gets_no_colour(self):
        grey = cv2.cvtColor(HOPPER.draw(HOPPER.place()), cv2.COLOR_BGR2GRAY)
        after = still(cv2.merge([grey // 2] * 3))
        self.assertGreater(after.mean(), 0.7 * grey.mean())
        self.assertLessEqual(np.ptp(after, 2).max(), 1)

    def test_a_toned_photo_with_a_logo_has_no_cast(self):
        grey = cv2.cvtColor(room(), cv2.COLOR_BGR2GRAY)[..., None]
        for tone in (0.95, 1, 1.03), (1.08, 1, 0.94):
            photo = relit(grey, tone)
            photo[10:60, 20:120] = 30, 30, 220
            self.assertLess(color_error(cheeks(still(photo)), cheeks(photo)),
                            1.5)

    def test_a_cloth_mask_is_no_cast(self):
        picture = cv2.fillPoly(
            COLLINS.draw(COLLINS.place()),
            [np.int32([(392, 268), (480, 256), (570, 272), (548, 345),
                       (480, 385), (412, 342)])], (225, 190, 140))
        self.assertLess(math.dist(around(still(picture), 484, 192),
                                  around(picture, 484, 192)), 2)

    def test_vyuy_has_its_colours_in_order(self):
        picture = room(on_person=0.6 * SCREEN)
        self.assertLess(color_error(*(cheeks(still(picture, layout=layout))
                                      for layout in ("VYUY", "YUY2"))), 1.5)


class Overruling(unittest.TestCase):
    def test_exposure_is_in_stops(self):
        picture = relit(room(), 0.45)
        for layout in "I420", "BGRx", "P010_10LE", "ARGB64":
            for stops in -2, -0.5, 1, 2:
                after = still(picture, f"{LIGHT} light=0 exposure={stops}",
                              layout=layout)
                self.assertAlmostEqual(
                    2.2 * math.log2(after[WALL].mean() / still(
                        picture, "identity", layout=layout)[WALL].mean()),
                    stops, delta=0.12)

    def test_exposure_adds_to_light_and_does_not_clip(self):
        dim = relit(room(), TWO_STOPS)
        less, usual, more = (still(dim, f"{LIGHT} exposure={stops}")
                             for stops in (-1, 0, 2))
        self.assertLess(cheeks(less)[0], cheeks(usual)[0] - 10)
        self.assertGreater(cheeks(more)[0], cheeks(usual)[0] + 3)
        self.assertLess(more[CARD].mean(), 245)

    def test_warmth(self):
        picture = room()
        for light in 0, 1:
            cool, warm = (mean_of(still(
                picture, f"{LIGHT} light={light} warmth={warmth}"), WALL)
                for warmth in (-1, 1))
            self.assertTrue(-17 < cool[2] < -8 and 8 < warm[2] < 17)
            self.assertAlmostEqual(cool[0], warm[0], delta=2)


if __name__ == "__main__":
    main()
