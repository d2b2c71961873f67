# SPDX-License-Identifier: LGPL-2.1-or-later
"""faces=true and the portrait preset, on two real portraits that are moved
along known paths."""

import math
import unittest

import cv2
import numpy as np

from clips import Player, luma, play, to_i420
from people import COLLINS, HOPPER, PORTRAIT, ROOM, SIZE, at, masks_of, noisy
from support import main

WITHOUT_SHAPE = ("bilateralo1 faces=true quality=fast color-mode=channels "
                 "adaptive=true sigma-s=6 sigma-r=26 texture=0.85")


def crowd(*people, size=SIZE):
    """Heads of (person, x, y, width), and where the skin of each is."""
    picture = np.full((*size[::-1], 3), (90, 100, 110), np.uint8)
    places = []
    for person, x, y, width in people:
        matrix = person.place(x, y, width)
        head = np.s_[max(y - width, 0):y + width,
                     max(x - width * 4 // 5, 0):x + width * 4 // 5]
        picture[head] = person.draw(matrix, size)[head]
        places.append((matrix, person.skin))
    return picture, places


def kept(person, width, pattern_of):
    """The share of a pattern on the cheeks that comes through."""
    matrix = person.place(width=width)
    plain = to_i420(person.draw(matrix))
    spots = np.zeros(luma(plain).shape)
    for point in person.skin[:2]:
        x, y = matrix @ (*point, 1)
        spots[round(y), round(x)] = 1
    marked = plain.copy()
    luma(marked)[:] = np.rint(luma(plain) * (1 + pattern_of(spots)))
    before, after = (luma(play(PORTRAIT, [each])[0]) * 1.0
                     for each in (plain, marked))
    added = luma(marked) * 1.0 - luma(plain)
    return ((after - before) * added).sum() / (added * added).sum()


class Faces(unittest.TestCase):
    def assert_parts(self, person, mask, matrix):
        self.assertGreater(min(at(mask, matrix, person.skin)), 0.85)
        self.assertLess(max(at(mask, matrix, person.other)), 0.15)

    def test_parts_in_any_light_and_pose(self):
        for person in COLLINS, HOPPER:
            for light, width, degrees in (
                    ((1, 1, 1), 200, 0), ((1.15, 1, 0.85), 240, 25),
                    ((0.85, 1, 1.1), 120, -25), ((0.2, 0.25, 0.33), 200, 0)):
                matrix = person.place(width=width, degrees=degrees)
                picture = cv2.multiply(person.draw(matrix), (*light, 0))
                self.assert_parts(person, masks_of([picture])[0], matrix)

    def test_formats(self):
        matrix = COLLINS.place()
        for layout in "GRAY8", "GRAY16_LE", "YUY2", "BGRx", "RGB", "P010_10LE":
            self.assert_parts(COLLINS, masks_of(
                [COLLINS.draw(matrix)], layout=layout)[0], matrix)

    def test_a_mug_is_left_out(self):
        matrix = COLLINS.place()
        picture = COLLINS.draw(matrix)
        cv2.rectangle(picture, (490, 290), (570, 400), (225, 215, 205), -1)
        (mask,) = masks_of([picture])
        self.assertLess(mask[305:390, 505:560].max(), 0.1)
        self.assertGreater(at(mask, matrix, COLLINS.skin)[0], 0.85)

    def test_four_faces(self):
        picture = np.zeros((*SIZE[::-1], 3), np.uint8)
        places = []
        for i, person in enumerate((COLLINS, HOPPER) * 2):
            matrix = person.place(120 + 240 * i, 200 + 40 * i, 130)
            columns = np.s_[:, 240 * i:240 * (i + 1)]
            picture[columns] = person.draw(matrix)[columns]
            places.append((matrix, person.skin))
        for mask in (masks_of([picture])[0],
                     masks_of([ROOM] + [picture] * 25)[-1]):
            for place in places:
                self.assertGreater(min(at(mask, *place)), 0.8)

    def test_orientation_tags(self):
        """The frames are stored so that videoflip would set them upright."""
        matrix = COLLINS.place(300, 300)
        for tag in (f"{flip}rotate-{degrees}" for flip in ("", "flip-")
                    for degrees in (0, 90, 180, 270)):
            tagged = f'taginject tags="image-orientation={tag}"'
            upright = f"{tagged} ! videoflip video-direction=auto"
            stored = [np.rot90(COLLINS.draw(matrix, (640, 640))[:, ::flip], n)
                      for flip in (1, -1) for n in range(4)]
            (picture,) = [each for each in stored if cv2.PSNR(
                play("identity", [to_i420(each)], before=upright)[0],
                to_i420(stored[0])) > 40]
            # The second is upright already, but may still have the tag.
            for steps in (dict(before=tagged, after=upright),
                          dict(before=upright)):
                self.assert_parts(
                    COLLINS, masks_of([picture], **steps)[0], matrix)

    def test_pixels_that_are_not_square(self):
        matrix = COLLINS.place(degrees=15)
        for width, height, aspect in (480, 540, "2/1"), (960, 300, "5/9"):
            stored = cv2.resize(COLLINS.draw(matrix), (width, height),
                                interpolation=cv2.INTER_AREA)
            for mask in masks_of([stored] * 12, aspect=aspect)[::11]:
                self.assert_parts(COLLINS, cv2.resize(mask, SIZE), matrix)

    def test_a_cloth_mask_is_left_out(self):
        matrix = COLLINS.place()
        cloth = np.int32([(392, 268), (480, 256), (570, 272), (548, 345),
                          (480, 385), (412, 342)])
        for color in (225, 190, 140), (235, 235, 235), (30, 30, 30):
            picture = cv2.fillPoly(COLLINS.draw(matrix), [cloth], color)
            (mask,) = masks_of([picture])
            self.assertLess(mask[285:340, 425:535].mean(), 0.1, color)
            self.assertGreater(at(mask, matrix, COLLINS.skin)[2], 0.7, color)

    def test_the_largest_faces_win(self):
        photos = [(COLLINS, x, y, 95) for x in (100, 860) for y in (130, 400)]
        before, _ = crowd(*photos)
        after, (*small, large) = crowd(*photos, (HOPPER, 480, 270, 230))
        masks = masks_of([before] * 20 + [after] * 30)
        for mask, smoothed in (masks[19], 4), (masks[-1], 3):
            self.assertEqual(sum(at(mask, *place)[0] > 0.8 for place in small),
                             smoothed)
        for mask in masks[-1], masks_of([after])[0]:
            self.assertGreater(min(at(mask, *large)), 0.8)

    def test_small_faces(self):
        for size, *people in (
                (SIZE, (HOPPER, 280, 270, 220), (COLLINS, 830, 200, 82)),
                ((544, 960), (COLLINS, 400, 300, 46)),
                ((544, 960), (COLLINS, 130, 750, 46))):
            picture, places = crowd(*people, size=size)
            (mask,) = masks_of([picture])
            for place in places:
                self.assertGreater(at(mask, *place)[0], 0.5, people)

    def test_slow_frames_without_times(self):
        matrix = COLLINS.place()
        for wait in 1, 2, 3:
            masks = masks_of([ROOM] * wait + [COLLINS.draw(matrix)] * 3,
                             rate=5, stamped=False)
            self.assertGreater(at(masks[-1], matrix, COLLINS.skin)[0], 0.9)

    def test_a_moving_blend_keeps_the_tracking(self):
        frames = [to_i420(HOPPER.draw(HOPPER.place(400 + 9 * i)))
                  for i in range(12)]
        with Player(PORTRAIT, *SIZE) as player:
            for i, frame in enumerate(frames):
                player.element.set_property("blend", 0.05 * (i + 1))
                last = player(frame)
        self.assertTrue(np.array_equal(
            last, play(f"{PORTRAIT} blend=0.6", frames)[-1]))

    def test_keeps_the_shape(self):
        """The shading that is 1.3 to 2.6% of the face's width across, where
        the mask is strong."""
        def shading(frame):
            return np.subtract(*(
                cv2.GaussianBlur(np.float32(luma(frame)), (0, 0), sigma)
                for sigma in (3.9, 7.8)))[skin]

        for person in COLLINS, HOPPER:
            picture = person.draw(person.place(width=300))
            skin, frame = masks_of([picture])[0] > 0.8, to_i420(picture)
            own = shading(frame)
            flat, shaped = (
                shading(play(description, [frame])[0]) @ own / (own @ own)
                for description in (WITHOUT_SHAPE, PORTRAIT))
            self.assertGreater(shaped, 0.88)
            self.assertLess(flat, shaped - 0.1)

    def test_no_face_changes_nothing(self):
        frames = [to_i420(ROOM)] * 30
        self.assertTrue(np.array_equal(play(PORTRAIT, frames), frames))

    def assert_follows(self, person, path):
        """Each mask is taken back to the first pose, and aligned there."""
        matrices = [person.place(*step) for step in path]
        masks = masks_of([noisy(person.draw(matrix), i)
                          for i, matrix in enumerate(matrices)])
        x, y, width = (int(each) for each in path[0][:3])
        face = np.s_[y - width * 2 // 3:y + width * 2 // 3,
                     x - width * 2 // 3:x + width * 2 // 3]
        first = np.float32(masks[0][face])
        for matrix, mask in zip(matrices, masks):
            back = matrices[0] @ np.vstack(
                [cv2.invertAffineTransform(matrix), (0, 0, 1)])
            found = cv2.findTransformECC(
                first, np.float32(cv2.warpAffine(mask, back, SIZE)[face]),
                np.eye(2, 3, dtype=np.float32), cv2.MOTION_EUCLIDEAN,
                (cv2.TERM_CRITERIA_COUNT, 20, 0), None, 5)[1]
            middle = np.array(first.shape) / 2
            self.assertLess(math.dist(found @ (*middle, 1), middle),
                            0.03 * width)
            self.assertGreater(min(at(mask, matrix, person.skin)), 0.8)

    def test_follows_moving_turning_and_scaling(self):
        for person in COLLINS, HOPPER:
            self.assert_follows(person, [
                (480 + 150 * math.sin(i / 8), 270 + 40 * math.sin(i / 5),
                 180 + 50 * math.sin(i / 9), 25 * math.sin(i / 7))
                for i in range(45)])

    def test_follows_a_quarter_of_its_width_a_frame(self):
        steps = np.cumsum([0, 0, 0] + [1] * 6 + [-1] * 12 + [0, 1, -1, 1, 0])
        for person in COLLINS, HOPPER:
            self.assert_follows(person, [(480 + 45 * step, 270, 180, 0)
                                         for step in steps])

    def test_no_flicker(self):
        picture = COLLINS.draw(COLLINS.place())
        masks = np.array(masks_of([noisy(picture, i) for i in range(30)]))
        on_face = masks.max(0) > 0.1
        self.assertLess(abs(np.diff(masks, axis=0))[:, on_face].mean(1).max(),
                        0.03)

    def test_fades_in_and_out(self):
        matrix = COLLINS.place()
        there = ROOM.copy()
        there[90:420, 350:610] = COLLINS.draw(matrix)[90:420, 350:610]
        for wait in range(1, 14, 2):
            cheek = [at(mask, matrix, COLLINS.skin)[0] for mask in masks_of(
                [ROOM] * wait + [there] * 22 + [ROOM] * 10)]
            self.assertGreater(cheek[wait + 14], 0.1)
            self.assertGreater(cheek[wait + 21], 0.9)
            self.assertLess(np.diff(cheek).max(), 0.25)
            self.assertEqual(cheek[-1], 0)

    def test_a_cut_needs_no_fade(self):
        matrix = COLLINS.place()
        masks = masks_of([ROOM] * 3 + [COLLINS.draw(matrix)] * 9 + [ROOM])
        self.assert_parts(COLLINS, masks[3], matrix)
        self.assertEqual(masks[-1].max(), 0)

    def test_a_silhouette(self):
        picture = COLLINS.draw(COLLINS.place())
        head = cv2.ellipse(np.zeros(SIZE[::-1], np.uint8), (480, 250),
                           (120, 170), 0, 0, 360, 1, -1)[..., None]
        (mask,) = masks_of([np.uint8(np.where(head, picture * 0.045, 250))])
        self.assertGreater(at(mask, COLLINS.place(), COLLINS.skin)[0], 0.5)

    def test_a_nearly_black_picture(self):
        matrix = HOPPER.place()
        (mask,) = masks_of([np.uint8(HOPPER.draw(matrix) * (0.1, 0.03, 0.02))])
        self.assertGreater(at(mask, matrix, HOPPER.skin)[0], 0.5)

    def test_what_is_on_the_forehead(self):
        """Only what skin surrounds, or is only redder, counts as skin."""
        for gains, size, is_skin in (
                ((0.3, 0.3, 0.3), 30, False), ((0.5, 1, 0.9), 4, True),
                ((0.93, 0.93, 1.07), 30, True)):
            picture = COLLINS.draw(COLLINS.place())
            picture[150:215, 430:540] = picture[195:205, 470:490].mean((0, 1))
            part = np.s_[185 - min(size, 22):185 + min(size, 22),
                         484 - size:484 + size]
            picture[part] = np.clip(picture[part] * gains, 0, 255)
            self.assertEqual(masks_of([picture])[0][188, 484] > 0.7, is_skin,
                             gains)

    def test_a_red_blotch_is_skin(self):
        picture = COLLINS.draw(COLLINS.place())
        blotch = cv2.circle(np.zeros(SIZE[::-1]), (425, 280), 22, 1, -1) == 1
        picture[blotch] = np.minimum(picture[blotch] * (0.72, 0.7, 1.05), 255)
        self.assertGreater(masks_of([picture])[0][280, 425], 0.8)

    def test_two_of_a_size_do_not_take_turns(self):
        places = [(COLLINS, x, y, 100) for x in (110, 850) for y in (130, 400)]
        first, spots = crowd(*places)
        second, _ = crowd(*places, (COLLINS, 480, 270, 108))
        last = masks_of([first] * 5 + [second] * 50)[5:]
        for spot in spots:
            self.assertGreater(min(at(mask, *spot)[0] for mask in last), 0.7)

    def test_fair_hair_beyond_a_hairline_is_left_out(self):
        """The hair has the forehead's colour, and a shadow at its edge."""
        matrix = COLLINS.place()
        picture = COLLINS.draw(matrix)
        picture[110:205, 400:560] = picture[195:205, 470:490].mean((0, 1))
        picture[172:182, 380:580] //= 3
        (mask,) = masks_of([picture])
        self.assertLess(mask[135:160, 455:505].mean(), 0.15)

    def test_same_at_any_thread_count(self):
        frames = [to_i420(HOPPER.draw(HOPPER.place(400 + 9 * i)))
                  for i in range(15)]
        one, three = (play(f"{PORTRAIT} n-threads={n}", frames)
                      for n in (1, 3))
        self.assertFalse(np.array_equal(one, frames))
        self.assertTrue(np.array_equal(one, three))

    def test_keeps_pores_and_takes_blemishes_at_any_size(self):
        def pores(spots):
            noise = np.random.default_rng(1).normal(0, 0.02, spots.shape)
            return ((noise - cv2.GaussianBlur(noise, (0, 0), 1))
                    * cv2.dilate(spots, np.ones((25, 25))))

        def blemish(sigma):
            def pattern(spots):
                blurred = cv2.GaussianBlur(spots, (0, 0), sigma)
                return -0.1 * blurred / blurred.max()
            return pattern

        self.assertGreater(kept(COLLINS, 300, pores), 0.8)
        shares = [kept(COLLINS, width, blemish(width / 100))
                  for width in (200, 300, 400)]
        self.assertLess(max(shares), 0.5)
        self.assertLess(np.ptp(shares), 0.12)

    def test_never_lightens(self):
        for person in COLLINS, HOPPER:
            for light in 1, 0.35:
                picture = np.uint8(person.draw(person.place()) * light)
                change = (luma(play(PORTRAIT, [to_i420(picture)])[0]) * 1.0
                          - luma(to_i420(picture)))
                self.assertLess(
                    abs(change[masks_of([picture])[0] > 0.5].mean()), 0.5)

    def test_blend_on_the_command_line(self):
        frame = to_i420(COLLINS.draw(COLLINS.place()))
        whole, half = (abs(play(PORTRAIT + more, [frame])[0] * 1.0 - frame)
                       for more in ("", " blend=0.5"))
        self.assertAlmostEqual(half[whole > 3].sum() / whole[whole > 3].sum(),
                               0.5, delta=0.05)


if __name__ == "__main__":
    main()
