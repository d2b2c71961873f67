"""The scene that the demo shows when it is given no file: a photo as if it
were lit by a screen, and filmed by a small camera."""

import random
from pathlib import Path
from typing import Iterator

from PIL import Image, ImageChops

from frames import Frame, Layout
from jobs import side_by_side
from stage import Stage
from tools import ROOT

PHOTO = ROOT / "tests/data/astronaut.png"
NAME = Path("simulated-dim-room")
# The head and shoulders, as a webcam frames them.
CROP, LAYOUT = (44, 10, 404, 280), Layout(720, 540)
# What the light leaves of red, green and blue, in levels.
GAINS = 0.42, 0.47, 0.6
# The deviation of the noise, in levels, and the size of its grains.
NOISE, GRAIN = 6, 1.5
# The denoiser averages over time, so the last of these is shown.
FRAMES = 30


def film() -> Iterator[Frame]:
    size, draw = LAYOUT[:2], random.Random(1)
    dim = Image.open(PHOTO).convert("RGB").crop(CROP).resize(
        size, Image.BICUBIC).point([round(gain * level)
                                    for gain in GAINS for level in range(256)])
    width, height = (round(side / GRAIN) for side in size)
    noise = Image.frombytes("RGB", (width, height), bytes(
        round(draw.gauss(128, NOISE)) for _ in range(3 * width * height)))
    for i in range(FRAMES):
        # Shuffled rows and a new origin are as good as new noise.
        rows = noise.tobytes()
        order = draw.sample(range(0, len(rows), 3 * width), height)
        fresh = ImageChops.offset(Image.frombytes("RGB", noise.size, b"".join(
            rows[at:at + 3 * width] for at in order)),
            draw.randrange(width), 0).resize(size, Image.BICUBIC)
        yield Frame(ImageChops.add(dim, fresh, offset=-128)
                    .convert("RGBA").tobytes(), 33 * i)


def compare(element: str, draft: Path) -> str:
    """Gives a summary."""
    stage = Stage(element, LAYOUT)
    *_, last = stage.filter(film())
    side_by_side(LAYOUT, last).convert("RGB").save(draft, compress_level=3)
    return stage.summary
