"""Speed and accuracy over all settings."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

from contenders import Element, FFmpeg, instruction_sets, race
from reference import Reference
from report import db, heading, ms, row, times

SPATIAL = (0.5, 1, 1.5, 2, 2.3, 2.6, 3, 3.5, 4, 6, 8, 12, 16, 32, 64, 128, 512)
RANGE = (2, 5, 10, 20, 40, 60, 75, 100, 255)
REGIONS = {
    "sigma-s 8 and up, sigma-r 20": lambda s, r: s >= 8 and r == 20,
    "sigma-s 4, sigma-r 20": lambda s, r: s == 4 and r == 20,
    "sigma-s 1 and up, sigma-r 10 to 60":
        lambda s, r: s >= 1 and 10 <= r <= 60,
    "sigma-s 1 and up, sigma-r 5 and up": lambda s, r: s >= 1 and r >= 5,
    "everywhere": lambda s, r: True,
}


def draw(axes, title, values, form, **colors):
    axes.imshow(values.T, origin="lower", aspect="auto", **colors)
    axes.set(title=title, ylabel="sigma-r")
    axes.set_xticks(range(len(SPATIAL)), SPATIAL)
    axes.set_yticks(range(len(RANGE)), RANGE)
    for (i, j), value in np.ndenumerate(values):
        axes.text(i, j, format(value, form), ha="center", va="center", size=8)


def sweep(setup):
    """The map of `auto` over sigma-s and sigma-r, as a picture."""
    gray, cpus = setup.gray, instruction_sets() or ["c"]
    speeds = np.zeros((len(cpus), len(SPATIAL), len(RANGE)))
    psnrs = np.zeros(speeds.shape[1:])
    for i, space in enumerate(SPATIAL):
        field = [Element(gray, f"bilateralo1 sigma-s={space} sigma-r={value}",
                         cpu, seconds=0.05)
                 for cpu in cpus for value in RANGE]
        peer, *taken = race(FFmpeg(gray, space, 20), *field)
        speeds[:, i] = peer / np.reshape(taken, (len(cpus), -1))
        psnrs[i] = [Reference(gray, space, value).psnr(
            element.result()) for value, element in zip(RANGE, field)]

    heading("The worst of auto in each region: GRAY8, speed over FFmpeg",
            "region", *cpus, "PSNR")
    for name, holds in REGIONS.items():
        inside = np.array([[holds(s, r) for r in RANGE] for s in SPATIAL])
        row(name, *[times(speed[inside].min()) for speed in speeds],
            db(psnrs[inside].min()))

    figure, panels = plt.subplots(len(cpus) + 1, layout="constrained",
                                  figsize=(9, 2.7 * (len(cpus) + 1)))
    for axes, cpu, speed in zip(panels, cpus, speeds):
        draw(axes, f"Speed over FFmpeg, {cpu}", speed, ".1f", cmap="YlGn",
             norm=LogNorm(1, 60))
    draw(panels[-1], "PSNR in dB", psnrs, ".0f", cmap="Blues", vmin=48,
         vmax=75)
    panels[-1].set_xlabel("sigma-s")
    figure.savefig(setup.output / "map.png", dpi=90)


def kinds(setup):
    """A coarser map for the box, 16 bits and whole colours."""
    ranges = 5, 20, 60, 75, 255
    for name, picture, settings in (
            ("the box, GRAY8", setup.gray, "spatial-kernel=box"),
            ("GRAY16", setup.gray * np.uint16(257), ""),
            ("whole colours, RGB", setup.rgb, "color-mode=color")):
        heading(f"Time of auto: {name}", "sigma-s",
                *(f"sigma-r {value}" for value in ranges))
        for space in 2, 3, 4, 8, 16, 64:
            row(space, *map(ms, race(*(
                Element(picture, f"bilateralo1 sigma-s={space} "
                        f"sigma-r={value} {settings}", seconds=0.05)
                for value in ranges), rounds=1)))


def planning(setup):
    """The time that a change of settings adds to a frame."""
    heading("A new plan: a frame 16 pixels high, planned anew", "settings",
            "time")
    strip = np.ascontiguousarray(setup.gray[:16])
    for settings in ("", "sigma-s=2", "sigma-r=5", "sigma-s=64 sigma-r=60",
                     "quality=high", "adaptive=true"):
        element = Element(strip, f"bilateralo1 {settings}")
        row(settings or "the defaults",
            ms(min(element.once() for _ in range(9))))
