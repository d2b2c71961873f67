#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Fits the denoiser's constants, and scores clips that the fit did not see.

    tests/benchmarks/fit_denoiser.py [--rounds N] [--write] [CLIP...]

Run `./run test release` first, which builds the library and installs the
clips. Each trial runs a copy of that library with other numbers in its table.
Any CLIP is a video of yours, which is scored but not fitted to."""

import argparse
import ctypes
import re
import struct
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import _ctypes
import cv2
import numpy as np

sys.dont_write_bytecode = True
from library import ROOT, TODAY, Runner  # noqa: E402
from portraits import caller  # noqa: E402
from clips import (CLIPS, add_noise, luma, moving_parts,  # noqa: E402
                   read_clip, read_video, to_i420)
from sensor import CAMERAS  # noqa: E402

TABLE = ROOT / "src/denoise/constants.c"
ROW = re.compile(r"\.(\w+) = (-?[\d.]+)f,")
HELD_OUT = "realshort", "Megamind"
FRAMES, SETTLED = 20, 4
# The figures are gains in dB: of luma, of luma where it moves, and of chroma.
WEIGHTS = np.array([1, 1, 0.5])
# PSNR cannot see a faint ghost, or detail that is smoothed away. The tests
# can, and these bounds keep the fit within what they allow.
BOUNDS = {"least_gain": (0.03, 1), "texture_cut": (0.98, 0.99),
          "drift_weight": (16, 99), "drift_threshold": (0, 0.16),
          "sharpness": (0.5, 0.8), "start_benefit": (1.5, 9),
          "past_limit": (0, 8), "luma_limit_0": (0, 7.5),
          "chroma_drift_weight": (8, 99), "much_texture": (0, 3),
          "energy_weight": (0.85, 9), "energy_threshold": (0, 0.25),
          "moving_left": (0, 0.13), "jump_cost": (0.5, 9)}


class Film:
    def __init__(self, truth, noisy):
        self.noisy, self.truth = np.array(noisy), np.array(truth)
        self.height = len(luma(truth[0]))
        self.moving = np.uint8(moving_parts(truth))
        self.before = sum(self.errors(i, noisy[i])
                          for i in range(SETTLED, len(noisy)))

    def errors(self, i, frame):
        top, rest = np.s_[:self.height], np.s_[self.height:]
        return 1e-3 + np.array([
            cv2.norm(frame[part], self.truth[i][part], cv2.NORM_L2SQR, mask)
            for part, mask in ((top, None), (top, self.moving[i]),
                               (rest, None))])

    def gains(self, library):
        after = 0
        with Runner(library, self.noisy[0], "I420", "denoiser") as denoiser:
            for i, frame in enumerate(self.noisy):
                denoiser(frame)
                after += self.errors(i, denoiser.result) if i >= SETTLED else 0
        return 10 * np.log10(self.before / after)


def sharp_photo():
    """It drifts and turns, and has detail down to the last pixel."""
    photo = cv2.imread("/usr/share/libjxl-testdata/jxl/flower/flower.png")
    for i in range(FRAMES):
        matrix = cv2.getRotationMatrix2D((900, 700), i * i / 90, 1)
        matrix[:, 2] -= 200 + 20 * np.sin(i / 4), 20 + 1.3 * i
        yield to_i420(cv2.resize(
            cv2.warpAffine(photo, matrix, (1920, 1440), flags=cv2.INTER_CUBIC),
            (480, 360), interpolation=cv2.INTER_AREA))


def films_of(clip):
    return [Film(*camera.film(clip)) for camera in CAMERAS.values()] + [
        Film(clip, add_noise(clip, 6))]


def packed(constants):
    return struct.pack(f"{len(constants)}f", *constants.values())


class Trials:
    def __init__(self):
        self.built = {name: float(value)
                      for name, value in ROW.findall(TABLE.read_text())}
        self.code = TODAY.read_bytes()
        if self.code.count(packed(self.built)) != 1:
            sys.exit(f"{TODAY} was not built from today's {TABLE.name}")

    def gains(self, constants, films):
        with tempfile.NamedTemporaryFile() as copy, \
                ThreadPoolExecutor() as pool:
            copy.write(self.code.replace(packed(self.built),
                                         packed(constants)))
            copy.flush()
            library = ctypes.CDLL(copy.name)
            found = list(pool.map(lambda film: film.gains(library), films))
            _ctypes.dlclose(library._handle)
        return np.mean(found, 0)


def stepped(name, value, step):
    """Powers move by a difference, and the rest by a factor."""
    low, high = BOUNDS.get(
        name, (0, 0.33) if re.search(r"_weight_\d", name) else (-99, 99))
    value = value + step / 2 if "_power" in name else value * np.exp(step)
    return float(f"{min(max(value, low), high):.3g}")


def fit(trials, films, rounds):
    """Coordinate descent, with steps that shrink."""
    best = dict(trials.built)
    score = trials.gains(best, films) @ WEIGHTS
    for size in 0.4 * 0.7 ** np.arange(rounds):
        for name in best:
            for step in size, -size:
                start = score
                while True:
                    trial = {**best, name: stepped(name, best[name], step)}
                    found = trials.gains(trial, films) @ WEIGHTS
                    if found < score + 0.002:
                        break
                    best, score = trial, found
                if score > start:
                    break
        print(f"Steps of {size:.2f} reach {score:.3f}", flush=True)
    return best


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("clip", nargs="*")
    parser.add_argument("--rounds", type=int, default=4, help="0 only scores")
    parser.add_argument("--write", action="store_true",
                        help=f"put the result in {TABLE.name}")
    arguments = parser.parse_args()

    trials = Trials()
    clips = {name: read_clip(name, FRAMES) for name in CLIPS}
    clips["a caller"] = [
        to_i420(cv2.resize(cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420),
                           (640, 360), interpolation=cv2.INTER_AREA))
        for frame in caller(FRAMES, noise=0, pace=0.4)]
    clips["a sharp photo"] = list(sharp_photo())
    clips.update({path: read_video(path, FRAMES) for path in arguments.clip})
    films = {name: films_of(clip) for name, clip in clips.items()}
    unseen = [*HELD_OUT, *arguments.clip]
    best = fit(trials, [film for name in films if name not in unseen
                        for film in films[name]], arguments.rounds)

    print("Gains in dB, as built and as fitted: luma, where it moves, chroma")
    for name in films:
        print(f"{Path(name).name:14}",
              "unseen" if name in unseen else "fitted",
              *(trials.gains(each, films[name]).round(2)
                for each in (trials.built, best)))
    if arguments.write:
        TABLE.write_text(ROW.sub(lambda row: f".{row[1]} = {best[row[1]]}f,",
                                 TABLE.read_text()))


if __name__ == "__main__":
    main()
