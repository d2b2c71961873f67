# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the portrait preset does to the flaws of skin, and faces in coloured
light. The flaws are real where the two portraits have them, or else drawn."""

import unittest

import cv2
import numpy as np

from clips import luma, play, to_i420
from marks import COLUMNS, ROWS, blob, lit
from people import COLLINS, HOPPER, PORTRAIT, SIZE, at, masks_of
from support import main

WIDTH = 280
# Gains for blue, green and red.
SCREEN, LAMP = (1.3, 0.85, 0.7), (0.8, 0.95, 1.1)


def portrait(person=COLLINS):
    """A picture, and a function from the photo's points to the picture's."""
    matrix = person.place(width=WIDTH)
    return person.draw(matrix), lambda *point: matrix @ (*point, 1)


def share_left(plain, marked, **stream):
    """Of what was drawn on a picture, in all components, as it stands out from
    its surroundings."""
    frames = to_i420(plain), to_i420(marked)
    before, after = (play(PORTRAIT, [each], **stream)[0] * 1.0
                     for each in frames)
    added = frames[1] * 1.0 - frames[0]
    contrast = added - cv2.GaussianBlur(added, (0, 0), WIDTH / 25)
    return ((after - before) * contrast).sum() / (added * contrast).sum()


def band_left(picture, fine, coarse, where):
    """Of the luma between two blurs, which are shares of the face's width."""
    frame = to_i420(picture)
    before, after = (
        np.subtract(*(cv2.GaussianBlur(np.float32(luma(each)), (0, 0),
                                       share * WIDTH)
                      for share in (fine, coarse)))[where]
        for each in (frame, play(PORTRAIT, [frame])[0]))
    return before @ after / (before @ before)


class Flaws(unittest.TestCase):
    def test_broad_spots_on_any_tone(self):
        picture, place = portrait()
        for tone in (1, 1, 1), (0.3, 0.36, 0.45):
            plain = lit(picture, tone)
            for depths in (0.15, 0.25, 0.03), (0.22, 0.2, 0.16):
                marked = lit(plain, 1 - blob(place(197, 121), 5) * depths)
                self.assertLess(share_left(plain, marked), 0.42, tone)

    def test_spots_in_any_format(self):
        plain, place = portrait()
        marked = lit(plain, 1 - blob(place(197, 121), 5) * (0.2, 0.25, 0.12))
        for layout in "NV12", "YUY2", "Y444", "BGRx", "RGB", "P010_10LE":
            self.assertLess(share_left(plain, marked, layout=layout), 0.42,
                            layout)
        plain, marked = (cv2.merge([each[..., 1]] * 3)
                         for each in (plain, marked))
        for layout in "GRAY8", "GRAY16_LE":
            self.assertLess(share_left(plain, marked, layout=layout), 0.42,
                            layout)

    def test_real_wrinkles_soften_and_the_nose_stays(self):
        picture, place = portrait(HOPPER)
        bag, nose = (blob(place(*point), 20, 12)[..., 0] > 0.5
                     for point in ((310, 206), (266, 243)))
        for tone in (1, 1, 1), (0.3, 0.36, 0.45):
            left = band_left(lit(picture, tone), 0.003, 0.012, bag)
            self.assertTrue(0.4 < left < 0.7, left)
            self.assertGreater(
                band_left(lit(picture, tone), 0.013, 0.026, nose), 0.92)

    def test_shallow_wrinkles_do_not_vanish(self):
        matrix = COLLINS.place(width=350)
        plain = COLLINS.draw(matrix)
        forehead = blob(matrix @ (222, 80, 1), 30, 10)
        for period in 8, 10:
            lines = 0.03 * np.sin(2 * np.pi * ROWS / period)[..., None]
            self.assertGreater(
                share_left(plain, lit(plain, 1 + forehead * lines)), 0.64)

    def test_a_thin_gold_rim_stays(self):
        plain, place = portrait()
        rim = np.zeros(SIZE[::-1], np.uint8)
        for eye in (203, 104), (247, 106):
            cv2.ellipse(rim, np.int32(place(*eye)).tolist(), (50, 44), 0, 40,
                        140, 255, 2, cv2.LINE_AA)
        plain = lit(plain, 0.8)
        marked = lit(plain, 1 + rim[..., None] / 255 * (0.15, 0.22, 0.2))
        for layout in "I420", "AYUV64":
            self.assertGreater(share_left(plain, marked, layout=layout), 0.85)

    def test_a_faint_jaw_line_stays(self):
        plain, place = portrait()
        x, y = np.int32(place(222, 171))
        plain[y - 30:y + 50, x - 60:x + 60] = plain[y - 40, x - 30]
        marked = lit(plain, 1 - 0.06 * blob((x, y), 8, 3))
        self.assertGreater(share_left(plain, marked), 0.6)

    def test_freckles_fade_evenly(self):
        plain, place = portrait()
        grain = cv2.GaussianBlur(np.random.default_rng(1).normal(
            0, 1, ROWS.shape), (0, 0), 1.6)[..., None]
        grain *= 0.03 / grain.std()
        # The forehead, a cheek, and each side of the nose.
        shares = [share_left(plain, lit(plain, 1 + grain * (
            blob(place(*point), 10) > 0.5)))
            for point in ((222, 92), (198, 120), (216, 116), (233, 117))]
        self.assertLess(np.ptp(shares), 0.4, shares)

    def test_shadows_under_the_eyes(self):
        plain, place = portrait()
        shadows = blob(place(203, 111), 20, 8) + blob(place(247, 113), 20, 8)
        left = share_left(plain, lit(plain, 1 - 0.14 * shadows))
        self.assertTrue(0.4 < left < 0.8, left)

    def test_shine(self):
        picture, place = portrait()
        plain = lit(picture, (0.3, 0.36, 0.45))
        shine = 50 * blob(place(198, 120), 13)
        left = share_left(plain, np.uint8(plain + shine))
        self.assertTrue(0.5 < left < 0.85, left)

    def test_thin_glasses_keep_their_colour(self):
        plain, place = portrait()
        for color in (40, 40, 190), (170, 90, 40), (30, 30, 30):
            marked = plain.copy()
            for eye in (203, 104), (247, 106):
                cv2.ellipse(marked, np.int32(place(*eye)).tolist(), (50, 44),
                            0, 0, 360, color, 2, cv2.LINE_AA)
            self.assertGreater(share_left(plain, marked), 0.9, color)

    def test_same_at_any_thread_count_in_any_mode(self):
        frame = to_i420(portrait(HOPPER)[0])
        fields = "capssetter caps=video/x-raw,interlace-mode=interleaved"
        whole = fields.replace("interleaved", "progressive")
        for settings, stream in (
                ("color-mode=color", {}),
                ("color-mode=luma-guided", dict(layout="YUY2")),
                ("color-mode=luma", dict(layout="BGRx")),
                ("color-mode=channels iterations=2 sigma-s=1", {}),
                ("color-mode=channels", dict(before=fields, after=whole))):
            one, five = (play(
                f"bilateralo1 faces=true shape=1 texture=0.85 {settings} "
                f"n-threads={n}", [frame], **stream)[0] for n in (1, 5))
            self.assertTrue(np.array_equal(one, five), settings)
            self.assertTrue(30 < cv2.PSNR(one, frame) < 60, settings)


class Light(unittest.TestCase):
    def assert_cheeks(self, person, pictures):
        for mask in masks_of(pictures):
            self.assertGreater(
                min(at(mask, person.place(), person.skin[:2])), 0.8)

    def test_a_light_on_each_cheek(self):
        share = np.clip((COLUMNS - 430) / 100, 0, 1)[..., None]
        for person in COLLINS, HOPPER:
            for left, right in (SCREEN, LAMP), (LAMP, SCREEN):
                self.assert_cheeks(person, [lit(
                    person.draw(person.place()),
                    (1 - share) * left + share * right)])

    def test_two_lights_that_meet_beside_the_nose(self):
        """Only the forehead shows that both cheeks are skin."""
        share = np.clip((COLUMNS - 497) / 12, 0, 1)[..., None]
        self.assert_cheeks(COLLINS, [lit(
            COLLINS.draw(COLLINS.place()),
            (1 - share) * LAMP + share * SCREEN)])

    def test_a_cloth_that_sits_askew_is_no_second_light(self):
        cloth = ((ROWS > 250 + 25 * (480 - COLUMNS) / 90) & (ROWS < 385)
                 & (abs(COLUMNS - 480) < 100))
        (mask,) = masks_of([np.uint8(np.where(
            cloth[..., None], (225, 190, 140),
            COLLINS.draw(COLLINS.place())))])
        self.assertLess(mask[cloth].mean(), 0.2)

    def test_hair_over_one_side_is_no_second_light(self):
        picture = HOPPER.draw(HOPPER.place())
        strands = 1 + 0.35 * np.sign(np.sin(np.arange(115) * 0.6))[:, None]
        picture[150:370, 485:600] = lit(picture[150:370, 485:600],
                                        strands * (1.5, 1.1, 0.7))
        self.assertLess(masks_of([picture])[0][265:295, 520:550].mean(), 0.2)

    def test_a_strong_cast(self):
        for person in COLLINS, HOPPER:
            for light in (1.5, 0.6, 0.2), (0.25, 1.1, 0.25), (1.4, 0.25, 0.5):
                self.assert_cheeks(
                    person, [lit(person.draw(person.place()), light)])

    def test_a_jump_of_white_balance_or_exposure(self):
        for person in COLLINS, HOPPER:
            picture = person.draw(person.place())
            for light in (1.3, 1, 0.7), (0.3, 0.3, 0.3):
                self.assert_cheeks(person, [picture] * 3
                                   + [lit(picture, light)] * 4 + [picture] * 3)


if __name__ == "__main__":
    main()
