# SPDX-License-Identifier: LGPL-2.1-or-later
"""The denoiser beside FFmpeg's, on real clips with noise added: by a model of
a camera, and white."""

import itertools
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np

from contenders import race
from report import db, heading, ms, row, times

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from clips import (CLIPS, Player, add_noise, luma, play, psnr,  # noqa: E402
                   read_clip, through_mjpeg, to_i420)
from sensor import CAMERAS  # noqa: E402

ELEMENT = "bilateralo1denoise"


def ffmpeg(frames, *arguments):
    height, width = luma(frames[0]).shape
    return subprocess.run(
        ["ffmpeg", "-nostdin", "-hide_banner", "-benchmark", "-threads", "1",
         "-filter_threads", "1", "-f", "rawvideo", "-pix_fmt", "yuv420p",
         "-s", f"{width}x{height}", "-r", "30", "-i", "pipe:", *arguments,
         "-"], input=np.array(frames).tobytes(), capture_output=True,
        check=True)


def filtered(frames, name):
    data = ffmpeg(frames, "-vf", name, "-f", "rawvideo").stdout
    return np.frombuffer(data, np.uint8).reshape(-1, *frames[0].shape)


def climb(make, clean, start):
    """The best result of make(a, b), by steps from `start` that shrink."""
    scores = {}

    def score(at):
        if at not in scores:
            scores[at] = psnr(clean, make(*at))
        return scores[at]

    best = start
    for step in 1.5, 1.15:
        while True:
            around = [tuple(round(value * step ** power, 2)
                            for value, power in zip(best, powers))
                      for powers in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))]
            better = max(around, key=score)
            if score(better) < score(best) + 0.01:
                break
            best = better
    return make(*best)


def rivals(clean, noisy, sigma):
    """Each one's result at its best settings for this clip."""
    return [
        climb(lambda space, time: filtered(
            noisy, f"hqdn3d={space}:{space}:{time}:{time}"),
            clean, (2 * sigma, 3 * sigma)),
        climb(lambda a, b: filtered(noisy, "atadenoise=" + ":".join(
            f"{plane}a={min(a / 255, 0.3)}:{plane}b={min(b / 255, 5)}"
            for plane in range(3))), clean, (4 * sigma, 10 * sigma)),
        climb(lambda space, levels: play(
            f"bilateralo1 color-mode=channels sigma-s={space} "
            f"sigma-r={levels}", noisy), clean, (1.5, 2.5 * sigma))]


def vp8_rate(frames):
    data = ffmpeg(frames, "-c:v", "libvpx", "-deadline", "realtime", "-qmin",
                  "20", "-qmax", "20", "-b:v", "50M", "-f", "ivf").stdout
    return len(data) * 8 * 30 / len(frames) / 1000


def quality():
    heading("Luma against the clean clip, 480x360; rivals tuned for each row",
            "clip", "noise", "measured", "noisy", "hqdn3d", "atadenoise",
            "bilateralo1", ELEMENT)
    scores, rates = {}, {}
    for name, sigma in itertools.product(CLIPS, (4, 10)):
        clean = read_clip(name)
        noisy = add_noise(clean, sigma)
        with Player(ELEMENT, 480, 360) as player:
            ours = [player(frame) for frame in noisy]
            measured = player.stat("noise")
        results = [noisy, *rivals(clean, noisy, sigma), ours]
        scores[name, sigma] = [psnr(clean, each) for each in results]
        rates[name, sigma] = [vp8_rate(each) for each in [clean, *results]]
        row(name, sigma, f"{measured:.1f}", *map(db, scores[name, sigma]))
    row("mean", "", "", *map(db, np.mean(list(scores.values()), 0)))

    heading("VP8 at quantiser 20, mean of those clips, in kbit/s", "noise",
            "clean", "noisy", "hqdn3d", "atadenoise", "bilateralo1", ELEMENT)
    for sigma in 4, 10:
        row(sigma, *np.int32(np.mean([rates[name, sigma] for name in CLIPS],
                                     0)))


def both_psnrs(clean, frames):
    """Of luma and of chroma, once the filters have settled."""
    errors = (np.float32(frames[8:]) - clean[8:]) ** 2
    return np.array([10 * np.log10(255 ** 2 / part.mean(dtype=float))
                     for part in np.split(errors, [len(luma(clean[0]))], 1)])


def best_hqdn3d(clean, noisy):
    """The best for luma and the best for chroma, of twelve settings."""
    luma_noise, chroma_noise = 255 / 10 ** (both_psnrs(clean, noisy) / 20)
    return np.max([both_psnrs(clean, filtered(noisy, "hqdn3d=" + ":".join(
        str(factor * noise) for factor in (space, time)
        for noise in (luma_noise, chroma_noise))))
        for space in (0.7, 1.5, 3) for time in (1.5, 2.5, 4, 6)], 0)


def cameras():
    heading("Through a model of a camera: luma and chroma, mean of the clips",
            "camera", "noisy", "hqdn3d, tuned", ELEMENT, "lead")
    for name, camera in CAMERAS.items():
        films = [camera.film(read_clip(clip, 24)) for clip in CLIPS]
        noisy, rival, ours = np.mean([
            [both_psnrs(clean, frames), best_hqdn3d(clean, frames),
             both_psnrs(clean, play(ELEMENT, frames))]
            for clean, frames in films], 0)
        row(name, *("{:.1f}, {:.1f} dB".format(*each)
                    for each in (noisy, rival, ours, ours - rival)))


def before_and_after(setup):
    """The manual's picture."""
    photo = cv2.imread(str(setup.data / "astronaut.png"))
    scene = to_i420(cv2.resize(photo[20:230, 100:350], (440, 368)) // 2)
    noisy = CAMERAS["night"].film([scene] * 16)[1]
    cv2.imwrite(str(setup.output / "denoise.jpg"), np.hstack([
        cv2.cvtColor(frames[-1], cv2.COLOR_YUV2BGR_I420)
        for frames in (noisy, play(ELEMENT, noisy))]),
        [cv2.IMWRITE_JPEG_QUALITY, 88])


def other_input():
    heading("Other input", "clip", "clean: result",
            "noise 6, then MJPEG at quality 80", "result")
    for name in CLIPS:
        clean = read_clip(name)
        coded = through_mjpeg(add_noise(clean, 6), 80)
        row(name, db(psnr(clean, play(ELEMENT, clean))),
            db(psnr(clean, coded)), db(psnr(clean, play(ELEMENT, coded))))


class Ours:
    def __init__(self, frames):
        self.frames = frames

    def time(self):
        with Player(ELEMENT, 1920, 1080) as player:
            for frame in self.frames * 8:
                player(frame)
            return player.stat("mean-time") / 1e9


class Theirs:
    """A filter of FFmpeg's, less the time of the same run without it."""

    def __init__(self, frames, name):
        self.frames, self.name = frames, name

    def time(self):
        def seconds(name):
            log = ffmpeg(self.frames, "-vf",
                         f"loop=7:{len(self.frames)},{name}", "-f", "null")
            return float(log.stderr.split(b"rtime=")[1].split(b"s")[0])
        return (seconds(self.name) - seconds("null")) / (8 * len(self.frames))


def denoise(setup):
    """bilateralo1denoise beside hqdn3d and atadenoise: PSNR, time, VP8."""
    photo = to_i420(cv2.resize(setup.rgb[..., ::-1], (1920, 1080)))
    heading("Denoising 1080p I420", "noise", ELEMENT, "speed over hqdn3d",
            "over atadenoise")
    for name, frames in (("evening", CAMERAS["evening"].film([photo] * 8)[1]),
                         ("evening, panning", CAMERAS["evening"].film(
                             [np.roll(photo, 2 * i, 1) for i in range(8)])[1]),
                         ("white", add_noise([photo] * 8, 4))):
        ours, *theirs = race(Ours(frames), Theirs(frames, "hqdn3d"),
                             Theirs(frames, "atadenoise"))
        row(name, ms(ours), *(times(time / ours) for time in theirs))
    cameras()
    before_and_after(setup)
    quality()
    other_input()
