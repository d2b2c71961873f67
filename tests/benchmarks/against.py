# SPDX-License-Identifier: LGPL-2.1-or-later
"""Today's library against another commit's. They take turns frame by frame,
so a busy machine slows both alike, and each figure is a median of ratios."""

import ctypes
import subprocess
import sys

import cv2
import numpy as np

from contenders import capped, instruction_sets
from library import ROOT, Runner, Stage, today
from portraits import caller, relit
from reference import Reference
from report import db, heading, ms, row, times
from sweep import RANGE, SPATIAL

from clips import to_i420
from sensor import CAMERAS

COLOR = 4


def build(commit):
    """Once for each commit, within the build folder."""
    found = subprocess.run(["git", "rev-parse", "--verify", "--quiet",
                            f"{commit}^{{commit}}"], cwd=ROOT, text=True,
                           stdout=subprocess.PIPE).stdout.strip()
    if not found:
        sys.exit(f"There is no commit {commit}")
    folder = ROOT / "build/against" / found
    path = folder / "build/src/libbilateralo1.so"
    if not path.exists():
        print(f"Building {commit}...", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        done = subprocess.run(
            f"git -C '{ROOT}' archive {found} | tar -x && rm -rf build && "
            f"ln -sfn '{ROOT}/.models' .models && meson setup build "
            "-Dplugin=disabled -Dtests=disabled && meson compile -C build",
            shell=True, cwd=folder, text=True, capture_output=True)
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}Cannot build {commit}")
    return ctypes.CDLL(str(path))


def take_turns(before, after, frames, seconds):
    """The speed over `before`, and the milliseconds of `after`. Frames are
    played to and fro."""
    frames, rounds = frames + frames[-2:0:-1], []
    while len(rounds) < 4 or np.sum(rounds) < seconds:
        taken = np.zeros(2)
        for i, frame in enumerate(frames, len(rounds)):
            for side in i % 2, 1 - i % 2:
                taken[side] += (before, after)[side](frame)
        rounds.append(taken)
    theirs, ours = np.transpose(rounds[1:])
    return np.median(theirs / ours), 1000 * np.median(ours) / len(frames)


def pair(old, frames, layout, cpu=None, seconds=0.4, **settings):
    """The speed over `old`, today's milliseconds, and both results."""
    with capped(cpu), Runner(old, frames[0], layout, **settings) as before, \
            Runner(today(), frames[0], layout, **settings) as after:
        return (*take_turns(before, after, frames, seconds), before.result,
                after.result)


def usual(setup, old, cpus):
    """The settings that most people use."""
    gray, rgb = setup.gray, setup.rgb
    bgrx = cv2.cvtColor(rgb, cv2.COLOR_RGB2BGRA)
    heading("Speed over it", "picture", "settings", *cpus, "its PSNR", "ours")
    for picture, layout, settings in (
            (gray, "GRAY8", {}), (rgb, "RGB", {}), (bgrx, "BGRx", {}),
            (gray, "GRAY8", dict(sigma_s=4)),
            *((gray, "GRAY8", dict(sigma_s=space, sigma_r=value))
              for space in (2, 2.6, 3.5) for value in (40, 100)),
            (gray, "GRAY8", dict(quality=0)), (gray, "GRAY8", dict(quality=2)),
            (rgb, "RGB", dict(color_mode=COLOR, box=1, sigma_s=2, sigma_r=90)),
            (rgb, "RGB", dict(color_mode=COLOR, box=1, sigma_s=4,
                              sigma_r=90))):
        found = [pair(old, [picture], layout, cpu, **settings) for cpu in cpus]
        scores = ("", "")
        if layout == "GRAY8" or "box" in settings:
            reference = Reference(picture, settings.get("sigma_s", 8),
                                  settings.get("sigma_r", 20),
                                  "box" in settings)
            scores = (db(reference.psnr(each)) for each in found[0][2:])
        row(layout, " ".join(f"{name}={value}" for name, value in
                             settings.items()) or "the defaults",
            *(f"{times(speed)}, {ms(time)}" for speed, time, *_ in found),
            *scores)


def whole_map(setup, old, cpus):
    """Every cell of the map."""
    for cpu in cpus:
        heading(f"Speed over it on GRAY8, {cpu}", "sigma-s",
                *(f"sigma-r {value}" for value in RANGE))
        for space in SPATIAL:
            row(space, *(times(pair(old, [setup.gray], "GRAY8", cpu, 0.1,
                                    sigma_s=space, sigma_r=value)[0])
                         for value in RANGE))


def scenes(setup):
    """A still frame, a pan, and a talking head, at 720p."""
    room = cv2.resize(setup.rgb[..., ::-1], (1400, 790))
    still = to_i420(room[:720, :1280].copy())
    pan = [to_i420(room[i:720 + i, 3 * i:1280 + 3 * i].copy())
           for i in range(24)]
    head = [still.copy() for _ in range(24)]
    for frame, face in zip(head, caller(24, noise=0, pace=0.5)):
        frame[40:720, 400:900] = face[40:720, 420:920]
    return still, pan, head


def video(setup, old, cpus):
    """The denoiser and `portrait`."""
    still, pan, head = scenes(setup)
    heading("Speed over it on 720p I420, through the office camera", "scene",
            "step", *cpus)
    for name, clip, step in (("still", [still] * 24, "denoiser"),
                             ("a talking head", head, "denoiser"),
                             ("moving all over", pan, "denoiser"),
                             ("a talking head", head, "portrait")):
        frames = CAMERAS["office"].film(clip)[1]
        row(name, step, *("{}, {}".format(times(speed), ms(time))
                          for speed, time, *_ in (
            pair(old, frames, "I420", cpu, 1.5, preset=step) for cpu in cpus)))


def race_stages(old, frames, layout, cpu, budget=0):
    """The speed over `old`, today's milliseconds, and the speed of the slowest
    frame after the first. Each frame counts with its best of three runs."""
    frames = (frames + frames[-2:0:-1]) * (6 if budget else 2)
    runs = []
    for _ in range(3):
        with capped(cpu), Stage(old, frames[0], layout) as before, \
                Stage(today(), frames[0], layout, budget) as after:
            runs.append([(before(frame), after(frame)) for frame in frames])
    theirs, ours = np.min(runs, 0)[len(frames) // 2 if budget else 1:].T
    return (f"{times(theirs.mean() / ours.mean())}, {ms(1000 * ours.mean())}, "
            f"{times(theirs.max() / ours.max())}")


def stage(setup, old, cpus):
    """The stage for a call."""
    head = scenes(setup)[2]
    large = [to_i420(cv2.resize(cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420),
                                (1920, 1080))) for frame in head]
    heading("The stage on a talking head: speed over it, time, and speed of "
            "the slowest frame", "light", "camera", "frames", *cpus)
    for name, gains, camera in (("good", [1], "office"),
                                ("dim and blue", [0.65, 0.5, 0.4], "office"),
                                ("dim and blue", [0.65, 0.5, 0.4], "evening")):
        usual, full = (CAMERAS[camera].film(relit(clip, *gains))[1]
                       for clip in (head, large))
        rgba = [cv2.cvtColor(each, cv2.COLOR_YUV2RGBA_I420) for each in usual]
        for what, frames, layout, budget in (
                ("720p I420", usual, "I420", 0),
                ("1080p I420", full, "I420", 0),
                ("720p RGBA", rgba, "RGBA", 0),
                ("720p I420, at its cheapest", usual, "I420", 0.001)):
            row(name, camera, what, *(
                race_stages(old, frames, layout, cpu, budget) for cpu in cpus))


SECTIONS = {"peers": usual, "map": whole_map, "denoise": video, "faces": stage}


def against(setup, commit, names):
    if set(names) - set(SECTIONS):
        sys.exit(f"--against has the sections {', '.join(SECTIONS)}")
    old = build(commit)
    print(f"Against commit {commit}")
    for name in names or SECTIONS:
        SECTIONS[name](setup, old, instruction_sets() or ["c"])
