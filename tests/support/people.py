# SPDX-License-Identifier: LGPL-2.1-or-later
"""Two real portraits, which can be put anywhere, and their masks."""

import cv2
import numpy as np

from clips import luma, play, to_i420
from support import ROOT

SIZE = 960, 540
MASK = "bilateralo1 faces=true show-mask=true"
PORTRAIT = "bilateralo1 @preset=portrait"
ROOM = cv2.resize(cv2.imread(str(ROOT / "tests/data/coffee.png")), SIZE)


class Person:
    """A photo, and points on it that are model-labelled."""

    def __init__(self, path, centre, width, skin, other):
        self.photo = cv2.imread(str(path))
        self.centre, self.width = np.array(centre), width
        self.skin, self.other = skin, other

    def place(self, x=480, y=270, width=200, degrees=0):
        """The matrix that puts the face there."""
        matrix = cv2.getRotationMatrix2D(
            tuple(map(float, self.centre)), degrees, width / self.width)
        matrix[:, 2] += np.array([x, y]) - self.centre
        return matrix

    def draw(self, matrix, size=SIZE):
        return cv2.warpAffine(self.photo, matrix, size, flags=cv2.INTER_CUBIC,
                              borderMode=cv2.BORDER_CONSTANT,
                              borderValue=(90, 100, 110))


# Skin is both cheeks and the forehead. The rest is eyes, mouth, hair or a hat,
# and the background.
COLLINS = Person(
    ROOT / "tests/data/astronaut.png", (224, 122), 92,
    [(198, 122), (250, 124), (226, 86)],
    [(204, 101), (247, 103), (224, 146), (225, 40), (330, 120)])
HOPPER = Person(
    "/usr/share/matplotlib/mpl-data/sample_data/grace_hopper.jpg",
    (265, 225), 175, [(212, 232), (318, 228)],
    [(224, 193), (306, 189), (268, 274), (260, 70), (440, 220)])


def masks_of(pictures, description=MASK, layout="I420", **stream):
    return [np.clip((luma(frame) - 16.0) / 219, 0, 1) for frame in play(
        description, [to_i420(each) for each in pictures], layout, **stream)]


def at(mask, matrix, points):
    return [mask[round(y), round(x)]
            for x, y in (matrix @ (*point, 1) for point in points)]


def noisy(picture, seed, sigma=4):
    noise = np.random.default_rng(seed).normal(0, sigma, picture.shape)
    return np.uint8(np.clip(picture + noise, 0, 255))
