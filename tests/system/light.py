# SPDX-License-Identifier: LGPL-2.1-or-later
"""How much brighter the correction of light makes a still."""

import math
import unittest

import cv2
import numpy as np

from clips import Gst, luma, play, to_i420
from people import COLLINS, HOPPER, ROOM, SIZE
from rooms import (CARD, DARK_SKIN, LIGHT, TWO_STOPS, WALL, around, cheeks,
                   corrected, gains_of, lab, mean_of, outline, relit, room,
                   still, with_darker_skin)
from support import main


def rise(picture, **stream):
    """Of the lightness of the cheeks."""
    return cheeks(still(picture, **stream))[0] - cheeks(picture)[0]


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
            self.assertLess(after - before, 2)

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
        self.assertLess(gains_of([relit(ROOM, 0.22)], np.s_[:])[0], 1.5)

    def test_haze_is_taken_out_only_in_part(self):
        hazy = relit(room() * 0.22 + 62, 1)
        self.assertGreater(around(still(hazy), 60, 480)[0], 24)

    def test_haze_is_taken_out_of_a_picture_that_is_exposed(self):
        hazy = relit(room(190, None, 0.45) * 0.65 + 62, 1)
        after = still(hazy)
        self.assertLess(around(after, 60, 480)[0],
                        around(hazy, 60, 480)[0] - 4)
        self.assertAlmostEqual(mean_of(after, CARD)[0],
                               mean_of(hazy, CARD)[0], delta=1.5)


class Evidence(unittest.TestCase):
    """What tells dark skin from dim light."""

    def test_lit_highlights_need_no_white(self):
        self.assertLess(rise(room(120, None, 1.06 * np.array(DARK_SKIN))),
                        0.5)

    def test_a_white_card_shows_good_light(self):
        for wall in 175, 110:
            picture = room(wall, 225, 0.8 * np.array(DARK_SKIN))
            self.assertLess(rise(picture), 5, wall)
        self.assertGreater(rise(room(110, None, 0.55)), 15)

    def test_a_picture_that_is_exposed_needs_no_white(self):
        """The skin is matte, and only the picture's mean shows good light."""
        for wall in 160, 170, 185:
            picture = room(wall, None, 0.7 * np.array(DARK_SKIN),
                           shirt=(330, 270, 230))
            self.assertLess(rise(picture), 4, wall)
            self.assertLess(gains_of([picture], WALL)[0], 1.01, wall)
            self.assertGreater(rise(relit(picture, TWO_STOPS)), 8, wall)

    def test_a_gleam_shows_good_light(self):
        matte = room(150, 180, 0.65 * np.array(DARK_SKIN))
        gleaming = cv2.circle(matte.copy(), (484, 195), 11, (205,) * 3, -1)
        self.assertGreater(rise(matte), 2)
        self.assertLess(rise(gleaming), 0.5)

    def test_skin_that_may_be_dark_is_lifted_less(self):
        dim = relit(room(175, 190, (0.36, 0.5, 0.6)), 0.55)
        dim[180:202, 474:496] += 50
        self.assertTrue(1.3 < gains_of([dim], WALL)[0] < 1.85)

    def test_a_white_shirt_shows_good_light_even_if_clipped(self):
        self.assertLess(rise(room(100, None, 0.55, shirt=470)), 11)

    def test_a_lamp_and_its_glow_are_no_white(self):
        dim = relit(room(), TWO_STOPS)
        glow = np.zeros(SIZE[::-1])
        glow[40:130, 40:130] = 400
        lamp = relit(dim + cv2.blur(glow, (13, 13))[..., None], 1)
        self.assertAlmostEqual(rise(lamp), rise(dim), delta=3)

    def test_a_face_in_flat_light_is_not_raised_far(self):
        picture = room(190, on_person=0.55)
        flat = np.minimum(picture, (88, 90, 104)) * outline()
        picture = relit(flat + picture * (1 - outline()), 1)
        self.assertTrue(47 < cheeks(still(picture))[0] < 52)

    def test_a_photo_on_the_wall_has_no_say(self):
        dim = relit(room(), TWO_STOPS)
        hung = dim.copy()
        hung[150:330, 60:210] = relit(COLLINS.draw(COLLINS.place(
            135, 240, 85))[150:330, 60:210], 0.72)
        self.assertGreater(rise(hung), 0.55 * rise(dim))

    def test_the_best_lit_of_two_faces_sets_the_gain(self):
        for dim, lit in (250, 700), (700, 250):
            both = np.where(outline(lit), room(100, None, 0.68, x=lit),
                            room(100, None, 0.45, x=dim))
            self.assertAlmostEqual(gains_of([both])[0], 1, delta=0.02)

    def test_the_gain_has_a_limit(self):
        self.assertTrue(2.4 < gains_of([relit(room(), 0.2)], WALL)[0] < 2.8)
        gain = gains_of([room(on_person=0.12)], np.s_[262:282, 414:434])[0]
        self.assertTrue(2.5 < gain < 3.7, gain)


class AgainstTheLight(unittest.TestCase):
    def test_the_person_is_lit_and_the_room_is_not(self):
        """There is no halo either, whichever way up the frame is stored."""
        good, picture = room(), room(225, None, 0.39)[:536]
        for turns, tag in enumerate((0, 90, 180, 270)):
            after = np.rot90(still(
                np.ascontiguousarray(np.rot90(picture, turns)),
                before=f'taginject tags="image-orientation=rotate-{tag}"'),
                -turns)
            self.assertLess(cheeks(good)[0] - cheeks(after)[0],
                            0.48 * (cheeks(good)[0] - cheeks(picture)[0]))
            wall = cv2.erode(np.uint8(outline() == 0), np.ones((9, 9))) == 1
            self.assertLess(
                (lab(after) - lab(picture))[wall[:536]][:, 0].max(), 4)

    def test_an_upright_frame(self):
        picture = np.ascontiguousarray(room(225, None, 0.39)[:, 328:632])
        after = still(picture)
        self.assertGreater(around(after, 96, 272)[0],
                           around(picture, 96, 272)[0] + 20)
        self.assertLess(abs(after * 1.0 - picture)[:50].mean(), 12)

    def test_a_person_with_no_face_to_see(self):
        picture = room(225, None, 0.3)
        picture[190:350, 400:560] = cv2.blur(picture, (90, 90))[190:350,
                                                                400:560]
        after = still(picture)
        self.assertGreater(around(after, 480, 500)[0],
                           around(picture, 480, 500)[0] + 4)
        self.assertLess(abs(after * 1.0 - picture)[WALL].mean(), 2)


class NotLight(unittest.TestCase):
    def test_a_caption(self):
        dim = relit(room(), TWO_STOPS)
        titled = cv2.putText(dim.copy(), "Can everyone hear me now?",
                             (180, 510), 0, 1.4, (235,) * 3, 3, cv2.LINE_AA)
        self.assertAlmostEqual(rise(titled), rise(dim), delta=2)

    def test_bars_beside_a_hazy_picture(self):
        hazy = relit(room() * 0.4 + 40, 1)
        (alone,) = corrected([hazy])
        self.assertLess(around(alone, 60, 480)[0], 22)
        for across, down in (120, 0), (0, 60):
            padded = np.pad(hazy, ((down,) * 2, (across,) * 2, (0, 0)))
            after = still(padded)
            self.assertAlmostEqual(around(after, 60 + across, 480 + down)[0],
                                   around(alone, 60, 480)[0], delta=2)
            self.assertEqual(after[:30, :30].max(), 0)

    def test_what_is_transparent(self):
        alpha = np.uint8(255 * (outline() > 0))
        results = []
        for hidden in 0, 215:
            pixels = np.dstack([np.where(alpha, relit(room(), 0.4),
                                         np.uint8(hidden)), alpha])
            pipeline = Gst.parse_launch(
                "appsrc name=in caps=video/x-raw,format=BGRA,width=960,"
                f"height=540 ! {LIGHT} ! appsink name=out")
            pipeline.set_state(Gst.State.PLAYING)
            pipeline.get_by_name("in").emit(
                "push-buffer", Gst.Buffer.new_wrapped(pixels.tobytes()))
            out = pipeline.get_by_name("out").emit("pull-sample").get_buffer()
            results.append(cheeks(np.frombuffer(out.extract_dup(
                0, pixels.size), np.uint8).reshape(pixels.shape)[..., :3])[0])
            pipeline.set_state(Gst.State.NULL)
        self.assertGreater(results[0], cheeks(relit(room(), 0.4))[0] + 10)
        self.assertAlmostEqual(*results, delta=1.5)

    def test_a_portrait_on_a_slide(self):
        slide = np.full_like(ROOM, 40)
        cv2.putText(slide, "Our plans", (30, 90), 0, 2, (150,) * 3, 3)
        slide[150:490, 480:930] = cv2.resize(
            relit(room(), 0.55)[:, 120:840], (450, 340))
        frame = to_i420(slide)
        self.assertTrue(np.array_equal(play(LIGHT, [frame])[0], frame))

    def test_a_plain_backdrop_is_no_slide(self):
        picture = relit(np.where(outline(), room(), 200), TWO_STOPS)
        picture[:, :8] = 0
        self.assertGreater(rise(picture), 20)

    def test_a_wall_that_a_codec_flattened_is_no_slide(self):
        steps = np.arange(960) // 24 * 2 + 30
        picture = np.uint8(np.broadcast_to(steps[None, :, None], ROOM.shape))
        self.assertGreater(mean_of(still(picture), WALL)[0],
                           mean_of(picture, WALL)[0] + 3)


if __name__ == "__main__":
    main()
