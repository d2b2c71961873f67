# SPDX-License-Identifier: LGPL-2.1-or-later
"""Real portraits in drawn rooms, whose light is changed, so that the right
answer is known. Colours and gains are of blue, green and red."""

import cv2
import numpy as np

from clips import luma, play, to_i420
from people import COLLINS, SIZE, noisy

LIGHT = "bilateralo1call smoothing=0 denoising=0"
TWO_STOPS = 0.25 ** (1 / 2.2)
SCREEN = np.array([1.05, 0.8, 0.68])
LAMPS = {"warm": (0.76, 0.98, 1.15), "pink": (0.9, 0.93, 1.17),
         "green": (0.9, 1.04, 0.93), "blue": (1.24, 1, 0.82)}
# A stand-in, as no photo here shows dark skin.
DARK_SKIN = 0.5, 0.6, 0.7
WALL, CARD = np.s_[250:330, 30:130], np.s_[50:170, 760:900]


def relit(picture, gains):
    return np.uint8(np.clip(picture * np.asarray(gains), 0, 255).round())


def corrected(pictures, description=LIGHT, layout="I420", **stream):
    return [cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420) for frame in play(
        description, [to_i420(each) for each in pictures], layout, **stream)]


def still(picture, description=LIGHT, **stream):
    return corrected([picture], description, **stream)[0]


def lab(picture):
    return cv2.cvtColor(np.float32(picture) / 255, cv2.COLOR_BGR2Lab)


def around(picture, x, y):
    return lab(picture[round(y) - 8:round(y) + 8,
                       round(x) - 8:round(x) + 8]).mean((0, 1))


def mean_of(picture, where):
    return lab(picture[where]).mean((0, 1))


def cheeks(picture, person=COLLINS, matrix=None):
    matrix = person.place() if matrix is None else matrix
    return np.mean([around(picture, *(matrix @ (*point, 1)))
                    for point in person.skin[:2]], 0)


def chroma(color):
    return np.hypot(*color[1:])


def hue(color):
    return np.degrees(np.arctan2(color[2], color[1]))


def with_darker_skin(person, matrix, gains):
    head = cv2.blur(cv2.ellipse(np.zeros(SIZE[::-1], np.float32), (480, 260),
                                (125, 190), 0, 0, 360, 1, -1), (21, 21))
    return relit(person.draw(matrix),
                 1 + head[..., None] * (np.array(gains) - 1))


def outline(x=480):
    """Of a head and shoulders, from 0 to 1."""
    matte = np.zeros(SIZE[::-1], np.float32)
    cv2.ellipse(matte, (x, 245), (122, 165), 0, 0, 360, 1, -1)
    cv2.ellipse(matte, (x, 600), (250, 215), 0, 0, 360, 1, -1)
    cv2.rectangle(matte, (x - 65, 350), (x + 65, 430), 1, -1)
    return cv2.blur(matte, (3, 3))[..., None]


def room(wall=175, card=228, on_person=1, on_room=1, shirt=(70, 60, 55),
         person=COLLINS, x=480):
    """The person is before a shaded wall, with a dark shelf and a card."""
    behind = (np.linspace(0.85, 1, SIZE[0])[None, :, None]
              * np.linspace(1, 0.9, SIZE[1])[:, None, None]
              * np.broadcast_to(wall, 3))
    behind[400:, :150] = 12
    behind[CARD] = card or behind[CARD]
    sitter = np.float64(person.draw(person.place(x)))
    sitter[425:] = shirt
    matte = outline(x)
    picture = matte * sitter * on_person + (1 - matte) * behind * on_room
    return noisy(picture, 0, 1)


def gains_of(pictures, where=np.s_[20:120, 20:120], description=LIGHT,
             **stream):
    frames = [to_i420(noisy(each, i)) for i, each in enumerate(pictures)]
    return np.array([(luma(after)[where].mean() - 16)
                     / (luma(before)[where].mean() - 16) for before, after
                     in zip(frames, play(description, frames, **stream))])
