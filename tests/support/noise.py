# SPDX-License-Identifier: LGPL-2.1-or-later
"""A scene for the denoiser, and measures of what it gains."""

import cv2
import numpy as np

from clips import Player, luma, play, to_i420
from support import ROOT

ELEMENT = "bilateralo1denoise"
WIDTH, HEIGHT = 384, 256
SCENE = to_i420(cv2.imread(str(ROOT / "tests/data/astronaut.png"))[
    :HEIGHT, 64:64 + WIDTH])
LUMA, CHROMA = np.s_[:HEIGHT], np.s_[HEIGHT:]


def errors(truth, frames, where=LUMA):
    truth = np.broadcast_to(truth, np.shape(frames))
    return np.array([np.sqrt(np.mean((np.float32(a[where]) - b[where]) ** 2))
                     for a, b in zip(frames, truth)])


def gains(truth, frames, where=LUMA, element=ELEMENT):
    """Of each frame, in dB."""
    return 20 * np.log10(errors(truth, frames, where)
                         / errors(truth, play(element, frames), where))


def estimates(frames):
    found = []
    with Player(ELEMENT, *luma(frames[0]).shape[::-1]) as player:
        for frame in frames:
            player(frame)
            found.append(player.stat("noise"))
    return np.array(found)
