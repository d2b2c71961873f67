# SPDX-License-Identifier: LGPL-2.1-or-later
"""The cost of faces=true and of masks."""

import math
import sys
from pathlib import Path

import cv2
import numpy as np

from contenders import Element, race
from report import heading, ms, row, times

TESTS = Path(__file__).resolve().parents[1]
sys.path.append(str(TESTS / "support"))
from clips import Player, to_i420  # noqa: E402


def caller(frames, noise=3, pace=1):
    """A face 280 pixels wide that sways, nods and speaks, with noise."""
    photo = cv2.imread(str(TESTS / "data/astronaut.png"))
    random = np.random.default_rng(1)
    for i in pace * np.arange(frames):
        speaking = photo.copy()
        jaw = round(60 + 4 * math.sin(i / 1.5))
        speaking[140:140 + jaw] = cv2.resize(photo[140:200], (512, jaw))
        matrix = cv2.getRotationMatrix2D((224, 122), 8 * math.sin(i / 13),
                                         3 + 0.2 * math.sin(i / 29))
        matrix[:, 2] += 416 + 90 * math.sin(i / 17), 220 + 25 * math.sin(i / 6)
        frame = to_i420(cv2.warpAffine(speaking, matrix, (1280, 720),
                                       borderMode=cv2.BORDER_REPLICATE))
        yield np.uint8(np.clip(frame + random.normal(0, noise, frame.shape),
                               0, 255))


def relit(frames, *gains):
    """With one gain, or with one each for blue, green and red."""
    return [to_i420(np.uint8(cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420)
                             * np.float32(gains))) for frame in frames]


def frame_times(frames, description, moving=None):
    """Each frame's best time of three runs, in milliseconds. The property
    `moving` changes with each frame."""
    runs = []
    for _ in range(3):
        with Player(description, 1280, 720, "NV12") as player:
            totals = [0]
            for frame in frames:
                if moving:
                    player.element.set_property(moving, 1 - player.count / 999)
                player(frame)
                totals.append(player.stat("mean-time") * player.count / 1e6)
        runs.append(np.diff(totals))
    return np.min(runs, 0)


def faces(setup):
    """@preset=portrait and bilateralo1call on 720p NV12."""
    (unit,) = race(Element(setup.gray, "bilateralo1"))
    room = to_i420(cv2.resize(setup.rgb[..., ::-1], (1280, 720)))
    heading("@preset=portrait on 720p NV12, and over the default on GRAY8",
            "scene", "mean", "slowest frame", "first frame")
    face, portrait = list(caller(150)), "bilateralo1 @preset=portrait"
    for name, *case in (
            ("one face", face, portrait),
            ("the same, blend moving", face, portrait, "blend"),
            ("no face", [room] * 150, portrait),
            ("the denoiser instead", face, "bilateralo1denoise"),
            ("the same, strength moving", face, "bilateralo1denoise",
             "strength"),
            ("bilateralo1call, in good light", face, "bilateralo1call"),
            ("the same, in dim light", relit(face, 0.5), "bilateralo1call"),
            ("the same, in dim blue light", relit(face, 0.65, 0.5, 0.4),
             "bilateralo1call")):
        first, *rest = frame_times(*case)
        row(name, *(f"{ms(time)}, {times(time / unit)}"
                    for time in (np.mean(rest), max(rest), first)))
